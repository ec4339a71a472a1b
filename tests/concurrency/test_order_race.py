"""Two commands that cannot both be right meet in the database."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from django.db import IntegrityError, connection

from operations.acts import commands
from operations.journal.models import Entry
from operations.journal.replay import rebuild_state
from operations.journal.services import read_head
from operations.orders import services
from operations.rules.errors import Refused
from tests.stations import as_the_act_locks, depot, shunt_order, train

pytestmark = pytest.mark.django_db(transaction=True)

RIVALS = {
    "a move from the other end": (services.issue_order, shunt_order("0202", "9", "3", to="driver2")),
    "a throw under the move": (
        services.throw_points,
        {"points": {"1": "minus"}, "purpose": "shunting", "clear_confirmed_by": "panel"},
    ),
}


@pytest.fixture(params=RIVALS)
def race(request, working, crew, monkeypatch):
    """Runs a move and its rival, each pausing after the rules have spoken; says what became of both."""
    seen = {"points": as_the_act_locks(depot(), {"3": "minus"}), "tracks": {"9": [train("0202")]}}
    services.record_observation(working, crew.dispatcher, seen)
    both_have_decided, allowed, append = threading.Barrier(2), [], commands.append

    def append_late(station, head, desk):
        allowed.append(desk.records[-1].kind != "refused")
        # Under the lock the other cannot get this far, and the wait runs out.
        with suppress(threading.BrokenBarrierError):
            both_have_decided.wait(timeout=patience)
        append(station, head, desk)

    def attempt(command):
        try:
            command[0](working, crew.dispatcher, command[1])
        except (Refused, IntegrityError) as error:
            return type(error).__name__
        finally:
            connection.close()
        return "taken"

    def race(wait_s):
        nonlocal patience
        patience = wait_s
        monkeypatch.setattr(commands, "append", append_late)
        with ThreadPoolExecutor(2) as pool:
            outcomes = pool.map(attempt, [(services.issue_order, shunt_order("0101", "П", "3")), RIVALS[request.param]])
            return sorted(outcomes), sorted(allowed)

    patience = 0
    return race


def test_of_two_rival_commands_one_is_taken_and_the_other_refused(race, working):
    assert race(wait_s=0.5) == (["Refused", "taken"], [False, True])
    assert rebuild_state(working) == commands.look(working).state


def test_without_the_lock_the_rules_say_yes_to_both(race, monkeypatch):
    monkeypatch.setattr(commands, "lock_head", read_head)
    # The journal's numbering is a second line of defence: it fails one of the two at the very end.
    assert race(wait_s=30) == (["IntegrityError", "taken"], [True, True])


def test_many_hands_at_once_leave_a_gapless_journal_and_gapless_numbers(working, crew):
    def order_and_cancel(point):
        numbers = []
        body = {
            "kind": "points",
            "to": "pointsman",
            "channel": "radio",
            "purpose": "shunting",
            "points": {point: "minus"},
        }
        for _ in range(5):
            with suppress(Refused):
                order = services.issue_order(working, crew.dispatcher, body)
                services.cancel_order(
                    services.find_order(crew.dispatcher, order.id), crew.dispatcher, {"reason": "drill"}
                )
                numbers.append(order.number)
        connection.close()
        return numbers

    with ThreadPoolExecutor(6) as pool:
        numbers = sorted(number for given in pool.map(order_and_cancel, "373737") for number in given)
    assert numbers == list(range(1, len(numbers) + 1))
    assert len(numbers) >= 2
    sequence = list(Entry.objects.filter(station=working).order_by("seq").values_list("seq", flat=True))
    assert sequence == list(range(1, read_head(working).seq + 1))
