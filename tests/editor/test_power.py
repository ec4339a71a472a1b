import pytest

from operations.editor.editing import builders, elements
from operations.editor.editing.builders import Wishes
from operations.editor.editing.content import find
from operations.rules.act.findings import findings_of
from tests.shift import layout_from
from tests.stations import electrified


def test_a_track_given_to_a_section_leaves_the_one_that_it_was_in():
    content = electrified()
    elements.add(content, "power_sections", {"id": "Н", "tracks": ["04", "Т"], "operators": ["depot_officer"]})
    elements.change(content, "power_sections", find(content, "power_sections", "П"), {"tracks": ["3", "9", "Т"]})
    layout = layout_from(content)
    assert [layout.fed_by[track] for track in ("4", "Т", "3", "1")] == ["Н", "П", "П", "Г"]
    assert findings_of(layout) == findings_of(layout_from(electrified()))


@pytest.mark.parametrize("build", [builders.siding, builders.fan, builders.crossover, builders.scissors])
@pytest.mark.parametrize(("track", "feeds"), [("9", ("П", False)), ("11", (None, True))])
def test_new_track_is_fed_like_the_one_that_it_is_built_from(build, track, feeds):
    content = electrified()
    old = layout_from(content).tracks
    build(content, Wishes(f"{track}:b", "Т:a", post="ЭЦ"))
    layout = layout_from(content)
    found = {(layout.fed_by.get(one.id), one.cable) for one in layout.tracks.values() if one.id not in old}
    assert found == ({feeds} if build in (builders.siding, builders.fan) else {feeds, ("Г", False)})


def test_sections_and_cables_follow_a_split_a_new_name_and_a_deletion():
    content = electrified()
    for track in "4", "11":
        builders.split(content, find(content, "tracks", track), 50, f"{track}Б")
    elements.rename(content, "tracks", find(content, "tracks", "3"), "3Н")
    elements.delete(content, "tracks", find(content, "tracks", "9"))
    assert find(content, "power_sections", "П")["tracks"] == ["3Н", "4", "4Б"]
    assert find(content, "tracks", "11Б")["cable"] is True
