"""Planning from the station as it stands, and again when the night goes wrong."""

from dataclasses import fields

import pytest

from deploy.bench_night_mishaps import Interrupted
from operations.night.planning import Unworkable
from operations.night.planning.situation import Holding
from tests.night.judge import Ground, at, judge
from tests.night.nights import dead_ends, plain_night, planted, through_roads, two_fans
from tests.night.solving import as_json, judged, planned

SMALL, DEEP = dead_ends(4), dead_ends(2, 2)
TWO = [("A", "22:00"), ("B", "22:10")]
WASHER = [{"job": "wash", "tracks": ["WASH"]}]


def way(act, origin, target):
    return next(tracks for tracks in Ground(act).runs_from(origin) if tracks[-1] == target)


def roads(result):
    return set(result.roads.values())


def test_nothing_starts_before_now():
    result, _ = judged(SMALL, plain_night(SMALL, TWO), now=at("22:03"), seconds=0.2)
    assert result.late_arrivals == {"A": 180}


def test_shut_tracks_and_points_are_not_used():
    night = plain_night(SMALL, TWO)
    assert roads(planned(SMALL, night, shut=frozenset({("track", "1"), ("track", "4")}))) == {"2", "3"}
    point = next(track["a"].split(":")[1] for track in SMALL["tracks"] if track["id"] == "1")
    assert roads(planned(SMALL, night, shut=frozenset({("point", point)}))) == {"3", "4"}


@pytest.mark.parametrize("part", [("crossing", "X1"), ("point", "4")], ids=["the diamond", "the far half of a pair"])
def test_a_shut_crossover_cuts_off_the_way_out(part):
    act = two_fans(4)
    night = plain_night(act, (), [("1", "29:00", "A")], {"1": ["A"]})
    assert judged(act, night)[1].moves == 1
    with pytest.raises(Unworkable, match="No train has a way out to track OUT, for duty 1"):
        planned(act, night, shut=frozenset({part, ("point", "3")} if part[0] == "point" else {part, ("track", "IN")}))


def test_a_train_on_a_shut_track_stays_and_another_takes_the_duty():
    night = plain_night(SMALL, (), [("1", "29:00", None)], {"1": ["A"], "2": ["B"]})
    for shut, other in (("1", "B"), ("2", "A")):
        assert [move.train for move in planned(SMALL, night, shut=frozenset({("track", shut)})).plan.moves] == [other]


def test_only_trains_without_collectors_go_onto_dead_tracks():
    night, dead = plain_night(SMALL, TWO), frozenset("123")
    result, _ = judged(SMALL, night, dead=dead, without_collectors=frozenset("A"))
    assert (result.roads["A"] in dead, result.roads["B"]) == (True, "4")
    with pytest.raises(Unworkable, match="2 trains, room for 1"):
        planned(SMALL, night, dead=dead)


def test_a_dead_track_cuts_off_those_behind_it():
    with pytest.raises(Unworkable, match=r"Train A \(155 m\) has no way from track IN to a road that it fits"):
        planned(DEEP, plain_night(DEEP, TWO[:1]), dead=frozenset("12"))


def test_a_speed_limit_lengthens_the_move():
    (move,) = planned(SMALL, plain_night(SMALL, TWO[:1]), limits_kmh={"IN": 5}).plan.moves
    assert move.end - move.start == 30 + 170  # 155 m of train and four links of 20 m, at 5 km/h


def test_red_signals_take_room_from_a_road():
    assert roads(planned(SMALL, plain_night(SMALL, TWO), lost_m={"1": 16, "2": 15, "3": 100})) == {"2", "4"}


def test_a_failed_train_is_not_moved_and_a_spare_takes_its_duty():
    night = plain_night(DEEP, (), [("1", "29:00", None)], {"1.2": ["A"], "1": ["B"], "2": ["C"]})
    result, _ = judged(DEEP, night, failed=frozenset("B"), duties_before={"B": "1"}, seconds=0.3)
    assert [(move.train, move.duty) for move in result.plan.moves] == [("C", "1")]


def test_a_failed_train_may_stay_where_none_may_be_stabled():
    night = plain_night(SMALL, TWO, standing={"WASH": ["F"]})
    assert planned(SMALL, night, failed=frozenset("F"), now=at("21:00")).roads["F"] == "WASH"


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"departures": [{"duty": "1", "at": "29:00", "track": "OUT", "train": "B"}]}, "Duty 1 needs train B"),
        (
            {"departures": [{"duty": "1", "at": "29:00", "track": "OUT", "train": "A"}]},
            "train B on track 1 is in the way",
        ),
        ({"jobs": [{"train": "B", "job": "wash", "minutes": 5}], "facilities": WASHER}, "Train B has failed"),
    ],
)
def test_what_a_failed_train_prevents_is_named(more, cause):
    night = plain_night(DEEP, standing={"1.2": ["A"], "1": ["B"]}) | more
    with pytest.raises(Unworkable, match=cause):
        planned(DEEP, night, failed=frozenset("B"), seconds=0.2)


def test_a_move_under_way_holds_its_path():
    night = plain_night(SMALL, TWO[:1], standing={"1": ["U"]})
    under_way = (Holding("U", way(SMALL, "IN", "1"), at("22:02")),)
    assert planned(SMALL, night, now=at("22:00"), under_way=under_way, seconds=0.2).late_arrivals == {"A": 120}


def test_a_departure_under_way_holds_the_diamond_that_it_crosses():
    act = two_fans(4)
    how = {"now": at("22:00"), "under_way": (Holding("U", way(act, "1", "OUT"), at("22:02")),), "seconds": 0.2}
    assert planned(act, plain_night(act, TWO[:1]), pinned={"A": "3"}, **how).late_arrivals == {"A": 120}


def test_a_train_under_way_changes_ends_before_it_goes_back():
    night = plain_night(SMALL, (), [("1", "22:00", "U")], {"1": ["U"]})
    under_way = (Holding("U", way(SMALL, "IN", "1"), at("22:02")),)
    assert planned(SMALL, night, now=at("22:00"), under_way=under_way, seconds=0.2).plan.moves[0].start == at("22:05")


@pytest.mark.parametrize(("end", "start"), [("a", "22:00"), ("b", "22:02")])
def test_a_train_changes_ends_only_to_leave_by_the_end_that_it_came_in_by(end, start):
    act = through_roads()
    night = plain_night(act, (), [("1", "22:00", "A")], {"1": ["A"]})
    result = planned(act, night, now=at("22:00"), came_in={"A": (end, at("21:59"))}, seconds=0.2)
    assert result.plan.moves[0].start == at(start)


def test_a_train_that_has_outstayed_its_time_is_moved_at_once():
    night = plain_night(SMALL, standing={"NECK": ["A"]})
    (move,) = planned(SMALL, night, now=at("23:00"), came_in={"A": ("b", at("22:00"))}).plan.moves
    assert move.start == at("23:00")


def test_a_job_in_hand_keeps_its_train_and_its_place():
    work = {
        "jobs": [{"train": "A", "job": "look", "minutes": 5}],
        "facilities": [{"job": "look", "tracks": ["1", "2"]}],
    }
    night = plain_night(SMALL, TWO[:1], [("1", "22:30", "W")], {"1": ["W"]}, **work)
    result = planned(SMALL, night, now=at("22:00"), at_work={"W": ("look", at("23:00"))}, seconds=0.2)
    assert (result.plan.jobs[0].start, result.plan.moves[-1].start) == (at("23:00"), at("23:00"))


def test_pins_are_kept_even_at_the_price_of_shunting():
    night = plain_night(DEEP, TWO, [("1", "29:00", "A"), ("2", "29:30", "B")])
    result, verdict = judged(DEEP, night, pinned={"A": "1", "B": "1.2"}, seconds=1)
    assert (result.roads, verdict.worst_s) == ({"A": "1", "B": "1.2"}, 0)
    assert verdict.moves > 4


def test_a_standing_train_goes_to_the_road_that_it_is_pinned_to():
    result, verdict = judged(SMALL, plain_night(SMALL, TWO, standing={"1": ["S"]}), pinned={"S": "3", "A": "1"})
    assert (result.roads["S"], result.roads["A"], verdict.moves) == ("3", "1", 4)


@pytest.mark.parametrize(
    ("pinned", "cause"),
    [
        ({"A": "s1"}, "Train A is pinned to track s1, which it cannot reach"),
        ({"A": "1", "B": "1"}, r"track 1\b|Track 1\b"),
    ],
)
def test_a_pin_that_cannot_be_kept_is_named(pinned, cause):
    with pytest.raises(Unworkable, match=cause):
        planned(SMALL, plain_night(SMALL, TWO), pinned=pinned, seconds=0.2)


DEPOT = dead_ends(16, 2)


def decisions(result):
    duties = {move.train: move.duty for move in result.plan.moves if move.duty}
    return {"roads_before": result.roads, "duties_before": duties}


def changed(before, after):
    """The trains whose road or duty is new."""
    old, new = decisions(before), decisions(after)
    return {
        train
        for part in old
        for train, was in old[part].items()
        if train in after.roads and new[part].get(train) != was
    }


@pytest.fixture(scope="module")
def evening():
    """28 trains and 26 duties, with time between them for any road."""
    night, _ = planted(DEPOT, 28, seed=2, named=0)
    for rows, first in ((night["arrivals"], 22), (night["departures"], 29)):
        for place, row in enumerate(rows):
            row["at"] = f"{first + place // 15}:{place % 15 * 4:02}"
    night["departures"] = night["departures"][:26]
    return night, judged(DEPOT, night)[0]


def replanned(night, before, **situation):
    result, verdict = judged(DEPOT, night, seconds=5, seed=9, **decisions(before), **situation)
    assert verdict.worst_s == 0
    return result, verdict


def test_nothing_changes_without_a_reason(evening):
    night, before = evening
    assert changed(before, replanned(night, before)[0]) == set()
    assert len(changed(before, planned(DEPOT, night, seed=9))) > 2


@pytest.mark.slow
def test_two_trains_for_one_dead_end_come_in_the_wrong_order(evening):
    night, before = evening
    on = {road: train for train, road in before.roads.items()}
    behind, ahead = next((on[f"{road}.2"], on[road]) for road in on if f"{road}.2" in on)
    other = {behind: ahead, ahead: behind}
    arrivals = [one | {"train": other.get(one["train"], one["train"])} for one in night["arrivals"]]
    after, verdict = replanned(night | {"arrivals": arrivals}, before)
    assert 1 <= len(changed(before, after)) <= 2
    assert verdict.moves == 28 + 26


@pytest.mark.slow
def test_a_road_is_closed(evening):
    night, before = evening
    road = next(road for road in sorted(before.roads.values()) if road.endswith(".2"))
    after, verdict = replanned(night, before, shut=frozenset({("track", road)}))
    assert road not in after.roads.values()
    assert len(changed(before, after)) <= 3
    assert verdict.moves == 28 + 26


@pytest.mark.slow
def test_a_train_does_not_come(evening):
    night, before = evening
    duties, types = decisions(before)["duties_before"], {train["id"]: train["type"] for train in night["trains"]}
    spare = next(train for train in types if train not in duties)
    lost = next(train for train in duties if types[train] == types[spare])
    after, verdict = replanned(night | {"arrivals": [one for one in night["arrivals"] if one["train"] != lost]}, before)
    assert len(changed(before, after)) <= 2
    assert verdict.moves == 27 + 26


@pytest.mark.slow
def test_a_full_depot_is_planned_again_round_a_closed_road():
    act = dead_ends(20, 3)
    night, _ = planted(act, 60, seed=2, named=0, types=6)
    first = planned(act, night, seconds=30)
    so_far = Interrupted(act, night, as_json(first), first.roads)
    night, situation = next(rest for name, *rest in so_far.mishaps() if name == "closed road")
    how = {field.name: getattr(situation, field.name) for field in fields(situation)}
    plan = as_json(planned(act, so_far.rest_of(night), seconds=2.5, **how))
    assert judge(act, night, {part: done + plan[part] for part, done in so_far.done.items()}).worst_s <= 60
