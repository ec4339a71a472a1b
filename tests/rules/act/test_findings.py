import pytest

from operations.rules.act.findings import findings_of
from operations.rules.errors import Malformed
from tests.shift import layout_from
from tests.stations import depot, edited, scissors, track


def found(content, severity="error"):
    return {(f.rule, f.element) for f in findings_of(layout_from(content)) if f.severity == severity}


@pytest.mark.parametrize("content", [depot(), scissors()])
def test_a_sound_act_has_no_findings(content):
    assert findings_of(layout_from(content)) == []


def test_references_are_found_by_meaning():
    content = edited(edited(depot(), "tracks", "9", a="point:08:toe"), "points", "5", key="k5", post="сп")
    assert findings_of(layout_from(content)) == []


@pytest.mark.parametrize(
    ("content", "rule", "element"),
    [
        (edited(depot(), "signals", "М4", id="m02"), "duplicate-id", "m02"),
        (edited(depot(), "tracks", "9", a="buffer"), "loose-end", "8"),
        (depot(tracks=[*depot()["tracks"], track("10", "point:8:toe", "buffer")]), "loose-end", "8"),
        (edited(depot(), "tracks", "11", a="buffer"), "loose-end", "2"),
        (edited(scissors(), "tracks", "Х-13", a="buffer"), "loose-end", "Х"),
        (edited(depot(), "tracks", "9", b="point:99:toe"), "unknown-reference", "9"),
        (edited(depot(), "tracks", "9", b="crossing:Y:a1"), "unknown-reference", "9"),
        (edited(depot(), "signals", "Ч", track="99"), "unknown-reference", "Ч"),
        (edited(depot(), "points", "3", post="nowhere"), "unknown-reference", "3"),
        (edited(depot(), "points", "3", paired_with="99"), "unknown-reference", "3"),
        (depot(shunting_post="nowhere"), "unknown-reference", None),
        (edited(depot(), "tracks", "Т", kind="safety"), "normal-position", "1"),
        (edited(scissors(), "points", "11", normal="minus"), "normal-position", "11"),
        (edited(scissors(), "points", "11", normal=None), "normal-position", "11"),
        (edited(depot(), "points", "3", normal=None), "normal-position", "3"),
        (edited(depot(), "points", "5", key=None), "key-missing", "5"),
        (depot(keys=[]), "key-missing", "5"),
        (edited(depot(), "keys", "К5", kept_at=" "), "key-missing", "К5"),
        (edited(depot(), "points", "8", operators=[]), "operator-missing", "8"),
        (edited(depot(), "points", "1", post=None, operators=["driver"]), "operator-missing", "1"),
        (depot(shunting_post="СП"), "director-post", "СП"),
        (depot(raised_speed={"order": "7", "straight_kmh": 61, "diverging_kmh": 40}), "speed-too-high", None),
        (depot(raised_speed={"order": "7", "straight_kmh": 60, "diverging_kmh": 41}), "speed-too-high", None),
        (depot(raised_speed={"straight_kmh": 60, "diverging_kmh": 40}), "speed-too-high", None),
        (edited(depot(), "tracks", "9", kind="test"), "speed-too-high", "9"),
    ],
)
def test_each_fault_is_one_error(content, rule, element):
    assert found(content) == {(rule, element)}


def test_a_safety_siding_comes_before_the_main_line():
    content = edited(scissors(), "tracks", "11-Х", kind="safety")
    assert found(content) == {("normal-position", "11")}
    assert found(edited(content, "points", "11", normal="minus")) == set()


@pytest.mark.parametrize(
    ("content", "rule", "element"),
    [
        (depot(tracks=[*depot()["tracks"], track("island", "buffer", "buffer")]), "unreached", "island"),
        (edited(depot(), "signals", "М2", guard_exit=True), "unknown-field", "М2"),
        (edited(depot(), "points", "3", paired_with="7"), "pair-mismatch", "3"),
        (edited(depot(), "points", "3", key="К5"), "key-unused", "3"),
    ],
)
def test_what_only_looks_wrong_is_a_warning(content, rule, element):
    assert (found(content), found(content, "warning")) == (set(), {(rule, element)})


def test_a_file_of_the_wrong_form_names_every_bad_field():
    content = edited(depot(als="yes"), "tracks", "П", id="a:b", length_m=0, a="point:1", kind="siding")
    with pytest.raises(Malformed) as caught:
        layout_from(content)
    assert set(caught.value.fields) == {"als", "tracks.1.id", "tracks.1.length_m", "tracks.1.a", "tracks.1.kind"}
    assert caught.value.fields["tracks.1.id"].say("ru") == "В названии не должно быть двоеточия."
