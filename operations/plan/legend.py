"""The legend, drawn with the plan's own signs so that the two cannot drift apart."""

from django.utils.safestring import SafeString
from django.utils.translation import pgettext

from operations.plan import symbols, wording
from operations.plan.fittings import number
from operations.plan.markup import group, path
from operations.plan.tracks import wagon
from operations.rules.drawing.figures import NodeFigure, SignalFigure
from operations.rules.drawing.geometry import Box, Spot
from operations.rules.drawing.network import NodeKind
from operations.rules.state import Lie, Securing, Standing

Entry = tuple[SafeString, str]


def legend(*, live: bool) -> list[Entry]:
    """Signs with their meanings: those of a station's state if `live`, then those of its layout."""
    box = Box(4, 6, 40, 18)
    signal = SignalFigure(Spot(12, 12), 1, box, box)
    fixed = [
        _entry(_point(None, central=True), pgettext("plan", "central point")),
        _entry(_point(None), pgettext("plan", "hand point")),
        _entry(symbols.signal(signal, shunting=True), pgettext("plan", "shunting signal")),
        _entry(symbols.signal(signal, shunting=False), pgettext("plan", "other signal")),
        _entry(_end("joint"), pgettext("plan", "joint")),
        _entry(_end("buffer"), pgettext("plan", "buffer stop")),
        _entry(_end("boundary"), pgettext("plan", "station boundary")),
    ]
    return _states() + fixed if live else fixed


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


def _entry(parts: str, meaning: str, style: str = "") -> Entry:
    sign = group(style, [parts])
    return SafeString(f'<svg class="plan-key" width="44" height="24" aria-hidden="true">{sign}</svg>'), meaning


def _point(lie: Lie | None, *, central: bool = False) -> str:
    node = NodeFigure("point", "", Spot(12, 8), {"toe": Spot(-1, 0), "plus": Spot(1, 0), "minus": Spot(0.707, 0.707)})
    rails = path("plan-rail", "M0 8H12M30 8H44M24.7 20.7L26 22H44")
    return rails + symbols.blades(node, lie) + symbols.pivot(node.at, lie, central=central)


def _end(kind: NodeKind) -> str:
    node = NodeFigure(kind, "", Spot(22 if kind == "joint" else 36, 12), {"": Spot(-1, 0)})
    return path("plan-rail", "M4 12H40" if kind == "joint" else "M4 12H36") + symbols.track_end(node)
