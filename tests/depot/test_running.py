"""A running server: its answers, and its recovery from the death of each part."""

import socket

import pytest

from tests.servers import Served, eventually

STATIC_FILE = "/static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js"


@pytest.fixture(scope="module")
def served():
    with Served(demo=False) as server:
        yield server


def test_health_names_every_part(served):
    answer = served.request("GET", "/healthz")
    assert (answer.status, answer.json) == (200, {"database": "up", "broker": "up", "worker": "up"})


def test_pages_may_load_only_our_own_files(served):
    policy = served.request("GET", "/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_a_static_file_is_checked_on_every_use_and_sent_only_when_it_differs(served):
    first = served.request("GET", STATIC_FILE)
    assert (first.status, first.headers["Cache-Control"]) == (200, "no-cache")
    assert served.request("GET", STATIC_FILE, headers={"If-None-Match": first.headers["ETag"]}).status == 304
    stale = {"If-None-Match": '"older"', "If-Modified-Since": first.headers["Last-Modified"]}
    assert served.request("GET", STATIC_FILE, headers=stale).body == first.body


def test_abandoned_downloads_use_up_no_threads(served):
    for _ in range(20):
        with socket.create_connection(("127.0.0.1", served.port)) as client:
            client.sendall(f"GET {STATIC_FILE} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            client.recv(1)
    assert served.request("GET", "/healthz").status == 200


def test_phones_that_stall_in_mid_request_keep_nobody_waiting(served):
    head = "POST /language/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\nCookie: csrftoken={}\r\n"
    request = head.format("a" * 32) + "Content-Type: application/x-www-form-urlencoded\r\n\r\nlanguage="
    phones = [socket.create_connection(("127.0.0.1", served.port)) for _ in range(20)]
    try:
        for phone in phones:
            phone.sendall(request.encode())
        assert [served.request("GET", "/healthz").status for _ in range(3)] == [200] * 3
    finally:
        for phone in phones:
            phone.close()


def test_a_query_may_hold_raw_cyrillic(served):
    with socket.create_connection(("127.0.0.1", served.port)) as client:
        client.sendall("GET /healthz?q=путь HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        assert client.recv(12) == b"HTTP/1.1 200"


@pytest.mark.parametrize(
    ("part", "reported"),
    [("valkey", "broker"), ("postgres", "database"), ("worker", "worker"), ("beat", "worker"), ("web", "web")],
)
def test_a_killed_part_is_reported_and_comes_back_while_the_others_run_on(served, part, reported):
    others = {other: served.pid(other) for other in {"valkey", "postgres", "worker", "beat", "web"} - {part}}
    served.take_down(part)
    eventually(lambda: reported in served.down(), f"{reported} to be reported down")
    if part != "web":
        eventually(lambda: "worker" in served.down(), "the last heartbeat to age")
        assert served.request("GET", "/healthz").status == 503
    served.bring_back(part)
    served.await_health()
    assert {other: served.pid(other) for other in others} == others


@pytest.mark.parametrize(("megabytes", "status"), [(2, 400), (30, 413)])
def test_a_large_body_is_read_or_refused_with_an_answer_that_arrives(served, megabytes, status):
    made = served.run(
        "create-admin", f"admin{megabytes}", "--name=Admin", "--token", "--password-stdin", stdin="a long password"
    )
    admin = served.api(token=made.stdout.split()[0])
    assert admin.call("POST", "/stations/", {"name": "x" * megabytes * 2**20}).status == status
