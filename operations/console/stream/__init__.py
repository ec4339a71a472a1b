"""`GET /stations/<code>/events/`: server-sent events that tell a page when to look again.

`entry` comes with each command and `heartbeat` every two seconds. `ended` (no access any more) and `unavailable`
(no database, or the server is stopping) are the last events of a stream.
"""

import asyncio
import json
import signal
import threading
from collections.abc import Awaitable, Callable
from functools import cache
from http import HTTPStatus
from types import FrameType
from typing import Any

from operations.console.stream.access import Pass
from operations.console.stream.hub import LAST_EVENTS, Follower, Hub, Unavailable
from operations.people.models import Station

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

_UNCACHED = [(b"cache-control", b"no-store"), (b"x-content-type-options", b"nosniff")]
_STREAMING = [(b"content-type", b"text/event-stream; charset=utf-8"), (b"x-accel-buffering", b"no"), *_UNCACHED]
_REFUSAL_HEADERS = {
    HTTPStatus.UNAUTHORIZED: [(b"www-authenticate", b"Bearer")],
    HTTPStatus.METHOD_NOT_ALLOWED: [(b"allow", b"GET")],
}


async def application(scope: Message, receive: Receive, send: Send) -> None:
    if scope["method"] != "GET":
        return await _refuse(send, HTTPStatus.METHOD_NOT_ALLOWED)
    hub = _hub(asyncio.get_running_loop())
    try:
        admitted = await hub.admit(Pass.read(scope["headers"]), scope["path"].split("/")[2])
    except Station.DoesNotExist:
        return await _refuse(send, HTTPStatus.NOT_FOUND)
    except Unavailable:
        return await _refuse(send, HTTPStatus.SERVICE_UNAVAILABLE)
    if admitted is None:
        return await _refuse(send, HTTPStatus.UNAUTHORIZED)
    watch, reading = admitted
    with hub.follow(watch) as follower:
        reading.tell(follower)
        return await _stream(follower, receive, send)


async def _stream(follower: Follower, receive: Receive, send: Send) -> None:
    await send({"type": "http.response.start", "status": HTTPStatus.OK.value, "headers": _STREAMING})
    leaving = asyncio.create_task(_await_departure(follower, receive))
    try:
        more = True
        while more:
            news = await follower.news()
            if leaving.done():
                break
            more = LAST_EVENTS.isdisjoint(news)
            events = "".join(f"event: {event}\ndata: {json.dumps(data)}\n\n" for event, data in news.items())
            await send({"type": "http.response.body", "body": events.encode(), "more_body": more})
    finally:
        leaving.cancel()


async def _await_departure(follower: Follower, receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        continue
    follower.woken.set()


async def _refuse(send: Send, status: HTTPStatus) -> None:
    headers = [(b"content-type", b"application/problem+json"), *_UNCACHED, *_REFUSAL_HEADERS.get(status, [])]
    problem = {"type": "about:blank", "title": status.phrase, "status": status.value}
    await send({"type": "http.response.start", "status": status.value, "headers": headers})
    await send({"type": "http.response.body", "body": json.dumps(problem).encode()})


@cache
def _hub(loop: asyncio.AbstractEventLoop) -> Hub:
    hub = Hub()
    if threading.current_thread() is threading.main_thread():
        for stop in signal.SIGINT, signal.SIGTERM:
            _also_on(stop, lambda: loop.is_closed() or loop.call_soon_threadsafe(hub.close_streams))
    return hub


def _also_on(stop: signal.Signals, action: Callable[[], object]) -> None:
    """A stopping server waits for its open responses, and ASGI has no event that tells them to end."""
    servers_own = signal.getsignal(stop)
    if not callable(servers_own):
        return

    def handle(number: int, frame: FrameType | None) -> None:
        action()
        servers_own(number, frame)

    signal.signal(stop, handle)
