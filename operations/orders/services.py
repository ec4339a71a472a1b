"""The commands on posts, keys, points and orders, for pages, API and tasks alike."""

from collections.abc import Callable
from uuid import UUID

from django.http import Http404

from operations.orders.attendants import end_lapsed_attendance
from operations.orders.commands import READERS_ONLY as READERS_ONLY
from operations.orders.commands import Command, CommandOn, OrderStep, under_lock
from operations.orders.commands import on_duty as on_duty
from operations.orders.models import OrderRecord
from operations.people.access import WITHIN_REACH, reach_of
from operations.people.models import Staff, Station
from operations.rules.duty import alarms, keys, leaders, observations, posts, throws
from operations.rules.duty.requests import Acceptance
from operations.rules.orders import deadlines, issuing, reports, steps
from operations.rules.orders.shunt import reports as shunt_reports
from operations.rules.station import requests
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.web import prepared

_FIND = f"""
    SELECT {prepared.columns(OrderRecord, "record")}, {prepared.columns(Station, "station")}
    FROM orders_orderrecord record JOIN people_station station ON station.id = record.station_id
    WHERE record.id = %s::uuid AND {WITHIN_REACH}
"""

take_post = Command(Acceptance, posts.take_post)
take_post_by_sheet = Command(Acceptance, posts.take_post_by_sheet)
leave_post = Command(requests.PostRequest, posts.leave_post)
issue_key = Command(requests.KeyIssue, keys.issue_key)
return_key = Command(requests.KeyReturn, keys.return_key)
record_observation = Command(requests.Observation, observations.record_observation)
throw_points = Command(requests.Throw, throws.throw_points)
acknowledge = CommandOn(requests.Acknowledgement, lambda desk, alarm, note: alarms.acknowledge_alarm(desk, note, alarm))

issue_order = Command(issuing.read_order, issuing.issue_order)
see_order = OrderStep(lambda desk, order, _: steps.see_order(desk, order))
repeat_order = OrderStep(steps.repeat_order)
confirm_order = OrderStep(lambda desk, order, _: steps.confirm_order(desk, order))
report_order = OrderStep(reports.report_order)
report_cleared = OrderStep(shunt_reports.report_cleared)
give_word = OrderStep(lambda desk, order, _: leaders.give_word(desk, order))
cancel_order = OrderStep(steps.cancel_order)
decline_order = OrderStep(steps.decline_order)


def acknowledge_alarm(station: Station, user: Staff, alarm: int, body: object) -> None:
    """`acknowledge`, under its released name and arguments."""
    acknowledge(station, user, alarm, body)


def order_step(record: OrderRecord, user: Staff, step: Callable[[Desk, Order], Order]) -> Order:
    """A step that has to look at the order, under the lock, before it knows what to do."""
    return OrderStep(lambda desk, order, _: step(desk, order))(record, user)


def find_order(user: Staff, order_id: UUID | str) -> OrderRecord:
    """An order of one of the person's stations. Any other is reported as if it did not exist."""
    for row in prepared.run(_FIND, str(order_id), *reach_of(user)):
        record = prepared.loaded(OrderRecord, row)
        record.station = prepared.loaded(Station, row, after=OrderRecord)
        return record
    raise Http404


def attend_to(station: Station) -> None:
    """Deliver orders, chase deadlines, end attendance and bring in an act. Doing it twice does nothing twice."""

    def attend(desk: Desk) -> None:
        for order in desk.state.open_orders():
            deadlines.chase(desk, deadlines.deliver(desk, order))
        if desk.state.due_back:
            deadlines.chase_safety_points(desk)
        end_lapsed_attendance(station, desk)

    under_lock(station, None, attend)
