"""The event stream of a real server."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest

from tests.servers import Served, eventually

KEY = {"key": "К33"}
DEPOT, TERMINUS = "/stations/depot/console/", "/stations/terminus/console/"


@pytest.fixture(scope="module")
def server():
    with Served() as served:
        yield served


@contextmanager
def stream(server, login):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        headers = {"Authorization": f"Bearer {server.accounts[login]['token']}"}
        connection.request("GET", "/stations/depot/events/", headers=headers)
        with connection.getresponse() as response:
            assert response.status == 200
            yield events(response)


def events(response):
    while line := response.readline():
        yield line.decode().removeprefix("event: ").strip(), json.loads(response.readline().removeprefix(b"data: "))
        response.readline()


def first(heard, wanted, within=10):
    for _, (event, data) in zip(range(within), heard, strict=False):
        if event == wanted:
            return data
    pytest.fail(f"no {wanted} event")


def write_two_entries(server):
    server.api("dispatcher").post("/stations/depot/keys/issue/", KEY | {"to": "pointsman"})
    server.api("dispatcher").post("/stations/depot/keys/return/", KEY)


def assert_entries_are_announced(server):
    with stream(server, "driver") as heard:
        start = first(heard, "heartbeat")["seq"]
        first(heard, "heartbeat")
        first(heard, "heartbeat")
        write_two_entries(server)
        assert first(heard, "entry")["seq"] in (start + 1, start + 2)


def test_a_new_entry_is_announced(server):
    assert_entries_are_announced(server)


def test_a_crowd_is_let_in_together_and_each_on_their_own_pass(server):
    def knock(login):
        with closing(HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
            connection.request("GET", "/stations/depot/events/", headers={"Authorization": f"Bearer {tokens[login]}"})
            return connection.getresponse().status

    tokens = {login: server.accounts[login]["token"] for login in ("driver", "driver3")} | {"stranger": "none"}
    with ThreadPoolExecutor(60) as crowd:
        assert list(crowd.map(knock, [*tokens] * 20)) == [200, 404, 401] * 20


def test_strangers_get_no_stream(server):
    token = {"Authorization": f"Bearer {server.accounts['driver3']['token']}"}
    assert server.request("GET", "/stations/depot/events/").status == 401
    assert server.request("GET", "/stations/depot/events/", headers=token).status == 404
    assert server.request("POST", "/stations/terminus/events/", headers=token).status == 405


def test_idle_streams_hold_no_database_connections(server):
    before = len(server.processes("postgres"))
    with ExitStack() as stack:
        for _ in range(60):
            first(stack.enter_context(stream(server, "driver")), "heartbeat")
        assert len(server.processes("postgres")) < before + 10


def session_of(server, login):
    form = server.request("GET", "/sign-in/")
    token = SimpleCookie(form.headers["Set-Cookie"])["csrftoken"].value
    body = urlencode({"username": login, "password": server.accounts[login]["password"], "csrfmiddlewaretoken": token})
    headers = {"Cookie": f"csrftoken={token}", "Content-Type": "application/x-www-form-urlencoded"}
    cookies = SimpleCookie("; ".join(server.request("POST", "/sign-in/", body, headers).headers.get_all("Set-Cookie")))
    return {"Cookie": f"sessionid={cookies['sessionid'].value}", "Accept-Language": "en"}


@contextmanager
def pages(server, headers, *addresses):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request("GET", f"/live/?{urlencode({'page': addresses}, doseq=True)}", headers=headers)
        with connection.getresponse() as response:
            yield response.status, events(response)


def test_one_stream_carries_the_pages_of_a_persons_own_stations_and_no_others(server):
    admin, session = server.api("admin"), session_of(server, "driver3")
    with pages(server, session, DEPOT, TERMINUS, "/nowhere/") as (_, heard):
        assert [first(heard, "gone")["page"], first(heard, "gone")["page"]] == [DEPOT, "/nowhere/"]
        assert first(heard, "page")["page"] == TERMINUS
    admin.call("PATCH", "/staff/driver3/", {"stations": ["depot", "terminus"]})
    with pages(server, session, DEPOT, TERMINUS) as (_, heard):
        whole = {frame["page"]: frame for frame in (first(heard, "page"), first(heard, "page"))}
        assert whole.keys() == {DEPOT, TERMINUS}
        server.api("dispatcher").post("/stations/depot/keys/issue/", KEY | {"to": "pointsman"})
        change = first(heard, "page", within=30)
        assert (change["page"], change["base"]) == (DEPOT, whole[DEPOT]["mark"])
        assert any("Key К33" in edit for edit in change["edits"])
        admin.call("PATCH", "/staff/driver3/", {"stations": ["terminus"]})
        first(heard, "ended", within=30)
        assert list(heard) == []
    server.api("dispatcher").post("/stations/depot/keys/return/", KEY)


def test_pages_need_a_session_and_a_list_within_the_limit(server):
    session, token = session_of(server, "driver3"), {"Authorization": f"Bearer {server.accounts['driver']['token']}"}
    too_many = [f"{TERMINUS}?{number}" for number in range(65)]
    cases = [({}, [DEPOT], 401), (token, [DEPOT], 401), (session, [DEPOT], 404), (session, [], 400)]
    for headers, addresses, expected in *cases, (session, too_many, 400):
        with pages(server, headers, *addresses) as (status, _):
            assert status == expected


def test_a_dismissed_person_loses_the_stream(server):
    with stream(server, "driver2") as heard:
        assert server.api("admin").call("PATCH", "/staff/driver2/", {"is_active": False}).status == 200
        first(heard, "ended")
        assert list(heard) == []


def test_streams_end_without_the_database_and_work_again_with_it(server):
    with stream(server, "driver") as heard:
        server.take_down("postgres")
        first(heard, "unavailable")
    server.bring_back("postgres")
    eventually(lambda: server.api("driver").call("GET", "/me/").status == 200, "the database")
    server.await_health()
    assert_entries_are_announced(server)


def test_a_stopping_server_ends_its_streams_itself(server):
    with stream(server, "driver") as heard:
        first(heard, "heartbeat")
        assert server.stop() == 0
        first(heard, "unavailable")
