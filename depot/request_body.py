"""Takes a request's body off the wire so that neither a poor signal nor an early refusal troubles anyone."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

Message = dict[str, Any]

MOST_BYTES_AHEAD = 1024 * 1024  # a larger upload is left to the view, which may refuse it unread
LONGEST_DISCARD_S = 2


class RequestBody:
    def __init__(
        self, scope: Message, receive: Callable[[], Awaitable[Message]], send: Callable[[Message], Awaitable[None]]
    ) -> None:
        declared = dict(scope["headers"]).get(b"content-length", b"")
        self._declared = int(declared) if declared.isdigit() else 0
        self._receive, self._send = receive, send
        self._ahead: deque[Message] = deque()
        self._more_to_come = self._declared > 0
        self.status = 500  # of the answer, once it has begun

    async def arrives(self) -> bool:
        """Wait for a small body before a thread is spent on it. False if the client left half-way."""
        if self._declared > MOST_BYTES_AHEAD:
            return True
        while self._more_to_come:
            self._ahead.append(await self._next())
        return sum(len(message.get("body", b"")) for message in self._ahead) >= self._declared

    async def receive(self) -> Message:
        return self._ahead.popleft() if self._ahead else await self._next()

    async def send(self, message: Message) -> None:
        """A client that is cut off while still sending shows a broken pipe, and never the answer."""
        if self._more_to_come:
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_DISCARD_S):
                    while self._more_to_come:
                        await self._next()
            self._more_to_come = False
        self.status = message.get("status", self.status)
        await self._send(message)

    async def _next(self) -> Message:
        message = await self._receive()
        self._more_to_come = bool(message.get("more_body"))
        return message
