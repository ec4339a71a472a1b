"""A shift's command: a shape that reads the request and a rule that acts on it, declared in one line.

Call a command to run it in a transaction of its own. Use its `at` to run it at a desk that already holds the lock.
Each takes the request as it came, because a station with no act refuses before the request is read.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from django.db import transaction
from django.http import Http404
from pydantic_core import to_json

from operations.acts.commands import run_command
from operations.journal.models import Head
from operations.orders import attendants, crews
from operations.orders.dispatch import call_worker
from operations.orders.models import OrderRecord
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden, Gone, Refused
from operations.rules.roles import Person, Role
from operations.rules.shapes import Shape, parse
from operations.rules.station.changes import encode_order, snapshot
from operations.rules.station.desk import Desk, no_act
from operations.rules.station.state import Order
from operations.rules.text import Text
from operations.web import prepared

S = TypeVar("S", bound=Shape)
T = TypeVar("T")

READERS_ONLY = frozenset({Role.INSPECTOR, Role.METRO_HEAD})

_FREE = "DELETE FROM orders_crewmember WHERE order_id = ANY(%s::uuid[])"
_ENGAGE = """
    INSERT INTO orders_crewmember SELECT * FROM json_populate_recordset(NULL::orders_crewmember, %s::json)
    ON CONFLICT DO NOTHING
"""
_STORE = """
    INSERT INTO orders_orderrecord SELECT * FROM json_populate_recordset(NULL::orders_orderrecord, %s::json)
    ON CONFLICT (id) DO UPDATE SET
        state = excluded.state, recipient = excluded.recipient, attend_at = excluded.attend_at, body = excluded.body
"""
_TRY_LOCK = "SELECT 1 FROM journal_head WHERE station_id = %s FOR NO KEY UPDATE SKIP LOCKED"


@dataclass(frozen=True)
class Command(Generic[S, T]):
    """Where the request itself says which shape it has, `shape` is the function that reads it."""

    shape: type[S] | Callable[[object], S]
    rule: Callable[[Desk, S], T]
    readers_too: bool = False

    def __call__(self, station: Station, user: Staff, body: object) -> T:
        return on_duty(station, user, lambda desk: self.at(desk, body), readers_too=self.readers_too)

    def at(self, desk: Desk, body: object) -> T:
        with _step(desk, self.readers_too):
            return self.rule(desk, parse(self.shape, body) if isinstance(self.shape, type) else self.shape(body))


@dataclass(frozen=True)
class CommandOn(Generic[S, T]):
    """A command on an alarm, site, restriction or defect, named by its number."""

    shape: type[S]
    rule: Callable[[Desk, int, S], T]
    readers_too: bool = False

    def __call__(self, station: Station, user: Staff, number: int, body: object) -> T:
        return on_duty(station, user, lambda desk: self.at(desk, number, body), readers_too=self.readers_too)

    def at(self, desk: Desk, number: int, body: object) -> T:
        with _step(desk, self.readers_too):
            return self.rule(desk, number, parse(self.shape, body))


@dataclass(frozen=True)
class OrderStep:
    """A command on an order. It has no shape, because the order's kind says how the request is read."""

    rule: Callable[[Desk, Order, object], Order]

    def __call__(self, record: OrderRecord, user: Staff, body: object = None) -> Order:
        return on_duty(record.station, user, lambda desk: self.at(desk, str(record.pk), body))

    def at(self, desk: Desk, order_id: str, body: object = None) -> Order:
        with _step(desk):
            # Only the desk knows how the order stands under the lock. One that ended earlier is in its record.
            order = desk.state.orders.get(order_id) or desk.changed_orders.get(order_id)
            return self.rule(desk, order or OrderRecord.objects.get(pk=order_id).order, body)


def under_lock(station: Station, user: Staff | None, work: Callable[[Desk], T]) -> T:
    """One transaction, which also stores the orders that changed."""

    def command(desk: Desk, _: Head) -> T:
        desk.find_moves, desk.claim_crew = partial(crews.moves_elsewhere, station), crews.claim_crew
        return work(desk)

    return run_command(station, user, command, also_write=partial(_store_orders, station))


def on_duty(station: Station, user: Staff, command: Callable[[Desk], T], *, readers_too: bool = False) -> T:
    """Run one of the rules' commands as this person, under the act in force."""
    _admit(user.person, readers_too)

    def under_act(desk: Desk) -> T:
        if desk.act_layout is None:
            desk.refuse(Text("work at the station"), [no_act()])
        with _step(desk, readers_too):
            return command(desk)

    return under_lock(station, user, under_act)


def tell_unaware_stations(**_: object) -> None:
    """After a change of staff."""
    transaction.on_commit(lambda: _tell_if_free(attendants.stations_unaware()), robust=True)


def _tell_if_free(station_ids: set[int]) -> None:
    """Run after the commit, with no lock held. A station that is busy is left to the sweep."""
    for station in Station.objects.filter(pk__in=station_ids):
        with transaction.atomic():
            if prepared.run(_TRY_LOCK, station.pk):
                under_lock(station, None, partial(attendants.end_lapsed_attendance, station))


def _admit(person: Person, readers_too: bool) -> None:
    if person.roles <= READERS_ONLY and not readers_too:
        raise Forbidden


@contextmanager
def _step(desk: Desk, readers_too: bool = False) -> Iterator[None]:
    """A refused step keeps its entries. One that fails in any other way leaves the desk as it found it."""
    _admit(desk.person, readers_too)
    logged, written, orders = desk.logged_state, len(desk.records), dict(desk.changed_orders)
    try:
        yield
    except Refused:
        raise
    except Exception as error:
        desk.state, desk.logged_state, desk.changed_orders = snapshot(logged), logged, orders
        del desk.records[written:]
        if isinstance(error, Gone):
            raise Http404 from None
        raise


def _store_orders(station: Station, desk: Desk) -> None:
    # One click may give several orders, and each is listed by the entry that gave it.
    given = {one.order: seq for seq, one in enumerate(desk.records, desk.last_seq + 1) if one.kind == "order.issued"}
    records = [
        {
            "id": order.id,
            "station_id": station.pk,
            "number": order.number,
            "seq": given.get(order.id, desk.next_seq - 1),
            "state": order.state,
            "recipient": order.recipient.login,
            "issued_at": order.issued_at,
            "attend_at": order.issued_at if order.is_open and not order.delivered else order.due_at,
            "body": encode_order(order),
        }
        for order in desk.changed_orders.values()
    ]
    if records:
        orders = desk.changed_orders.values()
        if ended := [order.id for order in orders if not order.is_open and order.holds.crew]:
            prepared.write(_FREE, ended)
        new = [order for order in orders if order.is_open and order.id in given]
        if crew := [{"order_id": order.id, "login": who.login} for order in new for who in order.holds.crew]:
            prepared.write(_ENGAGE, to_json(crew).decode())
        prepared.write(_STORE, to_json(records).decode())
    if left := attendants.note_departures(station, desk):
        transaction.on_commit(lambda: _tell_if_free(left), robust=True)
    if given:
        transaction.on_commit(partial(call_worker, station.pk))
