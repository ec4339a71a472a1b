"""How a train came to the track that it is said to be on, and what that says of the record."""

from collections.abc import Mapping

from operations.rules.act import End
from operations.rules.act.layout import other_end
from operations.rules.duty.record import forget_points, stand_at
from operations.rules.names import name_key, same_name
from operations.rules.station.desk import Desk
from operations.rules.station.paths import candidate_paths, likeliest_way, needed_positions
from operations.rules.station.state import Move, Path, Standing, State

# A way, and how the points lie that cannot have moved while the train took it.
Traced = tuple[Path | None, Mapping[str, str]]


def way_of_move(desk: Desk, move: Move, track: str) -> Traced:
    layout, state = desk.layout, desk.state
    if track in move.path.tracks:
        return move.path, {}
    lying = known_positions(state)
    # An order that has ended may have been given under an earlier act.
    if (origin := layout.tracks.spelling(move.from_track)) is None:
        return None, lying
    direct = next(iter(candidate_paths(layout, state, origin, track)), None)
    return direct or likeliest_way(layout, [origin], {track}, lying), lying


def way_from_record(desk: Desk, stock: str, track: str) -> Traced:
    """A point that has been moved or seen since the train was last recorded may have lain either way for it."""
    state = desk.state
    places = [found for listed in state.tracks_of(stock) if (found := state.find_on(listed, stock))]
    origins = [name for listed, standing in places for name in (listed, *standing.tracks)]
    if not origins or track in origins:
        return Path((track,), ("b",), {}), {}
    lying = known_positions(state)
    # Those of its own move were set for it, and have been held since.
    held = {
        point
        for order in state.orders.values()
        if order.under_way and same_name(order.holds.stock or "", stock)
        for point in order.holds.path.points
    }
    recorded = state.stock_seq.get(name_key(stock), 0)
    still = {
        name: lie for name, lie in lying.items() if name in held or state.point_seq.get(name_key(name), 0) <= recorded
    }
    return likeliest_way(desk.layout, origins, {track}, still), still


def doubt_way(desk: Desk, way: Path, lying: Mapping[str, str]) -> list[str]:
    """Stock that went against a point shows that its record was wrong. Returns the points that become unknown."""
    against = {point: lie for point, lie in way.points.items() if lying.get(point, lie) != lie}
    forget_points(desk, against)
    return list(needed_positions(desk.layout, against))


def doubt_way_out(desk: Desk, move: Move) -> None:
    """The same for a train that has left, though its order led to no boundary."""
    layout, lying = desk.layout, known_positions(desk.state)
    exits = {end.track for end, port in layout.ports.items() if port.kind == "boundary"}
    if way := likeliest_way(layout, [move.from_track], exits, lying):
        doubt_way(desk, way, lying)


def end_entered(move: Move | None, arrived: Standing, track: str, way: Path | None) -> End:
    end = other_end(way.exits[way.tracks.index(track)]) if way else "a"
    # One that is back where it started has come in by the end that it left by.
    came_back = move is not None and track == move.from_track and not move.set_out_from and not arrived.running
    return other_end(end) if came_back else end


def trace_way(desk: Desk, move: Move, track: str) -> Path | None:
    """`way_of_move` and `doubt_way`, under their released name."""
    way, lying = way_of_move(desk, move, track)
    if way:
        doubt_way(desk, way, lying)
    return way


def bring_in(state: State, move: Move, arrived: Standing, track: str, way: Path | None) -> None:
    """`end_entered` and `stand_at`, under their released name."""
    stand_at(state, track, arrived, end_entered(move, arrived, track, way))


def known_positions(state: State) -> dict[str, str]:
    return {name: point.position for name, point in state.points.items() if point.position != "unknown"}
