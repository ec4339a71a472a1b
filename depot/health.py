"""`GET /healthz`: whether the database, the broker and the worker are up."""

import time
from dataclasses import dataclass

from django.conf import settings
from django.db import Error
from django.db.models import F
from django.db.models.functions import Now
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from depot import environment
from depot.runtime.valkey import broker_answers
from operations.orders.heartbeat import LONGEST_SILENCE
from operations.orders.models import Heartbeat


@dataclass(frozen=True)
class Health:
    parts: dict[str, bool]
    heartbeat_age_s: float | None


def examine() -> Health:
    try:
        database, age = True, Heartbeat.objects.values_list(Now() - F("at"), flat=True).first()
    except Error:
        database, age = False, None
    age_s = None if age is None else age.total_seconds()
    # A beat older than this process may be the last of a worker that did not come back with it.
    worker = age_s is not None and abs(age_s) <= LONGEST_SILENCE.total_seconds() and age_s < _uptime_s()
    return Health({"database": database, "broker": broker_answers(settings.REDIS_URL), "worker": worker}, age_s)


def _uptime_s() -> float:
    return time.monotonic() - environment.STARTED


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = examine().parts
    states = {part: "up" if is_up else "down" for part, is_up in parts.items()}
    return JsonResponse(states, status=200 if all(parts.values()) else 503)
