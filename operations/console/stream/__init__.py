"""Two streams of server-sent events.

`GET /stations/<code>/events/` is for programs: `entry` comes with each command, and says how far the journal has got.
`GET /live/?page=…&page=…` is for a browser's pages, at any of the person's stations: `page` brings what has changed.

Both send `heartbeat` every two seconds. `ended` (no access any more) and `unavailable` (no database, or the server is
stopping) are their last events.
"""

import asyncio
import json
import signal
import threading
from collections.abc import Awaitable, Callable
from contextlib import ExitStack
from functools import cache
from http import HTTPStatus
from types import FrameType
from typing import Any
from urllib.parse import parse_qs

from operations.console.stream.access import Pass, language_asked
from operations.console.stream.hub import Follower, Hub, Unavailable
from operations.console.stream.pages import Page, event
from operations.console.stream.screens import Browser, Painter, Screen
from operations.people.models import Station

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

PAGES_PATH = "/live/"
MOST_PAGES = 64  # as in line.js

_UNCACHED = [(b"cache-control", b"no-store"), (b"x-content-type-options", b"nosniff")]
_STREAMING = [(b"content-type", b"text/event-stream; charset=utf-8"), (b"x-accel-buffering", b"no"), *_UNCACHED]
_REFUSAL_HEADERS = {
    HTTPStatus.UNAUTHORIZED: [(b"www-authenticate", b"Bearer")],
    HTTPStatus.METHOD_NOT_ALLOWED: [(b"allow", b"GET")],
}


async def application(scope: Message, receive: Receive, send: Send) -> None:
    if scope["method"] != "GET":
        return await _refuse(send, HTTPStatus.METHOD_NOT_ALLOWED)
    serve = _pages if scope["path"] == PAGES_PATH else _numbers
    try:
        return await serve(scope, receive, send)
    except Station.DoesNotExist:
        return await _refuse(send, HTTPStatus.NOT_FOUND)
    except Unavailable:
        return await _refuse(send, HTTPStatus.SERVICE_UNAVAILABLE)


async def _numbers(scope: Message, receive: Receive, send: Send) -> None:
    hub = _hub(asyncio.get_running_loop())
    if (admitted := await hub.admit(Pass.read(scope["headers"]), scope["path"].split("/")[2])) is None:
        return await _refuse(send, HTTPStatus.UNAUTHORIZED)
    watch, reading = admitted
    with hub.follow(Follower(watch)) as follower:
        reading.tell(follower)
        return await _stream(follower, receive, send)


async def _pages(scope: Message, receive: Receive, send: Send) -> None:
    addresses = dict.fromkeys(parse_qs(scope["query_string"].decode("latin-1")).get("page", ()))
    if not 0 < len(addresses) <= MOST_PAGES:
        return await _refuse(send, HTTPStatus.BAD_REQUEST, f"Name from 1 to {MOST_PAGES} pages, each as `page`.")
    loop = asyncio.get_running_loop()
    # A token opens no page, so it opens none here.
    hub, shown = _hub(loop), Pass(session=Pass.read(scope["headers"]).session)
    pages = [Page.at(address) for address in addresses]
    answers = await asyncio.gather(
        *(hub.admit(shown, page.code if page else "") for page in pages), return_exceptions=True
    )
    if None in answers:
        return await _refuse(send, HTTPStatus.UNAUTHORIZED)
    browser = Browser(language_asked(scope["headers"]))
    with ExitStack() as stack:
        followed = False
        for address, page, answer in zip(addresses, pages, answers, strict=True):
            if page and isinstance(answer, tuple):
                screen = Screen(answer[0], browser=browser, page=page, painter=_painter(loop))
                answer[1].tell(stack.enter_context(hub.follow(screen)))
                followed = True
            elif isinstance(answer, BaseException) and not isinstance(answer, Station.DoesNotExist):
                raise answer
            else:
                browser.send(event("gone", page=address))
        if not followed:
            raise Station.DoesNotExist
        return await _stream(browser, receive, send)


async def _stream(source: Follower | Browser, receive: Receive, send: Send) -> None:
    await send({"type": "http.response.start", "status": HTTPStatus.OK.value, "headers": _STREAMING})
    leaving = asyncio.create_task(_await_departure(source.woken, receive))
    try:
        more = True
        while more:
            events, more = await source.events()
            if leaving.done():
                break
            await send({"type": "http.response.body", "body": events, "more_body": more})
    finally:
        leaving.cancel()


async def _await_departure(woken: asyncio.Event, receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        continue
    woken.set()


async def _refuse(send: Send, status: HTTPStatus, detail: str = "") -> None:
    headers = [(b"content-type", b"application/problem+json"), *_UNCACHED, *_REFUSAL_HEADERS.get(status, [])]
    problem = {"type": "about:blank", "title": status.phrase, "status": status.value}
    problem |= {"detail": detail} if detail else {}
    await send({"type": "http.response.start", "status": status.value, "headers": headers})
    await send({"type": "http.response.body", "body": json.dumps(problem).encode()})


@cache
def _painter(loop: asyncio.AbstractEventLoop) -> Painter:
    return Painter()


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
