"""`GET /healthz`: whether the database, the broker and the worker are up."""

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from depot.runtime.valkey import broker_answers
from operations.orders.heartbeat import worker_is_alive


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    database = worker = False
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
        database = True
        worker = worker_is_alive()
    except Error:
        pass
    parts = {"database": database, "broker": broker_answers(settings.REDIS_URL), "worker": worker}
    states = {part: "up" if is_up else "down" for part, is_up in parts.items()}
    return JsonResponse(states, status=200 if all(parts.values()) else 503)
