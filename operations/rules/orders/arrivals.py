"""How a train came to the track that it is reported on, and what that says of the record."""

from operations.rules.station.desk import Desk
from operations.rules.station.paths import candidate_paths, needed_positions, way_with_reversals
from operations.rules.station.state import Move, Path, Standing, State


def trace_way(desk: Desk, move: Move, track: str) -> Path | None:
    """Stock that ended off its path shows that the record of some points was wrong, so these become unknown."""
    layout, state = desk.layout, desk.state
    if track in move.path.tracks:
        return move.path
    # An order that has ended may have been given under an earlier act.
    if (origin := layout.tracks.spelling(move.from_track)) is None:
        return None
    way = next(iter(candidate_paths(layout, state, origin, track)), None) or way_with_reversals(layout, origin, track)
    for point, position in needed_positions(layout, way.points if way else {}).items():
        if state.point(point).position != position:
            state.points.pop(point, None)
    return way


def bring_in(state: State, move: Move, arrived: Standing, track: str, way: Path | None) -> None:
    """Add a train to a track, at the end that it came in by."""
    came_in_at_b = way is not None and way.exits[way.tracks.index(track)] == "a"
    if track == move.from_track and not move.set_out_from and not arrived.running:
        # It has come back, by the end that it left by.
        came_in_at_b = not came_in_at_b
    state.stand(track, (*state.standing(track), arrived) if came_in_at_b else (arrived, *state.standing(track)))
