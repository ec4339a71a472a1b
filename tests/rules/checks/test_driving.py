"""The crew and the authority for a move. The station is drawn in tests/stations.py."""

import pytest

from operations.rules.checks.driving import authorities_past, needs_supervisor, statements_missing
from tests.shift import Shift, refused
from tests.stations import depot, edited, train


def test_only_authorities_that_the_first_signal_can_give_are_offered(shift):
    by_word = {"order", "hand_signal", "sound_signal"}
    assert set(authorities_past(None)) == by_word
    assert set(authorities_past(shift.layout.signals["М4"])) == by_word | {"signal"}
    assert set(authorities_past(shift.layout.signals["М2"])) == by_word | {"signal", "calling_on"}


@pytest.mark.parametrize("authority", ["hand_signal", "sound_signal"])
@pytest.mark.parametrize(
    ("stated", "missing"),
    [
        ({}, ["signalled_by", "driver_warned"]),
        ({"signalled_by": "pointsman"}, ["driver_warned"]),
        ({"driver_warned": True}, ["signalled_by"]),
        ({"signalled_by": "pointsman", "driver_warned": True}, []),
    ],
)
def test_a_hand_or_sound_signal_needs_a_signaller_and_a_warned_driver(shift, authority, stated, missing):
    move = shift.shunt("0101", "П", "2А", authority=authority, **stated).move
    assert statements_missing(shift.layout, move, shift.staff["officer"]) == missing


@pytest.mark.parametrize(
    ("kind", "origin", "issuer", "needed"),
    [
        *((kind, "П", "officer", True) for kind in ("main", "station", "connecting")),
        ("main", "П", "dispatcher", False),
        ("park", "П", "officer", False),
        ("main", "3-5", "officer", False),
    ],
)
def test_a_post_officer_needs_a_supervisor_only_past_a_signal_on_the_line(kind, origin, issuer, needed):
    shift = Shift(edited(depot(), "tracks", origin, kind=kind))
    shift.place({origin: [train()]})
    move = shift.shunt("0101", origin, "2А", authority="order").move
    assert needs_supervisor(shift.layout, move.path, shift.staff[issuer]) is needed
    assert statements_missing(shift.layout, move, shift.staff[issuer]) == (["supervisor"] if needed else [])


@pytest.mark.parametrize("who", ["colleague", "officer", "pointsman", "chief"])
def test_only_the_holder_of_the_shunting_post_orders_a_move(shift, who):
    with refused("not-director"):
        shift.shunt("0101", "П", "2А", by=who)


def test_the_trailing_cab_needs_an_assistant_who_is_not_the_driver(shift):
    with refused("no-assistant"):
        shift.shunt("0101", "П", "2А", cab="trailing")
    with refused("no-assistant", "not-fit"):
        shift.shunt("0101", "П", "2А", cab="trailing", assistant="driver")
    assert shift.shunt("0101", "П", "2А", cab="trailing", assistant="driver2").state == "issued"


def test_the_driver_must_repeat_that_the_track_is_occupied(shift):
    shift.place({"2А": [train("0202", 20)]})
    order = shift.shunt("0101", "П", "2А", occupied_warning=True)
    assert "to occupied track 2А" in order.text
    with refused("repeat-mismatch"):
        shift.repeat(order, order.facts | {"occupied": False})


@pytest.mark.parametrize("stated", [None, False])
def test_no_move_is_ordered_without_the_short_brake_test(shift, stated):
    with refused("brakes-not-tested"):
        shift.shunt("0101", "П", "2А", brakes_tested=stated)
