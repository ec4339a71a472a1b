"""Point 1 leads to the safety siding Т when it lies minus. The move from П needs it plus."""

import pytest

from tests.shift import Shift
from tests.stations import train, with_safety_siding

DEADLINE_S = 600


@pytest.fixture
def shift():
    shift = Shift(with_safety_siding())
    shift.place({"П": [train()]})
    shift.throw({"1": "plus"})
    return shift


def alarms_after(shift, seconds):
    shift.wait(seconds)
    shift.sweep()
    assert shift.rebuilt_state() == shift.state
    return [(alarm.kind, alarm.element) for alarm in shift.state.alarms.values() if alarm.kind != "order-overdue"]


@pytest.mark.parametrize("cleared", [False, True])
def test_a_safety_point_left_off_normal_raises_one_alarm_a_deadline_after_its_move(shift, cleared):
    shift.lay({"3": "minus"})
    order = shift.agree(shift.shunt("0101", "П", "3"))
    if cleared:
        shift.cleared(order, "3")
    assert alarms_after(shift, DEADLINE_S) == []
    shift.report(order, track="3", secured="handbrake")
    shift.enact(with_safety_siding())
    assert alarms_after(shift, DEADLINE_S - 1) == []
    assert alarms_after(shift, 1) == alarms_after(shift, DEADLINE_S) == [("point-off-normal", "1")]


def test_a_point_that_was_put_back_may_be_set_for_the_next_move(shift):
    shift.carry_out(shift.shunt("0101", "П", "2А"))
    shift.throw({"1": "minus"})
    shift.throw({"1": "plus"})
    assert alarms_after(shift, DEADLINE_S) == []


def test_the_next_move_over_it_starts_the_time_afresh(shift):
    shift.carry_out(shift.shunt("0101", "П", "2А"))
    back = shift.shunt("0101", "2А", "П", for_service=True)
    assert alarms_after(shift, DEADLINE_S) == []
    shift.carry_out(back)
    assert alarms_after(shift, DEADLINE_S - 1) == []
    assert alarms_after(shift, 1) == [("point-off-normal", "1")]


@pytest.mark.parametrize(("ending", "alarms"), [(Shift.cancel, [("point-off-normal", "1")]), (Shift.carry_out, [])])
def test_it_is_looked_at_again_when_an_order_to_put_it_back_ends(shift, ending, alarms):
    shift.carry_out(shift.shunt("0101", "П", "2А"))
    order = shift.points({"1": "minus"}, to="dispatcher", clear_confirmed_by="panel")
    assert alarms_after(shift, DEADLINE_S) == []
    ending(shift, order)
    assert alarms_after(shift, 0) == alarms


def test_a_point_that_protects_a_site_stays_where_it_is(shift):
    shift.carry_out(shift.shunt("0101", "П", "2А"))
    assert shift.close(track="Т").points == {"1": "plus"}
    assert alarms_after(shift, DEADLINE_S) == []
