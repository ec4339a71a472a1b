"""The planner and the contact rail. Roads 3 and 4 both lead to 9, and here each is a section of its own."""

import pytest

from tests.planning import follow, plan
from tests.shift import Shift, refused
from tests.stations import depot, edited, electrified, train

THROAT = ["В", "П", "Т", "1-3", "3-5", "3-7", "1", "2А", "9"]
DIESEL = train() | {"collectors": False}


def at_work(stock, throat=THROAT, **power):
    fed = {"Г": throat, "С3": ["3"], "С4": ["4"]}
    sections = [{"id": name, "tracks": tracks, "operators": ["power_dispatcher"]} for name, tracks in fed.items()]
    shift = Shift(electrified(power_sections=sections))
    shift.observe(power=dict.fromkeys(fed, "on") | power, points=shift.locked({"3": "minus"}), tracks=stock)
    return shift


def conditions(planned):
    return [step.body.get("conditions") for step in planned.steps if step.path]


@pytest.mark.parametrize("state", ["off", "earthed", "unknown"])
@pytest.mark.parametrize(("dead", "live"), [("3", "4"), ("4", "3")])
def test_a_train_goes_round_a_section_that_is_not_live(state, dead, live):
    shift = at_work({"П": [train()]}, **{f"С{dead}": state})
    planned = plan(shift, "9")
    assert [path.tracks[-2] for path in planned.paths] == [live]
    follow(shift, planned)


@pytest.mark.parametrize(("held", "free"), [("3", "4"), ("4", "3")])
def test_a_train_goes_round_a_section_that_is_about_to_be_switched(held, free):
    shift = at_work({"П": [train()]})
    shift.switch(f"С{held}", "off")
    assert [path.tracks[-2] for path in plan(shift, "9").paths] == [free]


def test_a_diesel_takes_the_same_way_whatever_is_dead():
    usual = plan(at_work({"П": [DIESEL]}), "9").paths
    shift = at_work({"П": [DIESEL]}, **{f"С{usual[0].tracks[-2]}": "off"})
    planned = plan(shift, "9")
    assert planned.paths == usual
    follow(shift, planned)


@pytest.mark.parametrize(("origin", "destination"), [("П", "4"), ("4", "9")])
def test_with_no_way_round_the_refusal_names_the_section(origin, destination):
    with refused("power-off") as caught:
        plan(at_work({origin: [train()]}, С4="off"), destination)
    assert [(one.element_kind, one.element) for one in caught.value.violations] == [("power_section", "С4")]


def test_a_train_is_not_turned_where_it_would_be_left_with_no_power():
    def turned_on(throat):
        planned = plan(at_work({"3": [train()]}, throat), "4")
        return planned.paths[0].tracks[-1]

    usual = turned_on(THROAT)
    assert turned_on([track for track in THROAT if track != usual]) != usual


def test_the_cable_is_stated_on_the_steps_that_run_on_a_cable_fed_road():
    shift = at_work({"4": [train()]})
    planned = plan(shift, "11")
    assert conditions(planned) == [None, ["trailing_cable"]]
    follow(shift, planned)
    assert conditions(plan(shift, "4")) == [["trailing_cable"], None]


def test_the_cable_is_not_stated_for_a_diesel_or_in_an_act_with_no_sections():
    assert conditions(plan(at_work({"4": [DIESEL]}), "11")) == [None, None]
    shift = Shift(edited(depot(signals=[]), "tracks", "11", cable=True))
    shift.observe(points=shift.locked({"3": "minus"}), tracks={"4": [train()]})
    assert conditions(plan(shift, "11")) == [None, None]
