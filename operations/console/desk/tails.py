"""Where a train's other end can be, and which places its record gives it."""

import heapq
from functools import lru_cache

from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.checks.path import place_in_doubt
from operations.rules.names import same_name
from operations.rules.station.state import Standing, State

# How far to look for the tail of a train whose length is not yet typed in.
LONG_TRAIN_M = 250


@lru_cache(maxsize=4096)
def tails_from(layout: Layout, track: str, length_m: float = LONG_TRAIN_M) -> tuple[str, ...]:
    """The other tracks that a train with one end on this one can reach, nearest first."""
    queue, passed, found = [(0.0, TrackEnd(track, end)) for end in ENDS], set(), {}
    while queue:
        between, end = heapq.heappop(queue)
        if between < length_m and end not in passed:
            passed.add(end)
            for passage in layout.onward[end]:
                beyond = layout.tracks[passage.enters.track]
                found[beyond.id] = True
                heapq.heappush(queue, (between + beyond.length_m, passage.enters.opposite))
    return tuple(name for name in found if name != track)


def tails_of(layout: Layout, track: str, standing: Standing) -> tuple[str, ...]:
    """With the tail that is on record, however unlikely, so that no form drops it."""
    recorded = (standing.tail_on,) if standing.tail_on else ()
    return tuple(dict.fromkeys((*recorded, *tails_from(layout, track, standing.length_m))))


def places_of(state: State, stock: str) -> list[tuple[str, Standing]]:
    """More than one only for a train in doubt."""
    return [
        (track, standing)
        for track in dict.fromkeys(state.tracks_of(stock))
        for standing in state.standing(track)
        if same_name(standing.stock, stock)
    ]


def in_doubt(state: State, stock: str) -> bool:
    return any(place_in_doubt(state, stock))
