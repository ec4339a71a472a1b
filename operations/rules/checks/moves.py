"""A move worked out from a request: its path, its speed, and everything that stands against it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

from operations.rules.act import End, Position
from operations.rules.act.layout import Layout
from operations.rules.checks.closures import red_signal_ahead
from operations.rules.checks.crew import unfit_as_asked
from operations.rules.checks.driving import WITHOUT_SIGNAL, authority_violations, crew_violations, leader_violations
from operations.rules.checks.exceptions import beyond_limits, lost_flank
from operations.rules.checks.path import path_violations, stock_not_there
from operations.rules.checks.power import power_warnings
from operations.rules.checks.securing import left_unattended, numbers_its_shoes, said_to_be_on_shoes
from operations.rules.checks.speeds import Driving, Speed, course_of, permitted_speed
from operations.rules.checks.swept import names_of, swept
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.names import name_key, same_name
from operations.rules.roles import Person
from operations.rules.station.desk import Desk, not_in_act, person_now
from operations.rules.station.fouling import occupancy, others_on
from operations.rules.station.paths import candidate_paths, ends_faced, ends_spanned, far_end, signals_passed
from operations.rules.station.requests import MoveRequest
from operations.rules.station.state import Authority, Move, Order, Path, State
from operations.rules.text import Text

APPROACH_KMH = 5


@dataclass(frozen=True, slots=True)
class Proposal:
    """`move` and `speed` are missing only where there is no path at all."""

    violations: tuple[Violation, ...]
    driver: Person | None
    move: Move | None = None
    speed: Speed | None = None
    # What would follow from the order, though nothing stands against it.
    warnings: tuple[Text, ...] = ()
    # Flank points that cannot be had, and that an exception would do without.
    lost_flank: tuple[str, ...] = ()


def propose_move(desk: Desk, request: MoveRequest, driver_login: str | None = None) -> Proposal:
    """Changes nothing, so the console can ask while the dispatcher is still choosing."""
    layout, state = desk.layout, desk.state
    origin, destination = _ends(layout, request)
    people = desk.staff(
        to=driver_login,
        assistant=request.assistant,
        leader=request.leader,
        signalled_by=request.signalled_by,
        supervisor=request.supervisor,
    )
    if state.leader and "leader" not in people:
        people["leader"] = person_now(state.leader, desk.find_staff({state.leader.login}))
    driver = people.get("to")
    crew = tuple(crew_violations(state, request, driver, people.get("assistant")))
    warnings = tuple(left_unattended(state, request.stock, (driver, people.get("assistant"))))
    proposals = []
    for way in _paths(layout, state, request, origin, destination):
        path = routed(desk, way, request.authority) or way
        if request.authority in WITHOUT_SIGNAL:
            path = replace(path, behind=_ends_behind(state, request.stock, path))
        lost = lost_flank(layout, state, path) if request.authority != "signal" else ()
        waived = lost if request.exception else ()
        if waived:
            path = replace(path, flank={point: lie for point, lie in path.flank.items() if point not in waived})
        speed = speed_over(layout, state, path, request)
        move = _move(desk, request, path, speed, people, waived)
        found = (
            *path_violations(layout, state, move),
            *authority_violations(layout, move),
            *beyond_limits(layout, move),
            *off_the_table(desk, move),
            *leader_violations(layout, state, move, people.get("leader")),
            *crew,
            *unfit_as_asked(desk, path, request, people),
        )
        proposals.append(Proposal(found, driver, move, speed, (*warnings, *power_warnings(layout, state, move)), lost))
    if proposals:
        return min(proposals, key=lambda proposal: len(proposal.violations))
    return Proposal(
        (_no_path(layout, request, origin, destination), *stock_not_there(state, request.stock, origin), *crew), driver
    )


def routed(desk: Desk, path: Path, authority: Authority) -> Path | None:
    """The path with its flank points. None where it is to be run on a signal that has no approved route for it."""
    routes = desk.routes
    protected = routes.protect(desk.layout, desk.state, path) if routes else path
    return protected if authority in ("signal", "calling_on") else protected or path


def off_the_table(desk: Desk, move: Move) -> Iterator[Violation]:
    """Also asked at confirmation, since a table may have been approved after the order was given."""
    path = routed(desk, move.path, move.authority)
    if path is None:
        signal = signals_passed(desk.layout, move.path)[0].id
        message = Text("The approved table has no route from signal {signal} along this path.", signal=signal)
        yield Violation(Rule.NO_ROUTE, signal, message, "signal")
    elif any(move.path.flank.get(point) != lie for point, lie in path.flank.items() if point not in move.flank_waived):
        message = Text("A table of routes has been approved since this order was given.")
        yield Violation(Rule.ORDER_OUTDATED, move.stock, message, "stock")


def speed_over(layout: Layout, state: State, path: Path, move: Move | MoveRequest) -> Speed:
    driving = Driving(move.cab, move.authority, move.als, tuple(move.conditions))
    parts = swept(layout, state, move.stock, path)
    tracks = (layout.tracks[track] for track in names_of(parts, "track"))
    under: dict[str, Position] = {
        point: "minus" for point in names_of(parts, "point") if state.point(point).position != "plus"
    }
    course = course_of(Path((), (), under | path.points, tuple(names_of(parts, "crossing"))))
    speed = permitted_speed(layout.act, tracks, driving, course, state.restrictions.values())
    if move.approach and speed.kmh >= APPROACH_KMH:
        return Speed(APPROACH_KMH, (Text("going up to other stock"),))
    return speed


def standing_violations(layout: Layout, state: State, order: Order, move: Move) -> Iterator[Violation]:
    """What now stands against a move already ordered, on the path that it was given."""
    yield from path_violations(layout, state, move, order.id)
    for track in order.strayed_to:
        message = Text("Train {stock} was reported on track {track}, off this path.", stock=move.stock, track=track)
        yield Violation(Rule.STOCK_NOT_THERE, move.stock, message, "stock")
    if state.restrictions and (kmh := speed_over(layout, state, move.path, move).kmh) < move.speed_kmh:
        message = Text(
            "The speed is now limited to {kmh} km/h, and the order says {ordered}.", kmh=kmh, ordered=move.speed_kmh
        )
        yield Violation(Rule.ORDER_OUTDATED, move.stock, message, "stock")
    if not move.before_red_signal and red_signal_ahead(layout, state, move) is not None:
        message = Text("A red signal now stands on track {track}, and the order does not say so.", track=move.to_track)
        yield Violation(Rule.ORDER_OUTDATED, move.to_track, message, "track")
    if not (move.shoes_out or numbers_its_shoes(layout)) and said_to_be_on_shoes(state, move.stock, move.from_track):
        message = Text("Train {stock} is now on brake shoes, and the order does not say so.", stock=move.stock)
        yield Violation(Rule.ORDER_OUTDATED, move.stock, message, "stock")
    if not move.approach and _is_occupied(state, move.to_track, move.stock, order.id) != move.occupied:
        if move.occupied:
            message = Text("Track {track} is now clear, and the order says that it is occupied.", track=move.to_track)
        else:
            message = Text("Track {track} is now occupied, and the order says that it is clear.", track=move.to_track)
        yield Violation(Rule.ORDER_OUTDATED, move.to_track, message, "track")


def _ends(layout: Layout, request: MoveRequest) -> tuple[str, str]:
    origin, destination = layout.tracks.spelling(request.from_track), layout.tracks.spelling(request.to_track)
    if origin and destination:
        return origin, destination
    named = {"from_track": request.from_track, "to_track": request.to_track}
    raise Malformed({field: not_in_act(name) for field, name in named.items() if not layout.tracks.find(name)})


def _paths(layout: Layout, state: State, request: MoveRequest, origin: str, destination: str) -> list[Path]:
    if request.draw_up and origin != destination:
        raise Malformed({"draw_up": Text("Stock draws up along its own track: both tracks must be the same.")})
    if request.approach and same_name(request.approach, request.stock):
        raise Malformed({"approach": Text("A train cannot go up to itself.")})
    if layout.tracks[destination].link and not request.approach:
        return []
    if origin != destination:
        return candidate_paths(layout, state, origin, destination)
    ends = (request.draw_up,) if request.draw_up else _ends_towards(state, request, origin)
    # A train that is already over an end of its track would only draw further off it.
    paths = (Path((origin,), (end,), {}) for end in ends)
    return [path for path in paths if not _ends_behind(state, request.stock, path)]


def _ends_behind(state: State, stock: str, path: Path) -> int:
    found = state.find_on(path.tracks[0], stock)
    astride = found[1].astride if found else ()
    over = ends_spanned(astride)
    return len(list(takewhile(over.__contains__, ends_faced(path))))


def _ends_towards(state: State, request: MoveRequest, track: str) -> tuple[End, ...]:
    """The way to stock that is to be approached along one track."""
    row = [name_key(standing.stock) for standing in occupancy(state).get(track, ())]
    own, other = name_key(request.stock), name_key(request.approach or "")
    if own not in row or other not in row:
        return ()
    return ("a",) if row.index(other) < row.index(own) else ("b",)


def _no_path(layout: Layout, request: MoveRequest, origin: str, destination: str) -> Violation:
    if layout.tracks[destination].link and not request.approach:
        message = Text("Track {track} is only a link between points: a move cannot end there.", track=destination)
    elif request.draw_up:
        message = Text(
            "Train {stock} already stands over that end of track {track}.", stock=request.stock, track=origin
        )
    elif origin == destination:
        message = Text("The move starts and ends on track {track}.", track=destination)
    else:
        message = Text(
            "There is no way from track {origin} to track {track} without reversing.", origin=origin, track=destination
        )
    return Violation(Rule.NO_PATH, destination, message, "track")


def _is_occupied(state: State, track: str, stock: str, own_order: str | None = None) -> bool:
    return bool(others_on(occupancy(state, own_order).get(track, ()), stock))


def _move(
    desk: Desk, request: MoveRequest, path: Path, speed: Speed, people: dict[str, Person], waived: tuple[str, ...]
) -> Move:
    found = desk.state.locate(request.stock)
    approached = desk.state.locate(request.approach) if request.approach else None
    occupied = bool(request.approach) or _is_occupied(desk.state, path.tracks[-1], request.stock)
    parties = {field: desk.party(person) for field, person in people.items() if field != "to"}
    move = Move(
        stock=found[1].stock if found else request.stock,
        length_m=found[1].length_m if found else 0,
        path=path,
        speed_kmh=speed.kmh,
        speed_reasons=tuple(desk.say(reason) for reason in speed.reasons),
        occupied=occupied,
        slow_approach=occupied or desk.layout.ports[far_end(path)].kind == "buffer",
        cab=request.cab,
        authority=request.authority,
        brakes_tested=bool(request.brakes_tested),
        als=request.als,
        conditions=tuple(dict.fromkeys(request.conditions)),
        assistant=parties.get("assistant"),
        leader=parties.get("leader"),
        signalled_by=parties.get("signalled_by"),
        supervisor=parties.get("supervisor"),
        driver_warned=bool(request.driver_warned),
        occupied_warning=bool(request.occupied_warning),
        calling_on_failed=bool(request.calling_on_failed),
        for_service=bool(request.for_service),
        exception=request.exception or None,
        approach=approached[1].stock if approached else request.approach,
        shoes_out=said_to_be_on_shoes(desk.state, request.stock, path.tracks[0]),
        flank_waived=waived,
    )
    if red_signal_ahead(desk.layout, desk.state, move) is None:
        return move
    return replace(move, before_red_signal=True, slow_approach=True)
