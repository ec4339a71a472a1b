"""The report that ends an order. It is recorded as said, whatever the order asked for."""

from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.orders.deadlines import note_if_overdue
from operations.rules.orders.speakers import ended, no_longer_held, require_side
from operations.rules.shapes import parse
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Text


def report_order(desk: Desk, order: Order, body: object) -> Order:
    passed_on, unread = list(no_longer_held(desk, order)), []
    if passed_on:
        # They are told that it is in the journal, so one that cannot be read is sent back.
        order.rules.heed_second_report(desk, order, order.task, parse(order.rules.report, body))
    else:
        require_side(desk, order, "recipient")
        if not order.is_open:
            unread = heed_crossed_report(desk, order, body)
    desk.check(Text("a report on order {number}", number=order.number), [*ended(order), *unread] or passed_on, order)
    if order.awaited_step == "report":
        note_if_overdue(desk, order)
    kind = order.rules
    taken: Order = kind.take_report(desk, order, order.task, parse(kind.report, body))
    return taken


def heed_crossed_report(desk: Desk, order: Order, body: object) -> list[Violation]:
    """A report that crosses with its order's end is refused as a step, but what it tells is kept.

    It may be an old report sent again, so it only ever adds doubt, and never frees anything. It tells nothing new if
    it agrees with the record or with an order that is done. Returns why it could not be read, if it could not.
    """
    try:
        order.rules.heed_second_report(desk, order, order.task, parse(order.rules.report, body))
    except Malformed as error:
        message = Text(
            "This report could not be read either, so tell the director. {why}", why=next(iter(error.fields.values()))
        )
        return [Violation(Rule.ORDER_CLOSED, None, message)]
    return []
