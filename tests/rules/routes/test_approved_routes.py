r"""Orders under an approved table. Points 1 and 2 are not paired, so only the table ties 2 to a move over 1.

        М1>                    М3>
--- A ---(1)--------- B ----------|--- C ---]
           \
--- D ------(2)------ E ---]
"""

from dataclasses import replace

import pytest

from operations.rules.routes.approved import layout_fingerprint
from operations.rules.routes.generate import route_table
from operations.shift import services as do
from tests.planning import follow, plan
from tests.shift import Shift, layout_from, refused
from tests.stations import act, central, edited, link, track, train

TRACKS = [
    track("A", "boundary", "point:1:toe"),
    track("B", "point:1:plus", "joint:J"),
    track("C", "joint:J", "buffer"),
    link("1-2", "point:1:minus", "point:2:minus"),
    track("D", "boundary", "point:2:plus"),
    track("E", "point:2:toe", "buffer"),
]
SIGNALS = [
    {"id": "М1", "track": "A", "end": "b", "kind": "shunting", "calling_on": True},
    {"id": "М3", "track": "B", "end": "b", "kind": "shunting"},
]
CROSSOVER = act(TRACKS, [central("1"), central("2")], signals=SIGNALS)


@pytest.fixture
def shift():
    shift = Shift(CROSSOVER)
    shift.place({"A": [train()]})
    return shift


def adopt(shift, without=lambda route: False):
    shift.adopt(route for route in route_table(shift.layout).routes.values() if not without(route))


@pytest.mark.parametrize("authority", ["signal", "calling_on"])
def test_a_flank_point_must_lie_right_and_is_held_with_the_move(shift, authority):
    adopt(shift)
    shift.throw({"2": "minus"})
    with refused("points-not-set") as caught:
        shift.shunt("0101", "A", "C", authority=authority)
    assert caught.value.violations[0].element == "2"
    shift.throw({"2": "plus"})
    order = shift.agree(shift.shunt("0101", "A", "C", authority=authority))
    shift.cleared(order, "1")
    with refused("point-in-use"):
        shift.throw({"2": "minus"})
    shift.lay({"2": "minus"})
    assert shift.alarms == ["move-endangered"]


def test_every_signal_passed_needs_its_route_but_a_move_by_order_needs_none(shift):
    adopt(shift, without=lambda route: route.from_signal == "М3")
    with refused("no-route"):
        shift.shunt("0101", "A", "C", authority="signal")
    shift.cancel(shift.shunt("0101", "A", "B", authority="signal"))
    assert shift.shunt("0101", "A", "C", authority="order").move.path.flank == {}


def test_an_order_given_before_the_table_is_not_confirmed_without_its_flank(shift):
    order = shift.repeat(shift.shunt("0101", "A", "B", authority="signal"))
    adopt(shift)
    with refused("order-outdated"):
        shift.confirm(order)


def test_an_amendment_keeps_the_table_and_a_new_layout_outdates_it(shift):
    adopt(shift)
    shift.enact(edited(CROSSOVER, "tracks", "B", length_m=150) | {"tracks": TRACKS[::-1]})
    assert (shift.desk().routes is not None, shift.alarms) == (True, [])
    shift.enact(CROSSOVER | {"signals": SIGNALS[:1]})
    assert (shift.desk().routes, shift.alarms) == (None, ["table-outdated"])


def test_the_fingerprint_by_which_stored_tables_are_found_never_changes():
    assert (
        layout_fingerprint(layout_from(CROSSOVER)) == "7564212050b2c1b97e4a8b044560650c74f97bf6a4df1bf8490241625881d5e9"
    )


def test_an_order_is_not_confirmed_once_a_later_table_gives_its_route_another_flank_point():
    siding = [*TRACKS[:-1], track("E", "point:2:toe", "point:3:toe")]
    siding += [track("F", "point:3:plus", "buffer"), track("G", "point:3:minus", "buffer")]
    shift = Shift(act(siding, [central("1"), central("2"), central("3")], signals=SIGNALS))
    shift.place({"A": [train()]})
    adopt(shift)
    order = shift.repeat(shift.shunt("0101", "A", "B", authority="signal"))
    assert order.move.path.flank == {"2": "plus"}
    routes = route_table(shift.layout).routes.values()
    shift.adopt(replace(route, flank=route.flank | {"3": "minus"}) for route in routes)
    with refused("order-outdated"):
        shift.confirm(order)


def test_a_flank_point_that_is_out_of_use_protects_no_route(shift):
    adopt(shift)
    order = shift.agree(shift.shunt("0101", "A", "B", authority="signal"))
    defect = {"element_kind": "point", "element": "2", "service": "track", "text": "blade broken", "out_of_use": True}
    shift.run("dispatcher", do.report_defect, **defect)
    assert shift.alarms == ["move-endangered"]
    shift.report(shift.cancel(order), track="A", secured="attended")
    with refused("out-of-use"):
        shift.shunt("0101", "A", "B", authority="signal", exception="no other way")
    with refused("out-of-use"):
        shift.shunt("0101", "A", "B", authority="order")
    order = shift.shunt("0101", "A", "B", authority="order", exception="no other way")
    assert "No flank protection from these points: 2." in order.text
    assert shift.agree(order).state == "confirmed"


def test_a_move_is_not_made_on_signals_whose_routes_need_a_pair_both_ways():
    r"""
    --- A М1> (1)--- B М3> (3)--- C ---]      3 and 2 are paired.
                \            \
                 '--- D -----(2)--- E ---]    Only 2 in minus keeps stock on E away from point 1.
    """
    tracks = [
        track("A", "boundary", "point:1:toe"),
        track("B", "point:1:plus", "point:3:toe"),
        track("C", "point:3:plus", "buffer"),
        link("3-2", "point:3:minus", "point:2:minus"),
        track("D", "point:1:minus", "point:2:plus"),
        track("E", "point:2:toe", "buffer"),
    ]
    points = [central("1"), central("2") | {"paired_with": "3"}, central("3") | {"paired_with": "2"}]
    shift = Shift(act(tracks, points, signals=SIGNALS))
    shift.place({"A": [train()]})
    adopt(shift)
    assert "М3-[C]" in route_table(shift.layout).routes["М1-М3"].conflicts
    with refused("no-route"):
        shift.shunt("0101", "A", "C", authority="signal")
    planned = plan(shift, "C")
    assert [path.tracks for path in planned.paths] == [("A", "B"), ("B", "C")]
    follow(shift, planned)
