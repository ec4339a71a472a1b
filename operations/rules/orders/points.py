"""An order to set points (17.4 to 17.12)."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from operations.rules.act import MOST_POINTS, Lock
from operations.rules.act.layout import Layout
from operations.rules.checks.points import as_worked, dangers_to, job_of, job_violations, witness_login
from operations.rules.checks.statements import points_omissions
from operations.rules.duty.facts import Facts
from operations.rules.duty.observations import points_seen
from operations.rules.duty.record import forget_points
from operations.rules.errors import Violation
from operations.rules.orders.endings import Account, heed_again, refuse_unconfirmed, take_account
from operations.rules.orders.kind import Fact, Kind, OrderRequest
from operations.rules.shapes import Name, Shape
from operations.rules.station import sentences
from operations.rules.station.desk import Desk, person_now
from operations.rules.station.requests import PointSeen, PointsRequest
from operations.rules.station.state import (
    UNKNOWN,
    Holds,
    Order,
    Party,
    PointsJob,
    PointState,
    State,
)
from operations.rules.text import Joined, Text
from operations.rules.words import POSITION_NAMES


class PointsOrder(OrderRequest, PointsRequest):
    kind: Literal["points"]


class PointsReport(Shape):
    points: dict[Name, PointSeen] = Field(min_length=1, max_length=MOST_POINTS)


def _draft(desk: Desk, request: PointsOrder) -> tuple[PointsJob, Party]:
    job = job_of(desk.layout, desk.state, request)
    people = desk.staff(to=request.to, clear_confirmed_by=witness_login(job))
    desk.check(
        Text("an order to set {points}", points=sentences.points_towards(job.points)),
        (*desk.not_director(), *job_violations(desk, job, people["to"], people.get("clear_confirmed_by"))),
    )
    return job, desk.party(people["to"])


def _confirmation_violations(desk: Desk, order: Order, job: PointsJob) -> Iterator[Violation]:
    witness = witness_login(job) or ""
    people = desk.find_staff({order.recipient.login, witness} - {""})
    return job_violations(desk, job, person_now(order.recipient, people), people.get(witness), own_order=order.id)


def _doubt(state: State, job: PointsJob) -> bool:
    for point in job.points:
        # Until the report, a padlock that may be on a point with a motor is on it.
        stays = state.points.pop(point, UNKNOWN).lock == "padlock" and job.locks[point] == "none"
        if stays or point in state.hand_worked:
            state.points[point] = PointState("unknown", "padlock")
    return True


def _goes_with_post(layout: Layout, state: State, job: PointsJob, post: str) -> bool:
    """A crank handle is personal."""
    posts = (layout.points[point].post for point in job.points if point not in state.hand_worked)
    return post in map(layout.posts.spelling, posts)


def points_order(job: PointsJob) -> Text:
    said = []
    locks: tuple[Lock, ...] = ("none", "latch", "padlock")
    for lock in locks:
        if points := {point: position for point, position in job.points.items() if job.locks[point] == lock}:
            moved = sentences.points_towards(points)
            wordings = {
                "none": Text("Set {points}.", points=moved),
                "latch": Text("Set {points} and secure with the latch.", points=moved),
                "padlock": Text("Set {points} and secure with the latch and padlock.", points=moved),
            }
            said.append(wordings[lock])
    return Joined(said, " ")


def _repeat(job: PointsJob) -> Text:
    groups = sentences.by_position(job.points)
    parts = (Text("set {points} {position}", points=names, position=towards) for names, towards in groups)
    return Text("Understood: {tasks}.", tasks=Joined(parts))


def _stop(order: Order, job: PointsJob, reasons: Text) -> Text:
    return Text(
        "Stop work on the points: order {number} is no longer safe. {reasons}", number=order.number, reasons=reasons
    )


def report_points(desk: Desk, order: Order, job: PointsJob, report: PointsReport) -> Order:
    seen = points_seen(desk.layout, report.points)
    words, said = sentences.points_standing(seen), report.model_dump()
    seen = _with_partners(desk, seen)
    wrong = [point for point in seen if point not in job.points]
    if order.state != "cancelling":
        wrong += [
            point
            for point, position in job.points.items()
            if seen.get(point, UNKNOWN).position != position or not seen[point].locked_with(job.locks[point])
        ]
    account = Account(words, said, [("point", point) for point in seen], [("point", point) for point in wrong])
    if order.awaited_step != "report":
        forget_points(desk, (*job.points, *seen))
        refuse_unconfirmed(desk, order, account, Facts(points=seen))
    return take_account(desk, order, account, Facts(points=seen))


def _with_partners(desk: Desk, seen: dict[str, PointState]) -> dict[str, PointState]:
    """Central points of a pair move on one lever; of one worked by hand nothing is assumed."""
    partners = {
        partner: PointState(state.position, "padlock" if desk.state.point(partner).lock == "padlock" else "none")
        if all(as_worked(desk.layout, desk.state, one).control == "central" for one in (point, partner))
        else PointState("unknown", "padlock" if partner in desk.state.hand_worked else "none")
        for point, state in seen.items()
        for partner in desk.layout.gang(point)
    }
    return partners | seen


def _heed_second_report(desk: Desk, order: Order, job: PointsJob, report: PointsReport) -> None:
    def as_done(point: str, lie: PointState) -> bool:
        return order.state == "done" and job.points.get(point) == lie.position and lie.locked_with(job.locks[point])

    seen = points_seen(desk.layout, report.points)
    news = {point: lie for point, lie in seen.items() if not as_done(point, lie)}
    heed_again(desk, order, sentences.points_standing(seen), Facts(points=news))


POINTS = Kind(
    name="points",
    stored_as="job",
    request=PointsOrder,
    draft=_draft,
    omissions=points_omissions,
    facts=lambda job: {"points": dict(job.points)},
    fact_words={"points": Fact(Text("points"), POSITION_NAMES)},
    subjects=lambda job: [("point", point) for point in job.points],
    details=lambda job: {},
    confirmation_violations=_confirmation_violations,
    dangers=lambda layout, state, order, job: dangers_to(layout, state, job),
    stop_alarm="points-endangered",
    stop_words=_stop,
    holds=lambda order, job: Holds(setting=job.points, locks=job.locks, for_shunting=job.purpose == "shunting"),
    doubt=_doubt,
    goes_with_post=_goes_with_post,
    order_words=lambda layout, job: points_order(job),
    repeat_words=_repeat,
    report=PointsReport,
    take_report=report_points,
    heed_second_report=_heed_second_report,
)
