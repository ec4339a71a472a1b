"""The contact rail. The depot and its sections are in tests/stations.py."""

import pytest

from operations.orders.commands import Command
from operations.rules.act.findings import findings_of
from operations.rules.duty.waiting_act import waits_for
from operations.rules.errors import Forbidden, Malformed
from operations.rules.orders.late_orders import LateOrder, enter_late_order
from operations.rules.station.contact_rail import rail_states
from operations.shift import services as do
from tests.shift import Shift, layout_from, refused
from tests.stations import depot, edited, electrified, train


@pytest.fixture
def shift():
    shift = Shift(electrified())
    shift.observe(power={"Г": "on", "П": "on"}, points=shift.locked({"3": "minus"}), tracks={"П": [train()]})
    return shift


def switched(shift, section, state, *links, **more):
    order = shift.agree(shift.switch(section, "on" if state == "on" else "off", **more))
    return shift.report(order, state=state, links=list(links))


def rail(shift, section="П"):
    return rail_states(shift.layout, shift.state)[section]


def across_the_gap(shift, **more):
    shift.place({"3": [train() | {"tail_on": "3-7", **more}]})


def site_now(shift):
    return next(iter(shift.state.sites.values()))


def test_a_section_is_unknown_from_confirmation_to_report(shift):
    with refused("not-operator"):
        shift.switch("П", "off", to="pointsman")
    order = shift.agree(shift.switch("п", "off"))
    shift.observe(power={"П": "off"})
    assert rail(shift) == "unknown"
    with refused("path-conflict"):
        shift.switch("П", "on")
    with pytest.raises(Malformed):
        shift.report(order, state="earthed", links=[])
    assert shift.report(order, state="earthed", links=["з1"]).state == "done"
    assert (rail(shift), shift.rebuilt_state()) == ("earthed", shift.state)
    assert {"П", "З1"} <= {item.element for item in shift.sheet()}


def test_college_park_2022_power_stays_off_while_a_site_or_a_link_needs_it(shift):
    site = shift.close(track="4", power_off=True)
    assert (site.power_sections, site.protected) == (("П",), False)
    assert "put shorting links on" in switched(shift, "П", "earthed", "З1").text
    assert site_now(shift).protected
    for order in ({"action": "on"}, {"action": "off", "earth": False}):
        with refused("power-held"):
            shift.switch("П", **order)
    shift.run("foreman", do.give_back, site.id)
    shift.observe(power={"П": "off"})
    with refused("power-held"):
        shift.switch("П", "on")
    assert "Take the shorting links off" in switched(shift, "П", "off", earth=False).text
    assert (switched(shift, "П", "on").state, rail(shift), shift.alarms) == ("done", "on", [])


def test_west_falls_church_2017_a_site_on_a_point_needs_every_section_that_meets_there(shift):
    shift.close(point="7", power_off=True)
    shift.lay({"3": "plus", "8": "plus"})
    switched(shift, "П", "earthed", "З1")
    assert (site_now(shift).power_sections, site_now(shift).protected) == (("Г", "П"), False)
    switched(shift, "Г", "earthed", "З2")
    assert site_now(shift).protected


def test_people_beside_a_rail_that_is_not_earthed_raise_an_alarm_each_time(shift):
    site = shift.close(track="4", power_off=True).id
    shift.run("engineer", do.sign_on, site)
    assert shift.alarms == ["site-unprotected"]
    switched(shift, "П", "off")
    switched(shift, "П", "earthed", "З1")
    assert shift.alarms == ["site-unprotected"] * 2
    shift.observe(power={"П": "unknown"})
    assert (shift.alarms, site_now(shift).protected) == (["site-unprotected"] * 3, False)


@pytest.mark.parametrize("state", ["off", "earthed", "unknown"])
def test_only_stock_with_no_collectors_runs_where_the_rail_is_not_live(shift, state):
    shift.observe(power={"П": state})
    with refused("power-off"):
        shift.shunt("0101", "П", "3")
    shift.place({"П": [train() | {"collectors": False}]})
    shift.carry_out(shift.shunt("0101", "П", "3"))
    assert shift.shunt("0101", "3", "9").state == "issued"


def test_a_train_coupled_to_one_with_collectors_has_them(shift):
    shift.place({"П": [train("Д", 19) | {"collectors": False}, train()]})
    shift.observe(power={"П": "off"})
    shift.run("dispatcher", do.couple_stock, stock=["Д", "0101"], name="ДС")
    with refused("power-off"):
        shift.shunt("ДС", "П", "3")


def test_a_move_and_a_switching_keep_out_of_each_others_way(shift):
    order = shift.shunt("0101", "П", "3")
    with refused("path-conflict"):
        shift.switch("П", "off")
    shift.cancel(order)
    shift.switch("П", "off")
    with refused("path-conflict"):
        shift.shunt("0101", "П", "3")


def test_a_move_is_stopped_when_its_section_is_found_dead(shift):
    order = shift.agree(shift.shunt("0101", "П", "3"))
    shift.observe(power={"П": "off"})
    assert (shift.orders[order.id].must_stop, rail(shift)) == (True, "unknown")


def test_both_sections_under_a_train_can_be_switched_off_but_neither_is_dead_before_the_other(shift):
    across_the_gap(shift)
    with refused("gap-bridged"):
        shift.switch("П", "off")
    with refused("gap-bridged"):
        shift.switch("П", "off", despite_gap=True, earth=True)
    assert "a train feeds it" in switched(shift, "П", "off", despite_gap=True).text
    assert rail(shift) == "unknown"
    switched(shift, "Г", "off")
    assert rail(shift) == "off"


def test_power_is_not_sent_through_a_train_into_a_section_that_is_held_off(shift):
    shift.observe(power={"Г": "off"})
    switched(shift, "П", "earthed", "З1")
    across_the_gap(shift)
    with refused("gap-bridged", "power-held"):
        shift.switch("Г", "on")
    across_the_gap(shift, collectors=False)
    assert shift.switch("Г", "on").state == "issued"


def test_a_train_found_across_the_gap_takes_a_sites_protection_away(shift):
    shift.close(track="9", power_off=True)
    switched(shift, "П", "earthed", "З1")
    across_the_gap(shift)
    assert (rail(shift), site_now(shift).protected, "site-unprotected" in shift.alarms) == ("unknown", False, True)


def test_an_emergency_stops_the_trains_and_does_not_wait_for_their_reports(shift):
    shift.place({"9": [train("Д", 19) | {"collectors": False}]})
    shift.lay({"8": "minus"})
    orders = [shift.agree(shift.shunt("0101", "П", "3")), shift.agree(shift.shunt("Д", "9", "4", to="driver2"))]
    demands = [shift.run("inspector", do.demand_power_off, section="П", reason="person on the track") for _ in range(2)]
    assert demands[0] == demands[1]
    assert shift.alarms == ["power-emergency", "move-endangered", "move-endangered"]
    assert all(shift.orders[order.id].must_stop for order in orders)
    switched(shift, "П", "off")
    assert rail(shift) == "unknown"
    shift.report(shift.cancel(orders[0]), track="П", secured="attended")
    assert rail(shift) == "off"


def test_a_demand_holds_the_section_until_its_author_or_the_chief_withdraws_it(shift):
    demand = shift.run("pointsman", do.demand_power_off, section="П", reason="smoke").id
    with refused("power-off"):
        shift.shunt("0101", "П", "3")
    switched(shift, "П", "off")
    with refused("power-held"):
        shift.switch("П", "on")
    for who in ("dispatcher", "chief"):
        with pytest.raises(Forbidden):
            shift.run(who, do.withdraw_demand, demand)
    shift.run("chief", do.withdraw_demand, demand, reason="the pointsman has gone home")
    assert shift.switch("П", "on").state == "issued"


def test_a_site_declared_while_the_power_is_coming_back_stops_that_order(shift):
    switched(shift, "П", "off")
    order = shift.agree(shift.switch("П", "on"))
    shift.close(track="4", power_off=True)
    assert (shift.orders[order.id].must_stop, shift.alarms) == (True, ["power-endangered"])


def test_a_second_report_adds_only_doubt_and_a_resent_one_nothing(shift):
    order = switched(shift, "П", "off")
    switched(shift, "П", "on")
    with refused("order-closed"):
        shift.report(order, state="off", links=[])
    assert (rail(shift), shift.alarms) == ("on", [])
    with refused("order-closed"):
        shift.report(order, state="earthed", links=["З1"])
    assert (rail(shift), shift.state.links, shift.alarms) == ("unknown", {"П": ("З1",)}, ["deviation"])


def test_a_link_reported_on_another_section_no_longer_earths_the_first(shift):
    switched(shift, "П", "earthed", "З1")
    switched(shift, "Г", "earthed", "З1")
    assert (rail(shift), shift.alarms) == ("unknown", ["deviation"])
    with refused("power-held"):
        shift.switch("П", "on")


def seen_earthed_and_then_off(shift):
    shift.observe(power={"П": "earthed"})
    shift.observe(power={"П": "off"})


def earthed_on_paper(shift):
    given = {
        "given_at": shift.now.isoformat(),
        "given_by": "dispatcher",
        "to": "dispatcher",
        "channel": "radio",
        "outcome": "done",
    }
    late = given | {"text": "Earth section П", "power": {"П": "earthed"}}
    shift.run("chief", Command(LateOrder, enter_late_order), **late)


def earthing_never_reported(shift):
    shift.report(shift.cancel(shift.agree(shift.switch("П", "off", earth=True))), state="unknown")


def earthing_reported_as_off(shift):
    shift.report(shift.agree(shift.switch("П", "off", earth=True)), state="off")


@pytest.mark.parametrize(
    "how", [seen_earthed_and_then_off, earthed_on_paper, earthing_never_reported, earthing_reported_as_off]
)
def test_a_link_that_nobody_has_numbered_holds_the_power_off_until_a_report_says_that_it_is_gone(shift, how):
    how(shift)
    assert shift.rebuilt_state() == shift.state
    with refused("power-held"):
        shift.switch("П", "on")
    order = shift.agree(shift.switch("П", "off", earth=False))
    assert "Take the shorting links off" in order.text
    assert shift.report(order, state="off").state == "deviated"
    with refused("power-held"):
        shift.switch("П", "on")
    switched(shift, "П", "off", earth=False)
    assert switched(shift, "П", "on").state == "done"


def test_power_is_not_sent_through_a_train_into_a_section_that_is_being_earthed(shift):
    shift.observe(power={"Г": "off", "П": "off"})
    across_the_gap(shift)
    order = shift.agree(shift.switch("П", "off", earth=True))
    with refused("gap-bridged", "power-held"):
        shift.switch("Г", "on")
    shift.report(order, state="off", links=[])
    assert shift.switch("Г", "on").state == "issued"


def test_trains_are_not_coupled_across_a_gap_into_an_earthed_section(shift):
    switched(shift, "П", "earthed", "З1")
    shift.lay({"7": "plus"})
    shift.place({"3": [train("Д", 19) | {"tail_on": "3-7", "collectors": False}, train()]})
    before = shift.state.tracks.copy()
    with refused("gap-bridged", "power-held"):
        shift.run("dispatcher", do.couple_stock, stock=["Д", "0101"], name="ДС")
    assert shift.state.tracks == before
    switched(shift, "Г", "off")
    shift.run("dispatcher", do.couple_stock, stock=["Д", "0101"], name="ДС")
    assert (shift.state.tracks_of("ДС"), rail(shift)) == (["3"], "earthed")


def test_an_emergency_switches_off_at_once_but_earths_only_when_a_move_on_the_cable_is_reported(shift):
    shift.lay({"3": "plus", "5": "minus"})
    move = shift.agree(shift.shunt("0101", "П", "11", conditions=["trailing_cable"]))
    shift.close(track="2А", power_off=True)
    shift.run("inspector", do.demand_power_off, section="Г", reason="person on the track")
    with refused("path-conflict"):
        shift.switch("Г", "off", earth=True)
    assert "shorting links" not in switched(shift, "Г", "off").text
    shift.report(move, track="П", secured="attended")
    assert "put shorting links on" in shift.switch("Г", "off").text


def test_the_trailing_cable_needs_a_track_that_has_one(shift):
    shift.lay({"3": "plus", "5": "minus"})
    with refused("power-off"):
        shift.shunt("0101", "П", "1", conditions=["trailing_cable"])
    assert shift.shunt("0101", "П", "11", conditions=["trailing_cable"]).move.speed_kmh == 5


def test_a_new_act_waits_for_what_holds_a_section_that_it_changes(shift):
    changed = edited(electrified(), "power_sections", "П", tracks=["3", "4"])
    switched(shift, "П", "earthed", "З1")
    assert len(waits_for(shift.state, layout_from(changed), shift.layout)) == 1
    assert waits_for(shift.state, layout_from(electrified()), shift.layout) == []
    switched(shift, "П", "off")
    shift.enact(changed)
    assert (rail(shift, "Г"), rail(shift)) == ("on", "unknown")


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (depot(), []),
        (electrified(), []),
        (edited(electrified(), "power_sections", "П", tracks=["3", "4", "9", "т"]), [("duplicate-id", "error")]),
        (edited(electrified(), "power_sections", "П", operators=[]), [("operator-missing", "error")]),
        (edited(electrified(), "tracks", "11", cable=False), [("no-contact-rail", "warning")]),
        (electrified(equipment=[]), [("link-missing", "warning")]),
    ],
)
def test_the_acts_contact_rail_is_checked(content, found):
    assert [(finding.rule, finding.severity) for finding in findings_of(layout_from(content))] == found
