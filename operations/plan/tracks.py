"""Tracks, and the stock that stands on them."""

from itertools import accumulate
from math import dist

from operations.plan import symbols, wording
from operations.plan.astride import TAIL, body_along, is_west
from operations.plan.drawing.figures import (
    SMALL_FONT,
    STOCK_FONT,
    STOCK_HEIGHT,
    TRACK_FONT,
    WIDE_PLAN,
    WIDE_PLAN_STOCK_FONT,
    TrackFigure,
    text_width,
)
from operations.plan.drawing.geometry import Box, Spot, between, hull, towards
from operations.plan.drawing.network import SHORTEST_ROAD_M
from operations.plan.extents import is_listed_on
from operations.plan.holds import Hold
from operations.plan.markup import balance, glyph, group, outline, path, rect, shortened, text
from operations.plan.plates import UNDER_STOCK, conditions_shown, draw_plates, plates, width_of
from operations.plan.sheet import Sheet
from operations.rules.act import Track
from operations.rules.act.layout import TrackEnd
from operations.rules.station.state import Standing

SIGN_WIDTH = 13
WIDEST_LOOSE_STOCK = 110
BETWEEN_STOCK = 2
HALF_BODY = 6
# Between close roads, a train that floated might be read as the upper one's.
ONTO_THE_RAIL = 2


def draw_track(sheet: Sheet, track: Track, figure: TrackFigure) -> None:
    standing = sheet.extents.rows.get(track.id, ())
    shape, middle = outline(figure.strokes), between(*figure.run)
    sheet.halo("track", track.id, shape)
    sheet.foul("track", track.id, shape)

    # The rails lie under every element, so that a long slant never takes a click meant for its neighbour.
    rails = [path("plan-rail", shape)]
    words = wording.track(track, standing, track.id not in sheet.unmeasured)
    if section := sheet.layout.fed_by.get(track.id):
        words.append(wording.fed_by(section, sheet.power.get(section)))
    if sheet.layout.power_sections and (track.cable or not section):
        words.append(wording.cable() if track.cable else wording.no_contact_rail())
    if sheet.is_closed("track", track.id):
        rails.append(symbols.closed(shape))
    hold = sheet.holds.get(("track", track.id))
    if hold and hold.exit:
        rails.append(symbols.held(shape))
        _show_move(sheet, track, figure, hold)
        if hold.order.holds.draws_up:
            words.append(wording.draw_up(sheet.layout.ports[TrackEnd(track.id, hold.exit)]))
    elif hold:
        centre, room = (figure.berth.centre.x, figure.berth.width) if figure.berth else (middle.x, 0)
        sheet.tag(hold, Spot(centre, middle.y), room, UNDER_STOCK * bool(standing))
    if sheet.interactive:
        rails.append(path("plan-reach", shape))
    style = f"plan-rails is-{track.kind}{' is-occupied' if standing else ''}{sheet.style('track', track.id)}"
    sheet.rails.append(group(style, rails, {"data-track-of": track.id}))

    start, goal = figure.run
    grip = hull(Box(*start, *start), Box(*goal, *goal))
    if start.y == goal.y:
        grip = Box(grip.left, grip.top - 9, grip.right, grip.bottom + 9)
    else:
        grip = Box.around(middle, 18, 18)
    grip = hull(grip, figure.label) if figure.label and figure.label.top < middle.y < figure.label.bottom else grip
    parts = [rect("plan-grip", grip, 6), balance(middle, grip)] if track.link else [rect("plan-grip", grip, 6)]
    for box in filter(None, (figure.label, *figure.continued)):
        parts += [rect("plan-plate", box), text("plan-name", box.centre, track.id, TRACK_FONT)]
    if (mark := sheet.marks.get(("track", track.id))) in symbols.BADGES:
        sheet.notes.append(group(f"mark-{mark}", [symbols.badge(mark, _badge_spot(sheet, track, figure))]))
    sheet.element("track", track.id, words, parts, " is-link" if track.link else " is-road")


def _badge_spot(sheet: Sheet, track: Track, figure: TrackFigure) -> Spot:
    middle, size = between(*figure.run), 2 * symbols.BADGE_RADIUS
    if box := sheet.room_along(track.id, middle, size, size):
        return box.centre
    covers_name = figure.label and figure.label.overlaps(Box.around(middle, size, size))
    return sheet.room_near(middle, size, size).centre if covers_name else middle


def _show_move(sheet: Sheet, track: Track, figure: TrackFigure, hold: Hold) -> None:
    start, goal = figure.run if hold.exit == "b" else figure.run[::-1]
    if berth := figure.berth:
        west, east = Spot(berth.left, start.y), Spot(berth.right, start.y)
        start, goal = (west, east) if start.x < goal.x else (east, west)
    length = dist(start, goal)
    spots = [between(start, goal)] if length >= 36 or not track.link else []
    if track.id == hold.order.holds.path.tracks[-1]:
        sheet.tag(hold, between(start, goal), length - 24, UNDER_STOCK * bool(sheet.extents.rows.get(track.id)))
        spots = [towards(start, goal, 5), towards(goal, start, 5)]
    for spot in spots:
        sheet.take(Box.around(spot, 12, 12))
    sheet.notes.append(group(f"held-{hold.phase}", [symbols.arrow(start, goal, spot) for spot in spots]))


def draw_stock(sheet: Sheet, track: Track, figure: TrackFigure, row: tuple[Standing, ...]) -> None:
    """Stock stands on top of its track, which leaves the track itself free to be picked."""
    a, b = figure.run
    own_berth = figure.berth and _clear_of_tails(figure, figure.berth, track.id, row)
    row = tuple(standing for standing in (row if a.x <= b.x else row[::-1]) if is_listed_on(track.id, standing))
    if not row:
        return
    font = WIDE_PLAN_STOCK_FONT if sheet.drawing.bounds.width > WIDE_PLAN else STOCK_FONT
    needs = [max(text_width(_label(standing), font) + 6, 2 * SIGN_WIDTH) + SIGN_WIDTH for standing in row]
    gaps = BETWEEN_STOCK * (len(row) - 1)
    berth = own_berth
    if berth is None or (track.length_m < SHORTEST_ROAD_M and sum(needs) + gaps > berth.width):
        wanted = sum(min(need, WIDEST_LOOSE_STOCK) + BETWEEN_STOCK for need in needs)
        berth = sheet.room_near(between(a, b), min(wanted, 3 * WIDEST_LOOSE_STOCK), STOCK_HEIGHT)
        sheet.leader(between(a, b), berth, beyond=0)
    # Only part of a train that is astride is here, so it takes no more room than its name.
    shares = [0 if len(standing.astride) > 1 else standing.length_m / (track.length_m or 1) for standing in row]
    # Plates stand beside their train if there is room: under it they would touch the train on the next road.
    notices = [conditions_shown(sheet, ("stock", standing.stock)) for standing in row]
    extras = [width_of(some) + BETWEEN_STOCK if some else 0 for some in notices]
    if sum(needs) + sum(extras) + gaps > berth.width or any(len(standing.astride) > 1 for standing in row):
        extras = [0] * len(row)
    widths = _shared(berth.width, [need + extra for need, extra in zip(needs, extras, strict=True)], shares)
    leads = _leads(sheet, figure, row)
    left = berth.left
    for standing, width, lead, extra, own in zip(row, widths, leads, extras, notices, strict=True):
        gap, start = min(BETWEEN_STOCK, width / 4) / 2, left + lead * (berth.width - sum(widths))
        box = Box(
            start + gap, berth.top, start + width - gap - extra, berth.bottom + ONTO_THE_RAIL * (berth is own_berth)
        )
        words, style = wording.stock(standing, track.id), f" is-{look_of(standing)}" + " is-doubted" * standing.doubted
        parts = [rect("plan-grip", box._replace(bottom=berth.bottom).grown(1), 4), *wagon(standing, box, font)]
        if len(standing.astride) > 1:
            head = _head_spot(figure, standing, box) if berth is own_berth else between(a, b)
            body = path("plan-astride", outline(body_along(sheet.drawing, standing.astride, head)))
            sheet.halos.append(group(style.strip(), [body], {"data-body-of": standing.stock}))
        if sign := symbols.badge(mark := sheet.marks.get(("stock", standing.stock)), Spot(box.right, box.top + 2)):
            sheet.notes.append(group(f"mark-{mark}", [sign]))
        sheet.element("stock", standing.stock, words, parts, style, track=track.id)
        if extra:
            sheet.notes.append(plates(own, berth.grown(-1)._replace(left=box.right + BETWEEN_STOCK)))
        else:
            draw_plates(sheet, ("stock", standing.stock), box.centre, track.id if berth is own_berth else None)
        left += width


def _clear_of_tails(figure: TrackFigure, berth: Box, track: str, row: tuple[Standing, ...]) -> Box:
    """Nothing is drawn on top of another train's tail, which would then seem to be its own."""
    entered = (end.opposite.end for standing in row for end in standing.astride[1:] if end.track == track)
    sides, room = {is_west(figure, end) for end in entered}, min(TAIL, berth.width / 4)
    return berth._replace(left=berth.left + room * (True in sides), right=berth.right - room * (False in sides))


def _leads(sheet: Sheet, figure: TrackFigure, row: tuple[Standing, ...]) -> list[float]:
    """For each train from west to east, the share of the berth's spare room that is west of it."""
    # Where on a track the stock stands is not recorded; on a dead end it is shown against the buffer stop.
    buffers = [is_west(figure, end) for end, key in figure.nodes.items() if sheet.drawing.nodes[key].kind == "buffer"]
    usual = (1 + buffers.count(False) - buffers.count(True)) / 2
    leads = (usual if len(one.astride) < 2 else float(not is_west(figure, one.astride[0].end)) for one in row)
    return list(accumulate(leads, max))


def _head_spot(figure: TrackFigure, standing: Standing, box: Box) -> Spot:
    inset = min(HALF_BODY, box.width / 2)
    return Spot(box.right - inset if is_west(figure, standing.astride[0].end) else box.left + inset, figure.run[0].y)


def _label(standing: Standing) -> str:
    return f"{standing.stock} ?" if standing.doubted else standing.stock


def _shared(room: float, needs: list[float], shares: list[float]) -> list[float]:
    """To scale where the names allow it; short of room, the longest names give way first."""
    wanted = [max(need + BETWEEN_STOCK, share * room) for need, share in zip(needs, shares, strict=True)]
    if sum(wanted) <= room:
        return wanted
    widths = [0.0] * len(needs)
    for done, place in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[place] = min(needs[place] + BETWEEN_STOCK, room / (len(needs) - done))
        room -= widths[place]
    return [width + room / len(widths) for width in widths]


def look_of(standing: Standing) -> str:
    return "running" if standing.running else standing.secured


def wagon(standing: Standing, box: Box, font: int = STOCK_FONT) -> list[str]:
    parts = [rect("plan-body", box, 4)]
    label = _label(standing)
    size = next((one for one in (font, STOCK_FONT) if text_width(label, one) + SIGN_WIDTH <= box.width), SMALL_FONT)
    name_width = text_width(label, size)
    # A name that fits only without the sign comes first, unless the sign is the warning.
    crowded = name_width <= box.width < name_width + SIGN_WIDTH or box.width < 3 * SIGN_WIDTH
    if box.width >= SIGN_WIDTH and (standing.secured == "none" or not crowded):
        at = Spot(box.left + SIGN_WIDTH / 2 + 2, box.centre.y)
        parts.append(
            glyph("plan-sign", at, symbols.RUNNING if standing.running else symbols.SECURING[standing.secured])
        )
        box = box._replace(left=box.left + SIGN_WIDTH)
    style = "plan-stock-name" + " is-large" * (size == STOCK_FONT) + " is-largest" * (size == WIDE_PLAN_STOCK_FONT)
    return [*parts, text(style, box.centre, shortened(label, box.width, size), size)]
