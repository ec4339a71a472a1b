import pytest

from operations.rules.act import Track
from operations.rules.checks.speeds import Driving, permitted_speed
from tests.shift import Shift, layout_from
from tests.stations import depot, edited, scissors, track, train

RAISED = {"order": "№ 41", "straight_kmh": 55, "diverging_kmh": 38}


def speed(kind, *driving, has_als=True, **more):
    one = Track(**track("x", "buffer", "buffer", kind=kind, **more))
    return permitted_speed(layout_from(depot(als=has_als)).act, [one], Driving(*driving))


@pytest.mark.parametrize(
    ("kmh", "kind", "driving"),
    [
        (35, "main", ("leading", "signal", "proceed")),
        *((20, "main", ("leading", "signal", als)) for als in ("zero", "no_code", "off", None)),
        *((20, "station", ("leading", by, "proceed")) for by in ("calling_on", "order", "hand_signal", "sound_signal")),
        (20, "connecting", ("trailing", "signal", "proceed")),
        (10, "main", ("trailing", "calling_on", "proceed")),
        *((15, kind, ("leading", "signal", "proceed")) for kind in ("park", "other", "safety")),
        *((10, kind, ("trailing", "signal", "proceed")) for kind in ("park", "other", "safety")),
        (10, "depot", ("leading", "signal", "proceed")),
        (10, "main", ("leading", "signal", "proceed", ("inertial_train_stop",))),
        *(
            (5, "depot", ("leading", "order", None, (why,)))
            for why in ("near_obstacle", "trailing_cable", "train_stop")
        ),
    ],
)
def test_the_speed_table(kmh, kind, driving):
    assert speed(kind, *driving).kmh == kmh


def test_the_signal_alone_is_enough_where_there_is_no_als():
    assert speed("main", "leading", "signal", has_als=False).kmh == 35


def test_a_tracks_own_limit_only_lowers_the_speed():
    assert [speed("park", "leading", "order", max_kmh=kmh).kmh for kmh in (7, 50)] == [7, 15]


def test_a_test_track_has_its_own_speed_only_for_the_leading_cab_on_a_proceed_signal():
    ways = [("leading", "signal"), ("leading", "order"), ("trailing", "signal")]
    assert [speed("test", *way, has_als=False, max_kmh=70).kmh for way in ways] == [70, 15, 10]


def test_an_answer_gives_every_reason_for_its_limit_and_no_other():
    reasons = speed("depot", "trailing", "order").reasons
    assert [reason.say("en") for reason in reasons] == ["trailing cab without a proceed signal", "depot track"]


def test_the_slowest_track_of_the_path_sets_the_speed(shift):
    shift.lay({"5": "minus"})
    assert shift.shunt("0101", "П", "11").move.speed_kmh == 10


@pytest.mark.parametrize(("positions", "destination", "kmh"), [({}, "1Т", 55), ({"11": "minus"}, "2Т", 35)])
def test_a_raised_speed_holds_on_the_straight_but_never_over_a_diamond(positions, destination, kmh):
    shift = Shift(scissors(raised_speed=RAISED))
    shift.place({"1Г": [train()]})
    if positions:
        shift.throw(positions)
    assert shift.shunt("0101", "1Г", destination, authority="signal", als="proceed").move.speed_kmh == kmh


def test_a_diverging_move_gets_the_lower_raised_speed():
    content = depot(raised_speed=RAISED)
    for name in ("П", "1-3", "3-7", "3"):
        content = edited(content, "tracks", name, kind="station")
    shift = Shift(content)
    shift.place({"П": [train()]})
    shift.lay({"3": "minus"})
    assert shift.shunt("0101", "П", "3", authority="signal").move.speed_kmh == 38
