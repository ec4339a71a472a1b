"""The station's plan as inline SVG."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from weakref import WeakKeyDictionary

from django.utils.safestring import SafeString
from django.utils.translation import get_language, pgettext

from operations.plan import symbols
from operations.plan.drawing import Drawing, Offsets, draw
from operations.plan.drawing.figures import SMALL_FONT
from operations.plan.drawing.geometry import between
from operations.plan.drawing.network import in_order
from operations.plan.fittings import draw_crossing, draw_point, draw_signal
from operations.plan.markup import group, number, rect, text
from operations.plan.plates import draw_plates, draw_red_signal
from operations.plan.power import draw_power
from operations.plan.quiet import Quiet
from operations.plan.sheet import Marks, Sheet
from operations.plan.tracks import draw_stock, draw_track
from operations.rules.act.layout import Layout
from operations.rules.checks.points import as_worked
from operations.rules.station.changes import snapshot
from operations.rules.station.state import Order, State

_STYLESHEET = Path(__file__).parent / "static" / "plan" / "plan.css"
_PRINT_COLOURS = {"bg": "#fff", "surface": "#fff", "muted": "#333", "line": "#999"}

_drawings: WeakKeyDictionary[Layout, Drawing] = WeakKeyDictionary()
_latest: WeakKeyDictionary[Layout, dict[str, tuple[State, SafeString]]] = WeakKeyDictionary()
_in_order = lru_cache(maxsize=1024)(in_order)


@dataclass(frozen=True)
class _Topology:
    """Equal for layouts that are drawn alike, so that editing a draft's other fields does not lay it out again."""

    facts: tuple[object, ...]
    layout: Layout = field(compare=False)

    @classmethod
    def of(cls, layout: Layout) -> "_Topology":
        setting = tuple(layout.act.drawing.items()), tuple(layout.act.arrangement.items()), layout.act.mirror
        return cls((*_laid(layout), setting), layout)


def _laid(layout: Layout) -> tuple[object, ...]:
    tracks = frozenset((t.id, t.a, t.b, t.link, t.kind, t.length_m) for t in layout.tracks.values())
    signals = frozenset((s.id, s.track, s.end, s.kind) for s in layout.signals.values())
    return tracks, signals, frozenset(layout.points), frozenset(layout.crossings)


def is_laid_alike(one: Layout, other: Layout) -> bool:
    return _laid(one) == _laid(other)


@lru_cache(maxsize=16)
def _drawn(topology: _Topology) -> Drawing:
    return draw(topology.layout, topology.layout.act.drawing)


def drawing_of(layout: Layout) -> Drawing:
    if layout not in _drawings:
        _drawings[layout] = _drawn(_Topology.of(layout))
    return _drawings[layout]


def render_plan(
    layout: Layout,
    state: State | None = None,
    marks: Marks | None = None,
    interactive: bool = False,
    *,
    standalone: bool = False,
    offsets: Offsets | None = None,
) -> SafeString:
    """`marks` maps (kind, id) to a mark's name. A `standalone` plan carries its own styles, black on white."""
    drawing = draw(layout, offsets) if offsets else drawing_of(layout)
    sheet = Sheet(layout, drawing, state, _as_spelt(layout, state, marks or {}), interactive)
    # First, so that a section's plate keeps its place as other things come and go.
    draw_power(sheet)
    section_plates, sheet.elements = sheet.elements, []
    _draw_elements(sheet, quiet := Quiet(sheet, keep=not offsets))
    # A plate that is set into a track would otherwise lose its clicks to that track.
    sheet.elements += section_plates
    _draw_conditions(sheet)
    quiet.draw(("ends", ""), None, _draw_track_ends)
    if not drawing.nodes:
        sheet.notes.append(text("plan-aside", drawing.bounds.centre, pgettext("plan", "No tracks yet"), SMALL_FONT))
    return SafeString(document(sheet, standalone))


def render_live_plan(layout: Layout, state: State, marks: Marks) -> SafeString:
    """A station's consoles mostly ask for the same plan, with nothing picked."""
    if marks:
        return render_plan(layout, state, marks, interactive=True)
    latest = _latest.setdefault(layout, {})
    state = replace(state, orders={name: _as_drawn(order) for name, order in state.orders.items()})
    kept = latest.get(language := get_language())
    if kept is None or kept[0] != state:
        kept = latest[language] = snapshot(state), render_plan(layout, state, interactive=True)
    return kept[1]


def _as_drawn(order: Order) -> Order:
    """A plan does not show that an order has been sent, seen or repeated, so these leave it as it is."""
    stage = "issued" if order.state == "repeated" else order.state
    return replace(order, state=stage, waiting_since=order.issued_at, due_at=None, delivered=False, seen=False)


def _draw_elements(sheet: Sheet, quiet: Quiet) -> None:
    layout, drawing, state = sheet.layout, sheet.drawing, sheet.state or State()
    rows = sheet.extents.rows
    # A link's grip must not lie over a road's, and stock comes last so that nothing covers it.
    for name in sorted(_in_order(tuple(drawing.tracks)), key=lambda name: layout.tracks[name].link):
        row_and_rail = rows.get(name), sheet.power.get(layout.fed_by.get(name, ""))
        quiet.draw(("track", name), row_and_rail, draw_track, layout.tracks[name], drawing.tracks[name])
    for name in _in_order(tuple(drawing.signals)):
        quiet.draw(("signal", name), None, draw_signal, layout.signals[name], drawing.signals[name])
    for name in _in_order(tuple(layout.crossings)):
        quiet.draw(("crossing", name), None, draw_crossing, drawing.nodes[f"crossing:{name}"])
    for name in _in_order(tuple(layout.points)):
        facts = state.point(name), as_worked(layout, state, name)
        quiet.draw(("point", name), facts, draw_point, layout.points[name], drawing.nodes[f"point:{name}"])
    for name in _in_order(tuple(rows)):
        if name in drawing.tracks and (row := rows[name]):
            stock = [("stock", standing.stock) for standing in row]
            quiet.draw(("row", name), row, draw_stock, layout.tracks[name], drawing.tracks[name], row, shows=stock)


def _draw_track_ends(sheet: Sheet) -> None:
    sheet.rails.append("".join(map(symbols.track_end, sheet.drawing.nodes.values())))


def _draw_conditions(sheet: Sheet) -> None:
    """Signals with a fixed place come first, and whatever can move keeps clear of them."""
    drawing = sheet.drawing
    for signal in sorted(sheet.red_signals, key=lambda signal: signal.place == "site"):
        draw_red_signal(sheet, signal)
    for kind, name in sorted(sheet.conditions):
        if kind == "track" and name in drawing.tracks:
            draw_plates(sheet, (kind, name), between(*drawing.tracks[name].run), name)
        elif kind == "signal" and name in drawing.signals:
            draw_plates(sheet, (kind, name), drawing.signals[name].foot)
        elif node := drawing.nodes.get(f"{kind}:{name}"):
            draw_plates(sheet, (kind, name), node.at)


def _as_spelt(layout: Layout, state: State | None, marks: Marks) -> Marks:
    """A finding or a refusal may name an element as it was typed, not as the act spells it."""
    spellings: dict[str, Callable[[str], str | None]] = {
        "track": layout.tracks.spelling,
        "point": layout.points.spelling,
        "signal": layout.signals.spelling,
        "crossing": layout.crossings.spelling,
        "power_section": layout.power_sections.spelling,
        "stock": lambda name: found[1].stock if state and (found := state.locate(name)) else None,
    }
    return {(kind, spellings[kind](name) or name): mark for (kind, name), mark in marks.items() if kind in spellings}


def document(sheet: Sheet, standalone: bool) -> str:
    bounds = sheet.bounds
    view = " ".join(map(number, (bounds.left, bounds.top, bounds.width, bounds.height)))
    style = "plan" + " is-interactive" * sheet.interactive + " is-live" * (sheet.state is not None)
    name = pgettext("plan", "Track plan: {name}").format(name=sheet.layout.act.name)
    paper = f"<style>{_print_styles()}</style>{rect('plan-paper', bounds, 0)}" if standalone else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="{style}" viewBox="{view}" data-bounds="{view}" '
        f'width="{number(bounds.width)}" height="{number(bounds.height)}" role="group" aria-label="{escape(name)}">'
        f"{paper}{group('plan-under', sheet.halos + sheet.rails, {'aria-hidden': 'true'})}{''.join(sheet.elements)}"
        f"{group('plan-notes', sheet.notes, {'aria-hidden': 'true'})}</svg>"
    )


@cache
def _print_styles() -> str:
    styles = re.sub(r"/\*.*?\*/", "", _STYLESHEET.read_text(encoding="utf-8"), flags=re.DOTALL)
    styles = re.sub(r"var\(--([\w-]+)\)", lambda colour: _PRINT_COLOURS.get(colour[1], "#000"), styles)
    return " ".join(styles.split())
