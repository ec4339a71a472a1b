"""Giving an order (17.10). From here until it ends, it holds its points and path."""

from uuid import uuid4

from operations.rules.errors import Malformed
from operations.rules.orders.deadlines import advance
from operations.rules.orders.kind import OrderRequest
from operations.rules.orders.kinds import KINDS
from operations.rules.shapes import parse
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Joined, Text

AnyOrder = OrderRequest


def read_order(body: object) -> OrderRequest:
    if not isinstance(body, dict):
        raise Malformed({"body": Text("Expected an object.")})
    kind = body.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        raise Malformed({"kind": Text("Expected one of: {choices}.", choices=", ".join(KINDS))})
    shape: type[OrderRequest] = KINDS[kind].request
    return parse(shape, body)


def issue_order(desk: Desk, request: OrderRequest) -> Order:
    kind = KINDS[request.kind]
    job, recipient = kind.draft(desk, request)
    issuer = desk.party(desk.person)
    text = sentences.spoken(issuer, recipient, kind.order_words(desk.layout, job))
    order = Order(
        id=str(uuid4()),
        number=next_number(desk),
        state="issued",
        issuer=issuer,
        recipient=recipient,
        channel=request.channel,
        text=desk.say(text),
        issued_at=desk.now,
        waiting_since=desk.now,
        **{kind.stored_as: job},
    )
    order = advance(desk, order, "issued")
    data = {"kind": order.kind, "to": recipient.login, "channel": order.channel, "facts": order.facts}
    desk.log("order.issued", text, order=order, subjects=[("person", recipient.login)], data=data)
    if omissions := list(kind.omissions(desk, order, job)):
        faults = Joined(omissions, " ")
        text = Text("Order {number} was not given as the rules require. {faults}", number=order.number, faults=faults)
        desk.alarm("statement-missing", text, None, order)
    return order


def next_number(desk: Desk) -> int:
    """Numbers restart only when time moves on: not when the clock steps back, nor when the setting changes."""
    state = desk.state
    period = desk.now.astimezone(desk.time_zone).strftime("%Y-%m" if desk.numbering == "month" else "%Y-%m-%d")
    common = min(len(period), len(state.period))
    if period[:common] > state.period[:common]:
        state.last_number = 0
    if period[:common] >= state.period[:common]:
        state.period = period
    state.last_number += 1
    return state.last_number
