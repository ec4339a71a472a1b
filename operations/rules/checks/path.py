"""Whether the way is set, clear and nobody else's (17.9, 17.19, 17.20, 17.23).

These rules read the state alone, so they are asked again whenever it changes.
"""

from collections.abc import Iterator

from operations.rules.act import Position
from operations.rules.act.layout import Layout
from operations.rules.checks.closures import closed_to_move, red_signal_ahead
from operations.rules.checks.obstructions import fouled_path, stock_in_the_way
from operations.rules.checks.points import as_worked, point_in_use
from operations.rules.checks.power import unpowered
from operations.rules.checks.securing import shoes_in_the_way
from operations.rules.checks.swept import names_of
from operations.rules.errors import Rule, Violation
from operations.rules.names import same_name
from operations.rules.station.fouling import TOLERANCE_M, length_of, occupancy, others_on, parts_under
from operations.rules.station.paths import far_end, needed_positions, path_along
from operations.rules.station.state import Move, Order, Path, Standing, State
from operations.rules.text import Joined, Text
from operations.rules.words import LOCK_NAMES, POSITION_NAMES


def path_violations(layout: Layout, state: State, move: Move, own_order: str | None = None) -> Iterator[Violation]:
    rows = occupancy(state, own_order)
    yield from stock_not_there(state, move.stock, move.from_track)
    yield from place_in_doubt(state, move.stock)
    yield from _unready_points(layout, state, move.path)
    yield from _unready_under(layout, state, move)
    yield from closed_to_move(layout, state, move)
    yield from unpowered(layout, state, move)
    yield from shoes_in_the_way(layout, state, move)
    yield from _nothing_to_approach(layout, state, move, own_order)
    yield from stock_in_the_way(state, move, rows)
    yield from fouled_path(layout, state, move, own_order)
    yield from _destination(layout, state, move, others_on(rows.get(move.to_track, ()), move.stock))
    for order in state.open_orders():
        if order.id != own_order:
            yield from _conflicts(layout, move.path, order)
            yield from _shared_under(state, move, order)
            yield from _second_move(state, move, order)


def points_to_set(layout: Layout, state: State, path: Path) -> dict[str, Position]:
    """The points that lie wrong or lack their lock, and how each must lie."""
    return {
        name: position
        for name, position in needed_positions(layout, path.held_points).items()
        if state.point(name).position != position
        or not state.point(name).locked_with(as_worked(layout, state, name).required_lock)
    }


def stock_not_there(state: State, stock: str, track: str) -> Iterator[Violation]:
    if state.find_on(track, stock):
        return
    if found := state.locate(stock):
        message = Text(
            "Train {stock} is recorded on track {found}, not {track}.", stock=stock, found=found[0], track=track
        )
    else:
        message = Text("Train {stock} is not recorded at this station.", stock=stock)
    yield Violation(Rule.STOCK_NOT_THERE, stock, message, "stock")


def place_in_doubt(state: State, stock: str) -> Iterator[Violation]:
    tracks = state.tracks_of(stock)
    if len(tracks) > 1:
        message = Text("Train {stock} may be on any of these tracks: {tracks}.", stock=stock, tracks=Joined(tracks))
    elif tracks and (found := state.find_on(tracks[0], stock)) and found[1].doubted:
        message = Text(
            "Nobody has yet confirmed how train {stock} stands on track {track}.", stock=stock, track=tracks[0]
        )
    else:
        return
    yield Violation(Rule.STOCK_NOT_THERE, stock, message, "stock")


def _unready_points(layout: Layout, state: State, path: Path) -> Iterator[Violation]:
    for name, position in points_to_set(layout, state, path).items():
        seen, lock = state.point(name), as_worked(layout, state, name).required_lock
        if seen.position != position:
            values = {"point": name, "needed": POSITION_NAMES[position], "actual": POSITION_NAMES[seen.position]}
            if name in path.flank:
                message = Text("Point {point} must lie {needed} to protect the route; it lies: {actual}.", **values)
            elif seen.position == "unknown":
                message = Text("The position of point {point} is unknown; the move needs {needed}.", **values)
            else:
                message = Text("Point {point} lies {actual}; the move needs {needed}.", **values)
            yield Violation(Rule.POINTS_NOT_SET, name, message, "point")
        if not seen.locked_with(lock):
            message = Text(
                "Point {point} lacks the lock that the act gives it: {lock}.", point=name, lock=LOCK_NAMES[lock]
            )
            yield Violation(Rule.POINTS_NOT_LOCKED, name, message, "point")


def _unready_under(layout: Layout, state: State, move: Move) -> Iterator[Violation]:
    """The train runs over the points under it as surely as over those ahead."""
    found = state.find_on(move.from_track, move.stock)
    if found is None:
        return
    ahead = needed_positions(layout, move.path.held_points)
    astride = path_along(layout, found[1].astride).points if found[1].astride else {}
    lying: dict[str, Position] = {}
    for name in names_of(parts_under(layout, state, *found), "point"):
        position = state.point(name).position
        if name in ahead:
            continue
        if position != "unknown":
            lying[name] = astride.get(name, position)
        else:
            message = Text("Point {point} may be under the train, and its position is unknown.", point=name)
            yield Violation(Rule.POINTS_NOT_SET, name, message, "point")
    yield from _unready_points(layout, state, Path((), (), lying))


def _nothing_to_approach(layout: Layout, state: State, move: Move, own_order: str | None) -> Iterator[Violation]:
    if move.approach is None:
        return
    found = state.locate(move.approach)
    if found is None or ("track", move.to_track) not in parts_under(layout, state, *found):
        yield from stock_not_there(state, move.approach, move.to_track)
    yield from place_in_doubt(state, move.approach)
    for order in state.open_orders():
        if order.id != own_order and same_name(order.holds.stock or "", move.approach):
            message = Text("Train {stock} is named in order {number}.", stock=move.approach, number=order.number)
            yield Violation(Rule.PATH_CONFLICT, move.approach, message, "stock")


def _destination(layout: Layout, state: State, move: Move, others: tuple[Standing, ...]) -> Iterator[Violation]:
    track = layout.tracks[move.to_track]
    if (others or move.approach) and not move.occupied_warning:
        message = Text("Track {track} is occupied, and the driver must be warned of it.", track=track.id)
        yield Violation(Rule.OCCUPIED_NO_WARNING, track.id, message, "track")
    red_signal = red_signal_ahead(layout, state, move)
    runs_out = move.for_service and not others and layout.ports[far_end(move.path)].kind == "boundary"
    if move.draws_up or move.approach or (runs_out and red_signal is None):
        return
    found = state.find_on(move.from_track, move.stock)
    length = found[1].length_m if found else move.length_m
    room = track.length_m - length_of(others) - (red_signal or 0)
    if length > room + TOLERANCE_M:
        values = {"track": track.id, "room": max(room, 0), "stock": move.stock, "length": length}
        if red_signal:
            message = Text(
                "Track {track} has room for {room} m before the red signal; train {stock} is {length} m long.", **values
            )
        else:
            message = Text("Track {track} has room for {room} m; train {stock} is {length} m long.", **values)
        yield Violation(Rule.TRACK_TOO_SHORT, track.id, message, "track")


def _shared_under(state: State, move: Move, order: Order) -> Iterator[Violation]:
    """A move holds the tracks under its train as it holds its origin."""
    other = order.holds
    if not other.path.tracks or not set(other.path.tracks).isdisjoint(move.path.tracks):
        return
    held = []
    for stock, path in ((move.stock, move.path), (other.stock or "", other.path)):
        found = state.find_on(path.tracks[0], stock)
        held.append((*path.tracks, *(found[1].tracks if found else ())))
    if track := next((track for track in held[0] if track in held[1]), None):
        message = Text("Track {track} is held by order {number}.", track=track, number=order.number)
        yield Violation(Rule.PATH_CONFLICT, track, message, "track")


def _second_move(state: State, move: Move, order: Order) -> Iterator[Violation]:
    """Two moves of one train share their origin, unless it has been seen elsewhere since the first was ordered."""
    other = order.holds
    tracks = set(other.path.tracks)
    if not tracks or not same_name(other.stock or "", move.stock) or tracks & set(move.path.tracks):
        return
    if not any(stock_not_there(state, move.stock, move.from_track)):
        message = Text("Train {stock} is named in order {number}.", stock=move.stock, number=order.number)
        yield Violation(Rule.PATH_CONFLICT, move.stock, message, "stock")


def _conflicts(layout: Layout, path: Path, order: Order) -> Iterator[Violation]:
    holds = order.holds
    if holds.setting:
        yield from (point_in_use(p, order) for p in needed_positions(layout, path.held_points) if p in holds.setting)
    other = holds.path
    # Two moves over one point share its toe track, so tracks and crossings cover all that can be shared.
    tracks = [track for track in path.tracks if track in other.tracks]
    crossings = [crossing for crossing in path.crossings if crossing in other.crossings]
    if tracks:
        track = min(tracks, key=lambda name: layout.tracks[name].link)
        message = Text("Track {track} is held by order {number}.", track=track, number=order.number)
        yield Violation(Rule.PATH_CONFLICT, track, message, "track")
    elif crossings:
        message = Text("Crossing {crossing} is held by order {number}.", crossing=crossings[0], number=order.number)
        yield Violation(Rule.PATH_CONFLICT, crossings[0], message, "crossing")
    entered = dict(zip(other.tracks[1:], other.exits[1:], strict=True))
    opposed = [t for t, end in zip(path.tracks[1:], path.exits[1:], strict=True) if entered.get(t, end) != end]
    if opposed:
        message = Text(
            "Order {number} enters track {track} from the other end.", number=order.number, track=opposed[-1]
        )
        yield Violation(Rule.BOTH_ENDS, opposed[-1], message, "track")
