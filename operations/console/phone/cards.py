"""One person's orders, each as the page shows it."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property, lru_cache
from itertools import islice
from typing import Literal

from operations.console.kinds import screens_of
from operations.console.phone.entries import Typed
from operations.journal.latest import Line, latest_of_each
from operations.orders.own import taking_part
from operations.people.models import Station
from operations.rules.errors import Violation
from operations.rules.orders.repeats import mismatches
from operations.rules.station.changes import decode_order
from operations.rules.station.desk import Desk
from operations.rules.station.state import OPEN_STAGES, Order
from operations.rules.text import Text
from operations.web import prepared

Mode = Literal["stop", "go", "word", "repeat", "wait", "passed", "ended"]

ENDED_SHOWN = 3
ENDED_SHOWN_FOR = timedelta(hours=8)
FRESH_FOR = timedelta(minutes=10)
_ENDINGS = ("order.reported", "order.cancelled", "order.declined")
_TOLD = (*_ENDINGS, "order.repeated", "order.repeat_mismatch", "order.reported_early", "order.cleared")
_AGAIN = "order.reported_again"
_URGENCY = ("stop", "go", "word", "cancelled", "repeat", "wait", "passed", "ended")
_MODES: dict[str, Mode] = {"issued": "repeat", "repeated": "wait", "confirmed": "go"}
_MOST_CANDIDATES = 30
# `seq + 0` and the inner LIMIT keep PostgreSQL walking back in time, so that it stops at the first few found.
_LATELY_ENDED = """
    SELECT record.body FROM (
        SELECT "order", at, seq FROM journal_entry
        WHERE station_id = %s AND at >= %s AND kind = ANY(%s::text[]) AND seq + 0 <= %s ORDER BY at DESC, seq DESC
    ) AS ending CROSS JOIN LATERAL (
        SELECT body FROM orders_orderrecord WHERE id = ending."order"
        AND strpos(body, %s) > 0 AND state <> ALL(%s::text[]) LIMIT 1
    ) AS record ORDER BY ending.at DESC, ending.seq DESC LIMIT %s
"""
_decoded = lru_cache(maxsize=1024)(decode_order)


@dataclass(frozen=True)
class Card:
    desk: Desk
    order: Order
    typed: Typed
    last: Line | None
    # This person's latest report that came after the order had ended or passed on.
    second_report: Line | None = None

    @cached_property
    def mode(self) -> Mode:
        order = self.order
        if order.former_holders and self.desk.person.login not in taking_part(order):
            return "passed"
        if order.must_stop:
            return "stop"
        if order.awaits_leader and (leader := order.holds.leader):
            return "word" if leader.login == self.desk.person.login else "wait"
        return _MODES.get(order.state, "ended")

    @property
    def fresh_cancellation(self) -> bool:
        if self.order.is_open or self.last is None:
            return False
        return self.last.kind == "order.cancelled" and self.desk.now - self.last.at < FRESH_FOR

    @property
    def pressing(self) -> bool:
        """Whether it goes above the person's post and keys."""
        return bool(self.typed.complaints) or self.order.is_open or self.fresh_cancellation

    @property
    def rank(self) -> int:
        # A fresh cancellation goes above the order that replaces it, where it cannot be missed.
        return _URGENCY.index("cancelled" if self.fresh_cancellation else self.mode)

    @property
    def own(self) -> bool:
        """Others on a move see it, but only the recipient speaks."""
        return self.order.recipient.login == self.desk.person.login

    @property
    def version(self) -> str:
        """While this stays the same, the page leaves the card and its typing alone."""
        latest = max(entry.seq if entry else 0 for entry in (self.last, self.second_report))
        return f"{self.mode}:{self.order.state}:{latest}"

    @property
    def mark(self) -> str | None:
        """All that the card of an ended order is drawn from. None for a card that must be drawn afresh."""
        return None if self.order.is_open or self.typed.block else f"{self.order.id}@{self.version}"

    @property
    def words(self) -> Text:
        """The order itself, for a reader whose language is not the station's."""
        return self.order.rules.order_words(self.desk.layout, self.order.task)

    @property
    def dangers(self) -> list[dict[str, str]]:
        alarms = self.desk.state.alarms.values()
        return [alarm.text for alarm in alarms if alarm.order == self.order.id and alarm.kind.endswith("-endangered")]

    @property
    def wrong(self) -> tuple[Violation, ...]:
        if self.last and self.last.kind == "order.repeat_mismatch":
            return tuple(mismatches(self.order, self.last.details["said"]))
        return ()

    @property
    def repeat_fields(self) -> Hashable:
        return screens_of(self.order).repeat_fields(self.desk, self.order, self.order.task, self.typed, self.wrong)

    @property
    def report_fields(self) -> Hashable:
        return screens_of(self.order).report_fields(self.desk, self.order, self.order.task, self.typed)


def cards_of(station: Station, desk: Desk, typed: Typed) -> list[Card]:
    """The most urgent first, and last the few that ended most recently."""
    login = desk.person.login
    opened = [order for order in desk.state.open_orders() if login in concerned(order)]
    # The state was read first, so an order that has ended since is shown as it was until the next refresh.
    ended = [order for order in _lately_ended(station, desk) if order.id not in desk.state.orders]
    told = latest_of_each([order.id for order in (*opened, *ended)], (*_TOLD, _AGAIN), desk.last_seq)
    last = {entry.order: entry for entry in told if entry.kind != _AGAIN}
    again = {entry.order: entry for entry in told if entry.kind == _AGAIN and entry.speaker == login}
    ended = sorted((order for order in ended if order.id in last), key=lambda order: -last[order.id].seq)
    shown = (*opened, *ended[:ENDED_SHOWN])
    cards = [Card(desk, order, typed.of(order.id), last.get(order.id), again.get(order.id)) for order in shown]
    return sorted(cards, key=lambda card: card.rank)


def concerned(order: Order) -> frozenset[str]:
    """Whoever has handed an order over may still have something to report."""
    return taking_part(order).union(order.former_holders)


def _lately_ended(station: Station, desk: Desk) -> list[Order]:
    login = desk.person.login
    values = [station.pk, desk.now - ENDED_SHOWN_FOR, list(_ENDINGS), desk.last_seq, f'"{login}"', list(OPEN_STAGES)]
    # The first few that name this person are nearly always theirs.
    for most in ENDED_SHOWN, _MOST_CANDIDATES:
        rows = prepared.run(_LATELY_ENDED, *values, most)
        orders = (_decoded(body) for (body,) in dict.fromkeys(rows))
        found = list(islice((order for order in orders if login in concerned(order)), ENDED_SHOWN))
        if len(rows) < most or len(found) == ENDED_SHOWN:
            break
    return found
