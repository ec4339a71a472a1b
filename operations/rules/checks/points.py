"""Whether points may be moved, and by whom (17.4 to 17.12)."""

from collections.abc import Iterable, Iterator

from operations.rules.act import Point, Position
from operations.rules.act.layout import Layout
from operations.rules.checks.closures import closed_to_points
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.roles import GROUND_STAFF, Person
from operations.rules.station.desk import Desk, spelt
from operations.rules.station.fouling import overhangs
from operations.rules.station.paths import needed_positions
from operations.rules.station.requests import PointsRequest
from operations.rules.station.state import Order, PointsJob, State
from operations.rules.text import Joined, Text

SEEN_ONESELF = ("panel", "in_person")


def as_worked(layout: Layout, state: State, name: str) -> Point:
    """The act's point, except that one worked by crank handle is a hand point that needs a padlock (17.7)."""
    point = layout.points[name]
    return point.model_copy(update={"control": "hand", "lock": "padlock"}) if name in state.hand_worked else point


def job_of(layout: Layout, state: State, request: PointsRequest) -> PointsJob:
    """The request in the act's own names, with every partner added."""
    spellings = spelt(layout.points, request.points, "points")
    asked = {spellings[name]: position for name, position in request.points.items()}
    points = needed_positions(layout, asked)
    for point, position in asked.items():
        if points[point] != position:
            message = Text("Points {points} are paired and cannot lie differently.", points=Joined(layout.gang(point)))
            raise Malformed({f"points.{point}": message})
    locks = {point: as_worked(layout, state, point).required_lock for point in points}
    return PointsJob(points, locks, request.purpose, request.clear_confirmed_by or None)


def witness_login(job: PointsJob) -> str | None:
    return None if job.clear_confirmed_by in SEEN_ONESELF else job.clear_confirmed_by


def held_points(layout: Layout, order: Order) -> dict[str, Position]:
    holds = order.holds
    return needed_positions(layout, holds.path.held_points) | holds.setting


def job_violations(
    desk: Desk, job: PointsJob, worker: Person, witness: Person | None, *, own_order: str | None = None
) -> Iterator[Violation]:
    layout, state = desk.layout, desk.state
    points = [as_worked(layout, state, name) for name in job.points]
    for point in points:
        yield from _wrong_operator(desk, point, worker)
        yield from _key_not_issued(layout, state, point, worker)
    yield from _clear_not_confirmed(points, job, witness)
    # Whoever has the key of a point that the act padlocks takes the padlock off as part of the order.
    yield from padlocked(state, (point for point in points if point.required_lock != "padlock"))
    yield from dangers_to(layout, state, job)
    for order in state.open_orders():
        if order.id != own_order:
            held = held_points(layout, order)
            yield from (point_in_use(point, order) for point in job.points if point in held)


def dangers_to(layout: Layout, state: State, job: PointsJob) -> Iterator[Violation]:
    """What makes moving these points unsafe, whoever does it. Asked again after each new fact."""
    yield from _occupied_points(layout, state, job)
    yield from closed_to_points(state, job)


def hand_points_on_panel(layout: Layout, state: State, job: PointsJob) -> Iterator[Violation]:
    for name in job.points:
        if as_worked(layout, state, name).control == "hand":
            message = Text("Point {point} is worked by hand, not from a panel.", point=name)
            yield Violation(Rule.NOT_OPERATOR, name, message, "point")


def padlocked(state: State, points: Iterable[Point]) -> Iterator[Violation]:
    """The motor would drive the blades against the padlock."""
    for point in points:
        if point.control == "central" and state.point(point.id).lock == "padlock":
            message = Text("Point {point} is padlocked. Have the padlock taken off, and record it.", point=point.id)
            yield Violation(Rule.POINTS_PADLOCKED, point.id, message, "point")


def may_work(desk: Desk, point: Point, person: Person) -> bool:
    if by_hand := desk.state.hand_worked.get(point.id):
        return person.login == by_hand.worker.login and bool(person.roles)
    if post := desk.layout.posts.spelling(point.post):
        return desk.holds(person, post)
    return person.has(*point.operators)


def point_in_use(point: str, order: Order) -> Violation:
    message = Text("Point {point} is held by order {number}.", point=point, number=order.number)
    return Violation(Rule.POINT_IN_USE, point, message, "point")


def _wrong_operator(desk: Desk, point: Point, worker: Person) -> Iterator[Violation]:
    if may_work(desk, point, worker):
        return
    if by_hand := desk.state.hand_worked.get(point.id):
        message = Text(
            "Point {point} is worked by crank handle, and only by {name}.", point=point.id, name=by_hand.worker.name
        )
    elif post := desk.layout.posts.find(point.post):
        message = Text(
            "Point {point} is worked from the post “{post}”, which {name} does not hold.",
            point=point.id,
            post=post.name,
            name=worker.name,
        )
    else:
        message = Text(
            "Point {point} may be worked only by: {roles}.",
            point=point.id,
            roles=Joined(role.title_text for role in point.operators),
        )
    yield Violation(Rule.NOT_OPERATOR, point.id, message, "point")


def _key_not_issued(layout: Layout, state: State, point: Point, worker: Person) -> Iterator[Violation]:
    by_hand = state.hand_worked.get(point.id)
    if by_hand and by_hand.handle:
        with_whom = state.upkeep("equipment", by_hand.handle).holder
        if with_whom is None or with_whom.login != worker.login:
            message = Text("{name} does not hold crank handle {handle}.", name=worker.name, handle=by_hand.handle)
            yield Violation(Rule.KEY_NOT_ISSUED, point.id, message, "point")
    if layout.points[point.id].required_lock != "padlock":
        return
    key = layout.keys.spelling(point.key) or ""
    holder = state.keys.get(key)
    if holder is None or holder.login != worker.login:
        message = Text("{name} does not hold key {key} of point {point}.", name=worker.name, key=key, point=point.id)
        yield Violation(Rule.KEY_NOT_ISSUED, point.id, message, "point")


def _clear_not_confirmed(points: list[Point], job: PointsJob, witness: Person | None) -> Iterator[Violation]:
    if job.clear_confirmed_by in SEEN_ONESELF or (witness and witness.has(*GROUND_STAFF)):
        return
    for point in points:
        if point.control != "central":
            continue
        if job.clear_confirmed_by:
            name = witness.name if witness else job.clear_confirmed_by
            message = Text("{name} cannot confirm that point {point} is clear.", name=name, point=point.id)
        else:
            message = Text("Nobody has confirmed that point {point} is clear of stock.", point=point.id)
        yield Violation(Rule.CLEAR_NOT_CONFIRMED, point.id, message, "point")


def _occupied_points(layout: Layout, state: State, job: PointsJob) -> Iterator[Violation]:
    for overhang in overhangs(layout, state):
        for point in job.points:
            if ("point", point) in overhang.fouls:
                message = Text(
                    "Point {point} may be under train {stock}, which stands on track {track}.",
                    point=point,
                    stock=Joined(overhang.stock),
                    track=overhang.track,
                )
                yield Violation(Rule.POINT_OCCUPIED, point, message, "point")
