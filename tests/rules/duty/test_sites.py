"""The stations are drawn in tests/stations.py."""

import pytest

from operations.rules.errors import Forbidden
from operations.shift import services as do
from tests.shift import Shift, refused
from tests.stations import act, central, depot, edited, link, scissors, track


def signals(site):
    return [(signal.place, signal.point or signal.track, signal.distance_m) for signal in site.red_signals]


@pytest.mark.parametrize(
    ("place", "points", "red"),
    [
        ({"track": "2А"}, {"5": "minus"}, [("site", "2А", None)]),
        ({"track": "3"}, {"7": "minus", "8": "minus"}, [("site", "3", None)]),
        ({"track": "9"}, {}, [("site", "9", None), ("blades", "8", None)]),
        ({"track": "11"}, {"5": "plus"}, [("site", "11", None), ("distance", "11", 50)]),
        ({"track": "11", "non_public": True}, {"5": "plus"}, [("site", "11", None), ("distance", "11", 15)]),
        ({"track": "П"}, {"1": "minus"}, [("site", "П", None), ("distance", "П", 50)]),
        ({"point": "5"}, {"3": "minus"}, [("fouling_marker", "5", None), ("fouling_marker", "5", None)]),
        (
            {"point": "8"},
            {"3": "plus"},
            [("distance", "8", 50), ("fouling_marker", "8", None), ("fouling_marker", "8", None)],
        ),
    ],
)
def test_the_protection_follows_from_the_layout(shift, place, points, red):
    site = shift.close(**place)
    assert (site.points, signals(site)) == (points, red)


def test_a_point_that_leads_to_the_site_both_ways_is_passed_over():
    r"""
    --- A ---(1)-- L --(2)--- loop ---.
               '-- B --] '------------'
    """
    tracks = [
        track("A", "boundary", "point:1:toe"),
        link("L", "point:1:plus", "point:2:toe"),
        track("B", "point:1:minus", "buffer"),
        track("loop", "point:2:plus", "point:2:minus"),
    ]
    assert Shift(act(tracks, [central("1"), central("2")])).close(track="loop").points == {"1": "minus"}


def test_a_second_site_is_protected_further_out_where_the_first_needs_the_point(shift):
    assert [shift.close(track=name).points for name in ("2А", "1")] == [{"5": "minus"}, {"3": "minus"}]


def test_a_partner_is_set_away_with_its_point():
    assert Shift(scissors()).close(track="11-Х").points == {"11": "plus", "14": "plus"}


def test_a_track_under_a_move_cannot_be_closed(shift):
    shift.shunt("0101", "П", "2А")
    for place in ({"track": "3-5"}, {"point": "3"}):
        with refused("path-conflict"):
            shift.close(**place)


def test_only_the_manager_leads_a_move_into_a_site(shift):
    shift.close(track="2А")
    with refused("site-protected"):
        shift.shunt("0101", "П", "2А")
    with refused("site-protected"):
        shift.shunt("0101", "П", "2А", leader="chief")
    assert shift.shunt("0101", "П", "2А", leader="foreman").state == "issued"


def test_a_protecting_point_is_never_turned_towards_the_site_and_a_report_that_it_is_raises_an_alarm(shift):
    site = shift.close(track="4")
    assert site.protected
    with refused("site-protected"):
        shift.points({"7": "minus"})
    shift.observe(points={"7": {"position": "plus", "lock": "none"}})
    assert shift.alarms == ["site-unprotected"]
    shift.carry_out(shift.points({"7": "plus"}, purpose="protection"))
    assert shift.state.sites[str(site.id)].protected


def test_an_order_given_before_the_site_was_declared_is_not_confirmed(shift):
    order = shift.repeat(shift.points({"7": "minus"}))
    shift.close(track="4")
    with refused("site-protected"):
        shift.confirm(order)


def test_a_turnout_with_people_on_it_is_moved_only_for_maintenance(shift):
    shift.close(point="1")
    with refused("site-protected"):
        shift.throw({"1": "minus"})
    shift.throw({"1": "minus"}, purpose="maintenance")


def test_a_site_is_given_back_by_its_manager_once_everyone_is_off(shift):
    site = shift.close(track="4").id
    shift.run("engineer", do.sign_on, site)
    with refused("staff-on-track"):
        shift.run("foreman", do.give_back, site)
    for who, command, body in (("dispatcher", do.give_back, {}), ("foreman", do.sign_off, {"person": "engineer"})):
        with pytest.raises(Forbidden):
            shift.run(who, command, site, reason="hurry", **body)
    shift.run("chief", do.sign_off, site, person="engineer", reason="seen in the canteen")
    shift.run("foreman", do.give_back, site)
    assert (shift.state.sites, shift.alarms) == ({}, [])


def test_a_restriction_slows_every_order_over_it_and_stops_one_given_faster(shift):
    order = shift.agree(shift.shunt("0101", "П", "2А"))
    restriction = shift.run("foreman", do.restrict_speed, track="3-5", kmh=5, reason="dip")
    assert shift.alarms == ["move-endangered"]
    shift.cancel(order)
    shift.report(order, track="П", secured="attended")
    assert shift.cancel(shift.shunt("0101", "П", "2А")).move.speed_kmh == 5
    shift.run("dispatcher", do.lift_restriction, restriction.id)
    assert shift.shunt("0101", "П", "2А").move.speed_kmh == 15


@pytest.mark.parametrize(
    ("kind", "element", "service"), [("point", "3", "track"), ("track", "3-5", "track"), ("signal", "М2", "signalling")]
)
def test_what_is_out_of_use_takes_no_move_until_its_service_clears_it(shift, kind, element, service):
    more = {"service": service} if kind == "point" else {}
    defect = shift.run(
        "driver", do.report_defect, element_kind=kind, element=element, text="broken", out_of_use=True, **more
    )
    assert (defect.service, shift.alarms) == (service, ["defect"])
    with refused("out-of-use"):
        shift.shunt("0101", "П", "2А", authority="signal")
    with pytest.raises(Forbidden):
        shift.run("dispatcher", do.clear_defect, defect.id, how="looks fine")
    shift.run(
        "dispatcher", do.clear_defect, defect.id, how="mended", by="foreman" if service == "track" else "engineer"
    )
    if kind == "point":
        assert shift.position(element) == "unknown"
        shift.lay({element: "plus"})
    assert shift.shunt("0101", "П", "2А", authority="signal").state == "issued"


def test_a_failed_signal_is_passed_on_its_calling_on_signal(shift):
    shift.run("dispatcher", do.report_defect, element_kind="signal", element="М2", text="dark", out_of_use=True)
    assert shift.shunt("0101", "П", "2А", authority="calling_on").state == "issued"


def test_a_new_act_reworks_a_sites_protection_and_says_what_it_drops(shift):
    site = shift.close(track="4")
    shift.run("dispatcher", do.report_defect, element_kind="track", element="11", text="dip")
    swapped = edited(edited(depot(), "tracks", "3", a="point:7:minus"), "tracks", "4", a="point:7:plus")
    shift.enact(edited(swapped, "tracks", "11", id="12"))
    assert shift.state.sites[str(site.id)].points == {"7": "minus", "8": "plus"}
    assert shift.alarms == ["record-dropped", "site-unprotected"]


def test_a_point_that_is_out_of_use_protects_no_site_until_it_is_mended(shift):
    site = str(shift.close(track="4").id)
    broken = {"element_kind": "point", "element": "7", "service": "track", "text": "blade broken", "out_of_use": True}
    defect = shift.run("dispatcher", do.report_defect, **broken)
    assert (shift.state.sites[site].protected, shift.alarms) == (False, ["site-unprotected"])
    shift.run("foreman", do.clear_defect, defect.id, how="blade changed")
    assert not shift.state.sites[site].protected
    shift.lay({"7": "plus"})
    assert shift.state.sites[site].protected
