"""A real server under the production settings. The tests play the proxy."""

import re
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest

from depot.runtime.folder import DataFolder
from tests.servers import Served, depot

PROXY = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "10.0.0.7", "Host": "depot.example"}


@pytest.fixture(scope="module")
def server():
    with Served(DEPOT_BEHIND_HTTPS="1", DEPOT_HOSTS="depot.example") as served:
        yield served


def sign_in(server, login):
    door = server.request("GET", "/sign-in/", headers=PROXY)
    form = {
        "username": login,
        "password": server.accounts[login]["password"],
        "csrfmiddlewaretoken": re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', door.body.decode())[1],
    }
    headers = {
        "Cookie": door.headers["Set-Cookie"].partition(";")[0],
        "Origin": "https://depot.example",
        "Content-Type": "application/x-www-form-urlencoded",
    }
    cookies = SimpleCookie()
    for line in server.request("POST", "/sign-in/", urlencode(form), PROXY | headers).headers.get_all("Set-Cookie"):
        cookies.load(line)
    return cookies


def test_the_deployment_check_is_clean(server):
    check = server.run("check", "--deploy", "--fail-level", "WARNING")
    assert check.returncode == 0, check.stderr


def test_only_the_health_check_is_served_without_https(server):
    assert server.request("GET", "/healthz").status == 200
    assert server.request("GET", "/sign-in/").headers["Location"].startswith("https://")
    assert "max-age=31536000" in server.request("GET", "/sign-in/", headers=PROXY).headers["Strict-Transport-Security"]
    cookies = sign_in(server, "dispatcher")
    assert cookies["sessionid"]["secure"] is cookies["sessionid"]["httponly"] is cookies["csrftoken"]["secure"] is True
    assert 'signed-in {"login": "dispatcher", "address": "10.0.0.7"}' in server.output


def test_a_dismissed_person_loses_pages_calls_and_open_streams(server):
    ways_in = [
        PROXY | {"Cookie": f"sessionid={sign_in(server, 'driver2')['sessionid'].value}"},
        PROXY | {"Authorization": f"Bearer {server.accounts['driver2']['token']}"},
    ]

    def answers():
        return [server.request("GET", "/api/v1/me/", headers=headers).status for headers in ways_in]

    with ExitStack() as stack:
        streams = []
        for headers in ways_in:
            connection = stack.enter_context(closing(HTTPConnection("127.0.0.1", server.port, timeout=30)))
            connection.request("GET", "/stations/depot/events/", headers=headers)
            streams.append(connection.getresponse())
        assert [stream.status for stream in streams] == answers() == [200, 200]
        assert server.api("admin").call("PATCH", "/staff/driver2/", {"is_active": False}, PROXY).status == 200
        assert answers() == [401, 401]
        assert server.request("GET", "/stations/depot/", headers=ways_in[0]).status == 302
        for stream in streams:
            # An event is three lines, and a stream left open would send one with every pulse.
            assert b"" in (stream.readline() for _ in range(15))
    server.api("admin").call("PATCH", "/staff/driver2/", {"is_active": True}, PROXY)
    assert answers() == [401, 401]


def test_no_two_installations_share_a_secret(server, tmp_path):
    other = DataFolder(tmp_path / "other")
    other.create()
    assert other.secret_key() != DataFolder(server.data).secret_key()


def test_a_misspelt_safeguard_stops_the_server_instead_of_staying_off(tmp_path):
    check = depot("check", "--data", tmp_path, DEPOT_REQUIRE_SECOND_FACTOR="yes")
    assert "DEPOT_REQUIRE_SECOND_FACTOR must be 1 or 0." in check.stderr
