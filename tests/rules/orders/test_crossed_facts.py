"""Facts that arrive out of turn, or cross with an order. The station is drawn in tests/stations.py."""

from contextlib import suppress

import pytest

from operations.rules.errors import Refused
from operations.shift import services as do
from tests.shift import Shift, refused
from tests.stations import depot, edited, equipped, scissors, train


def test_a_train_reported_off_its_path_is_not_then_told_to_go(shift):
    order = shift.shunt("0101", "П", "2А")
    with refused("not-confirmed"):
        shift.report(order, track="В", secured="attended")
    shift.repeat(order)
    with refused("stock-not-there"):
        shift.confirm(order)
    shift.cancel(order)
    assert shift.report(order, track="В", secured="attended").state == "cancelled"


@pytest.mark.parametrize("towards", ["1-3", "9"])
def test_a_stray_train_may_be_at_either_end_of_its_track(shift, towards):
    shift.place({"3": [train("0202")], "11": [train("0303")]})
    stray = shift.shunt("0303", "11", "1", to="driver2")
    with refused("not-confirmed"):
        shift.report(stray, track="3", secured="attended")
    shift.lay({"1": "minus", "3": "minus", "7": "plus", "8": "plus"})
    with refused("path-obstructed"):
        shift.shunt("0202", "3", "Т" if towards == "1-3" else "9")


def test_stock_does_not_draw_up_along_a_track_that_is_fouled(shift):
    shift.place({"3": [train("0202")], "3-7": [train("0303")]})
    with refused("path-obstructed"):
        shift.shunt("0202", "3", "3", draw_up="a")


def test_a_train_past_its_last_point_is_stopped_when_the_track_ahead_is_fouled(shift):
    shift.lay({"5": "minus"})
    order = shift.agree(shift.shunt("0101", "П", "1"))
    shift.cleared(order, "5")
    shift.place({"11": [train("0202", 200)]})
    assert shift.orders[order.id].must_stop


def test_a_train_has_one_move_at_a_time_wherever_it_is_seen(shift):
    shift.agree(shift.shunt("0101", "П", "2А"))
    shift.place({"3": [train()]})
    with refused("path-conflict"):
        shift.shunt("0101", "3", "9", to="driver2")


def test_a_train_that_comes_back_stands_at_the_end_it_left_by(shift):
    shift.place({"П": [train("0202"), train()]})
    order = shift.agree(shift.shunt("0101", "П", "2А"))
    shift.place({"2А": [train()]})
    shift.report(order, track="П", secured="attended")
    assert shift.standing("П") == ["0202", "0101"]


def test_a_point_seen_while_it_is_being_worked_stays_unknown(shift):
    order = shift.agree(shift.points({"3": "minus", "7": "minus"}))
    shift.lay({"3": "plus"})
    assert shift.position("3") == "unknown"
    assert "Point 3 lies plus" in shift.journal[-1].text
    shift.report(order, points=shift.locked({"7": "minus"}))
    with refused("points-not-set", "points-not-locked"):
        shift.shunt("0101", "П", "2А")


def test_one_workers_report_does_not_set_a_point_that_another_is_working(shift):
    shift.agree(shift.points({"8": "minus"}, to="driver"))
    shift.report(shift.agree(shift.points({"7": "minus"})), points=shift.locked({"7": "minus", "8": "plus"}))
    assert (shift.position("7"), shift.position("8")) == ("minus", "unknown")


def test_a_partner_worked_by_crank_handle_is_not_taken_to_have_followed():
    shift = Shift(scissors())
    shift.run("dispatcher", do.start_hand_working, point="11", worker="engineer", reason="no detection")
    order = shift.agree(shift.points({"11": "minus"}, to="engineer"))
    shift.report(order, points={"11": {"position": "minus", "lock": "padlock"}})
    assert shift.position("14") == "unknown"


@pytest.mark.parametrize(
    "fact", [lambda s: s.place({"3-7": [train("0202", secured="attended")]}), lambda s: s.close(track="4")]
)
def test_the_pointsman_is_stopped_when_a_confirmed_order_becomes_unsafe(shift, fact):
    order = shift.agree(shift.points({"7": "minus"}))
    assert not order.must_stop
    fact(shift)
    assert (shift.orders[order.id].must_stop, set(shift.alarms) - {"stock-foul"}) == (True, {"points-endangered"})


def test_points_reported_after_their_order_was_cancelled_are_in_doubt(shift):
    order = shift.cancel(shift.points({"3": "minus"}))
    with refused("order-closed"):
        shift.report(order, points=shift.locked({"3": "minus"}))
    assert (shift.position("3"), shift.alarms) == ("unknown", ["acted-unconfirmed"])
    assert shift.rebuilt_state() == shift.state


def test_a_move_reported_after_its_order_was_cancelled_raises_an_alarm_unless_nothing_moved(shift):
    order = shift.cancel(shift.shunt("0101", "П", "2А"))
    for said in ({"track": "П", "secured": "attended"}, {"track": "nowhere"}, {"nonsense": 1}):
        with refused("order-closed"):
            shift.report(order, **said)
    assert shift.alarms == []
    assert "could not be read" in shift.journal[-1].text
    with refused("order-closed"):
        shift.report(order, track="2А", secured="attended")
    assert shift.alarms == ["acted-unconfirmed"]


def test_a_leader_appointed_before_confirmation_outdates_a_move_with_none(shift):
    order = shift.repeat(shift.shunt("0101", "П", "2А"))
    shift.run("dispatcher", do.appoint_leader, leader="chief")
    with refused("order-outdated"):
        shift.confirm(order)


def test_stock_that_turns_up_on_a_closed_track_raises_an_alarm(shift):
    shift.place({"4": [train("0202")]})
    shift.close(track="4")
    shift.place({"4": [train("0202", secured="attended")]})
    assert shift.alarms == []
    shift.place({"4": [train("0202"), train("0303")]})
    assert shift.alarms == ["site-unprotected"]


def test_a_new_act_that_changes_a_sites_protection_raises_an_alarm(shift):
    shift.close(track="4")
    shift.enact(edited(depot(), "points", "7", id="07"))
    assert shift.alarms == []
    shift.enact(edited(edited(depot(), "tracks", "4", b="boundary"), "tracks", "В", a="point:8:minus"))
    assert shift.alarms == ["site-unprotected"]


@pytest.fixture
def shod():
    shift = Shift(equipped())
    shift.place({"4": [train()], "9": [train("0202")]})
    shift.carry_out(shift.shoes("lay", "0101", "4", ["Б1"]))
    return shift


def test_a_shoe_does_not_silently_leave_one_train_for_another(shod):
    shod.report(shod.agree(shod.shoes("lay", "0202", "9", ["Б2"])), shoes=["Б1"])
    assert ("stock-unsecured", "0101") in [(alarm.kind, alarm.element) for alarm in shod.state.alarms.values()]


def test_a_shoe_reported_after_its_order_was_cancelled_is_on_the_rail(shod):
    order = shod.cancel(shod.shoes("lay", "0202", "9", ["Б2"]))
    with refused("order-closed"):
        shod.report(order, shoes=["Б2"])
    assert (shod.state.shoes_under("0202", "9"), shod.alarms) == (("Б2",), ["acted-unconfirmed"])


def test_a_lift_that_was_called_off_does_not_make_the_train_attended(shod):
    order = shod.cancel(shod.agree(shod.shoes("lift", "0101", "4", ["Б1"], left_as="attended")))
    shod.report(order, shoes=["Б1"])
    assert shod.state.standing("4")[0].secured == "shoes"


def test_a_shoe_that_may_have_been_dragged_along_follows_coupling_and_dividing(shod):
    shod.place({"9": [train(), train("0202")]})
    shod.run("dispatcher", do.couple_stock, stock=["0101", "0202"], name="0303")
    with refused("shoe-on-rail"):
        shod.shunt("0303", "9", "9", draw_up="b")
    shod.run("dispatcher", do.divide_stock, stock="0303", parts=[train("0404"), train("0505")])
    assert (shod.state.shoes["Б1"].track, shod.state.shoes["Б1"].stock) == ("4", "0404")


@pytest.mark.parametrize(
    ("track", "end", "words"),
    [("1", "a", "в сторону стрелки № 5"), ("1", "b", "в сторону пути 11"), ("9", "b", "в сторону тупикового упора")],
)
def test_an_order_to_draw_up_says_which_way_in_plain_russian(track, end, words):
    shift = Shift(depot(), language="ru")
    shift.place({track: [train()]})
    assert f"Подтянитесь {words}, не выезжая" in shift.shunt("0101", track, track, draw_up=end).text


def test_a_train_that_ran_on_a_cancelled_order_stops_the_move_that_was_given_its_track(shift):
    shift.place({"11": [train("0202")]})
    crossed = shift.cancel(shift.shunt("0202", "11", "1", to="driver2"))
    shift.lay({"5": "minus"})
    order = shift.agree(shift.shunt("0101", "П", "1"))
    with refused("order-closed"):
        shift.report(crossed, track="1", secured="attended")
    assert shift.orders[order.id].must_stop


def test_a_train_that_set_back_onto_another_track_came_in_over_its_point(shift):
    shift.place({"Т": [train("0202")]})
    shift.report(shift.agree(shift.shunt("0101", "П", "2А")), track="Т", secured="attended")
    assert (shift.standing("Т"), shift.position("1")) == (["0202", "0101"], "unknown")
    shift.throw({"1": "minus"})
    with refused("path-obstructed"):
        shift.shunt("0202", "Т", "2А", to="driver2")


@pytest.mark.parametrize("before", [Shift.agree, Shift.repeat, Shift.cancel])
def test_a_train_that_overruns_onto_a_closed_track_raises_the_sites_alarm(shift, before):
    shift.lay({"5": "minus"})
    shift.close(track="11")
    order = before(shift, shift.shunt("0101", "П", "1"))
    with suppress(Refused):
        shift.report(order, track="11", secured="attended")
    assert "site-unprotected" in shift.alarms
