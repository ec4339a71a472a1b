import json
import subprocess
import sys
from itertools import count
from random import Random

import pytest

from operations.night.planning import Unworkable, plan_night
from operations.night.planning.night_file import read_night
from tests.layouts import layout_of, shuffled
from tests.night.judge import at, judge
from tests.night.live_orders import trains_left, work_through
from tests.night.nights import (
    dead_ends,
    first_in_first_out,
    plain_night,
    planted,
    through_roads,
    two_fans,
    washes_close_together,
)
from tests.night.solving import as_json, judged, planned
from tests.servers import ROOT, clean_environment

YARDS = {
    "two deep": (dead_ends(6, 2), 11),
    "two to a road": (dead_ends(4, 1, 340), 9),
    "through roads": (through_roads(), 9),
    "paired crossovers": (two_fans(), 12),
}
SMALL = dead_ends(4)
MIXED = {"lengths": (78, 117, 155), "jobs": 0.3, "early": 0.2, "closures": 2}


def jobs(job, minutes, trains, tracks, **place):
    return {
        "jobs": [{"train": train, "job": job, "minutes": minutes} for train in trains],
        "facilities": [{"job": job, "tracks": tracks, **place}],
    }


def closure(track, since, until):
    return {"track": track, "from": since, "until": until}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("yard", YARDS)
def test_it_does_as_well_as_the_plan_that_a_night_was_written_from(yard, seed):
    act, trains = YARDS[yard]
    act = shuffled(act, Random(seed))
    night, plan = planted(act, trains, seed, standing=seed, **MIXED)
    known = judge(act, night, plan)
    assert (known.worst_s, known.moves > trains) == (0, True)
    _, verdict = judged(act, night)
    assert verdict.worst_s <= 60
    assert verdict.moves <= known.moves


@pytest.mark.parametrize("yard", YARDS)
def test_the_rules_take_every_order_of_a_plan(yard):
    act, trains = YARDS[yard]
    night, _ = planted(act, trains, seed=7, standing=2, **MIXED)
    night["departures"].pop()
    plan = as_json(planned(act, night))
    gone = {move["train"] for move in plan["moves"] if "duty" in move}
    (spare,) = (train["id"] for train in night["trains"] if train["id"] not in gone)
    assert trains_left(work_through(act, night, plan)) == [spare]


@pytest.mark.slow
@pytest.mark.parametrize("named", [0, 1], ids=["by type", "by train"])
def test_sixty_trains_fill_a_depot_three_deep(named):
    act = dead_ends(20, 3)
    night, _ = planted(act, 60, seed=1, named=named, types=6)
    _, verdict = judged(act, night, seconds=30)
    assert verdict.moves == 120
    assert verdict.worst_s <= 60


def test_trains_that_must_leave_in_the_order_that_they_came_are_shunted():
    act = dead_ends(3, 2)
    _, verdict = judged(act, first_in_first_out(act, 4), seconds=1)
    # Two share a dead end, and one of them has to go by the neck to another.
    assert (verdict.moves, verdict.worst_s) == (4 + 4 + 2, 0)


def test_a_standing_train_is_moved_out_of_the_way():
    act = dead_ends(2, 2)
    night = plain_night(act, departures=[("1", "29:00", "A")], standing={"1.2": ["A"], "1": ["B"]})
    result, verdict = judged(act, night, seconds=1)
    assert [move.train for move in result.plan.moves] == ["B", "B", "A"]
    assert verdict.worst_s == 0


@pytest.mark.slow
def test_washes_that_fall_close_together_delay_nobody_for_long():
    act = dead_ends(20, 2)
    assert judged(act, washes_close_together(act), seconds=10)[1].worst_s <= 60


def test_trains_due_at_one_moment_keep_their_order_and_the_wait_is_told():
    result, _ = judged(SMALL, plain_night(SMALL, [("B", "22:00"), ("A", "22:00")]), seconds=0.2)
    first, second = result.plan.moves
    assert (first.train, result.late_arrivals) == ("B", {"A": first.end - first.start})
    assert second.start == first.end


def test_a_train_stands_leaves_and_comes_back():
    night = plain_night(
        SMALL,
        [("A", "23:00"), ("B", "23:10"), ("A", "26:00")],
        [("1", "21:00", None), ("2", "24:00", "A"), ("3", "29:00", "A")],
        standing={"1": ["A"], "2": ["C"]},
        **jobs("wash", 10, "A", ["WASH"]),
    )
    result, verdict = judged(SMALL, night, seconds=0.5)
    assert [move.train for move in result.plan.moves if move.duty] == ["A", "A", "A"]
    assert verdict.worst_s == 0


def test_a_train_that_stands_where_none_may_is_moved_in_the_first_ten_minutes():
    result, _ = judged(SMALL, plain_night(SMALL, [("B", "22:00")], standing={"NECK": ["A"]}))
    assert result.plan.moves[0].start <= 600


def test_a_train_that_stands_on_the_way_in_is_moved_before_the_first_arrival():
    night = plain_night(SMALL, [("B", "22:00")], standing={"IN": ["A"]}) | {"no_stabling": []}
    assert judged(SMALL, night, seconds=0.3)[1] == (2, 0, 0, 0)


def test_an_overfull_track_stays_so_and_takes_no_more():
    night = plain_night(SMALL, [("C", "22:00")], [("1", "29:00", "A")], standing={"1": ["A", "B"]})
    result, verdict = judged(SMALL, night)
    assert (verdict.moves, result.roads["B"]) == (2, "1")


def test_a_standing_train_gets_off_its_road_before_that_is_closed():
    night = plain_night(SMALL, (), [("1", "29:00", "A")], {"1": ["A"]}, closed=[closure("1", "20:00", "33:00")])
    result, verdict = judged(SMALL, night, seconds=0.5)
    assert (result.plan.moves[0].end <= at("20:00"), verdict.worst_s) == (True, 0)


def test_an_arrival_waits_for_its_track_to_open():
    night = plain_night(SMALL, [("A", "22:00")], closed=[closure("IN", "21:00", "22:20:30")])
    assert judged(SMALL, night, seconds=0.3)[0].late_arrivals == {"A": 1230}


def test_no_plan_runs_past_the_last_time_that_can_be_written():
    with pytest.raises(Unworkable, match="past 71:59"):
        planned(SMALL, plain_night(SMALL, [("A", "71:59")]))


@pytest.mark.parametrize(("at_once", "overlap"), [(1, False), (2, True)])
def test_jobs_are_done_on_the_night_s_road_and_only_so_many_at_once(at_once, overlap):
    work = jobs("inspection", 60, "AB", ["1", "2"], at_once=at_once)
    result, verdict = judged(SMALL, plain_night(SMALL, [("A", "22:00"), ("B", "22:05")], **work))
    first, second = result.plan.jobs
    assert (verdict.moves, second.start < first.end) == (2, overlap)


def test_one_pit_serves_several_trains_in_turn():
    arrivals = [("A", "22:00"), ("B", "22:05"), ("C", "22:10")]
    night = plain_night(SMALL, arrivals, [("1", "29:00", "A")], **jobs("inspection", 60, "ABC", ["1"]))
    assert judged(SMALL, night)[1].worst_s == 0


def test_long_jobs_on_standing_trains_begin_early_enough():
    night = plain_night(SMALL, (), [("1", "29:00", "A")], {"1": ["A"]}, **jobs("repair", 300, "A", ["1"]))
    assert judged(SMALL, night, seconds=0.3)[1] == (1, 0, 0, 0)


def test_an_empty_night_has_an_empty_plan():
    assert as_json(planned(SMALL, plain_night(SMALL))) == {"moves": [], "jobs": []}


THREE = [("A", "22:00"), ("B", "22:05"), ("C", "22:10")]
TYPED = {"trains": [{"id": name, "length_m": 155, "type": kind} for name, kind in zip("ABC", "xyy", strict=True)]}


@pytest.mark.parametrize(
    ("night", "cause"),
    [
        (first_in_first_out(SMALL, 6), "6 trains, room for 4."),
        (
            plain_night(SMALL, THREE, closed=[closure(track, "20:00", "33:00") for track in "12"]),
            "3 trains, room for 2.",
        ),
        (plain_night(SMALL, THREE[:1], length_m=171), "1 train, room for 0."),
        (
            plain_night(SMALL, THREE[:2]) | {"trains": [{"id": "A", "length_m": 78}, {"id": "B", "length_m": 200}]},
            "1 train, room for 0. This counts those of 200 m or more.",
        ),
        (
            plain_night(SMALL, [(str(n), "22:00") for n in range(8)])
            | {"trains": [{"id": str(n), "length_m": 160 if n < 4 else 20} for n in range(8)]},
            "The trains are 720 m long in all, and the roads hold 680 m.",
        ),
        (plain_night(SMALL, THREE[:1], [("1", "29:00", None), ("2", "29:10", None)]), "2 duties, trains for 1."),
        (
            plain_night(SMALL, THREE)
            | TYPED
            | {"departures": [{"duty": duty, "at": "29:00", "track": "OUT", "type": "x"} for duty in "12"]},
            "2 duties for type x, trains for 1.",
        ),
        (plain_night(SMALL, THREE, [("1", "29:00", "A"), ("2", "29:10", "A")]), "Train A is given more than one duty."),
        (
            plain_night(SMALL, THREE[:1], [("1", "29:00", "B")]) | TYPED,
            "Duty 1 needs train B, which is not here, has failed or is of another type.",
        ),
        (
            plain_night(SMALL, THREE[:1], standing={"1": ["A"]}),
            "Train A is due in at 22:00, but is here already and has no duty before that.",
        ),
        (
            plain_night(SMALL, THREE, **jobs("wash", 10, "A", [])),
            "Train A has a job (wash), and no track is given for that.",
        ),
        (
            plain_night(SMALL, THREE[:1], **jobs("wash", 10, "B", ["WASH"])) | TYPED,
            "Train B has a job (wash), but neither stands here nor arrives.",
        ),
        (
            plain_night(SMALL, THREE, **jobs("wash", 10, "A", ["s1"])),
            "Train A (155 m) has no way from track IN through its jobs (wash) to a road.",
        ),
    ],
)
def test_a_night_that_cannot_be_worked_has_its_cause_named(night, cause):
    with pytest.raises(Unworkable) as caught:
        planned(SMALL, night)
    assert str(caught.value) == cause
    assert caught.value.message.say("ru") != cause


def test_a_full_depot_with_no_room_to_shunt_names_the_train_in_the_way():
    act = dead_ends(2, 2)
    standing = {"1.2": ["A"], "1": ["B"], "2.2": ["C"], "2": ["D"]}
    act["tracks"] = [
        track | {"length_m": 50} if track["id"] in ("NECK", "WASH", "IN") else track for track in act["tracks"]
    ]
    with pytest.raises(Unworkable, match=r"No plan was found.* train B on track 1 is in the way of train A"):
        planned(act, plain_night(act, (), [("1", "29:00", "A")], standing), seconds=0.2)


def test_trains_that_leave_make_room_for_later_ones():
    arrivals = [(str(n), f"{18 + n}:00") for n in range(6)]
    night = plain_night(SMALL, arrivals, [("1", "21:30", None), ("2", "22:30", None)])
    assert judged(SMALL, night)[1] == (8, 0, 0, 0)


def restless():
    """A night that the search goes on trying to better, with every kind of change."""
    act = dead_ends(4, 2)
    return act, first_in_first_out(act, 6) | jobs("wash", 5, ["101", "102"], ["WASH"])


@pytest.mark.slow
def test_the_same_input_and_seed_give_the_same_plan_whatever_the_order_of_sets():
    script = (
        "import django, json; django.setup(); from tests.night.solving import *;"
        "from tests.night.test_planner import restless;"
        "print(json.dumps(as_json(planned(*restless(), seconds=1, seed=3))))"
    )
    here = as_json(planned(*restless(), seconds=1, seed=3))
    for hashes in ("1", "2"):
        environment = clean_environment(PYTHONHASHSEED=hashes, DJANGO_SETTINGS_MODULE="tests.settings")
        assert json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)) == here
    assert as_json(planned(*restless(), seconds=1, seed=4)) != here


def plan_with(act, night, **how):
    layout = layout_of(act)
    return plan_night(layout, read_night(layout, night), **how)


def test_progress_is_told_and_the_caller_can_stop_with_the_best_so_far():
    act, night, told = SMALL, plain_night(SMALL, [("A", "22:00"), ("B", "22:00")]), []
    result = plan_with(act, night, clock=lambda: 0, go_on=lambda progress: told.append(progress) or len(told) < 50)
    assert (len(told), result.cut_short, told[-1].moves) == (50, True, 2)
    assert 0 < told[0].done < told[-1].done < 1
    assert judge(act, night, as_json(result)).late_in_s == told[-1].delay_s


def test_the_clock_ends_the_search():
    night, ticks = plain_night(SMALL, [("A", "22:00"), ("B", "22:00")]), count()
    assert plan_with(SMALL, night, seconds=600, clock=lambda: next(ticks)).cut_short
    assert next(ticks) < 610


def test_the_clock_also_ends_the_work_before_the_search():
    with pytest.raises(Unworkable, match="Give it more time"):
        plan_with(*restless(), seconds=1, began=0, clock=lambda: 2)
