"""Two stations want one driver at the same moment."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.db import connection, transaction

from operations.acts import commands
from operations.orders import crews, services, tasks
from operations.rules.errors import Refused
from tests.stations import shunt_order, train

pytestmark = pytest.mark.django_db(transaction=True)

MOVE = shunt_order("0101", "П", "2А")
PATIENCE_S = 30


def attempt(station, director, body):
    try:
        services.issue_order(station, director, body)
    except Refused as refusal:
        return " ".join(sorted(refusal.rules))
    finally:
        connection.close()
    return "taken"


@pytest.fixture(params=[MOVE, MOVE | {"to": "driver2", "assistant": "driver"}], ids=["driver", "assistant"])
def race(request, working, south, crew, monkeypatch):
    """Neither command commits before both have decided, so one that waited for the other would never end."""
    both_have_decided, append = threading.Barrier(2), commands.append

    def append_late(*arguments):
        both_have_decided.wait(PATIENCE_S)
        append(*arguments)

    def race():
        monkeypatch.setattr(commands, "append", append_late)
        with ThreadPoolExecutor(2) as pool:
            return sorted(pool.map(attempt, (working, south), (crew.dispatcher, crew.colleague), (MOVE, request.param)))

    return race


def test_of_two_stations_only_one_gets_the_driver(race):
    assert race() == ["recipient-busy", "taken"]


def test_without_the_claim_both_get_the_driver(race, monkeypatch):
    monkeypatch.setattr(crews, "claim_crew", lambda logins: set())
    assert race() == ["taken", "taken"]


@contextmanager
def stalled(station, director, body):
    """An order that is written but not committed, with its station locked. Any wait for a lock here is an error."""
    written, go_on = threading.Event(), threading.Event()

    def order_and_stall():
        with transaction.atomic():
            outcome = services.issue_order(station, director, body)
            written.set()
            go_on.wait(PATIENCE_S)
        connection.close()
        return outcome

    with ThreadPoolExecutor(1) as pool, connection.cursor() as cursor:
        stalling = pool.submit(order_and_stall)
        try:
            assert written.wait(PATIENCE_S)
            cursor.execute("SET lock_timeout = '1s'")
            yield
            assert not stalling.done()
        finally:
            go_on.set()
            cursor.execute("RESET lock_timeout")
    stalling.result()


def test_a_station_whose_lock_is_held_delays_no_other(working, south, crew):
    with stalled(south, crew.colleague, MOVE):
        with pytest.raises(Refused, match="at this moment"):
            services.issue_order(working, crew.dispatcher, MOVE)
        order = services.issue_order(working, crew.dispatcher, MOVE | {"to": "driver2"})
        record = services.find_order(crew.dispatcher, order.id)
        services.repeat_order(record, crew.driver2, order.facts)
        services.confirm_order(record, crew.dispatcher)
        assert services.report_order(record, crew.driver2, {"track": "2А", "secured": "handbrake"}).state == "done"


def test_leaving_a_train_at_a_locked_station_delays_nobody_and_is_not_lost(working, south, crew, caplog):
    seen = train(secured="attended") | {"attended_by": "driver"}
    services.record_observation(south, crew.colleague, {"tracks": {"4": [seen | {"stock": "0202"}]}})
    with stalled(south, crew.colleague, MOVE | {"to": "driver2"}):
        order = services.issue_order(working, crew.dispatcher, MOVE)
        record = services.find_order(crew.dispatcher, order.id)
        services.repeat_order(record, crew.driver, order.facts)
        services.confirm_order(record, crew.dispatcher)
    assert "lock timeout" not in caplog.text
    assert not commands.look(south).state.alarms
    tasks.sweep()
    assert [alarm.kind for alarm in commands.look(south).state.alarms.values()] == ["stock-unsecured"]
