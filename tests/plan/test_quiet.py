"""What is kept between drawings never shows."""

from dataclasses import replace

from django.utils import translation

from operations.plan.svg import render_live_plan, render_plan
from operations.rules.act.layout import Layout
from operations.rules.station.state import PointState, Standing


def test_a_plan_drawn_again_is_the_plan_drawn_afresh(shift):
    layout, state = shift.layout, shift.state
    states = [
        None,
        state,
        replace(state, points={"3": PointState("minus", "latch")}),
        replace(state, tracks={"П": (Standing("0101", 78, "none"),), "1-3": (Standing("7", 20, "shoes"),)}),
        replace(state, tracks={}),
    ]
    for language in "ru", "en":
        for marks in {}, {("stock", "0101"): "selected", ("point", "3"): "blocked", ("track", "П"): "preview"}, {}:
            for shown in states:
                with translation.override(language):
                    assert render_plan(layout, shown, marks, True) == render_plan(
                        Layout(layout.act), shown, marks, True
                    )


def test_the_plan_that_consoles_share_follows_the_state_the_language_and_each_ones_marks(shift):
    layout, state = shift.layout, shift.state
    for position in "plus", "minus":
        state.points["3"] = PointState(position, "latch")
        for language in "ru", "en":
            for marks in {}, {("stock", "0101"): "selected"}, {}:
                with translation.override(language):
                    assert render_live_plan(layout, state, marks) == render_plan(Layout(layout.act), state, marks, True)
