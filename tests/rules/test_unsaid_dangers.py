"""Sequences in which the record once parted from the ground. The model in `tests/ground` found each."""

import pytest

from operations.rules.errors import Refused
from operations.rules.orders import late_orders
from operations.rules.shapes import parse
from operations.shift import services
from tests.shift import Shift, refused
from tests.stations import act, central, depot, edited, equipped, link, scissors, track, train


def astride(name, tail_on, length_m=78, secured="handbrake"):
    return train(name, length_m, secured) | {"tail_on": tail_on}


def attended(name, by="driver"):
    return train(name, secured="attended") | {"attended_by": by}


def on_paper(shift, stock, track, secured, to="driver"):
    given = {"given_at": shift.now.isoformat(), "given_by": "dispatcher", "channel": "radio", "text": "On paper"}
    body = given | {"to": to, "outcome": "done", "stock": {"stock": stock, "track": track, "secured": secured}}
    shift.do("chief", late_orders.enter_late_order, parse(late_orders.LateOrder, body))


def graded(content, track):
    return edited(content, "tracks", track, gradient_permille=4.0, securing_shoes=2)


def renamed(content, old, new):
    signals = [one | {"track": new} if one["track"] == old else one for one in content["signals"]]
    return edited(content, "tracks", old, id=new) | {"signals": signals}


def unsecured(shift):
    return [alarm.element for alarm in shift.state.alarms.values() if alarm.kind == "stock-unsecured"]


def test_a_train_in_two_places_must_meet_the_norm_of_both():
    shift = Shift(equipped())
    shift.place({"4": [train("A")]})
    on_paper(shift, "A", "3", "handbrake")
    assert unsecured(shift) == ["A"]


def test_a_train_must_meet_the_norm_of_a_track_that_it_may_overhang():
    shift = Shift(graded(depot(), "11"))
    shift.place({"1": [train("A", 155)]})
    assert unsecured(shift) == []
    shift.enact(edited(shift.content, "tracks", "1", length_m=100))
    assert unsecured(shift) == ["A"]


def test_a_second_report_of_a_handbrake_is_held_to_the_norm_of_all_that_the_train_may_be_on():
    shift = Shift(graded(depot(), "П"))
    shift.place({"П": [attended("A")]})
    shift.agree(order := shift.shunt("A", "П", "2А"))
    shift.report(order, track="1-3", secured="attended")
    with refused("order-closed"):
        shift.report(order, track="1-3", secured="handbrake")
    assert unsecured(shift) == ["A"]


def test_a_new_norm_raises_an_alarm_though_a_point_in_doubt_had_the_train_short_of_another():
    shift = Shift(graded(depot(), "Т"))
    shift.place({"1-3": [train("A")]})
    shift.observe(points={"1": {"position": "unknown"}})
    assert unsecured(shift) == []
    shift.enact(graded(shift.content, "П"))
    assert unsecured(shift) == ["A"]


def test_shoes_are_not_lifted_below_the_norm_of_the_track_under_the_tail():
    shift = Shift(equipped(graded(depot(), "11")))
    shift.place({"1": [astride("A", "11", secured="attended")]})
    shift.carry_out(shift.shoes("lay", "A", "1", ["Б1", "Б2"]))
    with refused("securing-norm"):
        shift.shoes("lift", "A", "1", ["Б1", "Б2"], left_as="handbrake")


def test_a_shoe_that_is_still_to_be_laid_does_not_hold_a_train_whose_driver_goes():
    shift = Shift(equipped())
    shift.place({"4": [attended("A")], "1": [train("B")]})
    shift.agree(shift.shoes("lay", "A", "4", ["Б1"]))
    shift.agree(shift.shunt("B", "1", "11"))
    assert unsecured(shift) == ["A"]


def test_a_shoe_reported_lifted_is_off_the_rail_though_its_train_was_recorded_afresh_meanwhile():
    shift = Shift(equipped())
    shift.place({"1": [astride("A", "11")]})
    shift.carry_out(shift.shoes("lay", "A", "11", ["Б1"]))
    shift.agree(order := shift.shoes("lift", "A", "1", ["Б1"], left_as="handbrake"))
    shift.place({"1": [train("A", secured="shoes")]})
    shift.report(order, shoes=[])
    assert shift.state.shoes == {}


def test_a_handbrake_said_late_is_held_to_a_new_norm_though_the_record_says_attended():
    shift = Shift(depot())
    shift.place({"4": [attended("A")]})
    on_paper(shift, "A", "4", "handbrake")
    assert unsecured(shift) == []
    shift.enact(graded(depot(), "4"))
    assert unsecured(shift) == ["A"]


@pytest.mark.parametrize(("recorded", "late"), [("handbrake", "shoes"), ("shoes", "handbrake")])
def test_shoes_come_out_first_if_any_word_says_that_they_are_there(recorded, late):
    shift = Shift(depot())
    shift.place({"1": [train("A", secured=recorded)]})
    on_paper(shift, "A", "1", late)
    assert shift.shunt("A", "1", "11").move.shoes_out


def test_either_of_two_drivers_said_to_attend_a_train_is_missed():
    shift = Shift(depot())
    shift.place({"4": [attended("A")], "1": [train("B")]})
    on_paper(shift, "A", "4", "attended", to="driver2")
    shift.agree(shift.shunt("B", "1", "11", to="driver2"))
    assert unsecured(shift) == ["A"]


def test_a_driver_who_moved_a_train_on_paper_has_left_the_one_that_he_attended():
    shift = Shift(depot())
    shift.place({"4": [attended("A")], "1": [train("B")]})
    on_paper(shift, "B", "11", "handbrake")
    assert unsecured(shift) == ["A"]


def test_a_point_stays_under_a_train_whose_track_is_renamed():
    shift = Shift(depot())
    shift.place({"9": [astride("A", "3")]})
    shift.enact(renamed(depot(), "3", "3П"))
    with refused("point-occupied"):
        shift.points({"8": "minus"}, to="driver")


def test_a_padlock_stays_on_a_central_point_whose_track_is_renamed():
    shift = Shift(depot())
    shift.observe(points={"1": {"position": "plus", "lock": "padlock"}})
    shift.enact(renamed(depot(), "Т", "Т2"))
    assert shift.position("1") == "unknown"
    with refused("points-padlocked"):
        shift.throw({"1": "minus"})


def test_a_train_that_draws_its_head_in_after_its_tail_keeps_its_place_in_the_row():
    shift = Shift(depot())
    shift.place({"1": [train("B", 39)], "11": [astride("A", "1")]})
    shift.carry_out(shift.shunt("A", "1", "1", draw_up="a", occupied_warning=True))
    assert shift.standing("1") == ["B", "A"]


def test_no_move_passes_the_frog_at_the_far_end_of_a_link_that_a_train_may_reach():
    shift = Shift(scissors())
    shift.throw({"11": "minus"})
    shift.place({"1Т": [train("B")], "Х-14": [train("A", 19)]})
    shift.throw({"12": "plus"})
    shift.observe(points={"11": {"position": "plus"}, "14": {"position": "plus"}})
    # Its 19 m may reach over the diamond, to within 3 m of point 11.
    with refused("path-obstructed"):
        shift.shunt("B", "1Т", "1Г")


def test_a_train_astride_that_is_not_seen_at_one_end_still_counts_at_the_other():
    shift = Shift(depot())
    shift.place({"1": [astride("A", "11")]})
    shift.place({"1": [train("B")]})
    assert "stock-missing" in shift.alarms
    with refused("occupied-no-warning"):
        shift.shunt("B", "1", "11")
    shift.place({"11": []})
    shift.shunt("B", "1", "11")


def test_a_train_reported_on_a_link_with_no_tail_fouls_beyond_both_its_ends():
    shift = Shift(depot())
    shift.place({"1-3": [astride("A", "П", 39)]})
    shift.give_key("К5", "pointsman")
    shift.agree(order := shift.shunt("A", "1-3", "2А"))
    shift.report(order, track="1-3", secured="handbrake")
    with refused("point-occupied"):
        shift.points({"3": "minus"})


def test_no_red_signal_stands_beyond_the_point_that_isolates_its_site():
    shift = Shift(edited(depot(), "tracks", "1", length_m=40))
    site = shift.close(track="11")
    assert site.points == {"5": "plus"}
    assert [(one.place, one.track) for one in site.red_signals] == [("site", "11"), ("fouling_marker", "1")]


def test_two_trains_on_one_link_can_each_draw_off_it():
    shift = Shift(scissors())
    shift.place({"11-13": [astride("A", "1Г", 39), astride("B", "11-13", 19)]})
    shift.carry_out(shift.shunt("B", "11-13", "1Т"))
    shift.place({"11-13": [astride("A", "1Г", 39), astride("B", "11-13", 19)]})
    shift.shunt("A", "11-13", "1Г")


def test_a_train_that_another_has_run_through_on_the_record_is_in_doubt():
    shift = Shift(depot())
    shift.place({"1": [train("L", 19), astride("A", "11")]})
    shift.agree(order := shift.shunt("L", "1", "11", approach="A", occupied_warning=True))
    shift.report(order, track="11", secured="handbrake")
    assert "deviation" in shift.alarms
    with pytest.raises(Refused) as refusal:
        shift.shunt("A", "11", "1")
    assert "stock-not-there" in refusal.value.rules


def test_a_train_astride_unknown_points_is_on_every_way_between_its_ends():
    ends = {"1": ("boundary", "point:1:toe"), "2": ("point:2:toe", "buffer"), "3": ("point:3:minus", "buffer")}
    links = {"s": ("1:plus", "2:plus"), "t": ("1:minus", "3:toe"), "u": ("3:plus", "2:minus")}
    tracks = [track(name, *at) for name, at in ends.items()]
    tracks += [link(name, f"point:{a}", f"point:{b}") for name, (a, b) in links.items()]
    shift = Shift(act(tracks, [central(name) for name in "123"]))
    shift.place({"1": [astride("A", "2")]})
    shift.throw({"3": "minus"})
    shift.observe(points={"1": {"position": "unknown"}})
    with refused("point-occupied"):
        shift.throw({"3": "plus"})


def test_a_padlock_stays_on_a_cranked_point_that_the_report_leaves_out():
    shift = Shift(scissors())
    shift.run("dispatcher", services.start_hand_working, point="11", worker="engineer", reason="no detection")
    shift.agree(order := shift.points({"11": "minus"}, to="engineer"))
    shift.report(order, points={"11": {"position": "minus", "lock": "none"}})
    shift.run("engineer", services.restore_point, point="11")
    with refused("points-padlocked"):
        shift.throw({"11": "plus"})


def test_each_late_order_that_leaves_a_train_unsecured_raises_an_alarm():
    shift = Shift(depot())
    shift.place({"4": [train("A", secured="none")]})
    on_paper(shift, "A", "4", "none")
    assert unsecured(shift) == ["A", "A"]


def test_trains_that_meet_over_a_point_are_coupled():
    shift = Shift(depot())
    shift.place({"3": [train("L", 19)], "3-7": [astride("A", "1-3", 39)]})
    shift.lay({"3": "minus"})
    shift.run("dispatcher", services.couple_stock, stock=["L", "A"], name="LA")
    assert set(shift.state.locate("LA")[1].tracks) == {"3", "3-7", "1-3"}


@pytest.mark.parametrize(("listed_on", "length_m", "tail_on"), [("3-7", 78, "П"), ("3", 400, "П")])
def test_a_train_that_may_reach_past_its_track_is_divided_only_once_its_tail_is_said(listed_on, length_m, tail_on):
    shift = Shift(depot())
    shift.lay({"3": "minus", "7": "plus"})
    shift.place({listed_on: [train("0101", length_m)]})
    parts = [train("0101", 19), train("0102", length_m - 19)]
    with refused("stock-not-there"):
        shift.run("dispatcher", services.divide_stock, stock="0101", parts=parts)
    shift.place({listed_on: [astride("0101", tail_on, length_m)]})
    shift.run("dispatcher", services.divide_stock, stock="0101", parts=parts)
    assert [part.tail_on for part in shift.state.standing(listed_on)] == [tail_on, tail_on]
