r"""Distant signals and repeaters have no stop aspect, so nothing may rely on one to stop a move.

--- W N> |--- 1 R> |--- 2 X> (1)--- E ---]
--- S B> |--- 3 P> ----------'
"""

import pytest

from operations.rules.act.findings import findings_of
from operations.rules.routes.generate import route_table
from operations.training.interlocking.plant import Plant
from operations.training.interlocking.simulator import Simulator
from tests.planning import follow, plan
from tests.shift import Shift, layout_from, refused
from tests.stations import act, central, edited, track, train

TRACKS = [
    track("W", "boundary", "joint:1"),
    track("1", "joint:1", "joint:2"),
    track("2", "joint:2", "point:1:plus"),
    track("E", "point:1:toe", "buffer"),
    track("S", "boundary", "joint:3"),
    track("3", "joint:3", "point:1:minus"),
]


@pytest.fixture(params=["distant", "repeater"])
def content(request):
    places = {"N": ("W", "entry"), "X": ("2", "exit"), "B": ("S", "shunting")}
    places |= {"R": ("1", request.param), "P": ("3", request.param)}
    signals = [{"id": name, "track": on, "end": "b", "kind": kind} for name, (on, kind) in places.items()]
    return act(TRACKS, [central("1")], signals=signals)


def test_no_route_starts_or_ends_at_one_and_none_protects_a_flank(content):
    routes = route_table(layout_from(content)).routes
    assert {name: route.flank_signals for name, route in routes.items()} == {
        "N-X": (),
        "X-[E]": ("B",),
        "B-[E]": ("X",),
    }
    assert routes["N-X"].sections == ("1", "2")


def test_it_may_stand_inside_a_track_circuit(content):
    assert not findings_of(layout_from(content | {"sections": [{"id": "C", "tracks": ["1", "2"]}]}))


def test_it_gives_a_move_no_authority(content):
    shift = Shift(content)
    shift.place({"1": [train()]})
    with refused("authority"):
        shift.shunt("0101", "1", "2", authority="signal")
    shift.adopt(route_table(shift.layout).routes.values())
    follow(shift, plan(shift, "E"))


def test_it_does_not_hide_the_calling_on_signal_beyond_it(content):
    shift = Shift(edited(content, "signals", "X", calling_on=True))
    shift.place({"1": [train()]})
    with refused("authority"):
        shift.shunt("0101", "1", "E", authority="order", calling_on_failed=False)
    assert shift.shunt("0101", "1", "E", authority="calling_on").state == "issued"


def test_one_marked_as_guarding_the_exit_still_does(content):
    shift = Shift(edited(content, "signals", "R", guards_exit=True))
    shift.place({"1": [train()]})
    with refused("exit-not-allowed"):
        shift.shunt("0101", "1", "2", authority="order")


def test_on_the_panel_it_follows_the_signal_ahead_and_stops_no_train(content):
    layout = layout_from(content)
    model = Simulator(Plant(layout, route_table(layout)))
    model.place("0101", "1", "b", length_m=78, speed_kmh=20)
    model.drive("0101")
    model.advance(120)
    assert (model.extent("0101")[-1][0], model.aspect("R")) == ("2", "stop")
    model.halt("0101")
    model.set_route("X-[E]")
    model.advance(10)
    assert (model.aspect("R"), model.aspect("P")) == ("proceed", "stop")
