"""A shift's commands, for pages, API and tasks alike.

Each takes the request as it came, because a station with no act refuses before the request is read.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar
from uuid import UUID

from django.db import transaction
from django.http import Http404
from pydantic_core import to_json

from operations.acts.commands import run_command
from operations.journal.models import Head
from operations.orders.dispatch import call_worker
from operations.orders.models import OrderRecord
from operations.people.access import WITHIN_REACH, reach_of
from operations.people.models import Staff, Station
from operations.rules.duty import alarms, keys, leaders, observations, posts, throws
from operations.rules.errors import Forbidden, Gone
from operations.rules.orders import deadlines, issuing, reports, shunt, steps
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.station import requests
from operations.rules.station.changes import encode_order
from operations.rules.station.desk import Desk, no_act
from operations.rules.station.state import Order
from operations.rules.text import Text
from operations.web import prepared

T = TypeVar("T")

READERS_ONLY = frozenset({Role.INSPECTOR, Role.METRO_HEAD})

_FIND = f"""
    SELECT {prepared.columns(OrderRecord, "record")}, {prepared.columns(Station, "station")}
    FROM orders_orderrecord record JOIN people_station station ON station.id = record.station_id
    WHERE record.id = %s::uuid AND {WITHIN_REACH}
"""
_STORE = """
    INSERT INTO orders_orderrecord SELECT * FROM json_populate_recordset(NULL::orders_orderrecord, %s::json)
    ON CONFLICT (id) DO UPDATE SET
        state = excluded.state, recipient = excluded.recipient, attend_at = excluded.attend_at, body = excluded.body
"""


def on_duty(station: Station, user: Staff, command: Callable[[Desk], T], *, readers_too: bool = False) -> T:
    """Run one of `rules.duty`'s commands as this person, under the act in force."""
    if user.person.roles <= READERS_ONLY and not readers_too:
        raise Forbidden

    def under_act(desk: Desk, _: Head) -> T:
        if desk.act_layout is None:
            desk.refuse(Text("work at the station"), [no_act()])
        try:
            return command(desk)
        except Gone:
            raise Http404 from None

    return run_command(station, user, under_act, partial(_store_orders, station))


def take_post(station: Station, user: Staff, body: object) -> None:
    on_duty(station, user, lambda desk: posts.take_post(desk, parse(requests.PostRequest, body)))


def leave_post(station: Station, user: Staff, body: object) -> None:
    on_duty(station, user, lambda desk: posts.leave_post(desk, parse(requests.PostRequest, body)))


def issue_key(station: Station, user: Staff, body: object) -> None:
    on_duty(station, user, lambda desk: keys.issue_key(desk, parse(requests.KeyIssue, body)))


def return_key(station: Station, user: Staff, body: object) -> None:
    on_duty(station, user, lambda desk: keys.return_key(desk, parse(requests.KeyReturn, body)))


def record_observation(station: Station, user: Staff, body: object) -> None:
    on_duty(station, user, lambda desk: observations.record_observation(desk, parse(requests.Observation, body)))


def throw_points(station: Station, user: Staff, body: object) -> None:
    on_duty(station, user, lambda desk: throws.throw_points(desk, parse(requests.Throw, body)))


def acknowledge_alarm(station: Station, user: Staff, alarm: int, body: object) -> None:
    on_duty(station, user, lambda desk: alarms.acknowledge_alarm(desk, parse(requests.Acknowledgement, body), alarm))


def issue_order(station: Station, user: Staff, body: object) -> Order:
    order = on_duty(station, user, lambda desk: issuing.issue_order(desk, issuing.read_order(body)))
    transaction.on_commit(partial(call_worker, station.pk))
    return order


def find_order(user: Staff, order_id: UUID | str) -> OrderRecord:
    """An order of one of the person's stations. Any other is reported as if it did not exist."""
    for row in prepared.run(_FIND, str(order_id), *reach_of(user)):
        record = prepared.loaded(OrderRecord, row)
        record.station = prepared.loaded(Station, row, after=OrderRecord)
        return record
    raise Http404


def repeat_order(record: OrderRecord, user: Staff, body: object) -> Order:
    return order_step(record, user, lambda desk, order: steps.repeat_order(desk, order, body))


def confirm_order(record: OrderRecord, user: Staff) -> Order:
    return order_step(record, user, steps.confirm_order)


def report_order(record: OrderRecord, user: Staff, body: object) -> Order:
    return order_step(record, user, lambda desk, order: reports.report_order(desk, order, body))


def report_cleared(record: OrderRecord, user: Staff, body: object) -> Order:
    return order_step(record, user, lambda desk, order: shunt.report_cleared(desk, order, body))


def give_word(record: OrderRecord, user: Staff) -> Order:
    return order_step(record, user, leaders.give_word)


def cancel_order(record: OrderRecord, user: Staff, body: object) -> Order:
    return order_step(record, user, lambda desk, order: steps.cancel_order(desk, order, body))


def decline_order(record: OrderRecord, user: Staff, body: object) -> Order:
    return order_step(record, user, lambda desk, order: steps.decline_order(desk, order, body))


def order_step(record: OrderRecord, user: Staff, step: Callable[[Desk, Order], Order]) -> Order:
    def command(desk: Desk) -> Order:
        # The record was read before the lock, so only the state knows whether the order is still open.
        order = desk.state.orders.get(str(record.pk)) or OrderRecord.objects.get(pk=record.pk).order
        return step(desk, order)

    return on_duty(record.station, user, command)


def attend_to(station: Station) -> None:
    """Deliver orders, chase deadlines and bring a waiting act into force. Doing it twice does nothing twice."""

    def attend(desk: Desk, _: Head) -> None:
        for order in desk.state.open_orders():
            deadlines.chase(desk, deadlines.deliver(desk, order))

    run_command(station, None, attend, partial(_store_orders, station))


def _store_orders(station: Station, desk: Desk) -> None:
    records = [
        {
            "id": order.id,
            "station_id": station.pk,
            "number": order.number,
            "seq": desk.next_seq - 1,
            "state": order.state,
            "recipient": order.recipient.login,
            "issued_at": order.issued_at,
            "attend_at": order.issued_at if order.is_open and not order.delivered else order.due_at,
            "body": encode_order(order),
        }
        for order in desk.changed_orders.values()
    ]
    if records:
        prepared.run(_STORE, to_json(records).decode())
