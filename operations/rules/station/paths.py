"""The way from one track to another without reversing."""

import heapq
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import count, pairwise

from operations.rules.act import Position, Signal
from operations.rules.act.layout import ENDS, Layout, Passage, TrackEnd
from operations.rules.station.state import Path, State

# Only layouts with reversing loops or pairs that contradict each other make the search branch at all.
MOST_PARTIAL_PATHS = 20_000
# One point to move outweighs any distance.
_POINT_COST_M = 1e9


def lies(layout: Layout, state: State, point: str, position: Position) -> bool:
    return all(state.point(member).position == position for member in layout.gang(point))


def needed_positions(layout: Layout, points: dict[str, Position]) -> dict[str, Position]:
    """The positions of some points, and of all that move with them."""
    return {member: position for point, position in points.items() for member in layout.gang(point)}


def ends_faced(path: Path) -> tuple[TrackEnd, ...]:
    """One for each track. The move passes all but the last."""
    return tuple(map(TrackEnd, path.tracks, path.exits))


def signals_passed(layout: Layout, path: Path) -> list[Signal]:
    return [signal for end in ends_faced(path)[path.behind : -1] for signal in layout.stop_signals_at(end)]


def exit_signals(layout: Layout, path: Path) -> list[Signal]:
    """Those that guard the exit, and that the path passes or ends facing (17.21)."""
    return [signal for end in ends_faced(path) for signal in layout.signals_at(end) if signal.guards_exit]


def signal_announced(layout: Layout, warning: Signal, laid: Mapping[str, Position | None]) -> Signal | None:
    """What a distant or repeater tells of, as the points lie. A main-line one looks past shunting signals."""
    here, seen = TrackEnd(layout.tracks.spelling(warning.track) or "", warning.end), set()
    while here not in seen:
        seen.add(here)
        ahead = [one for one in layout.stop_signals_at(here) if not (warning.mainline and one.kind == "shunting")]
        if ahead:
            return min(ahead, key=lambda one: (one.kind == "shunting", one.id))
        for passage in layout.onward.get(here, ()):
            if not passage.point or laid.get(passage.point) == passage.position:
                here = passage.enters.opposite
    return None


def far_end(path: Path) -> TrackEnd:
    return TrackEnd(path.tracks[-1], path.exits[-1])


def path_length(layout: Layout, path: Path) -> float:
    return sum(layout.tracks[track].length_m for track in path.tracks[1:])


def path_of(start: TrackEnd, passages: Sequence[Passage]) -> Path:
    ends = [start, *(passage.enters.opposite for passage in passages)]
    return Path(
        tracks=tuple(end.track for end in ends),
        exits=tuple(end.end for end in ends),
        points={p.point: p.position for p in passages if p.point and p.position},
        crossings=tuple(p.crossing for p in passages if p.crossing),
    )


def path_along(layout: Layout, ends: Sequence[TrackEnd]) -> Path:
    """The path that faces these ends in turn. Raises LookupError if the layout does not join them."""
    passages = [{p.enters.opposite: p for p in layout.onward[here]}[there] for here, there in pairwise(ends)]
    return path_of(ends[0], passages)


def turned_round(ends: Sequence[TrackEnd]) -> tuple[TrackEnd, ...]:
    return tuple(end.opposite for end in reversed(ends))


def ends_spanned(astride: Sequence[TrackEnd]) -> set[TrackEnd]:
    """The track ends that a train stands over: both sides of each joint between its head and its tail."""
    return {*astride[:-1], *turned_round(astride)[:-1]}


def place_beyond(layout: Layout, path: Path, point: str) -> int | None:
    """Which of the path's tracks is the first past the point. The path may be from an earlier act."""
    for place, end in enumerate(ends_faced(path)[:-1], 1):
        if (port := layout.ports.get(end)) and (port.kind, port.id) == ("point", point):
            return place
    return None


def path_beyond(layout: Layout, path: Path, point: str) -> Path:
    """What is left of a path once one of its points is behind."""
    passed = place_beyond(layout, path, point)
    if passed is None:
        raise LookupError(f"The path does not pass point {point}.")
    ports = [layout.ports[end] for end in ends_faced(path)[passed:-1]]
    return Path(
        tracks=path.tracks[passed:],
        exits=path.exits[passed:],
        points={port.id: path.points[port.id] for port in ports if port.kind == "point"},
        crossings=tuple(port.id for port in ports if port.kind == "crossing"),
        flank=path.flank,
    )


def candidate_paths(layout: Layout, state: State, origin: str, destination: str) -> list[Path]:
    """The paths on which the points lie (two on a ring); failing that, the one with the fewest points to move."""
    if origin == destination:
        return []
    if laid := list(_laid_paths(layout, state, origin, destination)):
        return sorted(laid, key=lambda path: path_length(layout, path))
    nearest = _nearest_path(layout, state, origin, destination)
    return [nearest] if nearest else []


def way_with_reversals(layout: Layout, origin: str, destination: str) -> Path | None:
    """The shortest, however the points lie."""
    return likeliest_way(layout, [origin], {destination}, {})


def likeliest_way(
    layout: Layout, origins: Iterable[str], destinations: Container[str], lying: Mapping[str, str]
) -> Path | None:
    """Against the fewest of the points `lying`, reversing freely. No order is given for it: it explains a fact."""
    turn, seen = count(), set[str]()
    queue: list[tuple[int, float, int, TrackEnd, tuple[Passage, ...]]] = [
        (0, 0.0, next(turn), TrackEnd(origin, "a"), ()) for origin in origins
    ]
    while queue:
        against, metres, _, start, passages = heapq.heappop(queue)
        track = passages[-1].enters.track if passages else start.track
        if track in destinations:
            return path_of(start, passages)
        if track in seen:
            continue
        seen.add(track)
        for end in (TrackEnd(track, end) for end in ENDS):
            for passage in layout.onward[end]:
                wrong = lying.get(passage.point or "", passage.position) != passage.position
                further = metres + layout.tracks[passage.enters.track].length_m
                way = (against + wrong, further, next(turn), start if passages else end, (*passages, passage))
                heapq.heappush(queue, way)
    return None


def _is_laid(layout: Layout, state: State, passage: Passage) -> bool:
    return not (passage.point and passage.position) or lies(layout, state, passage.point, passage.position)


def _laid_paths(layout: Layout, state: State, origin: str, destination: str) -> Iterator[Path]:
    for end in ENDS:
        start = here = TrackEnd(origin, end)
        passages: list[Passage] = []
        seen = {origin}
        while passage := next((p for p in layout.onward[here] if _is_laid(layout, state, p)), None):
            if passage.enters.track in seen:
                break
            seen.add(passage.enters.track)
            passages.append(passage)
            here = passage.enters.opposite
            if here.track == destination:
                yield path_of(start, passages)
                break


def _cost(layout: Layout, state: State, passage: Passage) -> float:
    return layout.tracks[passage.enters.track].length_m + (0 if _is_laid(layout, state, passage) else _POINT_COST_M)


def _costs_to(layout: Layout, state: State, destination: str) -> dict[TrackEnd, float]:
    """The least cost from each way out of a track, found by running backwards from the destination."""
    costs: dict[TrackEnd, float] = {}
    queue = [(0.0, TrackEnd(destination, end)) for end in ENDS]
    while queue:
        cost, leaving = heapq.heappop(queue)
        if leaving in costs:
            continue
        costs[leaving] = cost
        entry = leaving.opposite
        for back in layout.onward[entry]:
            heapq.heappush(queue, (cost + _cost(layout, state, back._replace(enters=entry)), back.enters))
    return costs


def _can_follow(layout: Layout, origin: str, passages: tuple[Passage, ...], passage: Passage) -> bool:
    """A path uses no track twice, and needs no point or pair both ways."""
    gang = layout.gang(passage.point) if passage.point else ()
    return passage.enters.track != origin and not any(
        earlier.enters.track == passage.enters.track or (earlier.point in gang and earlier.position != passage.position)
        for earlier in passages
    )


def _nearest_path(layout: Layout, state: State, origin: str, destination: str) -> Path | None:
    remaining = _costs_to(layout, state, destination)
    newest_first = count(0, -1)
    queue: list[tuple[float, int, float, TrackEnd, tuple[Passage, ...]]] = [
        (remaining[start], next(newest_first), 0.0, start, ())
        for start in (TrackEnd(origin, end) for end in ENDS)
        if start in remaining
    ]
    heapq.heapify(queue)
    for _ in range(MOST_PARTIAL_PATHS):
        if not queue:
            break
        _, _, spent, start, passages = heapq.heappop(queue)
        here = passages[-1].enters.opposite if passages else start
        if here.track == destination:
            return path_of(start, passages)
        for passage in layout.onward[here]:
            beyond = passage.enters.opposite
            if beyond in remaining and _can_follow(layout, origin, passages, passage):
                cost = spent + _cost(layout, state, passage)
                # Rounding lets equal ways tie, so that one is finished instead of all being begun.
                estimate = round(cost + remaining[beyond], 2)
                heapq.heappush(queue, (estimate, next(newest_first), cost, start, (*passages, passage)))
    return None
