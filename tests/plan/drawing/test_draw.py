import json
from math import dist
from pathlib import Path
from random import Random

import pytest

from operations.plan.drawing import draw
from operations.plan.drawing.figures import GRID
from operations.plan.drawing.geometry import Spot, between
from operations.rules.act.findings import findings_of
from tests.layouts import Builder, big_yard, depot, double_ended, fan_depot, layout_of, random_act, shuffled
from tests.plan.drawing import shapes
from tests.plan.drawing.inspection import faults, joining_faults, kinds, label_faults, track_faults

SHARED = Path(__file__).parents[4] / "shared" / "stations"
SHARED_STATIONS = [path for path in sorted(SHARED.glob("*.json")) if "routes" not in path.name]
FLAT = {
    "ladders": depot(4, 6),
    "sheds": depot(3, 8, sheds=True),
    "fan": fan_depot(),
    "one ladder": depot(1, 40),
    "staircase": depot(1, 20, along="minus"),
    "trapezium": double_ended(8),
    "parallelogram": double_ended(8, parallel=True),
    "double line": shapes.double_line("left", "pocket", "right", "scissors", "right", "pocket", "pocket", "left"),
    "big yard": big_yard(70),
}


def clean(act):
    layout = layout_of(act)
    drawing = draw(layout)
    assert set(drawing.tracks) == set(layout.tracks)
    assert faults(layout, drawing) == []
    return drawing


def assert_flat(drawing):
    assert kinds(drawing, "turn") + kinds(drawing, "bridge") + kinds(drawing, "continued") == []


@pytest.mark.parametrize("name", FLAT)
def test_a_station_is_drawn_with_nothing_crossing_covered_or_doubling_back(name):
    assert_flat(clean(FLAT[name]))


@pytest.mark.parametrize("path", SHARED_STATIONS, ids=lambda path: path.stem)
def test_so_is_every_shared_station(path):
    assert_flat(clean(json.loads(path.read_text(encoding="utf-8"))))


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_so_is_a_random_station(seed):
    act = random_act(Random(seed), 2 + seed)
    assert [found for found in findings_of(layout_of(act)) if found.severity == "error"] == []
    assert_flat(clean(act))


@pytest.mark.parametrize("seed", range(28))
def test_legs_joined_at_random_are_still_drawn_truly(seed):
    clean(shapes.tangle(Random(seed), 1 + seed % 14))


@pytest.mark.parametrize(("shape", "turns"), [(shapes.balloon, 1), (shapes.wye, 1), (shapes.ring, 2)])
def test_a_loop_doubles_back_no_more_than_it_must(shape, turns):
    drawing = clean(shape())
    assert (len(kinds(drawing, "turn")), kinds(drawing, "bridge")) == (turns, [])


def test_a_crossing_that_is_no_diamond_is_a_gap_in_one_track():
    drawing = clean(shapes.flyover())
    assert len(kinds(drawing, "bridge")) == 1
    assert sorted(len(track.strokes) for track in drawing.tracks.values())[-2:] == [1, 2]


def test_a_hopeless_tangle_is_drawn_with_named_halves_for_what_does_not_fit():
    layout = layout_of(shapes.tangle(Random(1), 200))
    drawing = draw(layout)
    assert set(drawing.tracks) == set(layout.tracks)
    assert list(joining_faults(layout, drawing)) == []
    assert 2 * sum(len(track.continued) for track in drawing.tracks.values()) == len(kinds(drawing, "continued")) > 0


def test_scissors_are_an_x_between_two_straight_lines():
    drawing = clean(shapes.double_line("scissors"))
    diamond = drawing.nodes["crossing:X1"].at
    corners = [
        (node.at.x - diamond.x, node.at.y - diamond.y) for node in drawing.nodes.values() if node.kind == "point"
    ]
    reach = abs(corners[0][0])
    assert sorted(corners) == [(-reach, -reach), (-reach, reach), (reach, -reach), (reach, reach)]


def test_main_lines_run_straight_through():
    layout = layout_of(FLAT["double line"])
    lines = [track for name, track in draw(layout).tracks.items() if layout.tracks[name].kind == "main"]
    assert len({spot.y for track in lines for stroke in track.strokes for spot in stroke}) == 2


@pytest.mark.parametrize("act", [depot(4, 6), depot(1, 24), depot(2, 12, along="minus")])
def test_roads_run_down_the_page_in_order_and_end_in_one_column(act):
    drawing = draw(layout_of(act))
    buffers = [drawing.nodes[f"end:{road}:b"].at for road in range(1, 25)]
    assert [spot.y for spot in buffers] == sorted({spot.y for spot in buffers})
    assert {spot.x for spot in buffers} == {max(node.at.x for node in drawing.nodes.values())}


@pytest.mark.parametrize("act", [depot(4, 6), *(shapes.fan(Random(seed), 24) for seed in range(6))])
def test_a_depot_of_24_roads_fits_a_desk_screen_at_nearly_full_size(act):
    bounds = clean(act).bounds
    assert min(1000 / bounds.width, 650 / bounds.height) > 0.8


@pytest.mark.parametrize("seed", range(8))
def test_the_drawing_owes_nothing_to_the_order_of_the_act_or_of_a_tracks_ends(seed):
    def picture(act):
        drawing = draw(layout_of(act))
        lines = {
            name: {(round(x), round(y)) for s in track.strokes for x, y in s} for name, track in drawing.tracks.items()
        }
        return lines, drawing.signals, {key: node for key, node in drawing.nodes.items() if node.kind == "point"}

    act = random_act(Random(seed), 25)
    assert picture(shuffled(act, Random(seed + 1))) == picture(act)


@pytest.mark.parametrize("seed", range(6))
def test_a_number_stands_nearer_to_its_own_point_than_to_any_other(seed):
    points = [node for node in draw(layout_of(shapes.fan(Random(seed), 24))).nodes.values() if node.kind == "point"]
    for point in points:
        assert min(points, key=lambda other: dist(other.at, point.label.centre)) is point


def test_separate_parts_stand_clear_of_each_other():
    yard = Builder()
    for roads in (2, 5, 3, 2, 2):
        toe, ends = yard.ladder(roads)
        for end in (toe, *ends):
            yard.road(end, "buffer")
    yard.road("buffer", "buffer")
    yard.road(*[yard.joint()] * 2)
    clean(yard.act())


def test_the_longest_names_cover_nothing():
    act = json.dumps(random_act(Random(5), 12) | {"keys": []})
    act = json.loads(act.replace("point:", "point:" + "Ш" * 30))
    for element in (*act["points"], *act["tracks"], *act["signals"]):
        element["id"] = "Ш" * 30 + element["id"][-2:] if "control" in element else "Ш" * 28 + element["id"]
    for signal in act["signals"]:
        signal["track"] = "Ш" * 28 + signal["track"]
    clean(act)


def test_a_draft_shows_its_loose_ends():
    yard = Builder()
    toe, plus, _ = yard.point()
    yard.crossing()
    yard.road(toe, "joint:alone")
    yard.road(plus, "point:missing:toe")
    yard.road(plus, "buffer")
    yard.signal({"id": "no such track"}, "a")
    drawing = draw(layout_of(yard.act()))
    ends = [
        "end:1:b",
        "end:2:b",
        "end:3:a",
        "point:1:minus",
        *(f"crossing:X1:{leg}" for leg in ("a1", "a2", "b1", "b2")),
    ]
    assert sorted(kinds(drawing, "loose")) == sorted(ends)
    assert [*track_faults(drawing), *label_faults(drawing)] == []


@pytest.mark.parametrize("seed", range(20))
def test_a_damaged_draft_is_drawn_whole(seed):
    chance = Random(seed)
    act = random_act(chance, 12)
    ends = [track[end] for track in act["tracks"] for end in "ab"]
    for track in chance.sample(act["tracks"], 6):
        track[chance.choice("ab")] = chance.choice(ends)
    del act["tracks"][:3], act["points"][0]
    layout = layout_of(act)
    drawing = draw(layout)
    assert (set(drawing.tracks), len(kinds(drawing, "point"))) == (set(layout.tracks), len(layout.points))
    assert [*track_faults(drawing), *label_faults(drawing)] == []


def test_an_act_with_no_tracks_is_an_empty_page():
    drawing = draw(layout_of(Builder().act()))
    assert (drawing.nodes, drawing.bounds.width > 0) == ({}, True)


def test_a_nudge_moves_one_node_and_its_tracks_follow():
    layout = layout_of(shapes.double_line("left", "right"))
    plain, nudged = draw(layout), draw(layout, {"point:1": (2, -1), "point:gone": (5, 5)})
    x, y = plain.nodes["point:1"].at
    moved = {key: node.at for key, node in nudged.nodes.items() if node.at != plain.nodes[key].at}
    assert moved == {"point:1": Spot(x + 2 * GRID, y - GRID)}
    assert faults(layout, nudged) == []


@pytest.mark.parametrize("seed", range(10))
def test_no_nudge_loses_a_track(seed):
    chance = Random(seed)
    layout = layout_of(random_act(chance, 10))
    offsets = {key: (chance.randint(-6, 6), chance.randint(-6, 6)) for key in draw(layout).nodes}
    assert set(draw(layout, offsets).tracks) == set(layout.tracks)


def test_the_inspection_notices_a_false_crossing():
    layout = layout_of(depot(1, 3))
    assert any("touches" in fault for fault in track_faults(draw(layout, {"end:1:b": (0, 7)})))


def test_a_lone_siding_is_tucked_under_the_fan_and_takes_no_row_of_its_own():
    drawing = clean(fan_depot())
    rows = {name: track.run[0].y for name, track in drawing.tracks.items()}
    assert rows["1"] < rows["W"] < rows["OUT"] < rows["20"]


def test_a_nudge_on_a_tucked_plan_still_moves_one_node_by_its_steps():
    layout = layout_of(fan_depot())
    plain, nudged = draw(layout), draw(layout, {"end:N:a": (-3, 0)})
    x, y = plain.nodes["end:N:a"].at
    moved = {key: node.at for key, node in nudged.nodes.items() if node.at != plain.nodes[key].at}
    assert moved == {"end:N:a": Spot(x - 3 * GRID, y)}


def test_a_siding_that_a_chief_has_drawn_out_keeps_its_own_row():
    layout = layout_of(fan_depot())
    drawing = draw(layout, {"end:W:b": (30, 0)})
    assert faults(layout, drawing) == []
    assert drawing.tracks["W"].run[0].y > drawing.tracks["20"].run[0].y


def test_depot_tracks_side_by_side_share_a_shed_and_no_other_road_is_in_it():
    act = fan_depot()
    next(track for track in act["tracks"] if track["id"] == "D8")["kind"] = "park"
    drawing = clean(act)
    indoors = [
        {name for name, track in drawing.tracks.items() if not shed.floor.distance(between(*track.run))}
        for shed in drawing.sheds
    ]
    assert sorted(indoors, key=len) == [{"W"}, {f"D{n}" for n in range(1, 8)}, {f"D{n}" for n in range(9, 21)}]
