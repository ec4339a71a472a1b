"""Who may speak on an order, and whether there is still anything to speak of."""

from collections.abc import Iterator
from typing import Literal

from operations.rules.errors import Forbidden, Rule, Violation
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Text
from operations.rules.words import STAGE_NAMES


def require_side(desk: Desk, order: Order, side: Literal["director", "recipient"]) -> None:
    """The director may also enter what the recipient said."""
    login = desk.person.login
    if desk.directs(desk.actor) or (not order.is_open and login == order.issuer.login):
        return
    if side == "director":
        raise Forbidden(Text("Only the director of shunting may do this."))
    if login != order.recipient.login:
        raise Forbidden(Text("This order was given to someone else."))


def ended(order: Order) -> Iterator[Violation]:
    if not order.is_open:
        message = Text("Order {number} has ended: {state}.", number=order.number, state=STAGE_NAMES[order.state])
        yield Violation(Rule.ORDER_CLOSED, None, message)


def no_longer_held(desk: Desk, order: Order) -> Iterator[Violation]:
    """Someone who has handed the order over may still have something to tell."""
    login = desk.person.login
    if login in order.former_holders and login != order.recipient.login and not desk.directs(desk.actor):
        message = Text(
            "Order {number} has passed to {name}. What you said is in the journal; tell the director too.",
            number=order.number,
            name=order.recipient.name,
        )
        yield Violation(Rule.NOT_OPERATOR, login, message, "person")
