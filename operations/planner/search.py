"""The best way to a track, reversals allowed: fewest obstacles, then moves, then points to set, then metres."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from operations.planner.costs import LASTING_OBSTACLE, MOVE, OBSTACLE, Going
from operations.rules.act import Position
from operations.rules.act.layout import ENDS, Passage, TrackEnd
from operations.rules.station.paths import path_of
from operations.rules.station.state import Path

# What a move costs depends on how earlier ones left the points, so a dearer start can end cheaper.
# Following only the best few past each place keeps a yard full of crossovers quick.
WAYS_PAST_A_PLACE = 8
BLOCKED_WAYS_PAST_A_PLACE = 2

Leg = tuple[TrackEnd, tuple[Passage, ...]]


class Way(NamedTuple):
    """A way so far. Points are kept by the first of their pair: `thrown` over all its moves, `used` in this one."""

    cost: int
    points: int
    metres: float
    facing: TrackEnd
    start: TrackEnd
    done: tuple[Leg, ...] = ()
    passages: tuple[Passage, ...] = ()
    tracks: tuple[str, ...] = ()
    thrown: dict[str, Position] = {}
    used: dict[str, Position] = {}
    at_exit: bool = False
    arrived: bool = False


class Best(NamedTuple):
    """One path for each move, and whether the search knows of an obstacle on them."""

    paths: list[Path]
    blocked: bool
    cost: int = 0


def best_way(going: Going, destination: str, by_table: bool = False) -> Best | None:
    """None if the layout has no way, whatever were cleared from it. `by_table` heeds the approved routes too."""
    least = _least_costs(going, destination)
    queue: list[tuple[int, int, float, int, Way]] = []
    serial, followed = count(), Counter[object]()

    def offer(way: Way) -> None:
        left = 0 if way.arrived else least.get((not way.passages, way.facing))
        if left is not None:
            heapq.heappush(queue, (way.cost + left, way.points, way.metres, next(serial), way))

    for end in ENDS:
        start = TrackEnd(going.origin, end)
        offer(Way(going.setting_out(start), 0, 0, start, start, at_exit=start in going.exits))
    while queue:
        estimate, _, _, _, way = heapq.heappop(queue)
        if way.arrived:
            return Best(
                [path_of(*leg) for leg in (*way.done, (way.start, way.passages))], way.cost >= OBSTACLE, way.cost
            )
        place = (way.facing, len(way.done), way.at_exit) if way.passages else way.facing
        most = WAYS_PAST_A_PLACE if estimate < OBSTACLE else BLOCKED_WAYS_PAST_A_PLACE
        if followed[place, True] >= most:
            continue
        # Ways that the table strikes out are counted apart, or they would crowd out the one that it keeps.
        flank = going.flank(way.start, way.passages) if by_table else {}
        if flank is None:
            most = BLOCKED_WAYS_PAST_A_PLACE
        followed[place, flank is not None] += 1
        if followed[place, flank is not None] <= most:
            for onward in (*_running_on(going, way), *_stopping(going, way, flank, destination)):
                offer(onward)
    return None


def _running_on(going: Going, way: Way) -> Iterator[Way]:
    layout, first = going.layout, not way.done
    through = going.running_through(way.facing.track) if way.passages else 0
    for passage in layout.onward[way.facing]:
        track, facing = passage.enters.track, passage.enters.opposite
        if track == way.start.track or track in way.tracks:
            continue
        cost, points, thrown, used = way.cost, way.points, way.thrown, way.used
        if passage.point and (position := passage.position):
            pair = layout.gang(passage.point)[0]
            if used.get(pair, position) != position:
                continue
            used = {**used, pair: position}
            cost, points, thrown = _with_point_set(going, way, passage.point, position)
        cost += through + going.passing(passage, first)
        metres, at_exit = way.metres + layout.tracks[track].length_m, way.at_exit or facing in going.exits
        passages, tracks = (*way.passages, passage), (*way.tracks, track)
        yield Way(cost, points, metres, facing, way.start, way.done, passages, tracks, thrown, used, at_exit)


def _with_point_set(going: Going, way: Way, point: str, position: Position) -> tuple[int, int, dict[str, Position]]:
    """The way's `cost`, `points` and `thrown` once the point lies so."""
    gang, thrown = going.layout.gang(point), way.thrown
    pair = gang[0]
    if thrown[pair] == position if pair in thrown else going.ready(pair, position):
        return way.cost, way.points, thrown
    return way.cost + going.setting(pair, position, not way.done), way.points + len(gang), {**thrown, pair: position}


def _protected(going: Going, way: Way, flank: dict[str, Position] | None) -> Way:
    """The way with what the approved table adds to a move that ends here."""
    if flank is None:
        return way._replace(cost=way.cost + LASTING_OBSTACLE)
    for point, position in flank.items():
        cost, points, thrown = _with_point_set(going, way, point, position)
        way = way._replace(cost=cost + going.holding(point), points=points, thrown=thrown)
    return way


def _stopping(going: Going, way: Way, flank: dict[str, Position] | None, destination: str) -> Iterator[Way]:
    track = way.facing.track
    if not way.passages or going.layout.tracks[track].link:
        return
    way = _protected(going, way, flank)
    cost = way.cost + going.stopping(track)
    if track == destination:
        yield way._replace(cost=cost + way.at_exit * going.ending_at_exit, arrived=True)
        return
    cost += MOVE + way.at_exit * going.turning_at_exit
    done = (*way.done, (way.start, way.passages))
    # Going on the same way helps where points must be thrown between the two halves.
    for start, ahead in ((way.facing.opposite, 0), (way.facing, going.running_through(track))):
        yield Way(
            cost + ahead, way.points, way.metres, start, start, done, thrown=way.thrown, at_exit=start in going.exits
        )


def _least_costs(going: Going, destination: str) -> dict[tuple[bool, TrackEnd], int]:
    """No more than it costs to go on from facing each track end, found by running backwards from the destination."""
    layout = going.layout
    least: dict[tuple[bool, TrackEnd], int] = {}
    # An entry is about a train that has run in and faces the end or, with True, one that is leaving by it.
    queue = [(going.stopping(destination), False, TrackEnd(destination, end)) for end in ENDS]
    while queue:
        cost, leaves, end = heapq.heappop(queue)
        if (leaves, end) in least:
            continue
        least[leaves, end] = cost
        if leaves:
            heapq.heappush(queue, (cost + going.running_through(end.track), False, end))
            if not layout.tracks[end.track].link:
                turning = MOVE + going.stopping(end.track) + (end.opposite in going.exits) * going.turning_at_exit
                heapq.heappush(queue, (cost + turning, False, end.opposite))
            continue
        for back in layout.onward[end.opposite]:
            heapq.heappush(queue, (cost + _least_to_pass(going, back._replace(enters=end.opposite)), True, back.enters))
    return least


def _least_to_pass(going: Going, passage: Passage) -> int:
    cost = min(going.passing(passage, True), going.passing(passage, False))
    if passage.point and passage.position:
        pair = going.layout.gang(passage.point)[0]
        # Once past one of a pair, the other is already set; and later moves never find more points stuck.
        if pair == passage.point and not going.ready(pair, passage.position):
            cost += going.setting(pair, passage.position, False)
    return cost
