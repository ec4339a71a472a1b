"""The station is drawn in tests/stations.py."""

from zoneinfo import ZoneInfo

import pytest

from operations.rules.duty.alarms import acknowledge_alarm
from operations.rules.errors import Forbidden, Malformed
from operations.rules.station.requests import Acknowledgement
from tests.shift import Shift, refused
from tests.stations import depot, train


@pytest.fixture
def move(shift):
    return shift.shunt("0101", "П", "2А")


@pytest.mark.parametrize(
    ("change", "elements"),
    [
        ({"to_track": "2"}, ["to_track"]),
        ({"speed_kmh": 20, "stock": "0110"}, ["stock", "speed_kmh"]),
        ({"occupied": None}, ["occupied"]),
        ({"occupied": 0}, ["occupied"]),
        ({"to_track": ["2А"]}, ["to_track"]),
        ({"weather": "fine"}, ["weather"]),
    ],
)
def test_a_wrong_repeat_names_each_wrong_fact(shift, move, change, elements):
    with refused("repeat-mismatch") as caught:
        shift.repeat(move, move.facts | change)
    assert [violation.element for violation in caught.value.violations] == elements


@pytest.mark.parametrize(
    "said", [{}, {"points": "3"}, {"points": {"3": "minus", "03": "plus"}}, {"points": {"3": ["minus"]}}]
)
def test_a_muddled_repeat_of_points_is_wrong(shift, said):
    with refused("repeat-mismatch"):
        shift.repeat(shift.points({"3": "minus"}), said)


def test_a_wrong_repeat_undoes_a_right_one(shift, move):
    shift.repeat(move, move.facts | {"to_track": "№ 2a", "stock": "101"})
    with refused("repeat-mismatch"):
        shift.repeat(move, {})
    with refused("not-repeated"):
        shift.confirm(move)


def test_nothing_said_after_confirmation_can_release_the_path_but_a_report(shift, move):
    shift.agree(move)
    for step in (lambda: shift.repeat(move, {}), lambda: shift.decline(move), lambda: shift.confirm(move)):
        with refused("order-under-way"):
            step()
    assert [shift.cancel(move).state, shift.cancel(move).state] == ["cancelling", "cancelling"]
    with refused("point-in-use"):
        shift.throw({"1": "minus"})
    assert shift.report(move, track="П", secured="attended").state == "cancelled"
    assert shift.alarms == []


def test_only_the_two_parties_take_steps(shift, move):
    for step in (shift.repeat, shift.decline, shift.report):
        with pytest.raises(Forbidden):
            step(move, by="driver2")
    for step in (shift.confirm, shift.cancel):
        with pytest.raises(Forbidden):
            step(move, by="driver")


def test_an_ended_order_takes_no_step(shift, move):
    assert shift.decline(move).state == "declined"
    for step in (shift.repeat, shift.confirm, shift.report, shift.cancel, shift.decline):
        with refused("order-closed"):
            step(move)


def test_an_order_is_not_confirmed_to_someone_dismissed_since(shift, move):
    shift.repeat(move)
    del shift.staff["driver"]
    with refused("not-operator"):
        shift.confirm(move)


def test_a_report_before_confirmation_holds_wherever_it_says_the_train_is(shift, move):
    with refused("not-confirmed"):
        shift.report(move, track="3-7", secured="attended")
    assert shift.alarms == ["acted-unconfirmed"]
    assert shift.orders[move.id].must_stop
    with refused("point-occupied"):
        shift.points({"7": "minus"})
    assert shift.decline(move).state == "cancelling"


def test_points_reported_before_confirmation_are_in_doubt(shift):
    order = shift.points({"3": "minus"})
    with refused("not-confirmed"):
        shift.report(order, points=shift.locked({"3": "minus", "7": "minus"}))
    assert (shift.position("3"), shift.position("7")) == ("unknown", "unknown")


@pytest.mark.parametrize(
    "points",
    [
        {"3": {"position": "plus", "lock": "latch"}},
        {"3": {"position": "minus"}},
        {"7": {"position": "minus", "lock": "latch"}},
        {"3": {"position": "minus", "lock": "latch"}, "7": {"position": "minus", "lock": "latch"}},
    ],
)
def test_a_points_report_that_differs_is_recorded_as_said(shift, points):
    order = shift.agree(shift.points({"3": "minus"}))
    assert shift.report(order, points=points).state == "deviated"
    assert shift.alarms == ["deviation"]
    assert shift.position("3") == points.get("3", {"position": "unknown"})["position"]


def test_a_train_that_ends_on_another_road_puts_the_points_in_doubt(shift, move):
    shift.agree(move)
    assert shift.report(move, track="1", secured="shoes").state == "deviated"
    assert (shift.standing("1"), shift.position("5"), shift.position("3")) == (["0101"], "unknown", "plus")


def test_stock_keeps_its_order_from_end_a_whichever_end_it_enters_by(shift):
    shift.lay({"3": "minus"})
    shift.place({"3": [train("0202", 20)], "9": [train("0303", 20)]})
    for stock, origin in (("0101", "П"), ("0303", "9")):
        shift.report(shift.agree(shift.shunt(stock, origin, "3", occupied_warning=True)), track="3", secured="shoes")
    assert shift.standing("3") == ["0101", "0202", "0303"]


def test_a_train_leaves_only_by_a_boundary_without_an_alarm(shift, move):
    assert shift.report(shift.agree(move), left=True).state == "deviated"
    shift.place({"П": [train()]})
    assert shift.report(shift.agree(shift.shunt("0101", "П", "В", for_service=True)), left=True).state == "done"
    assert shift.state.tracks == {}


def test_a_report_must_say_how_the_stock_is_left(shift, move):
    with pytest.raises(Malformed) as caught:
        shift.report(shift.agree(move), track="2А")
    assert list(caught.value.fields) == ["secured"]


def test_stop_is_said_once_and_not_taken_back(shift, move):
    shift.agree(move)
    shift.place({"2А": [train("0202", 20)]})
    shift.observe(left=["0202"])
    assert shift.alarms == ["move-endangered"]
    assert shift.orders[move.id].must_stop


def test_an_alarm_stays_until_the_director_acknowledges_it(shift):
    shift.place({"П": [train(secured="none")]})
    (alarm,) = shift.state.alarms.values()
    shift.place({"П": [train()]})
    with refused("not-director"):
        shift.do("chief", acknowledge_alarm, Acknowledgement(), alarm.id)
    assert shift.alarms == ["stock-unsecured"]
    shift.do("dispatcher", acknowledge_alarm, Acknowledgement(note="handbrake on"), alarm.id)
    assert shift.alarms == []


def test_one_train_cannot_be_seen_in_two_places(shift):
    with pytest.raises(Malformed):
        shift.place({"3": [train("0202")], "4": [train("202")]})


def test_silence_goes_to_the_director_and_then_to_the_chief_once_each(shift, move):
    for seconds in (59, 1, 0, 59, 1, 9999):
        shift.wait(seconds)
        shift.sweep()
    kinds = ["order.issued", "order.delivered", "order.overdue", "order.escalated", "alarm.raised", "order.escalated"]
    assert shift.kinds(move) == kinds
    assert [r.data["to"] for r in shift.journal if r.kind == "order.escalated"] == ["director", "station_chief"]
    assert shift.orders[move.id].state == "issued"


def test_a_late_step_logs_the_deadline_that_no_worker_saw(shift, move):
    shift.wait(61)
    shift.agree(move)
    shift.wait(601)
    shift.report(move, track="2А", secured="shoes")
    assert [r.data["step"] for r in shift.journal if r.kind == "order.overdue"] == ["repeat", "report"]


@pytest.mark.parametrize(("numbering", "numbers"), [("day", [1, 2, 1, 2, 1]), ("month", [1, 2, 3, 4, 1])])
def test_numbers_restart_by_the_stations_own_calendar_but_not_when_the_clock_steps_back(numbering, numbers):
    shift = Shift(depot(), time_zone=ZoneInfo("Asia/Novosibirsk"), numbering=numbering)
    given = []
    for hours in (0, 15.9, 0.2, -0.2, 24 * 31):
        shift.wait(hours * 3600)
        given.append(shift.cancel(shift.points({"3": "minus"})).number)
    assert given == numbers
