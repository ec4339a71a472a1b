"""Whether the way is set, clear and nobody else's (17.9, 17.19, 17.20, 17.23).

These rules read the state alone, so they are asked again whenever it changes.
"""

from collections.abc import Iterator

from operations.rules.act import Position
from operations.rules.act.layout import Layout
from operations.rules.checks.closures import closed_to_move
from operations.rules.checks.points import as_worked, point_in_use
from operations.rules.checks.securing import shoes_in_the_way
from operations.rules.errors import ElementKind, Rule, Violation
from operations.rules.names import same_name
from operations.rules.station.fouling import TOLERANCE_M, length_of, occupancy, overhangs
from operations.rules.station.paths import needed_positions
from operations.rules.station.state import Move, Order, Path, Standing, State
from operations.rules.text import Joined, Text
from operations.rules.words import LOCK_NAMES, POSITION_NAMES, element_name


def path_violations(layout: Layout, state: State, move: Move, own_order: str | None = None) -> Iterator[Violation]:
    rows = occupancy(state, own_order)
    yield from stock_not_there(state, move.stock, move.from_track)
    yield from place_in_doubt(state, move.stock)
    yield from _unready_points(layout, state, move.path)
    yield from closed_to_move(layout, state, move)
    yield from shoes_in_the_way(layout, state, move)
    if len(move.path.tracks) > 1:
        yield from _stock_in_the_way(state, move, rows)
    yield from _fouled_path(layout, state, move, own_order)
    yield from _destination(layout, state, move, others_on(rows.get(move.to_track, ()), move.stock))
    for order in state.open_orders():
        if order.id != own_order:
            yield from _conflicts(layout, move.path, order)
            yield from _second_move(state, move, order)


def others_on(row: tuple[Standing, ...], stock: str) -> tuple[Standing, ...]:
    return tuple(standing for standing in row if not same_name(standing.stock, stock))


def points_to_set(layout: Layout, state: State, path: Path) -> dict[str, Position]:
    """The points that lie wrong or lack their lock, and how each must lie."""
    return {
        name: position
        for name, position in needed_positions(layout, path.held_points).items()
        if state.point(name).position != position
        or not state.point(name).locked_with(as_worked(layout, state, name).required_lock)
    }


def stock_not_there(state: State, stock: str, track: str) -> Iterator[Violation]:
    if any(same_name(standing.stock, stock) for standing in state.standing(track)):
        return
    if found := state.locate(stock):
        message = Text(
            "Train {stock} is recorded on track {found}, not {track}.", stock=stock, found=found[0], track=track
        )
    else:
        message = Text("Train {stock} is not recorded at this station.", stock=stock)
    yield Violation(Rule.STOCK_NOT_THERE, stock, message, "stock")


def place_in_doubt(state: State, stock: str) -> Iterator[Violation]:
    if len(tracks := state.tracks_of(stock)) > 1:
        message = Text("Train {stock} may be on any of these tracks: {tracks}.", stock=stock, tracks=Joined(tracks))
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


def _stock_in_the_way(state: State, move: Move, rows: dict[str, tuple[Standing, ...]]) -> Iterator[Violation]:
    origin = state.standing(move.from_track)
    # Nobody knows at which end a train that strayed here stands.
    strays = others_on(rows.get(move.from_track, ())[len(origin) :], move.stock)
    from_the_front = origin if move.path.exits[0] == "a" else origin[::-1]
    place = next((i for i, standing in enumerate(from_the_front) if same_name(standing.stock, move.stock)), 0)
    if ahead := (*from_the_front[:place], *strays):
        stock = Joined(standing.stock for standing in ahead)
        message = Text("Train {stock} stands in front, on track {track}.", stock=stock, track=move.from_track)
        yield Violation(Rule.PATH_OBSTRUCTED, move.from_track, message, "track")
    for track in move.path.tracks[1:-1]:
        if others := others_on(rows.get(track, ()), move.stock):
            stock = Joined(standing.stock for standing in others)
            message = Text("Train {stock} stands in the way, on track {track}.", stock=stock, track=track)
            yield Violation(Rule.PATH_OBSTRUCTED, track, message, "track")


def _fouled_path(layout: Layout, state: State, move: Move, own_order: str | None) -> Iterator[Violation]:
    path = move.path
    parts: list[tuple[ElementKind, str]] = [("point", point) for point in path.points]
    parts += [("crossing", crossing) for crossing in path.crossings]
    # A train that draws up, or has cleared a point, has yet to run along its first track.
    parts += [("track", track) for track in path.tracks[0 if move.draws_up or move.set_out_from else 1 :]]
    for overhang in overhangs(layout, state, own_order):
        # What shares the origin is either in front, and refused as such, or behind and out of the way.
        if overhang.track == move.from_track or all(same_name(stock, move.stock) for stock in overhang.stock):
            continue
        if fouled := next((part for part in parts if part in overhang.fouls), None):
            message = Text(
                "{element} may be fouled by train {stock}, which stands on track {track}.",
                element=element_name(*fouled),
                stock=Joined(overhang.stock),
                track=overhang.track,
            )
            yield Violation(Rule.PATH_OBSTRUCTED, fouled[1], message, fouled[0])


def _destination(layout: Layout, state: State, move: Move, others: tuple[Standing, ...]) -> Iterator[Violation]:
    track = layout.tracks[move.to_track]
    if others and not move.occupied_warning:
        message = Text("Track {track} is occupied, and the driver must be warned of it.", track=track.id)
        yield Violation(Rule.OCCUPIED_NO_WARNING, track.id, message, "track")
    own = next((s for s in state.standing(move.from_track) if same_name(s.stock, move.stock)), move)
    room = track.length_m - length_of(others)
    if own.length_m > room + TOLERANCE_M and not move.draws_up:
        message = Text(
            "Track {track} has room for {room} m; train {stock} is {length} m long.",
            track=track.id,
            room=max(room, 0),
            stock=move.stock,
            length=own.length_m,
        )
        yield Violation(Rule.TRACK_TOO_SHORT, track.id, message, "track")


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
