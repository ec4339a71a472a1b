"""Red signals, and taking a works train into a site. The stations are drawn in tests/stations.py."""

import pytest

from operations.rules.errors import Forbidden
from operations.shift import services as do
from tests.shift import Shift, refused
from tests.stations import act, depot, hand, scissors, track, train


@pytest.fixture
def shift():
    shift = Shift(depot())
    shift.place({"П": [train("Х", 30)]})
    return shift


def site_now(shift):
    return next(iter(shift.state.sites.values()))


def test_a_works_train_is_led_in_once_everyone_is_off(shift):
    site = shift.close(track="1").id
    shift.give_key("К5", "pointsman")
    shift.run("engineer", do.sign_on, site)
    with refused("staff-on-track"):
        shift.run("foreman", do.admit_train, site)
    shift.run("engineer", do.sign_off, site)
    with pytest.raises(Forbidden):
        shift.run("dispatcher", do.admit_train, site)
    assert not shift.run("foreman", do.admit_train, site).protected
    shift.carry_out(shift.points({"5": "minus"}))
    with refused("site-protected"):
        shift.shunt("Х", "П", "1")
    order = shift.agree(shift.shunt("Х", "П", "1", leader="foreman"))
    assert shift.alarms == []

    shift.run("engineer", do.sign_on, site)
    assert "NOT protected" in next(one.text for one in shift.journal[::-1] if one.kind == "site.signed_on")
    assert shift.orders[order.id].must_stop
    shift.report(order, track="1", secured="handbrake")
    shift.carry_out(shift.points({"5": "plus"}))
    assert (site_now(shift).protected, site_now(shift).admission) == (True, None)
    with refused("site-protected"):
        shift.points({"5": "minus"})


def test_no_point_is_turned_towards_someone_who_signs_on_after_the_admission(shift):
    site = shift.close(track="4").id
    shift.run("foreman", do.admit_train, site)
    shift.run("engineer", do.sign_on, site)
    with refused("site-protected"):
        shift.points({"7": "minus"})
    assert shift.run("foreman", do.admit_train, site, withdraw=True).protected


def test_the_points_of_an_admission_serve_only_the_managers_moves(shift):
    shift.run("foreman", do.admit_train, shift.close(track="11").id)
    shift.lay({"5": "minus"})
    with refused("site-protected"):
        shift.shunt("Х", "П", "1")
    assert shift.shunt("Х", "П", "1", leader="foreman").state == "issued"


def test_a_red_signal_shortens_the_room_and_the_order_says_so(shift):
    shift.lay({"5": "minus"})
    shift.close(track="11")
    assert "Stop short of the red signal" in shift.cancel(shift.shunt("Х", "П", "1")).text
    shift.place({"П": [train("Х", 111)]})
    with refused("track-too-short"):
        shift.shunt("Х", "П", "1")
    assert "red signal" not in shift.shunt("Х", "П", "1", leader="foreman").text


def test_a_red_signal_put_up_ahead_of_a_move_stops_it(shift):
    shift.lay({"5": "minus"})
    order = shift.agree(shift.shunt("Х", "П", "1"))
    shift.close(track="11")
    assert shift.orders[order.id].must_stop


def test_no_move_passes_a_red_signal_to_a_track_short_of_the_site():
    r"""[-- 1 --.
                (1)-- 3 --|-- 4 --]
    [-- 2 --'
    """
    tracks = [track("1", "buffer", "point:1:plus"), track("2", "buffer", "point:1:minus")]
    tracks += [track("3", "point:1:toe", "joint:1", 40), track("4", "joint:1", "buffer")]
    shift = Shift(act(tracks, [hand("1")]))
    shift.place({"1": [train("Х", 30)]})
    shift.close(track="4")
    with refused("site-protected"):
        shift.shunt("Х", "1", "3")


def test_a_diamond_can_be_a_site():
    shift = Shift(scissors())
    shift.throw({"11": "minus"})
    shift.place({"1Г": [train()]})
    assert shift.close(crossing="х").points == dict.fromkeys(("11", "14", "12", "13"), "plus")
    with refused("site-protected"):
        shift.shunt("0101", "1Г", "2Т")
    shift.throw({"11": "plus"})
    assert site_now(shift).protected
