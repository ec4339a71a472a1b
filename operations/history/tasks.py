"""Keeping the search index and the snapshots up with the journal."""

import time

from celery import shared_task

from operations.history.past import extend_snapshots
from operations.journal import index
from operations.people.models import Station

# The worker also delivers orders, so a backlog is cleared in short turns.
TURN_S = 0.5


@shared_task
def catch_up() -> None:
    stop_at = time.monotonic() + TURN_S
    for station in Station.objects.order_by("?"):
        while time.monotonic() < stop_at:
            extend_snapshots(station, index.BLOCK * 2)
            if not index.extend_index(station, 1):
                break
