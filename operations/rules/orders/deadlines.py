"""Delivery, deadlines and escalation. No time-out releases anything."""

from dataclasses import replace
from datetime import datetime, timedelta

from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.safety_points import times_due, watch_safety_points
from operations.rules.station.state import Order, Stage
from operations.rules.text import Text
from operations.rules.words import STEP_NAMES

TO_DIRECTOR, TO_CHIEF = 1, 2
# Servers' clocks may differ by this much without it counting as a step back.
CLOCK_SLACK = timedelta(seconds=5)


def advance(desk: Desk, order: Order, stage: Stage) -> Order:
    """Move an order to a stage, and start the wait for its next step."""
    order = replace(order, state=stage, waiting_since=desk.now, escalation=0, due_at=None)
    watch_safety_points(desk.layout, desk.state, order, desk.now)
    return desk.keep(replace(order, due_at=desk.now + _allowance(desk, order)) if order.is_open else order)


def deliver(desk: Desk, order: Order) -> Order:
    if order.delivered:
        return order
    order = desk.keep(replace(order, delivered=True))
    text = Text("Order {number} is sent to {name}.", number=order.number, name=order.recipient.name)
    desk.log("order.delivered", text, order=order, data={"to": order.recipient.login}, by_system=True)
    return order


def chase(desk: Desk, order: Order) -> Order:
    """A missed deadline goes to the director at once, and to the station chief after as long again."""
    order = _follow_clock(desk, order)
    while order.due_at and order.due_at <= desk.now:
        late = _lateness(order)
        if order.escalation < TO_DIRECTOR:
            note_if_overdue(desk, order)
            order = desk.keep(replace(order, escalation=TO_DIRECTOR, due_at=order.due_at + _allowance(desk, order)))
            text, to = Text("Referred to the director of shunting. {late}", late=late), "director"
        else:
            order = desk.keep(replace(order, escalation=TO_CHIEF, due_at=None))
            text, to = Text("Referred to the station chief. {late}", late=late), "station_chief"
        desk.log("order.escalated", text, order=order, data={"to": to, "step": order.awaited_step}, by_system=True)
        if order.escalation == TO_DIRECTOR:
            desk.alarm("order-overdue", late, None, order)
    return order


def chase_safety_points(desk: Desk) -> None:
    for point, due_at in times_due(desk.layout, desk.state).items():
        if due_at <= desk.now:
            del desk.state.due_back[point]
            text = Text(
                "After a move, a point has not been put back towards its safety siding. {point}",
                point=sentences.points_standing({point: desk.state.point(point)}),
            )
            desk.alarm("point-off-normal", text, ("point", point))


def note_if_overdue(desk: Desk, order: Order) -> None:
    """Also called by the late step itself, so that a deadline missed while the worker was down is not lost."""
    if order.escalation < TO_DIRECTOR and order.due_at and order.due_at <= desk.now:
        data = {"step": order.awaited_step, "due_at": order.due_at.isoformat()}
        desk.log("order.overdue", _lateness(order), order=order, data=data, by_system=True)


def ahead_of_clock(order: Order, now: datetime) -> timedelta | None:
    """How far in the future the running wait began, which only a clock that stepped back can bring about."""
    if not order.due_at:
        return None
    # The wait for the chief is the second of two equal ones.
    began = order.waiting_since + (order.due_at - order.waiting_since) / 2 * order.escalation
    return began - now if began - now > CLOCK_SLACK else None


def _follow_clock(desk: Desk, order: Order) -> Order:
    """Otherwise a reminder would come late by as much as the clock went back."""
    if not (order.due_at and (ahead := ahead_of_clock(order, desk.now))):
        return order
    due_at = order.due_at - ahead
    order = desk.keep(replace(order, waiting_since=order.waiting_since - ahead, due_at=due_at))
    text = Text("The server’s clock went back. The deadline of order {number} is counted afresh.", number=order.number)
    desk.log("order.retimed", text, order=order, data={"due_at": due_at.isoformat()}, by_system=True)
    return order


def _allowance(desk: Desk, order: Order) -> timedelta:
    return timedelta(seconds=getattr(desk.layout.act.deadlines_s, order.awaited_step or "report"))


def _lateness(order: Order) -> Text:
    return Text(
        "Order {number}: the {step} is overdue ({name}).",
        number=order.number,
        step=STEP_NAMES[order.awaited_step or "report"],
        name=(order.awaited or order.recipient).name,
    )
