import copy
import random

import pytest

from operations.acts.merging import merge
from operations.editor.editing import builders, elements
from operations.editor.editing.builders import Wishes
from operations.editor.editing.content import find
from operations.rules.act import Act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.act.parts import empty_act
from operations.rules.errors import Malformed
from operations.rules.station.paths import candidate_paths
from operations.rules.station.state import State
from tests import stations


def errors(content):
    return [f.message.say("en") for f in findings_of(Layout(Act.model_validate(content))) if f.severity == "error"]


def reaches(content, origin, destination):
    return bool(candidate_paths(Layout(Act.model_validate(content)), State(), origin, destination))


def two_lines():
    content = empty_act("Test", "en")
    for name in ("I", "II"):
        builders.first_track(content, Wishes(roads=name, kind="main"))
    return content


@pytest.mark.parametrize("seed", range(8))
def test_any_run_of_builders_leaves_a_sound_act(seed):
    chance, content = random.Random(seed), stations.depot()
    for _ in range(8):
        one, other = chance.sample(content["tracks"], 2)
        build = chance.choice([builders.siding, builders.crossover, builders.scissors, builders.fan])
        at = f"{one['id']}:{chance.choice('ab')}"
        if build is builders.fan:
            at = next(f"{t['id']}:{end}" for t in content["tracks"] for end in "ab" if t[end] == "buffer")
        control = chance.choice(["hand", "central"])
        build(content, Wishes(at, f"{other['id']}:b", chance.random() < 0.5, control=control, post="ЭЦ"))
        assert errors(content) == []


@pytest.mark.parametrize(("build", "both_ways"), [(builders.crossover, False), (builders.scissors, True)])
def test_a_crossover_leads_from_the_first_line_and_a_scissors_from_both(build, both_ways):
    content = two_lines()
    build(content, Wishes("I:b", "II:b", post="1"))
    assert errors(content) == []
    assert reaches(content, "I", "II.2")
    assert reaches(content, "II", "I.2") is both_ways
    assert find(content, "points", "1")["paired_with"] == ("4" if both_ways else "2")


def test_a_safety_siding_is_where_its_point_normally_lies():
    content = two_lines()
    builders.siding(content, Wishes("I:b", kind="safety", post="1"))
    assert content["points"][0]["normal"] == "minus"


def test_signals_stay_where_they_stood_when_a_track_is_split_or_lengthened():
    content = stations.depot()
    builders.split(content, find(content, "tracks", "П"), 100.1, "П2")
    assert [(s["track"], s["end"]) for s in content["signals"][:2]] == [("П", "a"), ("П2", "b")]
    assert find(content, "tracks", "П2")["length_m"] == 119.9
    content["signals"].append({"id": "Г", "track": "В", "end": "a", "kind": "exit"})
    builders.siding(content, Wishes("В:a", post="ЭЦ"))
    assert find(content, "tracks", content["signals"][-1]["track"])["a"] == "boundary"
    assert errors(content) == []


def test_every_reference_follows_a_new_name():
    content = stations.scissors(
        drawing={"point:11": [1, 2], "end:1г:a": [3, 0]},
        guesses=[{"about": "point", "element": "11", "what": "plus"}],
        shunting_limits=[{"id": "1", "limits": "All", "tracks": ["1Г", "2Г"]}],
    )
    for part, old in ("points", "11"), ("tracks", "1Г"), ("posts", "ЭЦ"), ("crossings", "Х"):
        elements.rename(content, part, find(content, part, old), "99")
    assert errors(content) == []
    assert content["drawing"] == {"point:99": [1, 2], "end:99:a": [3, 0]}
    assert content["guesses"][0]["element"] == "99"


def test_deleting_a_point_leaves_its_straight_road():
    content = stations.depot()
    elements.delete(content, "points", find(content, "points", "7"))
    assert errors(content) == []
    assert reaches(content, "П", "3")
    assert find(content, "tracks", "4")["a"] == "buffer"


def test_a_post_that_works_points_is_not_deleted():
    content = stations.depot()
    with pytest.raises(Malformed, match="Point 3"):
        elements.delete(content, "posts", find(content, "posts", "СП"))


def test_a_merge_keeps_both_sides_and_names_each_conflict():
    base = stations.depot()
    mine, theirs = copy.deepcopy(base), copy.deepcopy(base)
    find(mine, "tracks", "9").update(length_m=90, max_kmh=10)
    find(theirs, "tracks", "9").update(length_m=80, kind="depot")
    del theirs["signals"][0]
    merged, conflicts = merge(base, mine, theirs, {"tracks:9:length_m": "mine"})
    assert [(c.key, c.mine, c.theirs) for c in conflicts] == [("tracks:9:length_m", 90, 80)]
    assert [find(merged, "tracks", "9")[field] for field in ("length_m", "max_kmh", "kind")] == [90, 10, "depot"]
    assert merged["signals"] == theirs["signals"]


def test_swapping_the_legs_settles_the_guess_about_them():
    content = stations.depot(guesses=[{"about": "point", "element": name, "what": "minus-left"} for name in "57"])
    elements.swap_legs(content, find(content, "points", "5"))
    assert [find(content, "tracks", name)["a"] for name in ("1", "2А")] == ["point:5:plus", "point:5:minus"]
    assert [guess["element"] for guess in content["guesses"]] == ["7"]
