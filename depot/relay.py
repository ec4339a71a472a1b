"""Gathers a station's streams in one web process, so that each change is read and drawn once.

The kernel hands a connection to any process. One that gets another's stream passes it on through a socket of their
own, and serves it itself if the other does not answer.
"""

import asyncio
import json
import os
import re
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import unquote_to_bytes
from zlib import crc32

from depot.claims import claim
from depot.request_body import Message

Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[Message, Receive, Send], Awaitable[None]]

FOLDER_VARIABLE = "DEPOT_RELAY_FOLDER"
PROCESSES_VARIABLE = "DEPOT_RELAY_PROCESSES"
PATIENCE_S = 3
_LONGEST_HEAD = 1024 * 1024
_STATION = re.compile(rb"/stations/([^/]+)/")


class Relay:
    def __init__(self, streams: Application, folder: str, processes: int) -> None:
        self._streams, self._processes = streams, processes
        self._listening: asyncio.Task[asyncio.Server] | None = None
        self._place: int | None = None
        if folder and processes > 1 and Path("/proc/self/fd").is_dir():
            # A socket's path may be only 107 bytes long, which the data folder's own can exceed.
            self._folder = f"/proc/self/fd/{os.open(folder, os.O_RDONLY)}"
            self._place = next((place for place in range(processes) if claim(f"{self._socket(place)}.lock")), None)

    def listen(self) -> None:
        """Call with any request: the server gives no sign of having started its loop."""
        if self._place is not None and self._listening is None:
            start = asyncio.start_unix_server(self._take_over, self._socket(self._place), limit=_LONGEST_HEAD)
            self._listening = asyncio.create_task(start)

    def _socket(self, place: int) -> str:
        return f"{self._folder}/relay-{place}"

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        station = _STATION.search(scope["path"].encode() + unquote_to_bytes(scope["query_string"]))
        place = crc32(station[1]) % self._processes if station and self._place is not None else self._place
        if place is None or place == self._place or not await self._pass_on(place, scope, receive, send):
            await self._streams(scope, receive, send)

    async def _pass_on(self, place: int, scope: Message, receive: Receive, send: Send) -> bool:
        try:
            reader, writer = await asyncio.open_unix_connection(self._socket(place))
        except OSError:
            return False
        with closing(writer):
            writer.write(_written({name: scope[name] for name in ("method", "path", "query_string", "headers")}))
            try:
                start = _read(await asyncio.wait_for(reader.readline(), PATIENCE_S))
            except (OSError, ValueError):
                return False
            await send(start)
            leaving = asyncio.create_task(_close_on_departure(writer, receive))
            with suppress(OSError):
                while (part := await reader.read(_LONGEST_HEAD)) and not leaving.done():
                    await send({"type": "http.response.body", "body": part, "more_body": True})
            if leaving.cancel():
                await send({"type": "http.response.body", "body": b""})
        return True

    async def _take_over(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        async def receive() -> Message:
            with suppress(OSError):
                await reader.read()
            return {"type": "http.disconnect"}

        async def send(message: Message) -> None:
            if writer.is_closing():
                raise ConnectionResetError
            writer.write(_written(message) if "status" in message else message["body"])
            await writer.drain()

        with closing(writer), suppress(OSError):
            if head := await reader.readline():
                scope = _read(head)
                await self._streams(scope | {"query_string": scope["query_string"].encode("latin-1")}, receive, send)


async def _close_on_departure(writer: asyncio.StreamWriter, receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        continue
    writer.close()


def _written(head: Message) -> bytes:
    return json.dumps(head, default=lambda raw: raw.decode("latin-1")).encode() + b"\n"


def _read(line: bytes) -> Message:
    head: Message = json.loads(line)
    return head | {"headers": [(name.encode("latin-1"), value.encode("latin-1")) for name, value in head["headers"]]}
