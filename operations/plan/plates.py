"""The small plates that show an element's conditions, and the red signals of work sites."""

from collections.abc import Sequence
from math import dist

from operations.plan import symbols
from operations.plan.conditions import Condition, Key
from operations.plan.drawing.figures import SMALL_FONT, text_width
from operations.plan.drawing.geometry import Box, Spot, between, towards
from operations.plan.markup import glyph, group, rect, shortened, text
from operations.plan.sheet import TAG_HEIGHT, Sheet
from operations.rules.station.shift_state import RedSignal

SIGN_WIDTH = 15
WIDEST_FIGURE = 80
BETWEEN_PLATES = 2
# Lowered by this much, a plate leaves the number of the stock above it whole.
UNDER_STOCK = 5
RED_SIGNAL_SIZE = 12
_SIGNS = symbols.CONDITIONS | symbols.POWER


def draw_plates(sheet: Sheet, key: Key, at: Spot, track: str | None = None) -> None:
    """Set into the `track`'s line where that has room, so that nobody reads them as its neighbour's."""
    conditions = conditions_shown(sheet, key)
    if not conditions:
        return
    width = width_of(conditions)
    box = sheet.room_along(track, at, width, TAG_HEIGHT) if track else None
    if box is None:
        box = sheet.room_near(at, width, TAG_HEIGHT)
        sheet.leader(at, box, beyond=0)
    elif track and sheet.extents.rows.get(track):
        box = box._replace(top=box.top + UNDER_STOCK, bottom=box.bottom + UNDER_STOCK)
    sheet.notes.append(plates(conditions, box))


def conditions_shown(sheet: Sheet, key: Key) -> list[Condition]:
    return list({(one.sign, one.figure): one for one in sheet.conditions.get(key, ())}.values())


def width_of(conditions: Sequence[Condition]) -> float:
    return sum(_width(condition) + BETWEEN_PLATES for condition in conditions) - BETWEEN_PLATES


def plates(conditions: Sequence[Condition], row: Box) -> str:
    drawn, left = [], row.left
    for condition in conditions:
        box = row._replace(left=left, right=left + _width(condition))
        at = Spot(left + SIGN_WIDTH / 2, box.centre.y)
        parts = [rect("plan-notice", box), glyph("plan-notice-sign", at, _SIGNS[condition.sign])]
        if figure := _figure(condition):
            centre = box._replace(left=left + SIGN_WIDTH - 3).centre
            parts.append(text("plan-notice-text", centre, figure, SMALL_FONT))
        drawn.append(group(f"tone-{condition.tone}", parts, {"data-sign": condition.sign}))
        left = box.right + BETWEEN_PLATES
    return "".join(drawn)


def draw_red_signal(sheet: Sheet, signal: RedSignal) -> None:
    at = _red_signal_spot(sheet, signal)
    sheet.take(Box.around(at, RED_SIGNAL_SIZE, RED_SIGNAL_SIZE))
    # Its board must not hide the number of the point that it guards.
    labels = [node.label for node in sheet.drawing.nodes.values() if node.label]
    above, below = (any(map(Box.around(Spot(at.x, at.y + down), 12, 8).overlaps, labels)) for down in (-8, 8))
    sign = symbols.red_signal(at, below=above and not below)
    sheet.notes.append(group("plan-red-signal", [sign], {"data-place": signal.place}))


def _red_signal_spot(sheet: Sheet, signal: RedSignal) -> Spot:
    figure = sheet.drawing.tracks[signal.track]
    if signal.place == "site" or signal.end is None:
        middle = between(*figure.run)
        box = sheet.room_along(signal.track, middle, RED_SIGNAL_SIZE, RED_SIGNAL_SIZE)
        return box.centre if box else middle
    node = sheet.drawing.nodes[figure.nodes[signal.end]]
    if signal.place == "blades":
        return symbols.along(node, "plus", 10)
    end, inner = figure.strokes[0][:2] if signal.end == "a" else figure.strokes[-1][:-3:-1]
    if not dist(end, inner):
        return end
    if signal.point or signal.crossing:
        return towards(end, inner, min(dist(end, inner) / 2, 6 if signal.place == "fouling_marker" else 16))
    # So many metres beyond the end of the site: the plan has no scale, so just outside it.
    return towards(end, inner, -9)


def _figure(condition: Condition) -> str:
    return condition.figure if condition.whole else shortened(condition.figure, WIDEST_FIGURE, SMALL_FONT)


def _width(condition: Condition) -> float:
    figure = _figure(condition)
    return SIGN_WIDTH + (text_width(figure, SMALL_FONT) if figure else 0)
