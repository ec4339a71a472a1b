"""A train has length, and stops where it stops. The depot is drawn in tests/stations.py."""

import pytest

from operations.rules.errors import Malformed
from operations.shift import services as do
from tests.shift import Shift, refused
from tests.stations import depot, edited, scissors, train


@pytest.fixture
def shift():
    shift = Shift(depot(signals=[]))
    shift.place({"П": [train()]})
    return shift


def stop(shift, track, tail=None, to="2А"):
    order = shift.agree(shift.shunt("0101", "П", to))
    return shift.report(shift.cancel(order), track=track, tail_on=tail, secured="handbrake")


def breaks(shift, point):
    shift.run(
        "dispatcher",
        do.report_defect,
        element_kind="point",
        element=point,
        service="track",
        text="blade",
        out_of_use=True,
    )


def test_a_train_astride_holds_the_points_between_its_ends_and_no_others(shift):
    assert stop(shift, "1-3", "П").state == "cancelled"
    assert shift.alarms == ["stock-foul"]
    with refused("point-occupied"):
        shift.throw({"1": "minus"})
    assert shift.points({"3": "minus"}).state == "issued"
    assert shift.rebuilt_state() == shift.state


def test_with_no_word_of_the_tail_it_may_reach_either_way(shift):
    stop(shift, "1-3")
    with refused("point-occupied"):
        shift.points({"3": "minus"})


@pytest.mark.parametrize("tail", ["П", None])
@pytest.mark.parametrize(
    ("trouble", "rule"),
    [
        (lambda shift: breaks(shift, "1"), "out-of-use"),
        (lambda shift: shift.close(point="1"), "site-protected"),
        (lambda shift: shift.observe(points={"1": {"position": "unknown"}}), "points-not-set"),
    ],
)
def test_a_move_is_checked_over_the_points_under_its_tail(shift, tail, trouble, rule):
    stop(shift, "1-3", tail)
    trouble(shift)
    with refused(rule):
        shift.shunt("0101", "1-3", "2А")


def test_a_point_under_the_tail_must_be_locked(shift):
    stop(shift, "3-5", "П")
    shift.observe(points={"3": {"position": "plus", "lock": "none"}})
    with refused("points-not-locked"):
        shift.shunt("0101", "3-5", "2А")


def test_the_speed_heeds_the_track_under_the_tail(shift):
    shift.observe(tracks={"1": [train("0202") | {"tail_on": "11"}]}, points=shift.locked({"5": "minus", "1": "minus"}))
    assert shift.alarms == []
    assert shift.shunt("0202", "1", "Т").move.speed_kmh == 10


@pytest.mark.parametrize(("origin", "to"), [("2А", "П"), ("1-3", "П"), ("3-5", "П"), ("1-3", "2А")])
def test_a_train_astride_is_moved_from_any_track_under_it(shift, origin, to):
    stop(shift, "2А", "1-3")
    assert shift.carry_out(shift.shunt("0101", origin, to)).state == "done"
    assert (shift.state.tracks_of("0101"), shift.state.standing(to)[0].tail_on) == ([to], None)


def test_it_draws_its_tail_in_but_never_further_out(shift):
    stop(shift, "2А", "3-5")
    with refused("no-path"):
        shift.shunt("0101", "2А", "2А", draw_up="a")
    shift.carry_out(shift.shunt("0101", "2А", "2А", draw_up="b"))
    assert [item.kind for item in shift.sheet() if item.element == "0101"] == ["alarm", "stock"]  # and only attended


def test_a_tail_occupies_its_track_at_the_right_end(shift):
    shift.place({"П": [train("0202"), train()]})
    stop(shift, "1-3", "П")
    shift.place({"В": [train("0303")], "П": [train("0202")]})
    assert "Part of train 0101 counts as on track П" in shift.journal[-1].text
    with refused("path-obstructed"):
        shift.shunt("0202", "П", "2А", to="driver2")
    shift.carry_out(shift.shunt("0202", "П", "В", for_service=True, occupied_warning=True))
    with refused("occupied-no-warning"):
        shift.shunt("0202", "В", "П")


def test_a_move_holds_the_track_under_its_tail(shift):
    shift.place({"В": [train("0202")]})
    stop(shift, "1-3", "П")
    shift.shunt("0101", "1-3", "2А")
    with refused("path-conflict"):
        shift.shunt("0202", "В", "П", to="driver2", occupied_warning=True)
    with refused("path-conflict"):
        shift.close(point="1")


def test_a_head_on_a_link_fouls_the_other_leg_of_the_point_ahead():
    shift = Shift(scissors())
    shift.throw({"12": "minus"})
    shift.place({"1Т": [train("0202")]})
    shift.observe(tracks={"11-13": [train() | {"tail_on": "1Г"}]})
    with refused("path-obstructed"):
        shift.shunt("0202", "1Т", "2Г")


def test_a_train_longer_than_the_room_between_its_ends_reaches_beyond_them(shift):
    stop(shift, "3-5", "1-3")
    with refused("point-occupied"):
        shift.throw({"1": "minus"})


def test_a_head_that_arrives_without_its_tail_is_not_as_ordered(shift):
    order = shift.agree(shift.shunt("0101", "П", "2А"))
    assert shift.report(order, track="2А", tail_on="1-3", secured="attended").state == "deviated"
    assert shift.alarms == ["deviation", "stock-foul"]


def test_a_tail_that_no_train_could_have_is_a_complaint(shift):
    with pytest.raises(Malformed) as caught:
        shift.place({"3": [train("0202") | {"tail_on": "4"}]})
    assert list(caught.value.fields) == ["tracks.3.0.tail_on"]


def test_a_train_astride_a_point_recorded_the_other_way_puts_the_point_in_doubt(shift):
    shift.place({"3-7": [train("0202") | {"tail_on": "1-3"}]})
    assert ("deviation" in shift.alarms, shift.position("3")) == (True, "unknown")


def test_foul_stock_raises_one_alarm_and_stays_on_the_sheet(shift):
    for _ in range(2):
        shift.place({"2А": [train("0202", 155)]})
    assert shift.alarms == ["stock-foul"]
    assert [item.element for item in shift.sheet() if item.kind == "stock"] == ["0202"]


def test_a_new_act_keeps_a_tail_and_tells_of_a_road_that_has_become_too_short(shift):
    stop(shift, "1-3", "П")
    shift.place({"3": [train("0202", 155)]})
    shift.enact(
        edited(edited(depot(), "tracks", "П", id="п", a="point:1:plus", b="joint:1"), "tracks", "3", length_m=150)
    )
    assert shift.state.standing("1-3")[0].astride == (("1-3", "a"), ("п", "b"))
    assert shift.alarms == ["stock-foul", "stock-foul"]


def test_a_train_for_service_need_not_fit_the_last_track_but_cannot_leave_through_another():
    shift = Shift(edited(depot(), "tracks", "В", length_m=60))
    shift.place({"П": [train(length_m=155)]})
    order = shift.agree(shift.shunt("0101", "П", "В", for_service=True))
    assert shift.report(order, left=True).state == "done"

    shift = Shift(depot(signals=[]))
    shift.place({"П": [train()], "В": [train("0202")]})
    order = shift.agree(shift.shunt("0101", "П", "В", for_service=True, occupied_warning=True))
    assert shift.report(order, left=True).state == "deviated"
    assert (shift.alarms, shift.standing("В")) == (["deviation"], ["0202", "0101"])


def test_a_signal_that_the_train_is_already_past_gives_it_no_orders():
    shift = Shift(depot())
    shift.place({"П": [train() | {"tail_on": "1-3"}]})
    assert "signal" not in shift.shunt("0101", "П", "2А", calling_on_failed=False).text
