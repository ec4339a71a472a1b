"""The contact rail on the plan. Section Г is the throat, and П the park beyond point 7."""

import re

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from operations.plan.drawing.geometry import Box, Spot
from operations.plan.svg import drawing_of, render_live_plan, render_plan
from operations.shift import services as do
from tests.plan.test_conditions import signs
from tests.plan.test_svg import elements, title
from tests.shift import Shift, layout_from
from tests.stations import depot, edited, electrified, train


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


@pytest.fixture
def shift():
    shift = Shift(electrified())
    shift.observe(power={"Г": "on", "П": "on"}, points=shift.locked({"3": "minus"}))
    return shift


def plan(shift, marks=None):
    return render_live_plan(shift.layout, shift.state, marks or {})


def words(shift, kind="power_section", name="П"):
    return title(elements(plan(shift))[kind, name])


def test_a_live_rail_is_calm_and_shows_its_gaps_and_cables(shift):
    svg = plan(shift)
    assert (signs(svg), "plan-power-rail" in svg) == ({"on"}, False)
    # Between the two sections, and where the rail ends at the cable's road.
    assert (svg.count('"plan-gap"'), svg.count('"plan-cable"')) == (2, 1)
    assert "fed by trailing cable" in words(shift, "track", "11")


def test_a_section_and_its_tracks_follow_a_switching(shift):
    assert "power section П: live" in words(shift, "track", "4")
    order = shift.agree(shift.switch("П", "off"))
    assert words(shift) == f"Power section П, not known: treat as live, order {order.number}: under way"
    shift.report(order, state="earthed", links=["З1"])
    assert words(shift) == "Power section П, off and earthed, shorting links on it: З1"
    assert "power section П: off and earthed" in words(shift, "track", "4")
    assert signs(plan(shift)) == {"on", "earthed", "link"}


def test_a_link_whose_number_is_not_known_has_a_plate_too(shift):
    shift.observe(power={"П": "earthed"})
    assert words(shift) == "Power section П, off and earthed, shorting links on it"
    assert "link" in signs(plan(shift))


def test_a_red_signal_does_not_hide_the_number_of_its_point(shift):
    shift.close(track="9")
    boards = re.findall(r'"plan-red-board" d="M(\S+) (\S+)m-6 (\S+)h12v8', plan(shift))
    boxes = [Box.around(Spot(float(x), float(y) + float(top) + 4), 12, 8) for x, y, top in boards]
    assert len(boxes) == 2
    assert not any(map(drawing_of(shift.layout).nodes["point:8"].label.overlaps, boxes))


def test_a_train_across_the_gap_takes_the_safe_look_away(shift):
    shift.observe(power={"П": "earthed"})
    assert "power-earthed" in plan(shift)
    shift.place({"3": [train() | {"tail_on": "3-7"}]})
    assert "earthed" not in plan(shift)
    shift.place({"3": [train() | {"tail_on": "3-7", "collectors": False}]})
    assert "power-earthed" in plan(shift)
    assert "no collectors" in words(shift, "stock", "0101")


def test_a_demand_is_loud_while_the_rail_is_live(shift):
    shift.run("driver", do.demand_power_off, section="П", reason="<man down>")
    assert "live, emergency demand to switch off: Driver (<man down>)" in words(shift)
    assert "power-demand" in plan(shift)


def test_a_section_can_be_picked_and_is_marked_as_it_was_typed(shift):
    drawn = elements(plan(shift, {("power_section", "п"): "blocked"}))["power_section", "П"]
    assert (drawn.get("role"), "mark-blocked" in drawn.get("class")) == ("button", True)


def test_only_a_plan_with_sections_speaks_of_power(shift):
    plain = render_plan(layout_from(edited(depot(), "tracks", "11", cable=True)))
    assert plain == render_plan(layout_from(depot()))
    assert "gap in the contact rail" not in render_to_string("plan/viewer.html", {"plan": plain, "live": True})
    assert "off and earthed" in render_to_string("plan/viewer.html", {"plan": plan(shift), "live": True})


def test_no_track_lies_over_a_plate(shift):
    assert [kind for kind, _ in elements(plan(shift))][-2:] == ["power_section"] * 2
