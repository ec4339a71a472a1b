"""Repeating, confirming, cancelling and declining an order (17.10)."""

import json
from collections.abc import Iterator
from dataclasses import replace

from operations.rules.duty.alarms import after_new_fact
from operations.rules.duty.attendance import go_to_work
from operations.rules.errors import Forbidden, Malformed, Refused, Rule, Violation
from operations.rules.orders.deadlines import advance, deliver, note_if_overdue
from operations.rules.orders.repeats import mismatches
from operations.rules.orders.speakers import ended, require_side
from operations.rules.shapes import parse
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.requests import Withdrawal
from operations.rules.station.state import Order, Stage
from operations.rules.text import Joined, Text

LONGEST_REPEAT = 10_000


def _step_on(desk: Desk, order: Order, stage: Stage) -> Order:
    note_if_overdue(desk, order)
    return advance(desk, order, stage)


def see_order(desk: Desk, order: Order) -> Order:
    """Only the recipient's own screen can say this, so the director cannot enter it for them."""
    if desk.person.login != order.recipient.login:
        raise Forbidden(Text("This order was given to someone else."))
    if order.seen or not order.is_open:
        return order
    order = desk.keep(replace(deliver(desk, order), seen=True))
    text = Text("Order {number} is shown on the screen of {name}.", number=order.number, name=order.recipient.name)
    # It is no step of theirs, so it has no actor. With one, their next click would be taken for a resend.
    desk.log("order.seen", text, order=order, data={"to": order.recipient.login}, by_system=True)
    return order


def repeat_order(desk: Desk, order: Order, said: object) -> Order:
    require_side(desk, order, "recipient")
    attempt = Text("a repeat of order {number}", number=order.number)
    desk.check(attempt, (*ended(order), *_past_confirmation(order)), order)
    if not isinstance(said, dict):
        raise Malformed({"body": Text("Expected an object.")})
    if len(json.dumps(said, ensure_ascii=False)) > LONGEST_REPEAT:
        raise Malformed({"body": Text("A repeat cannot be longer than {most} characters.", most=LONGEST_REPEAT)})
    # Whoever repeats an order has had it, even if the worker has not got round to saying so.
    order = see_order(desk, order) if desk.person.login == order.recipient.login else deliver(desk, order)
    wrong = tuple(mismatches(order, said))
    stage: Stage = "issued" if wrong else "repeated"
    if order.state != stage:
        order = _step_on(desk, order, stage)
    if wrong:
        reasons = Joined((violation.message for violation in wrong), " ")
        text = Text("Wrong repeat of order {number}. {reasons}", number=order.number, reasons=reasons)
        data = {"said": said, "violations": [violation.as_json(desk.language) for violation in wrong]}
        desk.log("order.repeat_mismatch", text, order=order, speaker=order.recipient, data=data)
        raise Refused(wrong)
    text = sentences.spoken(order.recipient, order.issuer, sentences.repeat(order))
    desk.log("order.repeated", text, order=order, speaker=order.recipient, data={"said": said})
    return order


def confirm_order(desk: Desk, order: Order) -> Order:
    require_side(desk, order, "director")
    attempt = Text("confirming order {number}", number=order.number)
    desk.check(attempt, (*ended(order), *_past_confirmation(order)), order)
    desk.check(attempt, _confirmation_violations(desk, order), order)
    order = _step_on(desk, order, "confirmed")
    doubted = order.rules.doubt(desk.state, order.task)
    text = sentences.spoken(order.issuer, order.recipient, Text("Correct, carry on."))
    desk.log("order.confirmed", text, order=order)
    go_to_work(desk, order)
    if doubted or desk.state.sites:
        after_new_fact(desk)
    return order


def cancel_order(desk: Desk, order: Order, body: object) -> Order:
    require_side(desk, order, "director")
    desk.check(Text("cancelling order {number}", number=order.number), ended(order), order)
    request = parse(Withdrawal, body)
    if order.state == "cancelling":
        return order
    values = {"number": order.number, "reason": request.reason.rstrip(".")}
    if order.under_way:
        words = Text("Stop! Order {number} is cancelled: {reason}. Report how things stand.", **values)
    else:
        words = Text("Order {number} is cancelled: {reason}.", **values)
    order = _withdraw(desk, order, "cancelled", request)
    text = sentences.spoken(order.issuer, order.recipient, words)
    desk.log("order.cancelled", text, order=order, data={"reason": request.reason, "state": order.state})
    after_new_fact(desk)
    return order


def decline_order(desk: Desk, order: Order, body: object) -> Order:
    require_side(desk, order, "recipient")
    attempt = Text("declining order {number}", number=order.number)
    desk.check(attempt, (*ended(order), *_past_confirmation(order)), order)
    request = parse(Withdrawal, body)
    order = _withdraw(desk, order, "declined", request)
    words = Text("I cannot carry out order {number}: {reason}.", number=order.number, reason=request.reason.rstrip("."))
    text = sentences.spoken(order.recipient, order.issuer, words)
    data = {"reason": request.reason, "state": order.state}
    desk.log("order.declined", text, order=order, speaker=order.recipient, data=data)
    after_new_fact(desk)
    return order


def _withdraw(desk: Desk, order: Order, ending: Stage, request: Withdrawal) -> Order:
    """Once something may have moved, only a report can end the order."""
    if not order.under_way:
        return _step_on(desk, replace(order, reason=request.reason), ending)
    order = _step_on(desk, replace(order, reason=request.reason), "cancelling")
    order.rules.doubt(desk.state, order.task)
    return order


def _past_confirmation(order: Order) -> Iterator[Violation]:
    if order.awaited_step == "report":
        message = Text("Order {number} now awaits only its report.", number=order.number)
        yield Violation(Rule.ORDER_UNDER_WAY, None, message)


def _confirmation_violations(desk: Desk, order: Order) -> Iterator[Violation]:
    if order.state != "repeated":
        message = Text("Order {number} has not been repeated correctly.", number=order.number)
        yield Violation(Rule.NOT_REPEATED, None, message)
    yield from order.rules.confirmation_violations(desk, order, order.task)
