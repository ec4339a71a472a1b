from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from operations.planner import Plan
from operations.rules.duty import posts
from operations.rules.errors import Malformed, Refused
from operations.rules.routes.generate import route_table
from operations.rules.station import requests
from operations.shift import services
from tests import layouts, stations
from tests.planning import cost_of, follow, least_cost, plan
from tests.route_layouts import crossover_ladder
from tests.shift import Shift, refused
from tests.stations import train


def stops(planned):
    return [path.tracks[-1] for path in planned.paths]


def test_a_train_reverses_in_the_neck_and_not_at_the_exit_signal(shift):
    shift.place({"П": [], "4": [train()]})
    before = shift.state
    planned = plan(shift, "11", for_service=True)
    assert stops(planned) == ["Т", "11"]
    assert [step.body["kind"] for step in planned.steps] == ["points", "throw", "shunt", "points", "shunt"]
    assert [step.body.get("for_service") for step in planned.steps if step.path] == [None, True]
    assert shift.state == before
    follow(shift, planned)
    assert shift.standing("11") == ["0101"]


def test_a_train_reverses_at_the_exit_signal_only_as_a_last_resort_and_with_grounds():
    shift = Shift(stations.depot(exit_procedure="With the dispatcher's leave."))
    shift.place({"4": [train()], "Т": [train("0202", 150)]})
    with refused("track-too-short") as caught:
        plan(shift, "11")
    assert [violation.element for violation in caught.value.violations] == ["Т"]
    planned = plan(shift, "11", exception="The neck is full")
    assert stops(planned) == ["П", "11"]
    follow(shift, planned)


def test_a_destination_at_the_exit_signal_needs_grounds(shift):
    shift.place({"П": [], "4": [train()]})
    with refused("exit-not-allowed"):
        plan(shift, "П")
    follow(shift, plan(shift, "П", for_service=True))


def test_a_train_behind_another_goes_round_by_the_far_end(shift):
    shift.place({"П": [], "4": [train("0202"), train()]})
    planned = plan(shift, "Т")
    assert stops(planned) == ["9", "Т"]
    assert planned.paths[1].tracks[1] == "3"
    follow(shift, planned)


def test_points_under_the_trains_own_tail_are_not_moved(shift):
    shift.place({"П": [], "3-7": [train(length_m=20)]})
    shift.lay({"3": "minus"})
    planned = plan(shift, "4")
    assert stops(planned) == ["9", "4"]
    assert planned.paths[0].tracks[1] != "4"
    follow(shift, planned)


def test_shoes_are_lifted_first(shift):
    shift.carry_out(shift.shoes("lay", "0101", "П", ["Б1", "Б2"]))
    planned = plan(shift, "2А")
    assert [step.body["kind"] for step in planned.steps] == ["shoes", "shunt"]
    follow(shift, planned)
    assert not shift.state.shoes


def test_a_key_a_vacant_post_and_a_missing_driver_are_stated_as_needs(shift):
    assert [(need.rule, need.element) for need in plan(shift, "1").steps[0].needs] == [("key-not-issued", "К5")]
    shift.do("pointsman", posts.leave_post, requests.PostRequest(post="СП"))
    del shift.staff["driver"], shift.staff["driver2"]
    points, move = plan(shift, "1").steps
    assert (points.body["to"], move.body["to"]) == (None, None)
    assert [need.element for need in points.needs] == ["СП", "К5"]
    assert [need.rule for need in move.needs] == ["recipient-busy"]


def test_a_point_worked_by_crank_handle_is_ordered_and_not_thrown(shift):
    shift.place({"П": [], "Т": [train()]})
    shift.run("dispatcher", services.start_hand_working, point="1", worker="engineer", reason="motor", handle="КР")
    planned = plan(shift, "2А")
    assert (planned.steps[0].body["kind"], planned.steps[0].body["to"]) == ("points", "engineer")
    follow(shift, planned)


def test_a_closed_track_is_gone_round_or_named(shift):
    shift.close(track="3")
    assert "4" in plan(shift, "9").paths[0].tracks
    with refused("site-protected"):
        plan(shift, "3")


def test_there_is_no_path_only_where_the_layout_has_none():
    content = stations.depot()
    shift = Shift(content | {"tracks": [*content["tracks"], stations.track("Х", "buffer", "buffer")]})
    shift.place({"П": [train()]})
    for track in ("Х", "1-3"):
        with refused("no-path"):
            plan(shift, track)
    with refused("stock-not-there"):
        plan(shift, "1", stock="0909")
    with refused("not-operator"):
        plan(shift, "2А", driver="chief")
    with pytest.raises(Malformed):
        plan(shift, "99")
    assert plan(shift, "п").steps == ()


def two_roads():
    """
    --- S ---(4)--- T ---]
               '-.
    --- W A> (1)-(3)- B> -(2)--- E ---]     Only the way over 3 needs 4 as a flank point.
               '---- 2 ----'
    """
    tracks = [
        stations.track("W", "boundary", "point:1:toe"),
        stations.link("1", "point:1:plus", "point:3:plus"),
        stations.link("3-2", "point:3:toe", "point:2:plus"),
        stations.link("2", "point:1:minus", "point:2:minus"),
        stations.track("E", "point:2:toe", "buffer"),
        stations.link("3-4", "point:3:minus", "point:4:minus"),
        stations.track("S", "buffer", "point:4:toe"),
        stations.track("T", "point:4:plus", "buffer"),
    ]
    signals = [{"id": name, "track": on, "end": "b", "kind": "shunting"} for name, on in (("A", "W"), ("B", "3-2"))]
    shift = Shift(stations.act(tracks, [stations.central(name) for name in "1234"], signals=signals))
    shift.place({"W": [train()]})
    return shift, route_table(shift.layout).routes.values()


def test_a_route_struck_out_of_the_table_is_gone_round_or_named():
    shift, routes = two_roads()
    shift.adopt(route for route in routes if route.from_signal != "A")
    with refused("no-route"):
        plan(shift, "E")
    shift.adopt(route for route in routes if route.id != "A-B")
    planned = plan(shift, "E")
    assert [path.tracks for path in planned.paths] == [("W", "2", "E")]
    follow(shift, planned)


@pytest.mark.parametrize("lie", ["plus", "minus"])
def test_a_route_whose_flank_point_is_out_of_use_is_gone_round(lie):
    shift, routes = two_roads()
    shift.adopt(routes)
    shift.lay({"4": lie})
    defect = {"element_kind": "point", "element": "4", "service": "track", "text": "blade broken", "out_of_use": True}
    shift.run("dispatcher", services.report_defect, **defect)
    planned = plan(shift, "E")
    assert [path.tracks for path in planned.paths] == [("W", "2", "E")]
    follow(shift, planned)


def test_the_one_route_that_a_table_keeps_is_found_among_many_struck_out():
    shift = Shift(stations.equipped(crossover_ladder(10)))
    shift.lay(dict.fromkeys(shift.layout.points, "minus"))
    shift.place({"1": [train()]})
    main = [route for route in route_table(shift.layout).routes.values() if not route.variant]
    shift.adopt(main)
    planned = plan(shift, "3")
    assert planned.paths[0].tracks in [route.path.tracks for route in main]
    follow(shift, planned)


def troubled_shift(chance, size):
    content = stations.equipped(layouts.random_act(chance, size))
    for signal in content["signals"]:
        signal["guards_exit"] = chance.random() < 0.05
    shift = Shift(content)
    shift.lay({point: chance.choice(["plus", "minus"]) for point in shift.layout.points})
    tracks, points = list(shift.layout.tracks), list(shift.layout.points)
    shift.observe(points={chance.choice(points): {"position": chance.choice(["unknown", "plus"])}})
    roads, rows = [name for name in tracks if not shift.layout.tracks[name].link], {}
    for number in range(1, 3 + size // 6):
        track = chance.choice(roads if chance.random() < 0.85 else tracks)
        rows.setdefault(track, []).append(train(f"010{number}", chance.choice([20, 20, 39, 39, 78, 97])))
    shift.place({track: chance.sample(row, len(row)) for track, row in rows.items()})

    def defect():
        kind = chance.choice(["track", "point", "signal"] if content["signals"] else ["track", "point"])
        element = chance.choice(content[kind + "s"])["id"]
        shift.run(
            "dispatcher",
            services.report_defect,
            element_kind=kind,
            element=element,
            text="x",
            service="track",
            out_of_use=True,
        )

    def another_move():
        steps = plan(shift, chance.choice(roads), "0102").steps
        if move := next((step for step in steps if step.path), None):
            follow(shift, Plan(steps[: steps.index(move)]))
            shift.order(move.body)

    troubles = [
        defect,
        lambda: shift.close(track=chance.choice(tracks)),
        lambda: shift.close(point=chance.choice(points)),
        lambda: shift.points({chance.choice(points): "minus"}),
        lambda: shift.shoes("lay", "0102", shift.state.locate("0102")[0], ["Б2"]),
        another_move,
    ]
    for trouble in chance.sample(troubles, chance.randrange(3)):
        with suppress(Refused):
            trouble()
    return shift, roads


@pytest.mark.parametrize("with_table", [False, True])
def test_every_plan_runs_through_the_real_rules_with_no_refusal(with_table):
    moves = Counter()
    for seed in range(40):
        chance = Random(seed)
        shift, roads = troubled_shift(chance, chance.randrange(4, 20))
        if with_table:
            shift.adopt(route for route in route_table(shift.layout).routes.values() if chance.random() < 0.8)
        with suppress(Refused):
            shift.carry_out(shift.shoes("lay", "0101", shift.state.locate("0101")[0], ["Б1"]))
        for road in chance.sample(roads, min(4, len(roads))):
            try:
                planned = plan(shift, road, for_service=chance.random() < 0.3)
            except Refused:
                moves["blocked"] += 1
                continue
            follow(shift, planned)
            assert "0101" in shift.standing(road), seed
            moves[len(planned.paths)] += 1
    assert all(moves[kind] for kind in (1, 2, 3, "blocked")), moves


def test_a_plan_is_as_short_as_trying_everything_finds_and_is_refused_only_where_that_finds_none():
    moves = Counter()
    for seed in range(70):
        chance = Random(seed)
        shift, roads = troubled_shift(chance, chance.randrange(3, 8))
        for road in chance.sample(roads, min(3, len(roads))):
            try:
                cost = cost_of(shift.layout, plan(shift, road))
            except Refused:
                cost = None
            assert cost == least_cost(shift, "0101", road), (seed, road)
            moves[cost and cost[0]] += 1
    assert all(moves[kind] for kind in (1, 2, 3, None)), moves
