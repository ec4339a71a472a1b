"""A fact is a fact, however it comes; and a record lasts only while what made it true does."""

import json

import pytest

from operations.rules.checks.moves import propose_move
from operations.rules.duty.leaders import give_word
from operations.rules.errors import Malformed
from operations.rules.orders.late_orders import LateOrder, enter_late_order
from operations.rules.roles import Person
from operations.rules.shapes import parse
from operations.rules.station.requests import MoveRequest
from operations.shift import services as do
from tests.shift import Shift, refused
from tests.stations import depot, edited, equipped, train


@pytest.fixture
def shift():
    shift = Shift(depot(signals=[]))
    shift.place({"П": [train()]})
    return shift


def late(shift, **left):
    body = {"given_at": shift.now, "given_by": "dispatcher", "to": "driver2", "channel": "radio", "text": "on paper"}
    shift.do("dispatcher", enter_late_order, parse(LateOrder, body | {"outcome": "done", **left}))


def secured(shift, stock="0101"):
    return shift.state.locate(stock)[1].secured


def test_a_train_seen_where_the_points_did_not_lead_puts_those_points_in_doubt(shift):
    shift.place({"4": [train()]})
    assert shift.alarms == ["deviation"]
    assert [shift.position(point) for point in "137"] == ["plus", "unknown", "unknown"]


def test_points_moved_since_the_train_was_recorded_explain_where_it_is(shift):
    shift.lay({"3": "minus"})
    shift.lay({"3": "plus"})
    shift.place({"3": [train()]})
    assert (shift.alarms, shift.position("3")) == ([], "plus")
    shift.place({"П": [train()]})
    assert (shift.alarms, shift.position("3")) == (["deviation"], "unknown")


def test_points_set_for_a_move_do_not_explain_a_train_seen_off_its_path(shift):
    shift.lay({"3": "minus", "7": "plus"})
    shift.agree(shift.shunt("0101", "П", "3"))
    shift.place({"4": [train()]})
    assert (shift.alarms, shift.position("7")) == (["deviation", "move-endangered"], "unknown")


def test_a_correction_raises_nothing(shift):
    shift.observe(tracks={"4": [train()]}, correction=True)
    assert (shift.alarms, shift.position("3")) == ([], "plus")


def test_a_late_order_leaves_a_train_in_both_places_until_it_is_seen(shift):
    shift.place({"2А": [train("0202", 30)]})
    late(shift, stock={"stock": "0101", "track": "2А", "secured": "handbrake"}, points={"7": {"position": "minus"}})
    assert (shift.alarms, shift.state.tracks_of("0101"), shift.position("7")) == (["deviation"], ["П", "2А"], "unknown")
    with refused("path-obstructed"):
        shift.shunt("0202", "2А", "П", occupied_warning=True)
    shift.place({"2А": [train(), train("0202", 30)]})
    assert shift.shunt("0101", "2А", "П").state == "issued"


def test_a_late_order_that_agrees_with_the_record_raises_nothing(shift):
    late(shift, stock={"stock": "101", "track": "П", "secured": "handbrake"}, points=shift.locked({"3": "plus"}))
    assert shift.alarms == []


def test_a_train_known_only_from_a_late_order_is_not_moved_until_it_is_seen(shift):
    late(shift, stock={"stock": "0202", "track": "3", "secured": "handbrake", "length_m": 60})
    with refused("stock-not-there"):
        shift.shunt("0202", "3", "9")


def test_the_weaker_securing_stands(shift):
    order = shift.agree(shift.shunt("0101", "П", "2А"))
    shift.report(order, track="2А", secured="handbrake")
    for said, stands in (("shoes", "handbrake"), ("none", "none"), ("handbrake", "none")):
        with refused("order-closed"):
            shift.report(order, track="2А", secured=said)
        assert secured(shift) == stands
    assert shift.alarms == ["stock-unsecured"]


def test_a_report_sent_again_does_not_undo_what_came_after_it(shift):
    order = shift.carry_out(shift.shunt("0101", "П", "2А"))
    shift.place({"2А": [train()]})
    with refused("order-closed"):
        shift.report(order, track="2А", secured="attended")
    assert (secured(shift), shift.alarms) == ("handbrake", [])


def test_a_second_report_of_a_tail_over_the_points_holds_them(shift):
    order = shift.carry_out(shift.shunt("0101", "П", "2А"))
    with refused("order-closed"):
        shift.report(order, track="2А", tail_on="1-3", secured="attended")
    with refused("point-occupied"):
        shift.points({"3": "minus"})


def test_whoever_has_handed_an_order_over_is_still_heard(shift):
    shift.staff["relief"] = Person("relief", "Relief", shift.staff["pointsman"].roles)
    order = shift.agree(shift.points({"3": "minus"}))
    shift.run("pointsman", do.hand_over, post="СП", to="relief")
    shift.run("relief", do.accept_post, post="СП", acknowledged=[item.id for item in shift.sheet()])
    with refused("not-operator"):
        shift.report(order, by="pointsman", points=shift.locked({"3": "minus", "7": "minus"}))
    said = next(record for record in shift.journal if record.kind == "order.reported_again")
    assert (said.speaker.login, shift.position("7"), shift.alarms) == ("pointsman", "unknown", ["deviation"])
    assert shift.orders[order.id].state == "confirmed"


@pytest.mark.parametrize(("word", "alarms"), [(True, []), (False, ["acted-unconfirmed"])])
def test_a_move_made_without_its_leaders_word_raises_one_alarm(word, alarms):
    shift = Shift(equipped())
    shift.place({"П": [train()]})
    order = shift.agree(shift.shunt("0101", "П", "2А", leader="chief"))
    if word:
        shift.step("chief", give_word, order)
    shift.cleared(order, "1")
    assert shift.report(order, track="2А", secured="attended").state == "done"
    assert shift.alarms == alarms


def test_a_train_is_attended_until_its_driver_is_confirmed_on_another(shift):
    shift.place({"3": [train("0202")]})
    shift.carry_out(shift.shunt("0101", "П", "2А"))
    asked = MoveRequest(stock="0202", from_track="3", to_track="9", cab="leading", authority="order")
    assert "attends train 0101" in propose_move(shift.desk("dispatcher"), asked, "driver").warnings[0].say("en")
    order = shift.shunt("0202", "3", "9")
    assert (secured(shift), shift.alarms) == ("attended", [])
    shift.agree(order)
    assert (secured(shift), shift.alarms) == ("none", ["stock-unsecured"])


def test_a_driver_who_works_a_point_or_goes_on_with_the_same_train_leaves_nothing(shift):
    shift.carry_out(shift.shunt("0101", "П", "2А"))
    shift.place({"2А": [train(secured="attended")]})
    shift.carry_out(shift.points({"8": "minus"}, to="driver"))
    shift.carry_out(shift.shunt("0101", "2А", "П"))
    assert (shift.state.standing("П")[0].attendant.login, shift.alarms) == ("driver", [])


def test_a_point_is_unknown_once_work_on_it_is_over(shift):
    site = shift.close(point="7")
    shift.run("foreman", do.give_back, site.id)
    assert (shift.position("7"), shift.position("3"), shift.alarms) == ("unknown", "plus", [])


def test_a_padlock_on_a_central_point_lasts_until_it_is_recorded_off(shift):
    shift.observe(points={"1": {"position": "plus", "lock": "padlock"}})
    late(shift, points={"1": {"position": "minus"}})
    assert shift.position("1") == "unknown"
    with refused("points-padlocked"):
        shift.throw({"1": "minus"})
    with refused("points-padlocked"):
        shift.points({"1": "minus"}, to="dispatcher", clear_confirmed_by="panel")
    shift.lay({"1": "plus"})
    shift.throw({"1": "minus"})


def test_an_order_says_to_take_out_shoes_that_have_no_numbers(shift):
    order = shift.repeat(shift.shunt("0101", "П", "2А"))
    shift.place({"П": [train(secured="shoes")]})
    with refused("order-outdated"):
        shift.confirm(order)
    shift.cancel(order)
    assert "First take the brake shoes out" in shift.shunt("0101", "П", "2А").text


def test_a_move_stays_within_the_limits_that_it_starts_in():
    shift = Shift(
        depot(signals=[], shunting_limits=[{"id": "Парк", "limits": "Roads 3 to 9", "tracks": ["3", "4", "9"]}])
    )
    shift.lay({"3": "minus"})
    shift.place({"3": [train()]})
    with refused("beyond-limits"):
        shift.shunt("0101", "3", "П")
    shift.cancel(shift.shunt("0101", "3", "9"))
    shift.carry_out(shift.shunt("0101", "3", "П", exception="to the washer"))
    assert shift.shunt("0101", "П", "3").state == "issued"


def test_a_train_listed_as_recorded_stays_in_doubt_while_its_neighbour_is_seen(shift):
    late(shift, stock={"stock": "0101", "track": "2А", "secured": "handbrake"})
    shift.observe(tracks={"2А": [train("7", 20), train(length_m=1)]}, as_recorded=["0101"])
    assert [(one.length_m, one.doubted) for one in shift.state.standing("2А")] == [(20, False), (78, True)]
    assert shift.state.tracks_of("0101") == ["П", "2А"]
    with pytest.raises(Malformed) as error:
        shift.observe(tracks={"4": [train()]}, as_recorded=["0101"])
    assert list(error.value.fields) == ["tracks.4.0.stock"]


def test_an_observation_of_an_empty_list_records_nothing_and_one_of_nothing_is_a_complaint(shift):
    entries = len(shift.journal)
    shift.observe(points={})
    with pytest.raises(Malformed):
        shift.observe(correction=True)
    assert len(shift.journal) == entries


def test_a_padlock_on_a_point_that_a_new_act_renames_is_not_forgotten_in_silence(shift):
    shift.observe(points={"1": {"position": "plus", "lock": "padlock"}})
    renamed = json.loads(json.dumps(edited(depot(signals=[]), "points", "1", id="21")).replace("point:1:", "point:21:"))
    shift.enact(renamed)
    assert shift.alarms == ["record-dropped"]
