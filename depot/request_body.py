"""Takes a request's body off the wire so that neither a poor signal nor an early refusal troubles anyone."""

import asyncio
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
        self.whole: bytes | None = None  # of a small body, once it has arrived
        self._more_to_come = self._declared > 0
        self.status = 500  # of the answer, once it has begun

    async def arrives(self) -> bool:
        """Wait for a small body before a thread is spent on it. False if the client left half-way."""
        if self._declared > MOST_BYTES_AHEAD:
            return True
        arrived = bytearray()
        while self._more_to_come and len(arrived) < self._declared:
            arrived += (await self.receive()).get("body", b"")
        self.whole, self._more_to_come = bytes(arrived), False
        return len(arrived) >= self._declared

    async def send(self, message: Message) -> None:
        """A client that is cut off while still sending shows a broken pipe, and never the answer."""
        if self._more_to_come:
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_DISCARD_S):
                    while self._more_to_come:
                        await self.receive()
            self._more_to_come = False
        self.status = message.get("status", self.status)
        await self._send(message)

    async def receive(self) -> Message:
        message = await self._receive()
        self._more_to_come = bool(message.get("more_body"))
        return message
