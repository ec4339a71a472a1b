import pytest

from operations.rules.duty.new_act import put_in_force
from operations.rules.errors import Refused
from tests.shift import layout_from
from tests.stations import depot, edited, train


def test_the_state_carries_over_under_the_new_spelling(shift):
    shift.give_key("К5", "pointsman")
    shift.enact(edited(edited(depot(), "tracks", "П", id="п"), "points", "3", id="03"))
    assert (shift.standing("п"), shift.position("03"), shift.alarms) == (["0101"], "plus", [])
    assert (set(shift.state.posts), set(shift.state.keys)) == ({"ЭЦ", "СП"}, {"К5"})


def test_a_reconnected_point_starts_unknown(shift):
    shift.enact(edited(edited(depot(), "tracks", "3", a="point:7:minus"), "tracks", "4", a="point:7:plus"))
    assert (shift.position("7"), shift.position("8")) == ("unknown", "plus")


def test_stock_on_a_removed_track_raises_an_alarm(shift):
    shift.place({"11": [train("0202")]})
    shift.enact(edited(depot(), "tracks", "11", id="12"))
    assert (shift.alarms, shift.standing("12")) == (["stock-missing"], ["0202"])
    assert shift.state.standing("12")[0].doubted


def test_stock_keeps_its_place_on_the_ground_when_a_tracks_ends_are_swapped(shift):
    shift.place({"9": [train("0202"), train("0303")]})
    shift.enact(edited(depot(), "tracks", "9", a="buffer", b="point:8:toe"))
    assert shift.standing("9") == ["0303", "0202"]


def test_stock_that_falls_short_of_a_new_securing_norm_raises_an_alarm_once(shift):
    shift.place({"4": [train("0202")]})
    stricter = edited(depot(), "tracks", "4", gradient_permille=5.0, securing_shoes=2)
    shift.enact(stricter)
    assert shift.alarms == ["stock-unsecured"]
    shift.enact(stricter)
    assert shift.alarms == ["stock-unsecured"]


def test_an_act_is_never_put_in_force_over_a_site_that_it_has_no_place_for(shift):
    shift.close(track="11")
    with pytest.raises(Refused, match="closed for work"):
        put_in_force(shift.desk(), 2, layout_from(edited(depot(), "tracks", "11", id="12")), "fingerprint")
