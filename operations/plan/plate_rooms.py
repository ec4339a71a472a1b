"""Where a power section's plate stands. It is picked by a click, so it never lies on a track, a signal or a train."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from math import dist

from operations.plan.drawing import Drawing
from operations.plan.drawing.figures import TrackFigure
from operations.plan.drawing.geometry import Box, Spot, between, hull, towards

# A track takes the clicks this near it.
REACH = 10
STEP = 16
MOST_SPOTS = 60
CLOSE, FAR = 48, 240

# The spot on one of its tracks that a plate is tied to, unless it stands in line with one; and the plate.
Place = tuple[Spot | None, Box]


class PlateRooms:
    """The search is long and its answer seldom changes, so answers are kept."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.close = lru_cache(maxsize=256)(self._close)
        self.anywhere = lru_cache(maxsize=256)(self._anywhere)

    def _close(self, tracks: tuple[str, ...], width: float, height: float, taken: Sequence[Box]) -> Place | None:
        """Where no other track is as near as its own, so that nobody reads "earthed" of the next road."""
        figures = [self._drawing.tracks[track] for track in tracks]
        for box in _beyond_names(figures, width, height):
            if self._free(box, 0, taken):
                return None, box
        places = _around(figures, range(REACH + 2, CLOSE, 6), width, height)
        return next(((at, box) for away, at, box in places if self._free(box, away - 4, taken)), None)

    def _anywhere(self, tracks: tuple[str, ...], width: float, height: float, taken: Sequence[Box]) -> Place:
        if place := self.close(tracks, width, height, taken):
            return place
        figures = [self._drawing.tracks[track] for track in tracks]
        for _, at, box in _around(figures, range(REACH + 2, FAR, 12), width, height):
            if self._free(box, REACH - 3, taken):
                return at, box
        at, top = between(*figures[0].run), hull(self._drawing.bounds, *taken).top
        return at, Box.around(Spot(at.x, top - height), width, height)

    def _free(self, box: Box, air: float, taken: Sequence[Box]) -> bool:
        return self._drawing.ground.free(box.grown(air)) and not any(map(box.overlaps, taken))


def _beyond_names(figures: list[TrackFigure], width: float, height: float) -> Iterator[Box]:
    for figure in figures:
        if (name := figure.label) and (side := (name.left > max(figure.run).x) - (name.right < min(figure.run).x)):
            yield Box.around(Spot(name.centre.x + side * ((name.width + width) / 2 + 8), name.centre.y), width, height)


def _spots(figures: list[TrackFigure]) -> Iterator[Spot]:
    """Along each line, and never at its ends, where the next section may begin."""
    for figure in figures:
        for start, goal in (pair for stroke in figure.strokes for pair in pairwise(stroke)):
            count = max(2, int(dist(start, goal) // STEP))
            for step in sorted(range(1, count), key=lambda step: abs(2 * step - count)):
                yield towards(start, goal, dist(start, goal) * step / count)


def _around(figures: list[TrackFigure], aways: range, width: float, height: float) -> Iterator[tuple[int, Spot, Box]]:
    spots = list(_spots(figures))
    for away, at in product(aways, spots[:: len(spots) // MOST_SPOTS + 1]):
        for across, down in ((0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)):
            centre = Spot(at.x + across * (away + width / 2), at.y + down * (away + height / 2))
            yield away, at, Box.around(centre, width, height)
