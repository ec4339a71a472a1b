"""The legend, drawn with the plan's own signs so that the two cannot drift apart."""

from dataclasses import replace

from django.utils.safestring import SafeString
from django.utils.translation import pgettext

from operations.plan import symbols, wording
from operations.plan.conditions import Condition, Tone, meaning
from operations.plan.drawing.figures import NodeFigure, Shed, SignalFigure
from operations.plan.drawing.geometry import Box, Spot
from operations.plan.drawing.network import NodeKind
from operations.plan.fittings import number
from operations.plan.markup import glyph, group, path
from operations.plan.plates import plates, width_of
from operations.plan.power import demand_plate, links_plate, rail_line, section_plate
from operations.plan.tracks import wagon
from operations.rules.station.state import Lie, Power, Securing, Standing

Entry = tuple[SafeString, str]

_PLATES: tuple[tuple[str, Tone, str], ...] = (
    ("closed", "warn", ""),
    ("unprotected", "danger", "!"),
    ("admitted", "danger", "!"),
    ("people", "warn", "2"),
    ("protects", "calm", ""),
    ("must_protect", "danger", "(−)"),
    ("speed", "warn", "15"),
    ("defect", "warn", ""),
    ("out_of_use", "danger", ""),
    ("crank", "warn", ""),
    ("needs_padlock", "danger", ""),
    ("key", "warn", ""),
    ("shoes", "calm", "3 4"),
    ("shoe_left", "danger", "3 !"),
    ("below_norm", "danger", "1/2"),
)


def legend(*, live: bool, power: bool = False) -> list[Entry]:
    """Signs with their meanings: those of a station's state if `live`, then those of its layout and its `power`."""
    box = Box(4, 6, 40, 18)
    signal = SignalFigure(Spot(12, 12), 1, box, box)
    walls = [Spot(10, 8), Spot(10, 2), Spot(42, 2), Spot(42, 22), Spot(10, 22), Spot(10, 16)]
    shed = Shed(Box(10, 2, 42, 22), [walls])
    fixed = [
        _entry(_point(None, central=True), pgettext("plan", "central point")),
        _entry(_point(None), pgettext("plan", "hand point")),
        _entry(symbols.signal(signal, shunting=True), pgettext("plan", "shunting signal")),
        _entry(symbols.signal(signal, shunting=False), pgettext("plan", "other signal")),
        _entry(_end("joint"), pgettext("plan", "joint")),
        _entry(_end("buffer"), pgettext("plan", "buffer stop")),
        _entry(_end("boundary"), pgettext("plan", "station boundary")),
        _entry(symbols.shed(shed) + path("plan-rail", "M0 12H36"), pgettext("plan", "shed, over depot tracks")),
    ]
    return (_states() + _conditions() + fixed if live else fixed) + (_power(live) if power else [])


def _states() -> list[Entry]:
    lies: tuple[Lie, ...] = ("plus", "minus", "unknown")
    securings: tuple[Securing, ...] = ("handbrake", "shoes", "attended", "none")
    label, move = Box(12, 6, 32, 18), symbols.held("M2 12H42") + symbols.arrow(Spot(0, 12), Spot(1, 12), Spot(36, 12))
    return [
        *(_entry(_point(lie), wording.lie(lie)) for lie in lies),
        _entry("".join(number("5", label, "none", off_normal=True)), pgettext("plan", "off normal"), "is-off-normal"),
        *(_entry("".join(number("5", label, lock, off_normal=False)), wording.lock(lock)) for lock in symbols.LOCKS),
        *(
            _entry("".join(wagon(Standing("", 1, how), Box(2, 4, 42, 20))), wording.securing(how), f"is-{how}")
            for how in securings
        ),
        *(_entry(move, wording.phase(phase), f"held-{phase}") for phase in ("issued", "confirmed", "stop")),
    ]


def _conditions() -> list[Entry]:
    rail, train = path("plan-rail", "M2 16H42"), wagon(Standing("", 1, "attended", running=True), Box(2, 4, 42, 20))
    doubted = wagon(Standing("", 1, "handbrake", doubted=True), Box(2, 4, 42, 20))
    astride = path("plan-astride", "M8 17H38") + "".join(wagon(Standing("", 1, "handbrake"), Box(2, 1, 22, 15)))
    entries = [
        _entry(astride, pgettext("plan", "a train on several tracks, as far as its tail")),
        _entry(path("plan-fouled", "M2 16H42") + rail, pgettext("plan", "may be fouled by stock")),
        _entry("".join(doubted), wording.in_doubt(), "is-handbrake is-doubted"),
        _entry("".join(train), wording.running(), "is-running"),
        _entry(rail + symbols.closed("M2 16H42"), pgettext("plan", "closed to traffic")),
        _entry(rail + symbols.red_signal(Spot(22, 16)), meaning("red_signal")),
    ]
    for sign, tone, figure in _PLATES:
        plate = [Condition(sign, tone, meaning(sign), figure)]
        entries.append(_entry(plates(plate, Box.around(Spot(22, 12), width_of(plate), 14)), meaning(sign)))
    return entries


def _power(live: bool) -> list[Entry]:
    rail = path("plan-rail", "M2 10H42")
    entries = [
        _entry(rail + symbols.gap(Spot(22, 10)), pgettext("plan", "gap in the contact rail")),
        _entry(rail + glyph("plan-cable", Spot(22, 17), symbols.CABLE), wording.cable()),
    ]
    if not live:
        return [*entries, _entry(_sign(section_plate("", None), 22), pgettext("plan", "section of the contact rail"))]
    powers: tuple[Power, ...] = ("on", "unknown", "off", "earthed")
    looks = {power: section_plate("", power) for power in powers}
    for look, plate in (*looks.items(), ("demand", demand_plate())):
        line = "" if look == "on" else rail_line(look, "M2 10H42", "M2 17H42")
        words = pgettext("plan", "contact rail: {state}").format(state=plate.words)
        entries.append(_entry(line + rail + _sign(plate, 9), words))
    others = links_plate(()), Condition("no_collectors", "calm", meaning("no_collectors"))
    return [*entries, *(_entry(_sign(plate, 22), plate.words) for plate in others)]


def _sign(plate: Condition, x: float) -> str:
    row = [replace(plate, figure="")]
    return plates(row, Box.around(Spot(x, 12), width_of(row), 14))


def _entry(parts: str, words: str, style: str = "") -> Entry:
    sign = group(style, [parts])
    return SafeString(f'<svg class="plan-key" width="44" height="24" aria-hidden="true">{sign}</svg>'), words


def _point(lie: Lie | None, *, central: bool = False) -> str:
    node = NodeFigure("point", "", Spot(12, 8), {"toe": Spot(-1, 0), "plus": Spot(1, 0), "minus": Spot(0.707, 0.707)})
    rails = path("plan-rail", "M0 8H12M30 8H44M24.7 20.7L26 22H44")
    return rails + symbols.blades(node, lie) + symbols.pivot(node.at, lie, central=central)


def _end(kind: NodeKind) -> str:
    node = NodeFigure(kind, "", Spot(22 if kind == "joint" else 36, 12), {"": Spot(-1, 0)})
    return path("plan-rail", "M4 12H40" if kind == "joint" else "M4 12H36") + symbols.track_end(node)
