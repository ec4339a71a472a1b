"""`GET /metrics`, for whoever holds DEPOT_METRICS_TOKEN."""

from collections.abc import Iterator
from contextlib import suppress

from django.conf import settings
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from depot import environment
from depot.health import examine
from depot.metrics import stations, traffic

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


class Everything(Collector):
    def collect(self) -> Iterator[Metric]:
        version = GaugeMetricFamily("depot_info", "The running version.", labels=["version"])
        version.add_metric([environment.version()], 1)
        yield version
        health = examine()
        up = GaugeMetricFamily("depot_part_up", "1 if the part is up, as /healthz has it.", labels=["part"])
        for part, is_up in health.parts.items():
            up.add_metric([part], is_up)
        yield up
        if (age := health.heartbeat_age_s) is not None:
            yield GaugeMetricFamily("depot_worker_heartbeat_age_seconds", "Since the worker's last sweep.", age)
        yield from traffic.collect()
        # An outage is when the other figures are wanted most.
        if health.parts["database"]:
            with suppress(OperationalError):
                yield from stations.collect()


@require_safe
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token, settings.METRICS_TOKEN):
        refusal = "Send DEPOT_METRICS_TOKEN as a bearer token.\n"
        return HttpResponse(refusal, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(Everything()), CONTENT_TYPE)
