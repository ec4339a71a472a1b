"""Who may take which part in a move, what its order states, and by which channel it goes."""

from dataclasses import replace
from typing import get_args

import pytest

from operations.rules.roles import Person, Role
from operations.rules.station.state import Channel
from operations.shift import services
from tests.shift import Shift, refused
from tests.stations import depot, edited, train

MOVE = ("0101", "П", "2А")
BY_HAND = {"authority": "hand_signal", "signalled_by": "officer", "driver_warned": True}


def station(kind):
    shift = Shift(edited(depot(), "tracks", "П", kind=kind))
    shift.place({"П": [train()]})
    for role in Role.STATION_OFFICER, Role.POST_OPERATOR:
        shift.staff[role.value] = Person(role.value, role.value, frozenset({role}))
    return shift


@pytest.mark.parametrize(
    ("kind", "part", "fit"),
    [
        ("park", "signalled_by", {"officer", "post_operator", "pointsman"}),
        ("main", "signalled_by", {"officer", "post_operator", "station_officer"}),
        ("main", "supervisor", {"colleague"}),
        ("park", "assistant", {"driver2"}),
    ],
)
def test_each_part_in_a_move_takes_someone_of_the_right_role(kind, part, fit):
    shift = station(kind)
    for login in shift.staff.keys() - fit - {"driver"}:
        with refused("not-fit"):
            shift.shunt(*MOVE, **BY_HAND | {part: login})
    for login in fit:
        shift.cancel(shift.shunt(*MOVE, **BY_HAND | {part: login}))
    assert shift.alarms == []


@pytest.mark.parametrize("part", ["signalled_by", "supervisor", "assistant"])
@pytest.mark.parametrize("who", ["driver", "dispatcher"])
def test_neither_the_driver_nor_the_director_takes_a_second_part(shift, part, who):
    shift.staff[who] = replace(shift.staff[who], roles=frozenset(Role))
    with refused("not-fit", *["no-assistant"] * ((part, who) == ("assistant", "driver"))):
        shift.shunt(*MOVE, **BY_HAND | {part: who})


@pytest.mark.parametrize(("part", "who"), [("signalled_by", "officer"), ("supervisor", "colleague")])
def test_fitness_is_checked_again_at_confirmation(shift, part, who):
    order = shift.repeat(shift.shunt(*MOVE, **BY_HAND | {part: who}))
    del shift.staff[who]
    with refused("not-fit"):
        shift.confirm(order)


def test_a_driver_said_not_to_be_warned_gets_no_hand_signal(shift):
    with refused("not-fit"):
        shift.shunt(*MOVE, **BY_HAND | {"driver_warned": False})
    shift.shunt(*MOVE, driver_warned=False)
    assert shift.alarms == []


def test_statements_left_out_raise_one_alarm_and_the_order_stands(shift):
    order = shift.shunt(*MOVE, authority="sound_signal")
    (alarm,) = shift.state.alarms.values()
    assert (alarm.kind, alarm.order) == ("statement-missing", order.id)
    assert "who gives the signal" in alarm.text["en"]
    assert "has been warned" in alarm.text["en"]
    assert shift.agree(order).state == "confirmed"


@pytest.mark.parametrize(
    ("stated", "alarms"),
    [({}, ["statement-missing"]), ({"supervisor": "colleague"}, []), ({"authority": "signal"}, [])],
)
def test_a_post_officer_orders_past_a_signal_at_stop_on_the_line_under_supervision(stated, alarms):
    shift = station("main")
    shift.run("dispatcher", services.hand_over, post="ЭЦ", to="officer")
    shift.run("officer", services.accept_post, post="ЭЦ")
    shift.shunt(*MOVE, by="officer", **stated)
    assert shift.alarms == alarms


def alarming(shift, give):
    found = set()
    for channel in get_args(Channel):
        order = shift.cancel(give(channel))
        found |= {channel for alarm in shift.state.alarms.values() if alarm.order == order.id}
    return found


@pytest.mark.parametrize(
    ("kind", "stated", "unlisted"),
    [
        ("main", {}, {"in_person", "points_phone"}),
        ("main", BY_HAND, {"in_person"}),
        ("main", {"authority": "signal"}, set()),
        ("park", {}, {"in_person"}),
        ("park", BY_HAND, set()),
    ],
)
def test_a_move_by_an_unlisted_channel_raises_an_alarm(kind, stated, unlisted):
    shift = station(kind)
    assert alarming(shift, lambda channel: shift.shunt(*MOVE, channel=channel, **stated)) == unlisted


def test_a_points_order_by_an_unlisted_channel_raises_an_alarm(shift):
    def order(point, to):
        return lambda channel: shift.points({point: "minus"}, to=to, channel=channel, clear_confirmed_by="panel")

    assert alarming(shift, order("3", "pointsman")) == {"tunnel_phone", "dispatcher_phone"}
    assert alarming(shift, order("1", "dispatcher")) == set()
    shift.run("dispatcher", services.start_hand_working, point="1", worker="foreman", reason="No power", handle="КР")
    assert alarming(shift, order("1", "foreman")) == {"dispatcher_phone"}
