"""A night planned from the record, worked by orders, and planned again when it goes wrong."""

import pytest

from operations.journal.models import Entry
from operations.night import decisions, runs
from operations.night.outlook import Outlook
from operations.night.planning.night_file import Plan, seconds_of
from operations.night.showing.timeline import Timeline
from operations.night.showing.trains import train_rows
from operations.rules.errors import Forbidden, Malformed
from operations.rules.names import name_key
from operations.shift import services as shift
from operations.web.problems import Problem
from tests import nights, stations

WASH = [{"train": "101", "job": "wash", "minutes": 15}]


@pytest.fixture
def night(open_station, crew, monkeypatch):
    sections = [{"id": f"С{n}", "tracks": [str(n)], "operators": ["power_dispatcher"]} for n in range(1, 6)]
    night = nights.WorkedNight(open_station(nights.fan(power_sections=sections)), crew, monkeypatch)
    night.observe(power={section["id"]: "on" for section in sections})
    nights.enrol()
    return night


def moves_of(run):
    return Plan.model_validate(run.plan).moves


def test_a_whole_night_is_worked_by_orders_and_never_upset(night):
    accepted = night.begin(nights.duties(jobs=WASH))
    assert not Entry.objects.filter(kind="order.issued").exists()
    assert night.work_to_the_end() == moves_of(accepted)
    assert set(night.tonight.gone) == {"Д1", "Д2", "Д3"}
    assert len(night.tonight.here) == 1
    assert night.offer() is None


def test_accepting_is_one_journal_entry_that_holds_the_plan(night):
    accepted = night.begin()
    night.accept(accepted)
    entry = Entry.objects.get(kind="night.accepted")
    assert (entry.seq, entry.details["plan"]) == (accepted.accepted_seq, accepted.plan)


def test_an_outdated_plan_is_not_accepted(night):
    night.enter(nights.duties())
    older, newer = night.plan(), night.plan()
    with pytest.raises(Problem):
        night.accept(older)
    night.decide("101", road="2")
    with pytest.raises(Problem):
        night.accept(newer)
    assert night.accepted is None


def test_a_driver_neither_plans_nor_decides(night, crew):
    run = night.begin()
    for attempt in (
        lambda: runs.ask_for_plan(night.sheet, crew.driver),
        lambda: runs.stop_planning(night.sheet, crew.driver),
        lambda: runs.accept_plan(night.station, crew.driver, nights.EVENING, run.pk),
        lambda: decisions.decide(night.sheet, crew.driver, {"train": "101"}),
    ):
        with pytest.raises(Forbidden):
            attempt()


def test_a_stopped_plan_is_not_made(night, crew):
    night.enter(nights.duties())
    run = runs.ask_for_plan(night.sheet, crew.dispatcher)
    runs.stop_planning(night.sheet, crew.dispatcher)
    runs.make_waiting_plans()
    run.refresh_from_db()
    assert (run.state, run.plan) == ("stopped", {})


def test_a_night_that_is_over_is_not_planned(night):
    night.enter(nights.duties())
    night.at("36:01")
    with pytest.raises(Malformed):
        night.plan()


def test_a_train_of_unknown_length_is_named_as_the_cause(night):
    night.enter(nights.duties(arrivals=[{"train": "999", "at": "23:00", "track": "В"}]))
    run = night.plan()
    assert run.state == "unworkable"
    assert "999" in run.cause["en"]


def test_pins_are_kept_and_a_pin_frees_the_duty_that_the_sheet_gave(night):
    content = nights.duties()
    content["departures"][0]["train"] = "102"
    night.enter(content)
    night.decide("102", road="4", duty="Д3")
    run = night.plan()
    assert run.roads["102"] == "4"
    assert [move.train for move in moves_of(run) if move.duty == "Д3"] == ["102"]


@pytest.mark.parametrize("said", [{"train": "777"}, {"road": "77"}, {"duty": "Д7"}, {"expected_at": "soon"}])
def test_a_decision_about_what_is_not_there_names_the_field(night, crew, said):
    night.enter(nights.duties())
    with pytest.raises(Malformed) as caught:
        decisions.decide(night.sheet, crew.dispatcher, {"train": "101"} | said)
    assert set(caught.value.fields) == set(said)


def test_a_decision_that_changes_nothing_outdates_nothing(night):
    night.begin()
    night.decide("101")
    assert night.upsets == []


def test_a_late_train_is_shown_late_and_then_planned_afresh_once(night):
    night.begin()
    night.at("23:03")
    assert (night.following.next.late_s, night.offer()) == (180, None)
    night.at("23:06")
    offer = night.offer()
    assert offer.because["en"] == "Train 101 is over 5 min behind the plan."
    assert moves_of(offer)[0].start > night.seconds
    assert (night.changes(offer), night.offer()) == ([], None)
    night.accept(offer)
    night.work_to_the_end()


def test_a_new_time_is_named_as_the_cause(night):
    night.begin()
    night.decide("102", expected_at="0:40")
    assert night.offer().because["en"].startswith("Train 102 is now expected at 00:40. The night's")


def test_an_overdue_train_is_shown_late_against_its_own_time(night):
    night.enter(nights.duties())
    night.at("23:05")
    timeline = Timeline(night.accept(night.plan()))
    first = train_rows(Outlook(night.sheet, night.tonight.desk), timeline)[0]
    assert (first.due_at, first.late_in_s) == ("23:00", 7 * 60)


def test_a_train_out_of_order_is_planned_from_where_it_stands(night):
    night.begin()
    night.at("22:59")
    night.arrive("102")
    offer = night.offer()
    assert offer.because["en"] == "Train 102 has come before train 101."
    assert moves_of(offer)[0].train == "102"
    night.accept(offer)
    night.work_to_the_end()
    assert len(night.tonight.gone) == 3


def test_swapped_arrivals_take_each_others_times(night, crew):
    night.begin()
    decisions.swap_arrivals(night.sheet, crew.dispatcher, {"first": "101", "second": "0103"})
    first = moves_of(night.offer())[0]
    assert (first.train, first.start) == ("103", seconds_of("23:00"))


def test_a_train_that_is_not_coming_leaves_its_duty_to_the_spare_and_may_come_after_all(night):
    train = next(move.train for move in moves_of(night.begin()) if move.duty == "Д1")
    night.decide(train, not_coming=True)
    offer = night.offer()
    assert train not in {move.train for move in moves_of(offer)}
    assert f"Train {train}: no longer on duty Д1." in night.changes(offer)
    night.accept(offer)
    night.arrive(train)
    assert train in night.offer().roads


def test_a_failed_train_stays_where_it_is(night):
    night.enter(nights.duties())
    for road, train in enumerate(nights.TRAINS, 1):
        night.decide(train, road=str(road))
    night.begin()
    for _ in nights.TRAINS:
        night.work_next()
    train = night.following.due[-1].move.train
    night.decide(train, failed=True)
    night.accept(night.offer())
    assert train not in {move.train for move in night.work_to_the_end()}
    assert len(night.tonight.gone) == 3


def test_with_too_few_trains_left_the_offer_is_the_cause(night):
    night.begin()
    night.decide("101", not_coming=True)
    night.decide("102", not_coming=True)
    offer = night.offer()
    assert offer.state == "unworkable"
    assert offer.cause["ru"]
    assert night.offer() is None


@pytest.mark.parametrize("how", ["sheet", "site", "power"])
def test_a_closed_road_moves_only_the_trains_that_were_to_use_it(night, crew, how):
    before = night.begin().roads
    road = before["101"]
    if how == "sheet":
        night.enter(nights.duties(closed=[{"track": road, "from": "22:00", "until": "30:00"}]))
    elif how == "site":
        shift.declare_site(night.station, crew.dispatcher, {"track": road, "manager": "foreman", "reason": "rails"})
    else:
        night.observe(power={f"С{road}": "off"})
    offer = night.offer()
    assert offer.state == "found", offer.cause
    assert road not in offer.roads.values()
    assert {train for train in before if offer.roads[train] != before[train]} == {
        train for train in before if before[train] == road
    }
    night.accept(offer)
    assert night.upsets == []


def test_a_closure_after_a_plan_asked_for_by_hand_still_brings_an_offer(night):
    road = night.begin().roads["101"]
    night.plan()
    night.observe(power={f"С{road}": "off"})
    assert road not in night.offer().roads.values()


def test_a_move_under_way_is_kept(night):
    night.begin()
    move, record = night.start_next()
    night.decide("104", not_coming=True)
    offer = night.accept(night.offer())
    assert offer.roads["101"] == move.tracks[-1]
    assert not any(due.under_way for due in night.following.due)
    assert night.upsets == []
    night.report(record, move.tracks[-1])
    night.work_to_the_end()


def test_a_train_put_on_another_road_is_left_there(night):
    taken = set(night.begin().roads.values())
    other = next(road for road in "12345" if road not in taken)
    night.at("23:00")
    night.arrive("101")
    night.report(night.order("101", "В", other), other)
    offer = night.offer()
    assert offer.because["en"] == "Train 101 is not where the plan has it."
    assert offer.roads["101"] == other


def test_a_standing_train_that_goes_away_upsets_the_plan(night):
    night.observe(tracks={"5": [stations.train("МК-1", 20)]})
    assert "МК-1" not in {move.train for move in moves_of(night.begin())}
    night.observe(left=["МК-1"])
    assert night.upsets == ["Train МК-1 is not where the plan has it."]


def test_a_job_in_hand_is_not_begun_again_and_one_that_is_done_is_not_owed(night):
    night.begin(nights.duties(jobs=WASH))
    while night.work_next().tracks[-1] != "М":
        pass
    ends = night.seconds + 15 * 60
    night.seconds += 60
    again = night.accept(night.plan())
    assert again.plan["jobs"] == []
    assert next(move for move in moves_of(again) if move.train == "101").start >= ends
    night.work_to_the_end()
    assert len(night.tonight.gone) == 3


def test_changing_ends_on_the_way_out_is_not_taking_a_duty(night):
    night.observe(tracks={"М": [stations.train("101")]})
    night.enter({"departures": [{"duty": "Д1", "at": "22:50", "track": "В", "train": "102"}]})
    night.observe(tracks={"1": [stations.train("102")]})
    night.accept(night.plan())
    assert [move.duty for move in night.work_to_the_end() if move.tracks[-1] == "В"].count(None) == 1
    assert night.tonight.gone["Д1"][0] == name_key("102")


def first_duty_has_left(night, late_s=0):
    """The last duty is hours after the first, with time between to come back."""
    departures = [{"duty": "Д1", "at": "29:10", "track": "В"}, {"duty": "Д2", "at": "33:30", "track": "В"}]
    night.begin(nights.duties(departures=departures, jobs=[WASH[0] | {"train": train} for train in nights.TRAINS[:2]]))
    while not night.following.next.move.duty:
        night.work_next()
    night.seconds = night.following.next.move.start + late_s
    move, record = night.start_next()
    night.report(record, "В")
    night.observe(left=[move.train])
    return move


def duties_of(run):
    assert run.state == "found", run.cause
    return [move.duty for move in moves_of(run) if move.duty]


def test_a_train_back_from_the_peak_has_worked_its_duty_and_is_stabled_again(night):
    train = first_duty_has_left(night).train
    night.at("33:00")
    night.arrive(train)
    assert (set(night.tonight.gone), night.tonight.leavers) == ({"Д1"}, set())
    assert night.upsets == [f"Train {train}, on track В, is not in the plan."]
    offer = night.accept(night.offer())
    assert (duties_of(offer), offer.plan["jobs"], moves_of(offer)[0].train) == (["Д2"], [], train)
    night.work_to_the_end()
    assert set(night.tonight.gone) == {"Д1", "Д2"}


def test_a_train_that_is_back_may_take_a_second_duty(night):
    train = first_duty_has_left(night).train
    night.at("33:00")
    night.observe(tracks={"М": [stations.train(train)]})
    night.decide(train, duty="Д2")
    night.accept(night.plan())
    night.work_to_the_end()
    assert [key for key, _ in night.tonight.gone.values()] == [name_key(train)] * 2


def test_a_train_that_is_back_at_once_leaves_its_duty_owed(night):
    train = first_duty_has_left(night).train
    night.seconds += 120
    night.observe(tracks={"М": [stations.train(train)]})
    assert duties_of(night.plan()) == ["Д1", "Д2"]


def test_a_duty_that_left_hours_late_stays_gone_under_the_next_plan(night):
    first_duty_has_left(night, late_s=2 * 3600)
    night.accept(night.plan())
    assert duties_of(night.plan()) == ["Д2"]
