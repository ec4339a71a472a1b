"""The contact rail: a plate for each section, a line beside the tracks of one that is not live, gaps and cables."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import dist
from weakref import WeakKeyDictionary

from django.utils.translation import pgettext

from operations.plan import symbols, wording
from operations.plan.conditions import Condition, Tone
from operations.plan.drawing import Drawing
from operations.plan.drawing.figures import SMALL_FONT, TrackFigure, text_width
from operations.plan.drawing.geometry import Box, Spot, towards
from operations.plan.markup import circle, glyph, group, outline, path, rect, shortened
from operations.plan.plate_rooms import PlateRooms
from operations.plan.plates import WIDEST_FIGURE, plates, width_of
from operations.plan.sheet import TAG_HEIGHT, Sheet
from operations.rules.act import End
from operations.rules.act.layout import Layout
from operations.rules.station.state import Power

KIND = "power_section"
# How far below its track the contact rail is drawn.
ASIDE = 7
HEIGHT = TAG_HEIGHT + 4
_TONES: dict[Power, Tone] = {"on": "calm", "off": "warn", "earthed": "safe", "unknown": "danger"}


@dataclass(frozen=True, slots=True)
class _Section:
    """`by_length` are its tracks, roads before links and the longest first; `tracks` and `rail` are outlines."""

    by_length: tuple[str, ...]
    tracks: str
    rail: str


@dataclass(frozen=True, slots=True)
class _Fixed:
    drawing: Drawing
    sections: dict[str, _Section]
    gaps_and_cables: list[str]
    rooms: PlateRooms


_fixed: WeakKeyDictionary[Layout, _Fixed] = WeakKeyDictionary()


def draw_power(sheet: Sheet) -> None:
    if not sheet.layout.power_sections:
        return
    fixed = _fixed.get(sheet.layout)
    if fixed is None or fixed.drawing is not sheet.drawing:
        fixed = _fixed[sheet.layout] = _work_out(sheet.layout, sheet.drawing)
    for name, section in fixed.sections.items():
        _draw_section(sheet, name, section, fixed.rooms)
    sheet.notes += fixed.gaps_and_cables


def section_plate(name: str, power: Power | None) -> Condition:
    """With no state, only the name."""
    figure = shortened(name, WIDEST_FIGURE, SMALL_FONT)
    if power is None:
        return Condition("on", "calm", "", figure)
    figure = " ".join(filter(None, (figure, wording.power_on_plate(power))))
    return Condition(power, _TONES[power], wording.power(power), figure, whole=True)


def links_plate(links: tuple[str, ...]) -> Condition:
    words = pgettext("plan", "shorting links on it")
    return Condition("link", "warn", f"{words}: {', '.join(links)}" if links else words, " ".join(links))


def demand_plate(who: str = "") -> Condition:
    words = pgettext("plan", "emergency demand to switch off")
    return Condition("demand", "danger", f"{words}: {who}" if who else words, pgettext("plan", "DEMAND"), whole=True)


def rail_line(look: str, tracks: str, rail: str) -> str:
    """`look` is a state, or "demand"."""
    return group(f"power-{look}", [path("plan-power-band", tracks), path("plan-power-rail", rail)])


def _draw_section(sheet: Sheet, name: str, section: _Section, rooms: PlateRooms) -> None:
    state, power = sheet.state, sheet.power.get(name)
    row = [section_plate(name, power)]
    if state and (links := state.links.get(name)) is not None:
        row.append(links_plate(links))
    demands = [one for one in state.demands.values() if one.section == name] if state else []
    if demands:
        row.append(demand_plate(", ".join(f"{one.by.name} ({one.reason})" for one in demands)))
    # Until it is dead, a demand is the louder of the two.
    look = "demand" if demands and power in ("on", "unknown") else power
    if look not in (None, "on"):
        sheet.halos.append(rail_line(str(look), section.tracks, section.rail))
    sheet.halo(KIND, name, section.tracks)

    hold = sheet.holds.get((KIND, name))
    tag = text_width(wording.tag(hold), SMALL_FONT) + 12 if hold else 0
    words = [wording.section(name), *(plate.words for plate in row)]
    place = rooms.close(section.by_length, width_of(row) + 4 + tag, HEIGHT, sheet.floating)
    if place is None:
        # Signs alone in the right place are better than words beside another road.
        row = [replace(row[0], figure=section_plate(name, None).figure), *(replace(one, figure="") for one in row[1:])]
        place = rooms.anywhere(section.by_length, width_of(row) + 4 + tag, HEIGHT, sheet.floating)
    at, box = place
    sheet.take(box)
    if at:
        sheet.rails.append(path("plan-leader", outline([(at, box.nearest(at))])) + circle("plan-tie", at, 2.5))
    box = box._replace(right=box.right - tag)
    if hold:
        sheet.tag(hold, Spot(box.right + tag / 2, box.centre.y), tag)
    if (mark := sheet.marks.get((KIND, name))) in symbols.BADGES:
        sheet.notes.append(group(f"mark-{mark}", [symbols.badge(mark, Spot(box.right + 2, box.top))]))
    parts = [rect("plan-grip", box.grown(1), 5), plates(row, box.grown(-2))]
    sheet.element(KIND, name, words, parts, **({"power": power} if power else {}))


def _work_out(layout: Layout, drawing: Drawing) -> _Fixed:
    fed: dict[str, list[str]] = {}
    for track, name in layout.fed_by.items():
        if track in drawing.tracks:
            fed.setdefault(name, []).append(track)
    sections = {name: _section(layout, drawing, tracks) for name, tracks in fed.items()}
    cables = (_cable(figure) for track, figure in drawing.tracks.items() if layout.tracks[track].cable)
    return _Fixed(drawing, sections, [*_gaps(layout, drawing), *cables], PlateRooms(drawing))


def _section(layout: Layout, drawing: Drawing, tracks: list[str]) -> _Section:
    strokes = [stroke for track in tracks for stroke in drawing.tracks[track].strokes]
    by_length = sorted(tracks, key=lambda track: (layout.tracks[track].link, -dist(*drawing.tracks[track].run)))
    aside = ([Spot(x, y + ASIDE) for x, y in stroke] for stroke in strokes)
    return _Section(tuple(by_length), outline(strokes), outline(aside))


def _gaps(layout: Layout, drawing: Drawing) -> Iterator[str]:
    """Where tracks meet, each that is fed otherwise than most of them begins with a gap."""
    meeting: dict[str, list[tuple[str, End]]] = {}
    for track, figure in drawing.tracks.items():
        for end, node in figure.nodes.items():
            meeting.setdefault(node, []).append((track, end))
    labels = [node.label for node in drawing.nodes.values() if node.label]
    labels += [signal.box for signal in drawing.signals.values()]
    for ends in meeting.values():
        usual = Counter(layout.fed_by.get(track) for track, _ in ends).most_common(1)[0][0]
        for track, end in ends:
            strokes = drawing.tracks[track].strokes
            start, inner = strokes[0][:2] if end == "a" else strokes[-1][:-3:-1]
            if layout.fed_by.get(track) != usual:
                spots = [towards(start, inner, min(dist(start, inner) / 2, away)) for away in (11, 20, 30, 40)]
                clear = (spot for spot in spots if not any(map(Box.around(spot, 8, 13).overlaps, labels)))
                yield symbols.gap(next(clear, spots[0]))


def _cable(figure: TrackFigure) -> str:
    west, east = sorted(figure.run)
    at = towards(east, west, min(dist(west, east) / 2, 22))
    return glyph("plan-cable", Spot(at.x, at.y + ASIDE - 2), symbols.CABLE)
