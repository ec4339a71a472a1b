from random import Random
from xml.etree import ElementTree

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from operations.plan.svg import drawing_of, render_plan
from operations.rules.station.state import PointState, Standing, State
from tests.layouts import Builder, big_yard, layout_of, random_act
from tests.plan.scene import night

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def elements(svg):
    return {(g.get("data-kind"), g.get("data-id")): g for g in ElementTree.fromstring(svg).iter() if g.get("data-kind")}


def title(element):
    return element.find(f"{SVG}title").text


def styled(element, style):
    return [part for part in element.iter() if style in part.get("class", "").split()]


def test_every_element_is_a_titled_group_and_a_button_only_when_interactive():
    layout = layout_of(random_act(Random(3), 30))
    lists = {"track": layout.tracks, "point": layout.points, "signal": layout.signals, "crossing": layout.crossings}
    assert all(lists.values())
    still, live = elements(render_plan(layout)), elements(render_plan(layout, interactive=True))
    assert set(still) == set(live) == {(kind, name) for kind, names in lists.items() for name in names}
    for key, button in live.items():
        assert key[1] in title(still[key])
        assert still[key].get("tabindex") is None
        assert (button.get("role"), button.get("tabindex"), button.get("aria-label")) == ("button", "0", title(button))


def test_a_point_says_how_it_lies_and_how_it_is_locked():
    found = elements(render_plan(*night()))
    assert title(found["point", "3"]) == "Point 3, lies minus, off normal, latched, order 12: under way"
    assert title(found["point", "4"]) == "Point 4, lies plus, not locked"
    assert title(found["point", "5"]) == "Point 5, position unknown, not locked, may be fouled by train ДМ-7"
    assert [len(styled(found["point", name], "plan-doubt")) for name in "45"] == [0, 1]
    assert [len(styled(found["point", name], "plan-off-normal")) for name in "23"] == [0, 1]
    assert [len(styled(found["point", name], "plan-lock")) for name in "124"] == [1, 1, 0]


@pytest.mark.parametrize("position", ["plus", "minus"])
def test_only_the_leg_that_is_set_is_drawn(position):
    layout, state = night()
    state.points["4"] = PointState(position)
    (blade,) = styled(elements(render_plan(layout, state))["point", "4"], "plan-blade")
    tip = [float(figure) for figure in blade.get("d").split("L")[-1].split()]
    node = drawing_of(layout).nodes["point:4"]
    assert tip == pytest.approx([at + 18 * way for at, way in zip(node.at, node.legs[position], strict=True)], abs=1)


def test_a_held_path_is_not_drawn_over_a_point_that_lies_against_it():
    layout, state = night()
    state.points["3"] = PointState("plus", "latch")
    found = elements(render_plan(layout, state))
    assert [len(styled(found["point", name], "plan-held")) for name in "23"] == [1, 0]


@pytest.mark.parametrize(
    ("stage", "fields", "phase", "tag"),
    [
        ("issued", {}, "issued", "№12"),
        ("repeated", {}, "issued", "№12"),
        ("confirmed", {}, "confirmed", "№12"),
        ("cancelling", {}, "stop", "№12 STOP"),
        ("confirmed", {"endangered": True}, "stop", "№12 STOP"),
    ],
)
def test_a_held_path_shows_its_stage_and_number(stage, fields, phase, tag):
    svg = render_plan(*night(stage, **fields))
    held = {key: element for key, element in elements(svg).items() if element.get("data-order") == "order-12"}
    assert {name for kind, name in held if kind == "track"} == {"В", "s3", "s1", "2"}
    assert all(f"held-{phase}" in element.get("class") for element in held.values())
    assert {words.text for words in styled(ElementTree.fromstring(svg), "plan-tag-text")} == {tag, "№13 (−)"}


@pytest.mark.parametrize("buffer_end", ["a", "b"])
def test_stock_stands_in_order_from_end_a(buffer_end):
    yard = Builder()
    yard.road(*["buffer", "boundary"][:: 1 if buffer_end == "a" else -1])
    state = State(tracks={"1": tuple(Standing(name, 20, "shoes") for name in "XYZ")})
    found = elements(render_plan(layout_of(yard.act()), state))
    west_to_east = sorted("XYZ", key=lambda name: float(styled(found["stock", name], "plan-body")[0].get("x")))
    assert "".join(west_to_east) == ("ZYX" if buffer_end == "a" else "XYZ")


@pytest.mark.parametrize(("points", "larger"), [(4, False), (60, True)])
def test_numbers_are_larger_on_a_plan_that_is_shown_small(points, larger):
    layout = layout_of(big_yard(points))
    road = next(name for name, track in layout.tracks.items() if track.length_m >= 150)
    stock = elements(render_plan(layout, State(tracks={road: (Standing("0101", 80, "shoes"),)})))["stock", "0101"]
    assert ("is-largest" in styled(stock, "plan-stock-name")[0].get("class")) == larger
    assert styled(stock, "plan-sign")


def test_stock_on_a_link_is_named_and_unsecured_stock_stands_out():
    found = elements(render_plan(*night()))
    assert styled(found["stock", "ДМ-7"], "plan-stock-name")[0].text == "ДМ-7"
    assert title(found["stock", "7714"]) == "Stock 7714 on track 1, 20 m, not secured"
    assert "is-none" in found["stock", "7714"].get("class")


def test_state_left_over_from_another_act_is_passed_over():
    _, state = night()
    assert elements(render_plan(layout_of(Builder().act()), state)) == {}


def test_a_mark_finds_its_element_under_any_spelling():
    layout, state = night()
    marks = {
        ("track", "b"): "preview",
        ("point", "№ 04"): "blocked",
        ("stock", "mk-2"): "selected",
        ("key", "K"): "error",
    }
    found = elements(render_plan(layout, state, marks))
    marked = {key for key, element in found.items() if "mark-" in element.get("class")}
    assert marked == {("track", "В"), ("point", "4"), ("stock", "МК-2")}
    assert title(found["point", "4"]).endswith("in the way")


def test_names_stay_text():
    name = '<b a="1">&amp;\'{name}</b>'
    yard = Builder(name)
    yard.road("buffer", "buffer", name)
    state = State(tracks={name: (Standing(name, 5, "none"),)})
    svg = render_plan(layout_of(yard.act()), state, {("track", name): name}, interactive=True)
    assert set(elements(svg)) == {("track", name), ("stock", name)}
    assert styled(elements(svg)["track", name], "plan-name")[0].text == name
    assert "<b" not in svg


def test_only_a_standalone_plan_carries_styles():
    inline, alone = render_plan(*night()), render_plan(*night(), standalone=True)
    assert "style" not in inline
    styles = ElementTree.fromstring(alone).find(f"{SVG}style").text
    assert "stroke: #000" in styles
    assert "var(" not in styles


def test_a_layout_is_drawn_once_and_a_nudge_leaves_that_drawing_alone():
    layout, _ = night()
    drawing, plain = drawing_of(layout), render_plan(layout)
    assert render_plan(layout, offsets={"point:1": (-2, 0)}) != plain == render_plan(layout)
    assert drawing_of(layout) is drawing


def test_the_plan_and_its_legend_speak_russian():
    with translation.override("ru"):
        svg = render_plan(*night())
        page = render_to_string("plan/viewer.html", {"plan": svg, "live": True})
    assert (
        title(elements(svg)["point", "7"])
        == "Стрелка № 7, в плюсовом положении, заперта на закладку, возможен негабарит от состава № ДМ-7"
    )
    assert "тупиковый упор" in page
