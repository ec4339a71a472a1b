"""Requests and open streams. Each web process counts into its own mapped file, and a scrape adds them up."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil
from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, Metric, multiprocess

FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
BUCKETS_S = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"}
# Labels come from this short list and never from the path, which names orders and people.
AREAS = re.compile(
    r"(?P<orders>/api/v1/(?:stations/[^/]+/)?orders/)|(?P<api>/api/)|(?P<static>/static/)"
    r"|(?P<monitoring>/healthz$|/metrics$)|(?P<pages>)"
)

_registry = CollectorRegistry()
_requests = Counter("depot_requests", "Requests answered.", ["area", "method", "status"], registry=_registry)
_durations = Histogram(
    "depot_request_duration_seconds",
    "From a request's arrival to its answer's last byte.",
    ["area", "method"],
    buckets=BUCKETS_S,
    registry=_registry,
)
open_streams = Gauge("depot_open_streams", "Live pages connected.", multiprocess_mode="livesum", registry=_registry)


def count(path: str, method: str, status: int, seconds: float) -> None:
    area = AREAS.match(path)
    requests, durations = _series(area and area.lastgroup, method if method in METHODS else "other", status)
    requests.inc()
    durations.observe(seconds)


@cache
def _series(area: str, method: str, status: int) -> tuple[Counter, Histogram]:
    return _requests.labels(area, method, status), _durations.labels(area, method)


def collect() -> Iterable[Metric]:
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        return _registry.collect()
    # The streams of a killed process are gone, though it never counted them out.
    for file in Path(folder).glob("gauge_livesum_*.db"):
        if not psutil.pid_exists(int(file.stem.rpartition("_")[2])):
            with suppress(FileNotFoundError):
                file.unlink()
    together = CollectorRegistry()
    multiprocess.MultiProcessCollector(together, folder)  # type: ignore[no-untyped-call]
    return together.collect()
