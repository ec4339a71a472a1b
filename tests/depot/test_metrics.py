"""What monitoring may rely on."""

import signal
import socket
import time
from contextlib import ExitStack
from datetime import timedelta

import pytest
from django.db.models.functions import Now
from prometheus_client.parser import text_string_to_metric_families

from depot import environment, health
from depot.runtime.leftovers import is_alive
from operations.evidence.signing import sign_head
from operations.journal import clock
from operations.orders import services as orders
from operations.orders.models import Heartbeat
from tests import stations
from tests.servers import Served, eventually, send

TOKEN = "for-prometheus"
BEARER = {"Authorization": f"Bearer {TOKEN}"}


def samples(body):
    families = text_string_to_metric_families(body.decode())
    return {
        (one.name, *(value for _, value in sorted(one.labels.items()))): one.value
        for family in families
        for one in family.samples
    }


def test_metrics_are_off_without_a_token_and_closed_to_any_other(client, settings, db):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = TOKEN
    for header in "", "Bearer ", "Bearer another", f"Basic {TOKEN}", "Bearer \xff":
        assert client.get("/metrics", headers={"Authorization": header}).status_code == 401
    assert client.get("/metrics", headers=BEARER).status_code == 200


def test_a_heartbeat_from_before_the_start_does_not_show_the_worker_up(db, monkeypatch):
    Heartbeat.objects.create(at=Now() - timedelta(seconds=1))
    monkeypatch.setattr(environment, "STARTED", time.monotonic() - 60)
    assert health.examine().parts["worker"]
    monkeypatch.setattr(environment, "STARTED", time.monotonic())
    assert not health.examine().parts["worker"]


def test_a_stations_figures_follow_its_orders_and_its_checkpoints(
    working, crew, client, settings, tmp_path, monkeypatch
):
    settings.METRICS_TOKEN, settings.DATA_DIR, settings.CHECKPOINT_DIR = TOKEN, tmp_path, tmp_path / "checkpoints"

    def read(*names):
        figures = samples(client.get("/metrics", headers=BEARER).content)
        return [figures.get((f"depot_{name}", working.code)) for name in names]

    length = working.entries.count()
    assert read("journal_entries", "unsigned_entries", "checkpoint_age_seconds") == [length, length, None]
    sign_head(working)
    orders.issue_order(working, crew.dispatcher, stations.points_order({"3": "minus"}))
    assert read("open_orders", "undelivered_orders", "overdue_orders", "alarms", "unsigned_entries") == [1, 1, 0, 0, 1]
    later = clock.now() + timedelta(hours=1)
    monkeypatch.setattr(clock, "now", lambda: later)
    assert read("overdue_orders", "checkpoint_refused") == [1, 0]
    assert read("checkpoint_age_seconds")[0] >= 3600


@pytest.fixture(scope="module")
def served():
    with Served(DEPOT_METRICS_TOKEN=TOKEN, DEPOT_WEB_WORKERS="2", DEPOT_LOG_FORMAT="json") as server:
        yield server


def scrape(served):
    return samples(served.request("GET", "/metrics", headers=BEARER).body)


def test_requests_are_added_up_over_all_processes_and_named_by_no_path(served):
    for number in range(30):
        assert served.request("GET", f"/static/missing-{number}.css").status == 404
    eventually(lambda: scrape(served).get(("depot_requests_total", "static", "GET", "404")) == 30)
    figures = scrape(served)
    assert figures["depot_request_duration_seconds_count", "static", "GET"] == 30
    assert "missing" not in str(figures)


def test_the_streams_of_a_killed_process_are_not_counted(served):
    code = served.api("admin").get("/stations/")["results"][0]["code"]
    token = served.accounts["admin"]["token"]
    request = f"GET /stations/{code}/events/ HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n\r\n"
    with ExitStack() as stack:
        for _ in range(6):
            page = stack.enter_context(socket.create_connection(("127.0.0.1", served.port)))
            page.sendall(request.encode())
            assert page.recv(12) == b"HTTP/1.1 200"
        assert scrape(served)["depot_open_streams",] == 6
        doomed = served.processes("web")[1:]
        send(doomed, signal.SIGKILL)
        eventually(lambda: not any(map(is_alive, doomed)), "the processes to end")
        served.await_health()
        eventually(lambda: scrape(served)["depot_open_streams",] == 0, "no stream to be open")
    assert '"part": "web"' in served.output


def test_metrics_answer_while_the_database_is_down(served):
    served.take_down("postgres")
    eventually(lambda: scrape(served)["depot_part_up", "database"] == 0, "the database to be reported down")
    assert scrape(served)["depot_part_up", "broker"] == 1
    eventually(lambda: '"part": "worker"' in served.output, "the worker to log its failure")
    served.bring_back("postgres")
