"""An edit must not move, mirror or reorder what it does not touch."""

import json
from copy import deepcopy
from random import Random

import pytest

from operations.editor.editing import builders, elements
from operations.plan.drawing import draw
from operations.plan.drawing.places import Place
from operations.plan.svg import drawing_of
from operations.rules.act import MIRRORS
from tests.layouts import Builder, big_yard, depot, double_ended, fan_depot, layout_of, random_act
from tests.plan.drawing import edits, shapes
from tests.plan.drawing.edits import Edit, random_edit, saved, upsets
from tests.plan.drawing.inspection import faults, kinds, label_faults, track_faults
from tests.plan.drawing.test_draw import SHARED_STATIONS

# A track between any two ends at all may have to go round something, and push it aside.
ANYWHERE = (edits.crossover, edits.scissors)
LOCAL = [kind for kind in edits.KINDS if kind not in ANYWHERE]


def drawn(content):
    """As another process would: from the stored text, with nothing remembered."""
    return draw(layout_of(json.loads(json.dumps(content))))


def run(content, chance, count, kinds=LOCAL, save=saved):
    """For each of so many edits in a row, what it upset."""
    old = drawn(content)
    for _ in range(count):
        edit = random_edit(content, chance, kinds)
        stored = save(content, edit.content)
        new = drawn(stored)
        assert [*track_faults(new), *label_faults(new)] == []
        yield [f"{edit.kind}: {upset}" for upset in upsets(content, old, edit, new)]
        content, old = stored, new


def random_run(seed, **how):
    chance = Random(seed)
    content = random_act(chance, 3 + seed % 10) | {"mirrored": chance.choice(["no", *MIRRORS])}
    return list(run(content, chance, 4, **how))


@pytest.mark.parametrize("seed", range(30))
def test_random_edits_of_a_random_station_keep_all_order(seed):
    assert random_run(seed) == [[]] * 4


def test_the_same_edits_upset_a_plan_that_is_drawn_afresh():
    found = [upset for seed in range(10) for one in random_run(seed, save=lambda _, content: content) for upset in one]
    assert {"mirrored", "right", "below"} == {upset.split()[-1] for upset in found}


@pytest.mark.parametrize("seed", range(10))
def test_a_crossover_between_any_two_tracks_mirrors_nothing_and_keeps_the_rows(seed):
    (found,) = run(random_act(chance := Random(seed), 4 + seed), chance, 1, ANYWHERE)
    assert [upset for upset in found if not upset.endswith("left and right")] == []


@pytest.mark.parametrize("shape", [shapes.balloon, shapes.wye, shapes.ring, shapes.flyover, fan_depot, double_ended])
def test_loops_bridges_and_tucked_sidings_stay_too(shape):
    kinds = [kind for kind in LOCAL if kind is not edits.remove_track]
    assert list(run(shape(), Random(1), 4, kinds)) == [[]] * 4


@pytest.mark.parametrize("path", SHARED_STATIONS, ids=lambda path: path.stem)
def test_so_does_every_shared_station(path):
    assert list(run(json.loads(path.read_text(encoding="utf-8")), Random(0), 2)) == [[]] * 2


def test_an_edit_that_needs_no_arrangement_is_stored_as_it_was_sent():
    before, after = depot(2, 3), depot(2, 3)
    after["tracks"][-1]["length_m"] += 5
    after["points"].reverse()
    assert saved(before, after) == after
    assert saved(before | {"mirrored": "both"}, other := shapes.double_line("left", "pocket")) == other


def test_a_file_in_which_everything_is_renamed_is_drawn_as_before():
    before, after = depot(1, 5), depot(1, 5)
    edit = Edit("renumbering", after)
    for road, name in zip("12345", "ZYWVU", strict=True):
        elements.rename(after, "tracks", next(track for track in after["tracks"] if track["id"] == road), name)
        edit.renamed[f"track:{road}"] = f"track:{name}"
    assert list(upsets(before, drawn(before), edit, drawn(after)))
    assert list(upsets(before, drawn(before), edit, drawn(saved(before, after)))) == []


def test_separate_parts_keep_their_order_when_the_lesser_grows():
    yard = Builder()
    for roads in (3, 2):
        toe, ends = yard.ladder(roads)
        for end in (toe, *ends):
            yard.road(end, "buffer")
    before, after = yard.act(), json.loads(json.dumps(yard.act()))
    builders.fan(after, builders.Wishes(at="7:b", count=4))

    def first_leads(content):
        one, other = (drawn(content).nodes[key].at for key in ("point:1", "point:3"))
        return one.y < other.y

    assert (first_leads(before), first_leads(after), first_leads(saved(before, after))) == (True, False, True)


@pytest.mark.parametrize("seed", range(4))
def test_a_yard_that_is_joined_up_track_by_track_ends_up_flat(seed):
    whole = double_ended(5)
    content = whole | {"tracks": [track | {"a": "buffer", "b": "buffer"} for track in whole["tracks"]]}
    for at in Random(seed).sample(range(len(whole["tracks"])), len(whole["tracks"])):
        tracks = [*content["tracks"][:at], whole["tracks"][at], *content["tracks"][at + 1 :]]
        content = saved(content, content | {"tracks": tracks})
    drawing = drawn(content)
    assert kinds(drawing, "turn") + kinds(drawing, "bridge") + faults(layout_of(content), drawing) == []


@pytest.mark.parametrize("way", ["left_right", "top_bottom", "both"])
@pytest.mark.parametrize("act", [fan_depot(), depot(2, 5), shapes.wye(), shapes.flyover(), random_act(Random(3), 15)])
def test_a_mirrored_plan_has_every_order_reversed_and_its_signals_on_the_right(act, way):
    plain, mirrored = drawn(act), drawn(act | {"mirrored": way})
    assert faults(layout_of(act), mirrored) == []
    for axis, sign in enumerate(MIRRORS[way]):
        pairs = sorted((node.at[axis], sign * mirrored.nodes[key].at[axis]) for key, node in plain.nodes.items())
        assert all(now < later for was, now in pairs for then, later in pairs if was < then)


def test_a_nudge_goes_the_way_it_is_asked_on_a_mirrored_plan_and_is_mirrored_with_it():
    def moved(content):
        layout = layout_of(content)
        (x, y), (nudged_x, nudged_y) = (draw(layout, by).nodes["point:1"].at for by in ({}, layout.act.drawing))
        return nudged_x - x, nudged_y - y

    content = depot(1, 3) | {"mirrored": "left_right"}
    elements.nudge(content, "point:1", 2, -1)
    assert moved(content) == (20, -10)
    elements.mirror(content, "top_bottom")
    assert (content["mirrored"], moved(content)) == ("both", (20, 10))


@pytest.mark.parametrize("seed", range(20))
def test_whatever_the_arrangement_says_the_plan_is_true(seed):
    chance = Random(seed)
    act = shapes.tangle(chance, 4) if seed % 2 else random_act(chance, 8)
    places = drawn(act).places
    for key in chance.sample(sorted(places), len(places) // 2):
        junk = [chance.choice([value, value, None, chance.randint(-3, 3), 10**8]) for value in places[key]]
        places[key] = Place(*junk)
    act["arrangement"] = {key: str(place) for key, place in places.items()}
    assert faults(layout_of(act), drawn(act)) == []


def test_a_large_yard_which_takes_the_quick_way_keeps_its_order_too():
    content = big_yard(460) | {"signals": []}
    edit = Edit("", deepcopy(content), touched={"point:1"})
    elements.swap_legs(edit.content, edit.content["points"][0])
    builders.siding(edit.content, builders.Wishes(at="200:a", trailing=True))
    assert list(upsets(content, drawing_of(layout_of(content)), edit, drawn(saved(content, edit.content)))) == []
