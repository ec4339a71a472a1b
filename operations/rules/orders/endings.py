"""What every kind of report ends in: the journal's entry, and an alarm where it differs from the order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

from operations.rules.duty.attendance import go_to_work
from operations.rules.duty.facts import Facts, learning
from operations.rules.errors import ElementKind, Rule, Violation
from operations.rules.orders.deadlines import advance
from operations.rules.station import sentences
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import Part
from operations.rules.station.state import Order
from operations.rules.text import Joined, Text


@dataclass(frozen=True, slots=True)
class Account:
    """A report in words, as data, and where it differs from the order."""

    words: Text
    said: Json
    subjects: list[tuple[ElementKind, str]]
    deviations: list[tuple[ElementKind, str]]


def end_order(desk: Desk, order: Order, account: Account, doubted_points: Sequence[str] = ()) -> Order:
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
        if doubted_points:
            text = Joined((text, sentences.points_doubted(doubted_points)), " ")
        desk.alarm("deviation", text, account.deviations[0], order)
    return order


def take_account(desk: Desk, order: Order, account: Account, facts: Facts) -> Order:
    """End an order with what its report says."""
    with learning(desk, facts, order) as lesson:
        lesson.order = order = end_order(desk, order, account, lesson.doubted_points)
        lesson.alarmed = bool(account.deviations)
    return order


def refuse_unconfirmed(desk: Desk, order: Order, account: Account, facts: Facts | None = None) -> NoReturn:
    """The work may still be going on, so what is said of it frees nothing."""
    with learning(desk, replace(facts or Facts(), stale=True), order) as lesson:
        order = desk.keep(replace(order, acted_unconfirmed=True))
        _log(desk, "order.reported_early", order, account, {})
        text = Text(
            "Order {number} was acted on before it was confirmed. {report}", number=order.number, report=account.words
        )
        stock = order.holds.stock
        about: tuple[ElementKind, str] = ("stock", stock) if stock else account.subjects[0]
        desk.alarm("acted-unconfirmed", text, about, order)
        lesson.alarmed = True
    go_to_work(desk, order)
    message = Text("Order {number} has not been confirmed. Stop, and speak to the director.", number=order.number)
    desk.refuse(
        Text("a report on order {number}", number=order.number), [Violation(Rule.NOT_CONFIRMED, None, message)], order
    )


def _log(desk: Desk, kind: str, order: Order, account: Account, more: Json) -> None:
    text = sentences.spoken(order.recipient, order.issuer, account.words)
    data = {"said": account.said, **more}
    desk.log(kind, text, order=order, speaker=order.recipient, subjects=account.subjects, data=data)


def heed_again(desk: Desk, order: Order, words: Text, facts: Facts, contradicted: Sequence[Part] = ()) -> None:
    """A second report: on an order that has ended, or from someone who no longer holds it."""
    with learning(desk, replace(facts, stale=True), order) as lesson:
        lesson.contradicted += contradicted
        speaker = desk.party(desk.person) if desk.person.login in order.former_holders else order.recipient
        if lesson.contradicted or lesson.weakened or speaker.login != order.recipient.login:
            text = sentences.spoken(speaker, order.issuer, words)
            desk.log("order.reported_again", text, order=order, speaker=speaker, subjects=lesson.contradicted)
        values = {"number": order.number, "report": words}
        if order.is_open:
            lesson.words = Text(
                "Order {number} has passed on, but {name} reports on it. {report}", name=speaker.name, **values
            )
        else:
            lesson.words = Text(
                "Order {number} has ended, but a report on it contradicts the record. {report}", **values
            )
        if order.state in ("issued", "repeated", "cancelled", "declined"):
            lesson.alarm = "acted-unconfirmed"
