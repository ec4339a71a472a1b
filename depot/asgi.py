"""The web entry point. Event streams stay on the event loop; all else runs in Django, on a fixed pool of threads."""

import gc
import os
import re
import string
import time
from importlib import import_module
from typing import Any
from urllib.parse import quote_from_bytes

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from depot import cores, relay
from depot.bridge import Bridge
from depot.metrics import traffic
from depot.request_body import RequestBody
from depot.templates import load_templates

# Django's own ASGI handler would open a database connection for every request; these threads each keep one.
THREADS = 8
EVENTS_PATH = re.compile(r"/stations/[^/]+/events/|/live/")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")

_django = Bridge(get_wsgi_application(), THREADS)
_streams = relay.Relay(
    import_module("operations.console.stream").application,
    os.environ.get(relay.FOLDER_VARIABLE, ""),
    int(os.environ.get(relay.PROCESSES_VARIABLE, "1")),
)
get_resolver().check()  # imports every view now, so that the first request does not pay for it
load_templates("console")  # nor the night's first order for this
cores.keep_to_a_free_one()
gc.freeze()  # or each full collection would walk all that was just imported, and stall a request
gc.set_threshold(20_000)  # a request frees nearly all that it makes, so few need a collection


async def application(scope: dict[str, Any], receive: Any, send: Any) -> None:
    if scope["type"] != "http":
        raise ValueError("Only HTTP is served.")
    _streams.listen()
    if EVENTS_PATH.fullmatch(scope["path"]):
        with traffic.open_streams.track_inprogress():
            await _streams(scope, receive, send)
    else:
        await _answer(scope, RequestBody(scope, receive, send))


async def _answer(scope: dict[str, Any], body: RequestBody) -> None:
    began = time.perf_counter()
    if await body.arrives():
        # Some clients send Cyrillic in a query as raw bytes, which the WSGI bridge cannot read.
        scope["query_string"] = quote_from_bytes(scope["query_string"], safe=string.punctuation).encode()
        await _django.answer(scope, body)
        traffic.count(scope["path"], scope["method"], body.status, time.perf_counter() - began)
