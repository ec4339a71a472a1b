import asyncio
from zlib import crc32

import pytest

from depot import relay

CODES = {crc32(code.encode()) % 2: code for code in "abcdefgh"}
COOKIE = [(b"cookie", "имя=1".encode())]


class Process:
    """Its streams say who serves them, and last until the browser leaves."""

    def __init__(self, name, folder):
        self.name, self.open = name, []
        self.relay = relay.Relay(self.streams, str(folder), 2)

    async def streams(self, scope, receive, send):
        self.open.append(scope)
        await send({"type": "http.response.start", "status": 200, "headers": scope["headers"]})
        await send({"type": "http.response.body", "body": self.name, "more_body": True})
        await receive()
        self.open.remove(scope)


async def ask(process, path, query=b""):
    """The head and the first words of the answer. The browser then leaves."""
    sent, left = [], asyncio.Event()

    async def receive():
        await left.wait()
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)
        if message.get("body"):
            left.set()

    scope = {"method": "GET", "path": path, "query_string": query, "headers": COOKIE}
    await asyncio.wait_for(process.relay(scope, receive, send), 10)
    return sent[0]["headers"], sent[1]["body"]


@pytest.fixture
def pair(tmp_path):
    (folder := tmp_path / ("long" * 40)).mkdir()
    return Process(b"first", folder), Process(b"second", folder)


def test_a_station_is_served_by_one_process_whichever_is_asked(pair):
    async def run():
        for process in pair:
            process.relay.listen()
        await asyncio.sleep(0.05)
        for place, code in CODES.items():
            for asked in pair:
                page = f"page=%2Fstations%2F{code}%2Fconsole%2F".encode()
                assert await ask(asked, "/live/", page) == (COOKIE, pair[place].name)
                assert await ask(asked, f"/stations/{code}/events/") == (COOKIE, pair[place].name)
        async with asyncio.timeout(10):
            while any(process.open for process in pair):
                await asyncio.sleep(0.01)

    asyncio.run(run())


def test_the_stations_of_a_dead_process_are_served_by_whichever_is_asked(pair):
    assert asyncio.run(ask(pair[0], f"/stations/{CODES[1]}/events/")) == (COOKIE, b"first")


def test_and_so_are_those_of_a_frozen_one(pair, monkeypatch):
    async def frozen(*_):
        await asyncio.Event().wait()

    async def run():
        pair[1].relay.listen()
        await asyncio.sleep(0.05)
        return await ask(pair[0], f"/stations/{CODES[1]}/events/")

    monkeypatch.setattr(relay, "PATIENCE_S", 0.1)
    monkeypatch.setattr(pair[1].relay, "_streams", frozen)
    assert asyncio.run(run()) == (COOKIE, b"first")
