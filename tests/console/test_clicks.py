"""A click is one command, however many steps it takes."""

from unittest.mock import patch

import pytest
from django.http import QueryDict

from operations.acts import commands
from operations.console.clicks import perform
from operations.journal.models import Entry
from operations.orders import services
from operations.orders.commands import Command
from operations.rules.errors import Malformed
from operations.rules.station.requests import PointSeen
from operations.rules.text import Text


@pytest.fixture
def lock():
    with patch.object(commands, "lock_head", wraps=commands.lock_head) as lock_head:
        yield lock_head


def test_a_click_locks_the_station_once(console, lock):
    console.pick(stock="0101", to="2А")

    console.press("issue-move")

    assert [order.state for order in console.state.orders.values()] == ["issued"]
    assert lock.call_count == 1


def test_a_click_of_two_steps_locks_the_station_once(console, lock):
    console.pick(stock="0101", to="2А")
    console.press("issue-move")
    lock.reset_mock()

    console.press("repeated", then="confirm")

    assert [order.state for order in console.state.orders.values()] == ["confirmed"]
    assert lock.call_count == 1


def test_a_step_that_fails_halfway_is_undone_and_the_one_before_it_is_kept(console, crew):
    def seen(point):
        return {"points": {point: {"position": "unknown"}}}

    def fail_halfway(desk, request):
        services.record_observation.at(desk, seen("3"))
        raise Malformed({"position": Text("Reason")})

    def action(click, form):
        services.record_observation.at(click.live, seen("1"))
        Command(PointSeen, fail_halfway).at(click.live, {"position": "plus"})

    before, entries = console.state, Entry.objects.count()
    assert "unknown" not in (before.point("1").position, before.point("3").position)

    outcome = perform(action, console.station, crew.dispatcher, QueryDict(), QueryDict())

    assert outcome.complaints
    assert console.state.point("1").position == "unknown"
    assert console.state.point("3") == before.point("3")
    assert Entry.objects.count() == entries + 1
