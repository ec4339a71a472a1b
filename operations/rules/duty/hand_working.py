"""Working central points by crank handle, until the signal engineer restores them (17.7, 17.8)."""

from collections.abc import Iterator

from operations.rules.checks.points import held_points, point_in_use
from operations.rules.duty.alarms import after_new_fact
from operations.rules.duty.kit import give, issue_violations
from operations.rules.duty.record import forget_points
from operations.rules.duty.requests import HandWorkingStart, Restoration
from operations.rules.errors import Forbidden, Malformed, Rule, Violation
from operations.rules.roles import GROUND_STAFF, Role
from operations.rules.station.desk import Desk, named
from operations.rules.station.handover_sheet import hand_working_in_words
from operations.rules.station.shift_state import HandWorking
from operations.rules.text import Joined, Text


def start_hand_working(desk: Desk, request: HandWorkingStart) -> None:
    """Given again for the same point, it names another worker in place of the first."""
    layout, state = desk.layout, desk.state
    point, worker = named(layout.points, request.point, "point"), desk.staff(worker=request.worker)["worker"]
    if point.control != "central":
        raise Malformed({"point": Text("Point {point} is worked by hand, not from a panel.", point=point.id)})
    gang, handle = layout.gang(point.id), _handle(desk, request)
    violations = [
        *desk.not_director(),
        *_in_use(desk, gang),
        *(issue_violations(desk, handle, worker) if handle else ()),
    ]
    if not (worker.has(*GROUND_STAFF) or request.appointed_by_order):
        message = Text(
            "{name} may work a point by handle only under an order of the head of the metro.", name=worker.name
        )
        violations.append(Violation(Rule.NOT_OPERATOR, worker.login, message, "person"))
    desk.check(Text("hand working of point {point}", point=point.id), violations)
    if handle:
        give(desk, handle, worker)
    by_hand = HandWorking(desk.party(worker), desk.now, request.reason, handle, request.appointed_by_order)
    state.hand_worked.update(dict.fromkeys(gang, by_hand))
    said = [
        *(hand_working_in_words(member, by_hand) for member in gang),
        Text("Cause: {reason}", reason=request.reason),
    ]
    subjects = [*(("point", member) for member in gang), ("person", worker.login)]
    desk.log("hand_working.started", Joined(said, " "), subjects=subjects, data=request.model_dump())
    after_new_fact(desk)


def restore_point(desk: Desk, request: Restoration) -> None:
    """The point is then unknown until it is thrown from the panel or seen. Its padlock stays until recorded off."""
    point = named(desk.layout.points, request.point, "point").id
    if request.engineer and not desk.directs(desk.actor):
        raise Forbidden(Text("Only the director of shunting may do this."))
    engineer = desk.staff(engineer=request.engineer).get("engineer", desk.person)
    if not engineer.has(Role.SIGNAL_ENGINEER):
        raise Forbidden(Text("Only the signal engineer restores a point to the panel."))
    if point not in desk.state.hand_worked:
        raise Malformed({"point": Text("Point {point} is not being worked by crank handle.", point=point)})
    gang = desk.layout.gang(point)
    desk.check(Text("restoring point {point} to the panel", point=point), _in_use(desk, gang))
    for member in gang:
        desk.state.hand_worked.pop(member, None)
    forget_points(desk, gang)
    text = Text(
        "Restored to the panel by the signal engineer ({name}): {points}.", name=engineer.name, points=Joined(gang)
    )
    subjects = [("point", member) for member in gang]
    desk.log(
        "hand_working.ended", text, speaker=engineer, subjects=subjects, data={"point": point, "note": request.note}
    )
    after_new_fact(desk)


def _handle(desk: Desk, request: HandWorkingStart) -> str | None:
    handles = [item.id for item in desk.layout.equipment.values() if item.kind == "crank_handle"]
    handle = desk.layout.equipment.spelling(request.handle)
    if (handles or request.handle) and handle not in handles:
        raise Malformed(
            {"handle": Text("Name one of the act's crank handles: {handles}.", handles=Joined(handles or "—"))}
        )
    return handle


def _in_use(desk: Desk, gang: tuple[str, ...]) -> Iterator[Violation]:
    for order in desk.state.open_orders():
        yield from (point_in_use(point, order) for point in gang if point in held_points(desk.layout, order))
