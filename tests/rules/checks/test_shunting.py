"""The stations are drawn in tests/stations.py."""

import pytest

from operations.rules.errors import Malformed
from tests.shift import Shift, refused
from tests.stations import act, central, depot, link, scissors, track, train


def elements(caught):
    return [violation.element for violation in caught.value.violations]


def test_a_move_takes_the_path_on_which_the_points_lie(shift):
    shift.lay({"3": "minus", "7": "minus", "8": "minus"})
    path = shift.shunt("101", "п", "9").move.path
    assert (path.tracks, path.points) == (
        ("П", "1-3", "3-7", "4", "9"),
        {"1": "plus", "3": "minus", "7": "minus", "8": "minus"},
    )


def test_a_refusal_names_the_points_of_the_nearest_path(shift):
    shift.lay({"7": "minus", "8": "minus"})
    with refused("points-not-set") as caught:
        shift.shunt("0101", "П", "9")
    assert elements(caught) == ["3"]


def test_a_trailing_point_must_lie_right_too(shift):
    shift.place({"Т": [train("0202")]})
    with refused("points-not-set") as caught:
        shift.shunt("0202", "Т", "2А")
    assert elements(caught) == ["1"]


def test_a_latch_is_not_enough_where_the_act_gives_a_padlock(shift):
    shift.observe(points={"5": {"position": "plus", "lock": "latch"}, "3": {"position": "plus", "lock": "padlock"}})
    with refused("points-not-locked") as caught:
        shift.shunt("0101", "П", "2А")
    assert elements(caught) == ["5"]


def test_a_partner_in_doubt_stops_a_move():
    shift = Shift(scissors())
    shift.observe(points={"14": {"position": "unknown"}}, tracks={"1Г": [train()]})
    with refused("points-not-set"):
        shift.shunt("0101", "1Г", "1Т")


@pytest.mark.parametrize("destination", ["Т", "П", "1-3"])
def test_a_move_never_reverses_stands_still_or_ends_on_a_link(shift, destination):
    with refused("no-path"):
        shift.shunt("0101", "П", destination)


def test_a_balloon_loop_is_no_way_round_a_reversal():
    r"""
    --- A ---(1)-- L --(2)--- loop ---.
    --- B ---'           '------------'
    """
    tracks = [
        track("A", "boundary", "point:1:plus"),
        track("B", "boundary", "point:1:minus"),
        link("L", "point:1:toe", "point:2:toe"),
        track("loop", "point:2:plus", "point:2:minus", 600),
    ]
    shift = Shift(act(tracks, [central("1"), central("2")]))
    shift.place({"A": [train()]})
    with refused("no-path"):
        shift.shunt("0101", "A", "B")
    assert shift.shunt("0101", "A", "loop").move.path.exits == ("b", "b", "b")


def test_on_a_ring_the_clear_way_round_is_taken():
    tracks = [track(name, f"joint:{i}", f"joint:{(i + 1) % 5}") for i, name in enumerate("VWXYZ")]
    shift = Shift(act(tracks, []))
    shift.place({"V": [train()], "W": [train("0202")]})
    assert shift.shunt("0101", "V", "X").move.path.tracks == ("V", "Z", "Y", "X")


def test_other_stock_in_front_on_the_way_or_foul_of_it_obstructs(shift):
    shift.lay({"5": "minus"})
    for tracks in ({"П": [train(), train("0202")]}, {"1": [train("0202")]}, {"3-7": [train("0202", 10)]}):
        shift.observe(tracks=tracks, correction=True)
        with refused("path-obstructed"):
            shift.shunt("0101", "П", "11")
    shift.observe(tracks={"П": [train("0202"), train()]}, correction=True)
    assert shift.shunt("0101", "П", "11").state == "issued"


def test_a_train_may_leave_a_link_although_it_fouls_its_own_way(shift):
    shift.place({"3-5": [train()]})
    assert shift.shunt("0101", "3-5", "2А").state == "issued"


def test_the_destination_needs_room_and_a_warning(shift):
    shift.place({"2А": [train("0202", 42.1)]})
    with refused("occupied-no-warning", "track-too-short"):
        shift.shunt("0101", "П", "2А")
    shift.place({"2А": [train("0202", 42)]})
    assert shift.shunt("0101", "П", "2А", occupied_warning=True).facts["occupied"] is True


def test_a_move_from_the_other_end_is_refused_as_such(shift):
    shift.lay({"3": "minus"})
    shift.place({"9": [train("0202")]})
    shift.shunt("0101", "П", "3")
    with refused("path-conflict", "both-ends"):
        shift.shunt("0202", "9", "3", to="driver2")


def test_parallel_moves_share_a_pair_but_crossing_ones_do_not_share_a_diamond():
    shift = Shift(scissors())
    shift.place({"1Г": [train()], "2Г": [train("0202")]})
    for order in (shift.shunt("0101", "1Г", "1Т"), shift.shunt("0202", "2Г", "2Т", to="driver2")):
        shift.cancel(order)
    shift.throw({"11": "minus", "12": "minus"})
    shift.shunt("0101", "1Г", "2Т")
    with refused("path-conflict") as caught:
        shift.shunt("0202", "2Г", "1Т", to="driver2")
    assert elements(caught) == ["Х"]


def test_someone_assisting_one_move_neither_drives_nor_assists_another():
    shift = Shift(scissors())
    shift.place({"1Г": [train()], "2Г": [train("0202")]})
    shift.shunt("0101", "1Г", "1Т", cab="trailing", assistant="driver2")
    with refused("recipient-busy", "no-assistant"):
        shift.shunt("0202", "2Г", "2Т", to="driver2", cab="trailing", assistant="driver")


@pytest.mark.parametrize(
    ("origin", "fields", "allowed"),
    [
        ("П", {"authority": "signal"}, True),
        ("П", {"authority": "calling_on"}, True),
        ("П", {"authority": "hand_signal", "calling_on_failed": False}, False),
        ("Т", {"authority": "calling_on"}, False),
        ("Т", {"authority": "sound_signal", "calling_on_failed": False}, True),
        ("3-5", {"authority": "signal"}, False),
        ("3-5", {"authority": "calling_on"}, False),
    ],
)
def test_the_authority_must_fit_the_first_signal(shift, origin, fields, allowed):
    shift.lay({"1": "minus" if origin == "Т" else "plus"})
    shift.place({origin: [train()]})
    if allowed:
        assert shift.shunt("0101", origin, "2А", **fields).state == "issued"
    else:
        with refused("authority"):
            shift.shunt("0101", origin, "2А", **fields)


@pytest.mark.parametrize("destination", ["П", "В"])
def test_a_move_to_or_past_the_exit_signal_needs_the_acts_procedure_for_an_exception(shift, destination):
    shift.place({"2А": [train()]})
    with refused("exit-not-allowed"):
        shift.shunt("0101", "2А", destination, exception="turning")
    shift.enact(depot(exit_procedure="With the train dispatcher's leave."))
    with refused("exit-not-allowed"):
        shift.shunt("0101", "2А", destination, exception="  ")
    assert "turning" in shift.shunt("0101", "2А", destination, exception="turning").text


def test_every_reason_is_given_at_once(shift):
    with refused("not-director", "stock-not-there", "points-not-set", "not-operator", "brakes-not-tested"):
        shift.shunt("0909", "П", "3", to="pointsman", brakes_tested=None, by="colleague")


def test_a_misspelt_field_is_not_ignored(shift):
    with pytest.raises(Malformed) as caught:
        shift.shunt("0101", "П", "2А", condition=["trailing_cable"])
    assert list(caught.value.fields) == ["condition"]
