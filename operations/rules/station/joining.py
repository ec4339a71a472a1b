"""Where trains that are coupled together stand as one."""

from collections.abc import Sequence
from itertools import combinations

from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.names import name_key
from operations.rules.station.fouling import TOLERANCE_M, occupancy, parts_under, reach_of
from operations.rules.station.paths import candidate_paths, ends_faced, turned_round
from operations.rules.station.state import Standing, State

Place = tuple[str, Standing]
Line = tuple[TrackEnd, ...]


def line_under(layout: Layout, state: State, places: Sequence[Place]) -> Line | None:
    """The tracks under trains that stand end to end, in order. None if they do not. They may meet over a point."""
    known = list(dict.fromkeys(name for track, standing in places for name in (track, *standing.tracks)))
    covered = {part for place in places for part in parts_under(layout, state, *place)}
    lines: list[Line] = [(TrackEnd(known[0], "b"),)] if len(known) == 1 else []
    for first, last in combinations(known, 2):
        lines += (
            ends_faced(path)
            for path in candidate_paths(layout, state, first, last)
            if set(known) <= set(path.tracks)
            and all(("track", track) in covered for track in path.tracks)
            and all(state.point(point).position in (lie, "unknown") for point, lie in path.points.items())
        )
    return next((line for line in lines if _are_neighbours(state, line, places)), None)


def with_overhangs(layout: Layout, state: State, line: Line, places: Sequence[Place]) -> Line | str:
    """The line, as far as any part whose tail was never said may reach; or the unknown point that hides how far."""
    reaches: dict[TrackEnd, float] = {}
    for track, standing in places:
        for end, metres in reach_of(layout, track, state.standing(track), standing).items():
            reaches[end] = max(metres, reaches.get(end, 0))
    for _ in range(2):
        # A reach that starts further in has the tracks after it to cross first.
        left = 0.0
        for end in line:
            left = max(left - layout.tracks[end.track].length_m, reaches.get(end, 0))
        while left > TOLERANCE_M:
            onward = [p for p in layout.onward[line[-1]] if p.enters.track not in {end.track for end in line}]
            if unknown := [p.point for p in onward if p.point and state.point(p.point).position == "unknown"]:
                return unknown[0]
            if not (laid := [p for p in onward if not p.point or state.point(p.point).position == p.position]):
                break
            line = (*line, laid[0].enters.opposite)
            beyond = layout.tracks[line[-1].track]
            # It cannot reach through other stock.
            left = 0 if state.standing(beyond.id) else left - beyond.length_m
        line = turned_round(line)
    return line


def _are_neighbours(state: State, line: Line, places: Sequence[Place]) -> bool:
    rows = occupancy(state)
    met = [one for track, end in line for one in rows.get(track, ())[:: 1 if end == "b" else -1]]
    in_turn = list(dict.fromkeys(name_key(standing.stock) for standing in met))
    found = sorted(in_turn.index(name_key(standing.stock)) for _, standing in places)
    return found[-1] - found[0] == len(places) - 1
