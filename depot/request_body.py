"""Receives a request's body before a thread is spent on it, so that a phone with a poor signal holds up nobody."""

from collections import deque
from collections.abc import Awaitable, Callable
from typing import Any

Receive = Callable[[], Awaitable[dict[str, Any]]]

MOST_BYTES = 1024 * 1024  # a larger upload is left to the view, which may refuse it unread


async def received_ahead(scope: dict[str, Any], receive: Receive) -> Receive | None:
    """A `receive` that has the body at hand, or None if the client left before sending all of it."""
    declared = dict(scope["headers"]).get(b"content-length", b"")
    if not (declared.isdigit() and 0 < int(declared) <= MOST_BYTES):
        return receive
    messages = deque([await receive()])
    while messages[-1].get("more_body"):
        messages.append(await receive())
    if sum(len(message.get("body", b"")) for message in messages) < int(declared):
        return None

    async def replay() -> dict[str, Any]:
        return messages.popleft() if messages else await receive()

    return replay
