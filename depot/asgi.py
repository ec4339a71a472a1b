"""The web entry point. Event streams stay on the event loop; all else runs in Django, on a fixed pool of threads."""

import gc
import os
import re
import string
import time
from collections.abc import Awaitable, Callable
from importlib import import_module
from typing import Any, cast
from urllib.parse import quote_from_bytes

from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from depot.metrics import traffic
from depot.request_body import RequestBody

Application = Callable[[Any, Any, Any], Awaitable[None]]

# Django's own ASGI handler would open a database connection for every request; these threads each keep one.
THREADS = 8
EVENTS_PATH = re.compile(r"/stations/[^/]+/events/")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")

_django: Application = WSGIMiddleware(cast(Any, get_wsgi_application()), workers=THREADS)
get_resolver().check()  # imports every view now, so that the first request does not pay for it
gc.freeze()  # or each full collection would walk all that was just imported, and stall a request


async def application(scope: dict[str, Any], receive: Any, send: Any) -> None:
    if scope["type"] != "http":
        await _django(scope, receive, send)
    elif EVENTS_PATH.fullmatch(scope["path"]):
        with traffic.open_streams.track_inprogress():
            await import_module("operations.console.stream").application(scope, receive, send)
    else:
        await _answer(scope, RequestBody(scope, receive, send))


async def _answer(scope: dict[str, Any], body: RequestBody) -> None:
    began = time.perf_counter()
    if await body.arrives():
        # Some clients send Cyrillic in a query as raw bytes, which the WSGI bridge cannot read.
        scope["query_string"] = quote_from_bytes(scope["query_string"], safe=string.punctuation).encode()
        await _django(scope, body.receive, body.send)
        traffic.count(scope["path"], scope["method"], body.status, time.perf_counter() - began)
