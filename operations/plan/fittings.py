"""Points, crossings and signals."""

from operations.plan import symbols, wording
from operations.plan.drawing.figures import BLADE, LOCK_WIDTH, SMALL_FONT, NodeFigure, SignalFigure
from operations.plan.drawing.geometry import Box, Spot
from operations.plan.markup import balance, circle, glyph, group, path, rect, text
from operations.plan.sheet import Sheet
from operations.rules.act import Point, Port, Signal
from operations.rules.act.layout import POSITIONS
from operations.rules.checks.points import as_worked

GRIP = 12


def draw_point(sheet: Sheet, point: Point, node: NodeFigure) -> None:
    state = sheet.state.point(point.id) if sheet.state else None
    point = as_worked(sheet.layout, sheet.state, point.id) if sheet.state else point
    lie = state.position if state else None
    off_normal = lie in ("plus", "minus") and point.normal not in (None, lie)
    sheet.halo("point", point.id, symbols.blade(node, _marked_leg(sheet, point, lie)))
    sheet.foul("point", point.id, symbols.legs(node))

    parts = [circle("plan-grip", node.at, GRIP), symbols.blades(node, lie)]
    if sheet.is_closed("point", point.id):
        parts.insert(1, symbols.closed("".join(symbols.blade(node, leg) for leg in POSITIONS)))
    for leg in POSITIONS if state is None else ():
        end = sheet.layout.track_at(Port("point", point.id, leg))
        if end and sheet.layout.tracks[end.track].kind == "main":
            parts.append(path("plan-blade is-main", symbols.blade(node, leg)))
    if hold := sheet.holds.get(("point", point.id)):
        if hold.order.holds.setting:
            parts.append(circle("plan-ring", node.at, 10.5))
            sheet.tag(hold, node.at)
        elif hold.position == lie and hold.position:
            # A path is never drawn over a point that does not lie for it.
            parts.append(symbols.held(symbols.blade(node, hold.position)))
    parts.append(symbols.pivot(node.at, lie, central=point.control == "central"))
    if node.label:
        parts += number(point.id, node.label, state.lock if state else "none", off_normal=off_normal)
    _finish(sheet, node, parts)
    data = {"position": state.position, "lock": state.lock} if state else {}
    words = wording.point(point, state, off_normal=off_normal)
    sheet.element("point", point.id, words, parts, " is-off-normal" if off_normal else "", **data)


def _marked_leg(sheet: Sheet, point: Point, lie: str | None) -> str:
    """A mark runs on through a point towards the track that bears it too."""
    marked = [
        (sheet.marks["track", end.track], leg)
        for leg in POSITIONS
        for end in sheet.layout.attached.get(Port("point", point.id, leg), ())
        if ("track", end.track) in sheet.marks
    ]
    if marked:
        return next((leg for mark, leg in marked if mark == sheet.marks.get(("point", point.id))), marked[0][1])
    return "minus" if lie == "minus" else "plus"


def number(name: str, box: Box, lock: str, *, off_normal: bool) -> list[str]:
    parts = [rect("plan-off-normal" if off_normal else "plan-extent is-solid", box.grown(1))]
    if lock in symbols.LOCKS:
        parts.append(glyph("plan-lock", Spot(box.right - LOCK_WIDTH / 2, box.centre.y), symbols.LOCKS[lock]))
        box = box._replace(right=box.right - LOCK_WIDTH)
    return [*parts, text("plan-number", box.centre, name, SMALL_FONT)]


def draw_crossing(sheet: Sheet, node: NodeFigure) -> None:
    sheet.foul("crossing", node.id, symbols.legs(node))
    parts = [circle("plan-grip", node.at, GRIP)]
    if sheet.is_closed("crossing", node.id):
        parts.append(symbols.closed(symbols.legs(node)))
    if node.label:
        parts.append(text("plan-aside", node.label.centre, node.id, SMALL_FONT))
    _finish(sheet, node, parts)
    sheet.element("crossing", node.id, wording.crossing(node.id), parts)


def _finish(sheet: Sheet, node: NodeFigure, parts: list[str]) -> None:
    label = node.label or Box(*node.at, *node.at)
    sheet.leader(node.at, label)
    parts.append(balance(node.at, Box.around(node.at, 2 * BLADE + 8, 2 * BLADE + 8), label.grown(2)))
    if (mark := sheet.marks.get((node.kind, node.id))) in symbols.BADGES:
        size = 2 * symbols.BADGE_RADIUS
        sheet.notes.append(group(f"mark-{mark}", [symbols.badge(mark, sheet.room_near(node.at, size, size).centre)]))


def draw_signal(sheet: Sheet, signal: Signal, figure: SignalFigure) -> None:
    parts = [
        rect("plan-grip", figure.box.grown(2), 4),
        symbols.signal(figure, shunting=signal.kind == "shunting"),
        text("plan-signal-name", figure.label.centre, signal.id, SMALL_FONT),
    ]
    if (mark := sheet.marks.get(("signal", signal.id))) in symbols.BADGES:
        at = Spot(figure.foot.x + figure.heading * 15, figure.foot.y)
        sheet.notes.append(group(f"mark-{mark}", [symbols.badge(mark, at)]))
    sheet.element("signal", signal.id, wording.signal(signal), parts)
