from datetime import timedelta

import pytest
from django.utils import timezone

from operations.journal import clock
from operations.journal.models import Entry
from operations.orders import services as orders
from tests import stations
from tests.console.pages import Console


@pytest.fixture
def moving(console):
    console.pick(stock="0101", to="2А")
    console.press("issue-move")
    console.query = {}
    return console


def stage(console):
    return [order.state for order in console.state.orders.values()]


def test_a_move_logged_by_voice_keeps_who_spoke_and_who_entered_it(moving):
    moving.see_through()
    assert moving.state.locate("0101")[0] == "2А"
    report = Entry.objects.get(kind="order.reported")
    assert (report.actor, report.speaker) == ("dispatcher", "driver")


@pytest.mark.parametrize("forgets_seq", [False, True])
def test_a_step_sent_twice_is_taken_once(moving, forgets_seq):
    for step in "repeated", "confirm", "report":
        form = moving.form(step, **({"seq": ""} if forgets_seq else {}))
        moving.send(step, form)
        journal = moving.kinds
        assert moving.send(step, form).find(id="board")[0]["data-outcome"] == "failed"
        assert moving.kinds == journal


def test_a_wrong_repeat_is_journalled_once_and_stays_on_the_order(moving):
    heard = {"stock": "101", "from_track": "п", "to_track": "2", "speed_kmh": "15", "occupied": "no"}
    form = moving.form("repeat-heard", **heard)
    assert "repeated as “2”, but the order says “2А”" in moving.send("repeat-heard", form).text
    moving.send("repeat-heard", form)
    assert moving.kinds.count("order.repeat_mismatch") == 1
    assert Entry.objects.get(kind="order.repeat_mismatch").text in moving.refresh().text
    assert stage(moving) == ["issued"]


def test_a_repeat_and_its_confirmation_can_be_logged_together(moving):
    moving.press("repeated", then="confirm")
    assert moving.kinds[-2:] == ["order.repeated", "order.confirmed"]


def test_a_different_report_raises_an_alarm_that_stays_until_acknowledged(moving):
    moving.press("repeated", then="confirm")
    board = moving.press("report", track="3-5", tail="track:П")
    assert board.find(data_alarm="deviation")
    assert board.find(data_alarm="stock-foul")
    assert "2 alarms" in moving.refresh().find(id="board")[0]["data-warning"]
    assert not moving.press("acknowledge", note="Stopped short").find(data_alarm="deviation")
    assert Entry.objects.get(kind="alarm.acknowledged").details["note"] == "Stopped short"


def test_a_cancelled_move_says_stop_until_it_is_reported(moving):
    moving.press("repeated", then="confirm")
    assert "STOP Cancelled: Person on the line" in moving.press("cancel", reason="Person on the line").text
    moving.press("report", track="П", tail="whole", secured="attended")
    assert not moving.state.orders


def test_an_early_report_and_a_decline_can_be_logged(moving):
    assert moving.press("report", track="2А", secured="attended").find(data_alarm="acted-unconfirmed")
    moving.send("decline", moving.form("cancel", reason="No air"))
    assert stage(moving) == ["cancelling"]


def test_an_outdated_order_is_cancelled_and_composed_again(console, crew):
    console.pick(stock="0101", to="2А")
    console.answer(driver="driver2", conditions=["train_stop"])
    console.press("issue-move")
    orders.record_observation(console.station, crew.dispatcher, {"tracks": {"2А": [stations.train("7", 20)]}})
    assert "order-outdated" in console.pick().text
    board = console.press("reissue")
    assert not console.state.orders
    assert "selected" in board.find(tag="option", value="driver2")[0]
    assert "checked" in board.find(value="train_stop")[0]
    assert "checked" not in board.find(name="occupied_warning")[0]


def test_an_order_shows_as_overdue_without_the_worker(moving):
    assert "is-overdue" not in moving.refresh().html
    with clock.stopped_at(timezone.now() + timedelta(seconds=61)):
        assert "is-overdue" in moving.refresh().html


def test_the_recipient_cannot_repeat_by_one_button(moving, crew, client_of):
    Console(client_of(crew.driver), moving.station).send("repeated", moving.form("repeated"))
    assert stage(moving) == ["issued"]


def test_other_work_by_the_same_person_does_not_hold_up_a_step(moving, crew):
    form = moving.form("repeated")
    orders.issue_key(moving.station, crew.dispatcher, {"key": "К5", "to": "pointsman"})
    moving.send("repeated", form)
    assert stage(moving) == ["repeated"]
