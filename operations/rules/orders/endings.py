"""What every kind of report ends in: the journal's entry, and an alarm where it differs from the order."""

from dataclasses import dataclass, replace
from typing import NoReturn

from operations.rules.duty.alarms import after_new_fact
from operations.rules.errors import ElementKind, Rule, Violation
from operations.rules.orders.deadlines import advance
from operations.rules.station import sentences
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Joined, Text


@dataclass(frozen=True, slots=True)
class Account:
    """A report in words, as data, and where it differs from the order."""

    words: Text
    said: Json
    subjects: list[tuple[ElementKind, str]]
    deviations: list[tuple[ElementKind, str]]


def end_order(desk: Desk, order: Order, account: Account) -> Order:
    if order.state == "cancelling":
        order = advance(desk, order, "cancelled")
    else:
        order = advance(desk, order, "deviated" if account.deviations else "done")
    _log(desk, "order.reported", order, account, {"state": order.state})
    if account.deviations:
        text = Text("The report differs from order {number}. {report}", number=order.number, report=account.words)
        unreported = [
            name for kind, name in account.deviations if kind == "point" and (kind, name) not in account.subjects
        ]
        if unreported:
            text = Joined((text, Text("Not reported: {points}.", points=Joined(unreported))), " ")
        desk.alarm("deviation", text, account.deviations[0], order)
    return order


def refuse_unconfirmed(desk: Desk, order: Order, account: Account) -> NoReturn:
    order = desk.keep(replace(order, acted_unconfirmed=True))
    _log(desk, "order.reported_early", order, account, {})
    text = Text(
        "Order {number} was acted on before it was confirmed. {report}", number=order.number, report=account.words
    )
    stock = order.holds.stock
    about: tuple[ElementKind, str] = ("stock", stock) if stock else account.subjects[0]
    desk.alarm("acted-unconfirmed", text, about, order)
    after_new_fact(desk)
    message = Text("Order {number} has not been confirmed. Stop, and speak to the director.", number=order.number)
    desk.refuse(
        Text("a report on order {number}", number=order.number), [Violation(Rule.NOT_CONFIRMED, None, message)], order
    )


def _log(desk: Desk, kind: str, order: Order, account: Account, more: Json) -> None:
    text = sentences.spoken(order.recipient, order.issuer, account.words)
    data = {"said": account.said, **more}
    desk.log(kind, text, order=order, speaker=order.recipient, subjects=account.subjects, data=data)


def contradicts(desk: Desk, order: Order, words: Text, about: tuple[ElementKind, str]) -> None:
    text = Text(
        "Order {number} has ended, but a report on it contradicts the record. {report}",
        number=order.number,
        report=words,
    )
    desk.alarm("deviation" if order.state in ("done", "deviated") else "acted-unconfirmed", text, about, order)
    after_new_fact(desk)
