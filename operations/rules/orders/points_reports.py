"""The report on a points order."""

from operations.rules.checks.points import as_worked
from operations.rules.duty.observations import note_points, points_seen
from operations.rules.orders.endings import Account, end_order, refuse_unconfirmed
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.requests import PointsReport
from operations.rules.station.state import UNKNOWN, Order, PointsJob, PointState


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
        for point in (*job.points, *seen):
            desk.state.points.pop(point, None)
        refuse_unconfirmed(desk, order, account)
    note_points(desk.state, seen, order.id)
    return end_order(desk, order, account)


def _with_partners(desk: Desk, seen: dict[str, PointState]) -> dict[str, PointState]:
    """Central points of a pair move on one lever; of one worked by hand nothing is assumed."""
    partners = {
        partner: PointState(state.position)
        if all(as_worked(desk.layout, desk.state, one).control == "central" for one in (point, partner))
        else UNKNOWN
        for point, state in seen.items()
        for partner in desk.layout.gang(point)
    }
    return partners | seen
