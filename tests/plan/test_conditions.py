from dataclasses import replace
from xml.etree import ElementTree

import pytest
from django.utils import translation

from operations.plan import symbols
from operations.plan.conditions import meaning
from operations.plan.drawing.geometry import Box, Spot
from operations.plan.legend import legend
from operations.plan.svg import drawing_of, render_plan
from operations.rules.station.state import PointState, Standing
from tests.plan.scene import night, night_of_works
from tests.plan.test_svg import SVG, elements, title


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def signs(svg):
    return {g.get("data-sign") for g in ElementTree.fromstring(svg).iter() if g.get("data-sign")}


def test_each_condition_is_in_the_title_of_its_element():
    drawn = elements(render_plan(*night_of_works()))
    expected = {
        ("track", "3"): ["closed for work, protected: <sleepers>", "people on the site: Driver", "red signal: at the"],
        ("point", "7"): ["closed for work, not yet protected", "red signal: at the fouling marker of point 7"],
        ("point", "4"): ["protects a work site"],
        ("point", "6"): ["to be set and locked to protect a work site"],
        ("track", "5"): ["speed restriction, km/h: 5 (dip)", "brake shoe left on the rail: Б3"],
        ("track", "6"): ["draws up towards", "order 14"],
        ("track", "8"): ["out of use: broken rail"],
        ("point", "2"): ["defective, but in use: stiff", "worked by crank handle: Driver", "needs a padlock"],
        ("point", "1"): ["key is out: К1 (Driver)"],
        ("stock", "103"): ["brake shoes under it: Б1", "shoes laid and needed: 1/2", "order 15"],
        ("track", "4"): ["order 15"],
        ("stock", "101"): ["running"],
    }
    for key, phrases in expected.items():
        assert [phrase for phrase in phrases if phrase not in title(drawn[key])] == [], title(drawn[key])


def test_every_sign_is_drawn_and_is_in_the_legend():
    layout, state = night_of_works()
    svg = render_plan(layout, state)
    state.sites["1"] = replace(state.sites["1"], admission="granted", protected=False)
    assert signs(svg) | signs(render_plan(layout, state)) == set(symbols.CONDITIONS)
    assert {meaning(sign) for sign in symbols.CONDITIONS} <= {words for _, words in legend(live=True)}
    assert (svg.count('"plan-closed"'), svg.count('"plan-red-signal"')) == (3, 3)


def test_a_station_with_nothing_wrong_has_no_plates():
    layout, state = night()
    state.tracks = {"4": (Standing("103", 100, "attended"),)}
    assert signs(render_plan(layout, state)) == set()


def test_a_hand_worked_point_asks_for_a_padlock_only_until_it_has_one():
    layout, state = night_of_works()
    state.points["2"] = PointState("plus", "padlock")
    assert signs(render_plan(layout, state)) & {"crank", "needs_padlock"} == {"crank"}


def test_a_badge_never_covers_a_tracks_name(shift):
    layout = shift.layout
    labelled = {name: figure.label for name, figure in drawing_of(layout).tracks.items() if figure.label}
    assert labelled
    for name, label in labelled.items():
        svg = ElementTree.fromstring(render_plan(layout, marks={("track", name): "blocked"}))
        (badge,) = (one for one in svg.iter(f"{SVG}circle") if one.get("class") == "plan-badge")
        assert not label.overlaps(Box.around(Spot(float(badge.get("cx")), float(badge.get("cy"))), 13, 13)), name
