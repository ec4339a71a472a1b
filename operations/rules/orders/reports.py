"""The report that ends an order. It is recorded as said, whatever the order asked for."""

from contextlib import suppress

from operations.rules.errors import Malformed
from operations.rules.orders.deadlines import note_if_overdue
from operations.rules.orders.speakers import ended, no_longer_held, require_side
from operations.rules.shapes import parse
from operations.rules.station.desk import Desk
from operations.rules.station.state import Order
from operations.rules.text import Text


def report_order(desk: Desk, order: Order, body: object) -> Order:
    passed_on = list(no_longer_held(desk, order))
    if passed_on:
        # They are told that it is in the journal, so one that cannot be read is sent back.
        order.rules.heed_second_report(desk, order, order.task, parse(order.rules.report, body))
    else:
        require_side(desk, order, "recipient")
        if not order.is_open:
            heed_crossed_report(desk, order, body)
    desk.check(Text("a report on order {number}", number=order.number), list(ended(order)) or passed_on, order)
    if order.awaited_step == "report":
        note_if_overdue(desk, order)
    kind = order.rules
    taken: Order = kind.take_report(desk, order, order.task, parse(kind.report, body))
    return taken


def heed_crossed_report(desk: Desk, order: Order, body: object) -> None:
    """A report that crosses with its order's end is refused as a step, but what it tells is kept.

    It may be an old report sent again, so it only ever adds doubt, and never frees anything. It tells nothing new if
    it agrees with the record or with an order that is done, or cannot be read.
    """
    with suppress(Malformed):
        order.rules.heed_second_report(desk, order, order.task, parse(order.rules.report, body))
