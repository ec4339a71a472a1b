"""What is already on the page, for finding room for a label."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from operations.plan.drawing.geometry import Box, Spot

CELL = 96
LONG = 10 * CELL
# Half a rail's width, and a little air.
RAIL = 3
# Between a track's centre line and whatever stands beside it.
BESIDE = 4
# A label further than this from what it names needs a line to it.
WITHIN_REACH = 16


class Ground:
    def __init__(self) -> None:
        self._boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)
        # Long roads are kept by row alone: entering one in every cell would cost a large yard dear.
        self._roads: dict[int, list[Box]] = defaultdict(list)
        self._points: dict[tuple[int, int], list[Spot]] = defaultdict(list)
        self._slants: dict[tuple[int, int], list[tuple[Box, float, float]]] = defaultdict(list)

    def take(self, box: Box) -> Box:
        for cell in _cells(box):
            self._boxes[cell].append(box)
        return box

    def stake(self, point: Spot) -> None:
        """Keep other things' labels from standing so near this point that they could be read as its own."""
        self._points[next(_cells(Box(*point, *point)))].append(point)

    def lay(self, line: Iterable[Spot]) -> None:
        for one, other in pairwise(line):
            start, goal = sorted((one, other))
            if start.y == goal.y and goal.x - start.x > LONG:
                for row in _rows(road := _hull(start, goal)):
                    self._roads[row].append(road)
                continue
            if start.x == goal.x or start.y == goal.y:
                self.take(_hull(start, goal))
                continue
            slope, x = (goal.y - start.y) / (goal.x - start.x), start.x
            level = start.y - slope * start.x
            while x < goal.x:
                west, x = x, min(x + CELL, goal.x)
                hull = _hull(Spot(west, level + slope * west), Spot(x, level + slope * x))
                for cell in _cells(hull):
                    self._slants[cell].append((hull, slope, level))

    def free(self, box: Box) -> bool:
        left, top, right, bottom = box
        if any(road.overlaps(box) for row in _rows(box) for road in self._roads.get(row, ())):
            return False
        for cell in _cells(box):
            for other in self._boxes.get(cell, ()):
                if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom:
                    return False
            for hull, slope, level in self._slants.get(cell, ()):
                if hull.overlaps(box):
                    low, high = sorted((level + slope * left, level + slope * right))
                    if low - 1.4 * RAIL < bottom and top < high + 1.4 * RAIL:
                        return False
        return True

    def first_free(self, boxes: Iterable[Box]) -> Box | None:
        return next(filter(self.free, boxes), None)

    def choice(self, at: Spot, width: float, height: float) -> int:
        """How many of the four corners round a spot have room."""
        x, y = width / 2, height / 2 + BESIDE + 2
        corners = (Spot(at.x + across, at.y + down) for across in (-x, x) for down in (-y, y))
        return sum(self.free(Box.around(corner, width, height)) for corner in corners)

    def room_near(self, at: Spot, width: float, height: float, side: int = -1, avoid: Sequence[Box] = ()) -> Box:
        """The best free place by a spot, preferably above it (-1) or below (1). With none, it covers something."""
        around = _cells(Box.around(at, width, height).grown(CELL))
        others = [Box.around(point, 12, 32) for cell in around for point in self._points.get(cell, ()) if point != at]
        others += avoid
        boxes = (box for box in _near(at, width, height, side) if not any(map(box.overlaps, others)))
        return self.first_free(boxes) or next(_near(at, width, height, side))


def _hull(one: Spot, other: Spot) -> Box:
    return Box(one.x - RAIL, min(one.y, other.y) - RAIL, other.x + RAIL, max(one.y, other.y) + RAIL)


def _rows(box: Box) -> range:
    return range(int(box.top // CELL), int(box.bottom // CELL) + 1)


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // CELL), int(box.right // CELL) + 1):
        for row in _rows(box):
            yield column, row


def _near(at: Spot, width: float, height: float, side: int) -> Iterator[Box]:
    """Places around a spot, the best first."""
    half, beside = width / 2, height / 2 + BESIDE + 2
    for reaches in ((0, half / 2, half, half + 5), (half + 12, half + 20)):
        for y in (side * beside, -side * beside):
            for across in reaches:
                for x in dict.fromkeys((-across, across)):
                    yield Box.around(Spot(at.x + x, at.y + y), width, height)
        for x in (-half - 14, half + 14):
            yield Box.around(Spot(at.x + x, at.y), width, height)
    for away in range(6, 120, 6):
        for y in (side * (beside + away), -side * (beside + away)):
            for x in (0, -half, half, -half - away, half + away):
                yield Box.around(Spot(at.x + x, at.y + y), width, height)
