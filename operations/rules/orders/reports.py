"""The report that ends an order. It is recorded as said, whatever the order asked for."""

from operations.rules.duty.alarms import after_new_fact
from operations.rules.orders.crossed_reports import heed_crossed_report
from operations.rules.orders.deadlines import note_if_overdue
from operations.rules.orders.move_reports import report_move
from operations.rules.orders.points_reports import report_points
from operations.rules.orders.shoes_reports import report_shoes
from operations.rules.orders.steps import ended, require_side
from operations.rules.shapes import parse
from operations.rules.station.desk import Desk
from operations.rules.station.requests import MoveReport, PointsReport, ShoesReport
from operations.rules.station.state import Order
from operations.rules.text import Text


def report_order(desk: Desk, order: Order, body: object) -> Order:
    require_side(desk, order, "recipient")
    if not order.is_open:
        heed_crossed_report(desk, order, body)
    desk.check(Text("a report on order {number}", number=order.number), ended(order), order)
    if order.awaited_step == "report":
        note_if_overdue(desk, order)
    if order.move:
        order = report_move(desk, order, order.move, parse(MoveReport, body))
    elif order.job:
        order = report_points(desk, order, order.job, parse(PointsReport, body))
    elif order.shoes:
        order = report_shoes(desk, order, order.shoes, parse(ShoesReport, body))
    after_new_fact(desk)
    return order
