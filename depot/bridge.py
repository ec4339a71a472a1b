"""Runs Django on a pool of threads, for the event loop.

A busy process waits longer for a change of thread than for a query, so a usual request changes only there and back.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from contextvars import copy_context
from io import BytesIO
from typing import Any

from a2wsgi.wsgi import Body, build_environ

from depot.request_body import Message, RequestBody

MOST_BYTES_HELD = 256 * 1024  # a longer answer goes out in parts, no faster than the client reads it


class Bridge:
    def __init__(self, django: Any, threads: int) -> None:
        self._django = django
        self._threads = ThreadPoolExecutor(threads, thread_name_prefix="request")

    async def answer(self, scope: Any, body: RequestBody) -> None:
        loop = asyncio.get_running_loop()
        source: Any = Body(loop, body.receive) if body.whole is None else BytesIO(body.whole)  # type: ignore[arg-type]
        answer = _Answer(loop, body)
        await loop.run_in_executor(self._threads, copy_context().run, self._run, build_environ(scope, source), answer)
        await answer.send_held(more=False)

    def _run(self, environ: object, answer: "_Answer") -> None:
        with closing(self._django(environ, answer.start)) as response:
            for part in response:
                answer.add(part)


class _Answer:
    def __init__(self, loop: asyncio.AbstractEventLoop, body: RequestBody) -> None:
        self._loop, self._send = loop, body.send
        self._head: Message | None = None
        self._held = bytearray()

    def start(self, status: str, headers: list[tuple[str, str]]) -> None:
        lines = [(name.lower().encode("latin-1"), value.strip().encode("latin-1")) for name, value in headers]
        self._head = {"type": "http.response.start", "status": int(status[:3]), "headers": lines}

    def add(self, part: bytes) -> None:
        if len(self._held) >= MOST_BYTES_HELD:
            asyncio.run_coroutine_threadsafe(self.send_held(more=True), self._loop).result()
        self._held += part

    async def send_held(self, *, more: bool) -> None:
        head, held, self._head, self._held = self._head, self._held, None, bytearray()
        if head:
            await self._send(head)
        await self._send({"type": "http.response.body", "body": bytes(held), "more_body": more})
