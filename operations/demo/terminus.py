"""The sample terminus, and the last turn-backs of its day."""

from operations.demo.shift import Shift, refused, train
from operations.orders import services as orders
from operations.routes import approval
from operations.rules.errors import Rule

NAME = "Riverside"
TIME_ZONE = "Europe/London"
LANGUAGE = "en"
WORK_ELSEWHERE = ("power_dispatcher", "depot_officer", "pointsman", "driver2")

TRAIN_M = 118
PANEL = {"post": "Panel"}


def work_shift(shift: Shift) -> None:
    shift.enact()
    _approve_routes(shift)
    shift.director = "post_officer2"
    shift.direct(orders.take_post, PANEL)
    shift.survey({})
    for days_ago, stock in (3, "207"), (1, "205"):
        shift.go_to_night(days_ago=days_ago)
        _turn_back(shift, stock, "3")
    shift.go_to_night(days_ago=0)
    for stock, siding in ("201", "3"), ("202", "4"):
        shift.wait(minutes=30)
        _turn_back(shift, stock, siding)
    shift.wait(minutes=30)
    _stable(shift, "203")
    shift.wait(minutes=30)
    shift.hand_over("Panel", "dispatcher")
    _arrive(shift, "204")
    shift.lay("1", "3")


def _approve_routes(shift: Shift) -> None:
    number = shift.do("signal_engineer", approval.draw_up_table, {"version": 1}).number
    for who in "admin", "inspector":
        shift.do(who, approval.agree_table, number, {})
    shift.do("metro_head", approval.approve_table, number)


def _arrive(shift: Shift, stock: str) -> None:
    shift.direct(orders.record_observation, {"tracks": {"1": [train(stock, TRAIN_M, "attended")]}})


def _turn_back(shift: Shift, stock: str, siding: str) -> None:
    _arrive(shift, stock)
    shift.move("driver3", stock, "1", siding, "attended", als="proceed")
    shift.move("driver3", stock, siding, "2", "attended", als="proceed")
    shift.wait(minutes=2)
    shift.direct(orders.record_observation, {"left": [stock]})
    shift.set_points({"1": "plus", "2": "plus"}, "train_route")


def _stable(shift: Shift, stock: str) -> None:
    _arrive(shift, stock)
    shift.lay("1", "6")
    order = shift.order_move("driver3", stock, "1", "6", als="zero")
    with refused(Rule.REPEAT_MISMATCH):
        shift.repeat(order, speed_kmh=35)
    shift.agree(order)
    with refused(Rule.POINT_IN_USE):
        shift.set_points({"6": "plus"}, "protection")
    shift.report(order, track="6", secured="attended")
    shift.lay_shoes("driver3", stock, "6", "B1", "B2")
    shift.set_points({"6": "plus"}, "protection")
