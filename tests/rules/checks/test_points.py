"""The station is drawn in tests/stations.py."""

import pytest

from operations.rules.duty import keys, posts
from operations.rules.errors import Forbidden, Malformed
from operations.rules.station.requests import KeyReturn, PostRequest
from tests.shift import Shift, refused
from tests.stations import depot, edited, scissors, train


def test_a_point_is_worked_only_by_those_whom_the_act_names(shift):
    with refused("not-operator"):
        shift.points({"3": "minus"}, to="driver")
    with refused("not-operator"):
        shift.points({"8": "minus"}, to="pointsman")
    with refused("not-operator"):
        shift.throw({"3": "minus"}, by="pointsman")
    with refused("not-operator"):
        shift.throw({"1": "minus"}, by="colleague")
    assert shift.points({"8": "minus"}, to="driver").state == "issued"


@pytest.mark.parametrize("witness", [None, "", "driver", "nobody"])
def test_a_central_point_is_not_moved_unless_someone_fit_has_seen_it_clear(shift, witness):
    with refused("clear-not-confirmed"):
        shift.throw({"1": "minus"}, clear_confirmed_by=witness)


@pytest.mark.parametrize("witness", ["panel", "in_person", "chief", "pointsman", "engineer", "foreman"])
def test_a_throw_takes_effect_at_once(shift, witness):
    shift.throw({"01": "minus"}, clear_confirmed_by=witness)
    assert shift.position("1") == "minus"


def test_a_padlocked_point_needs_its_key_up_to_the_confirmation(shift):
    with refused("key-not-issued"):
        shift.points({"5": "minus"})
    shift.give_key("k5", "pointsman")
    with refused("key-out"):
        shift.give_key("К5", "driver")
    order = shift.points({"5": "minus"})
    shift.repeat(order)
    shift.do("dispatcher", keys.return_key, KeyReturn(key="К5"))
    with refused("key-not-issued"):
        shift.confirm(order)


def test_paired_points_move_together_and_are_ordered_together():
    shift = Shift(scissors())
    shift.throw({"14": "minus"})
    assert [shift.position(point) for point in ("11", "12", "13", "14")] == ["minus", "plus", "plus", "minus"]
    with pytest.raises(Malformed):
        shift.throw({"11": "plus", "14": "minus"})
    order = shift.points({"12": "minus"}, to="dispatcher", clear_confirmed_by="panel")
    assert order.facts == {"points": {"12": "minus", "13": "minus"}}


def test_a_hand_points_partner_stays_unknown_until_it_is_reported():
    shift = Shift(edited(depot(), "points", "3", paired_with="7"))
    order = shift.agree(shift.points({"3": "minus"}))
    assert shift.report(order, points=shift.locked({"3": "minus"})).state == "deviated"
    assert shift.position("7") == "unknown"


def test_stock_on_a_link_fouls_as_far_as_its_length_along_the_points_as_they_lie(shift):
    shift.give_key("К5", "pointsman")
    shift.place({"3-7": [train("0202", 25)]})
    with refused("point-occupied"):
        shift.points({"7": "minus"})
    shift.place({"3-7": [train("0202", 26)]})
    shift.throw({"1": "plus"})
    shift.lay({"3": "minus"})
    with refused("point-occupied"):
        shift.throw({"1": "minus"})
    shift.place({"3-7": [train("0202", 25)]})
    shift.throw({"1": "minus"})


def test_an_unknown_point_is_followed_both_ways(shift):
    shift.place({"1-3": [train("0202", 30)]})
    shift.cancel(shift.points({"7": "minus"}))
    shift.observe(points={"3": {"position": "unknown"}})
    with refused("point-occupied"):
        shift.points({"7": "minus"})


def test_stock_that_overfills_a_road_fouls_by_the_excess(shift):
    shift.place({"3": [train("0202", 100), train("0303", 100)]})
    shift.cancel(shift.points({"7": "minus"}))
    shift.place({"3": [train("0202", 100), train("0303", 100.5)]})
    with refused("point-occupied"):
        shift.points({"7": "minus"})


def test_a_post_takes_one_holder_of_the_right_role(shift):
    with refused("post-held"):
        shift.do("officer", posts.take_post, PostRequest(post="ЭЦ"))
    with refused("post-held"):
        shift.do("officer", posts.leave_post, PostRequest(post="ЭЦ"))
    with pytest.raises(Forbidden):
        shift.do("driver", posts.take_post, PostRequest(post="СП"))


@pytest.mark.parametrize(("who", "post"), [("dispatcher", "ЭЦ"), ("pointsman", "СП")])
def test_nobody_leaves_a_post_with_an_order_open(shift, who, post):
    order = shift.points({"3": "minus"})
    with refused("post-busy"):
        shift.do(who, posts.leave_post, PostRequest(post=post))
    shift.cancel(order)
    shift.do(who, posts.leave_post, PostRequest(post=post))
    assert post not in shift.state.posts


@pytest.mark.parametrize("purpose", [None, "convenience"])
def test_points_are_moved_only_for_one_of_the_four_purposes(shift, purpose):
    with pytest.raises(Malformed) as caught:
        shift.throw({"1": "minus"}, purpose=purpose)
    assert list(caught.value.fields) == ["purpose"]


def test_a_hand_point_needs_its_latch_even_where_the_act_gives_it_no_lock():
    shift = Shift(edited(depot(), "points", "3", lock="none"))
    shift.observe(points={"3": {"position": "plus", "lock": "none"}}, tracks={"П": [train()]})
    with refused("points-not-locked"):
        shift.shunt("0101", "П", "2А")
    shift.observe(points={"3": {"position": "plus", "lock": "latch"}})
    assert shift.shunt("0101", "П", "2А").state == "issued"
