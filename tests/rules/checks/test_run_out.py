"""The leader, clearing a point, and drawing up. The station is drawn in tests/stations.py."""

import pytest

from operations.rules.duty.leaders import give_word
from operations.rules.errors import Forbidden, Malformed
from operations.shift import services as do
from tests.shift import refused
from tests.stations import train


def test_an_appointed_leader_leads_every_move_and_the_driver_waits_for_the_word(shift):
    with refused("not-leader"):
        shift.run("dispatcher", do.appoint_leader, leader="foreman")
    with refused("not-leader"):
        shift.shunt("0101", "П", "2А", leader="driver2")
    shift.run("dispatcher", do.appoint_leader, leader="chief")
    order = shift.shunt("0101", "П", "2А")
    with refused("not-confirmed"):
        shift.step("chief", give_word, order)
    assert shift.agree(order).awaits_leader
    with pytest.raises(Forbidden):
        shift.step("driver", give_word, order)
    assert not shift.step("chief", give_word, order).awaits_leader


@pytest.fixture
def leaving(shift):
    shift.place({"2А": [train()], "1": [train("0202")]})
    shift.give_key("К5", "pointsman")
    return shift.agree(shift.shunt("0101", "2А", "П", for_service=True))


def test_a_cleared_point_frees_the_path_behind_and_nothing_ahead(shift, leaving):
    order = shift.cleared(leaving, "5")
    assert (order.move.path.tracks, order.facts, order.must_stop) == (("3-5", "1-3", "П"), leaving.facts, False)
    shift.carry_out(shift.points({"5": "minus"}))
    with refused("point-in-use"):
        shift.points({"3": "minus"})
    with refused("path-conflict", "path-obstructed"):
        shift.shunt("0202", "1", "П", to="driver2", for_service=True)
    with pytest.raises(Malformed):
        shift.cleared(leaving, "5")
    shift.cleared(leaving, "1")
    assert shift.report(leaving, track="П", secured="attended").state == "done"
    assert shift.alarms == []


def test_a_train_stopped_after_clearing_a_point_fouls_again(shift, leaving):
    shift.cleared(leaving, "5")
    shift.cancel(leaving)
    shift.report(leaving, track="3-5", secured="attended")
    with refused("point-occupied"):
        shift.points({"5": "minus"})


def test_a_point_cleared_before_confirmation_frees_nothing(shift):
    order = shift.shunt("0101", "П", "2А")
    with refused("not-confirmed"):
        shift.cleared(order, "1")
    assert (shift.orders[order.id].move.path, shift.alarms) == (order.move.path, ["acted-unconfirmed"])


def test_stock_draws_up_along_its_own_track_and_keeps_its_place(shift):
    shift.place({"4": [train("0202"), train("0303")]})
    with refused("occupied-no-warning"):
        shift.shunt("0303", "4", "4", draw_up="a")
    order = shift.shunt("0303", "4", "4", draw_up="a", occupied_warning=True)
    assert "along occupied track 4" in order.text
    with refused("path-conflict", "points-not-set"):
        shift.shunt("0202", "4", "Т", to="driver2")
    assert (shift.carry_out(order).state, shift.standing("4")) == ("done", ["0202", "0303"])


def test_no_move_is_led_by_someone_who_has_left_the_staff(shift):
    shift.run("dispatcher", do.appoint_leader, leader="chief")
    del shift.staff["chief"]
    with refused("not-leader"):
        shift.shunt("0101", "П", "2А")
