"""Reports on an order that has ended. The station is drawn in tests/stations.py."""

import pytest

from operations.shift import services as do
from tests.shift import refused
from tests.stations import edited, equipped, train


def too_late(shift, order, **said):
    with refused("order-closed"):
        shift.report(order, **said)


@pytest.fixture
def withdrawn(shift):
    return shift.cancel(shift.shunt("0101", "П", "2А"))


@pytest.fixture
def doubled(shift, withdrawn):
    too_late(shift, withdrawn, track="2А", secured="attended")
    return shift


def test_no_move_runs_into_a_train_that_ran_on_a_cancelled_order(doubled):
    doubled.place({"Т": [train("0202", 20)]})
    doubled.throw({"1": "minus"})
    with refused("occupied-no-warning"):
        doubled.shunt("0202", "Т", "2А", to="driver2")
    assert doubled.rebuilt_state() == doubled.state


def test_no_point_is_thrown_under_a_train_that_ran_on_a_cancelled_order(shift, withdrawn):
    too_late(shift, withdrawn, track="1-3", secured="attended")
    with refused("point-occupied"):
        shift.throw({"1": "minus"})


def test_a_report_that_may_be_an_old_one_frees_no_track_and_adds_the_train_once(doubled, withdrawn):
    too_late(doubled, withdrawn, track="2А", secured="attended")
    assert (doubled.standing("П"), doubled.standing("2А")) == (["0101"], ["0101"])
    assert doubled.alarms == ["acted-unconfirmed"]


def test_a_train_in_two_places_is_not_moved_coupled_or_divided(doubled):
    with refused("stock-not-there"):
        doubled.shunt("0101", "П", "П", draw_up="b")
    with refused("stock-not-there"):
        doubled.run("dispatcher", do.divide_stock, stock="0101", parts=[train("1", 39), train("2", 39)])


@pytest.mark.parametrize(
    ("seen", "tracks"), [({"П": [train()]}, ["П"]), ({"2А": [train()]}, ["2А"]), ({"П": []}, ["2А"])]
)
def test_an_observation_settles_where_it_is(doubled, seen, tracks):
    doubled.place(seen)
    assert (list(doubled.state.tracks), doubled.alarms) == (tracks, ["acted-unconfirmed"])


@pytest.mark.parametrize("track", ["П", "2А", "4"])
def test_its_next_move_is_stopped_and_that_report_settles_where_it_is(shift, withdrawn, track):
    order = shift.agree(shift.shunt("0101", "П", "2А"))
    too_late(shift, withdrawn, track="4", secured="attended")
    assert (shift.orders[order.id].must_stop, shift.position("3")) == (True, "unknown")
    shift.report(order, track=track, secured="attended")
    assert list(shift.state.tracks) == [track]


def test_it_stands_at_the_end_that_it_came_in_by(shift):
    shift.place({"2А": [train("0202", 20)]})
    order = shift.cancel(shift.shunt("0101", "П", "2А", occupied_warning=True))
    too_late(shift, order, track="2А", secured="attended")
    assert shift.standing("2А") == ["0101", "0202"]


def test_the_report_is_heeded_under_an_act_that_lacks_the_orders_origin(shift, withdrawn):
    content = edited(equipped(), "tracks", "П", id="П2")
    shift.enact(content | {"signals": []})
    too_late(shift, withdrawn, track="4", secured="attended")
    with refused("order-closed"):
        shift.cleared(withdrawn, "1")
    assert shift.standing("4") == ["0101"]


def test_a_train_that_cleared_a_point_on_a_cancelled_order_may_be_anywhere_beyond(shift, withdrawn):
    with refused("order-closed"):
        shift.cleared(withdrawn, "3")
    assert (set(shift.state.tracks), shift.alarms) == ({"П", "3-5", "2А"}, ["acted-unconfirmed"])


def test_a_cleared_point_that_agrees_with_the_final_report_tells_nothing_new(shift):
    order = shift.cancel(shift.agree(shift.shunt("0101", "П", "2А")))
    shift.report(order, track="2А", secured="attended")
    with refused("order-closed"):
        shift.cleared(order, "1")
    assert (list(shift.state.tracks), shift.alarms) == (["2А"], [])


def test_a_train_said_to_be_unsecured_raises_the_alarm_although_it_has_not_moved(shift, withdrawn):
    too_late(shift, withdrawn, track="П", secured="none")
    assert shift.alarms == ["stock-unsecured"]


def test_the_pointsmans_own_word_counts_after_the_director_has_logged_the_order_as_done(shift):
    order = shift.carry_out(shift.points({"3": "minus"}))
    too_late(shift, order, points={"3": {"position": "minus", "lock": "none"}})
    assert (shift.position("3"), shift.alarms) == ("unknown", ["deviation"])


def test_the_drivers_own_word_counts_after_the_director_has_logged_the_move_as_done(shift):
    order = shift.carry_out(shift.shunt("0101", "П", "2А"))
    too_late(shift, order, track="3-5", secured="attended")
    assert shift.alarms == ["deviation"]
    with refused("point-occupied"):
        shift.points({"3": "minus"})


def test_a_report_of_work_done_as_ordered_may_be_sent_again_at_any_time(shift):
    move = shift.carry_out(shift.shunt("0101", "П", "2А"))
    points = shift.carry_out(shift.points({"7": "minus"}))
    lay = shift.carry_out(shift.shoes("lay", "0101", "2А", ["Б1"]))
    shift.carry_out(shift.shoes("lift", "0101", "2А", ["Б1"], left_as="attended"))
    shift.observe(points=shift.locked({"7": "plus"}), tracks={"4": [train()]})
    before = shift.state
    too_late(shift, move, track="2А", secured="attended")
    too_late(shift, points, points=shift.locked({"7": "minus"}))
    too_late(shift, lay, shoes=["Б1"])
    assert shift.state == before
