from random import Random

import pytest

from operations.rules.act.findings import findings_of
from operations.rules.act.signal_placing import misplacings
from operations.rules.words import SIGNAL_KIND_NAMES
from tests.layouts import layout_of, random_act
from tests.mainline import ring, signal, through_station
from tests.stations import central, edited, track


def warned(content):
    found = findings_of(layout_of(content))
    assert all(finding.severity == "warning" for finding in found)
    return {(finding.rule, finding.element): finding.message.say("en") for finding in found}


def test_a_well_signalled_station_has_no_warning():
    assert warned(through_station(braking_distance_m=850)) == {}


@pytest.mark.parametrize("name", ["Н", "НМ"])
def test_entry_and_route_signals_need_calling_on_by_6_1(name):
    found = warned(edited(through_station(), "signals", name, calling_on=False))
    assert list(found) == [("calling-on-missing", name)]
    assert "RU-55, 6.1" in found["calling-on-missing", name]


@pytest.mark.parametrize(
    ("block", "name", "misplaced"),
    [
        ("three_aspect", "Н1", False),
        (None, "Н1", False),
        ("semi_automatic", "Н1", True),
        ("cab_only", "Н1", True),
        ("three_aspect", "1", True),
    ],
)
def test_calling_on_leads_onto_the_line_only_from_an_exit_signal_under_automatic_block_by_6_2(block, name, misplaced):
    found = warned(edited(through_station(block=block), "signals", name, calling_on=True))
    assert list(found) == [("calling-on-misplaced", name)] * misplaced


@pytest.mark.parametrize("book", [None, "kz"])
def test_ru_55_is_for_the_russian_book_alone(book):
    content = through_station(rulebook=book, braking_distance_m=5000)
    assert warned(edited(content, "signals", "Н", calling_on=False)) == {}


def test_a_metro_signal_is_not_judged():
    assert warned(edited(through_station(), "signals", "Н", calling_on=False, mainline=False)) == {}


def test_two_diverging_ways_out_need_a_route_indicator_by_5_2():
    content = edited(through_station(), "tracks", "out", b="point:9:toe")
    content["signals"] = [one for one in content["signals"] if one["id"] != "2"]
    content["tracks"] = [one for one in content["tracks"] if one["id"] != "far"] + [
        track("east", "point:9:plus", "boundary"),
        track("south", "point:9:minus", "boundary"),
    ]
    content["points"].append(central("9"))
    found = warned(content)
    # From the main track, two yellows alone mean the branch.
    assert list(found) == [("route-indicator-missing", "Н3")]
    assert "(south, east)" in found["route-indicator-missing", "Н3"]
    assert warned(edited(content, "signals", "Н3", route_indicator=True)) == {}


def test_a_hump_signal_and_its_repeater_need_a_route_indicator_by_5_2():
    content = edited(through_station(), "signals", "1", kind="repeater")
    assert warned(content) == {}
    found = warned(edited(content, "signals", "Н", kind="hump", calling_on=False))
    assert list(found) == [("route-indicator-missing", "1"), ("route-indicator-missing", "Н")]


def test_signals_closer_than_the_braking_distance_are_measured_along_the_straight():
    content = through_station(braking_distance_m=851)
    content["signals"].append({"id": "М1", "track": "throat", "end": "b", "kind": "shunting"})
    found = warned(content)
    assert list(found) == [("signals-too-close", "НМ")]
    assert "Signal Н1 stands 850 m beyond signal НМ" in found["signals-too-close", "НМ"]


def test_the_search_ends_on_a_ring():
    assert warned(ring(1) | {"braking_distance_m": 90_000}) == {}


def test_a_faulty_draft_is_still_checked():
    rules = set()
    for seed in range(60):
        chance = Random(seed)
        content = random_act(chance, 12) | {"rulebook": "ru", "braking_distance_m": 700}
        content["signals"] = [
            signal(f"S{n}", one["id"], chance.choice(list(SIGNAL_KIND_NAMES)), end=chance.choice("ab"))
            for n, one in enumerate(content["tracks"])
        ]
        for part in "tracks", "points":
            content[part] = [one for one in content[part] if chance.random() < 0.85]
        rules |= {one.rule for one in misplacings(layout_of(content))}
    assert {"signals-too-close", "route-indicator-missing"} <= rules
