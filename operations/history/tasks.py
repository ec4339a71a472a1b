"""Keeping the search index and the snapshots up with the journal."""

import time

from celery import shared_task
from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from operations.history import past
from operations.history.models import Snapshot
from operations.journal import index
from operations.journal.models import Block, Head
from operations.people.models import Station

# The worker also delivers orders, so a backlog is cleared in short turns.
TURN_S = 0.5


@shared_task
def catch_up() -> None:
    stop_at = time.monotonic() + TURN_S
    for station in _stations_behind().order_by("?"):
        while time.monotonic() < stop_at:
            past.extend_snapshots(station, index.BLOCK * 2)
            if not index.extend_index(station, 1):
                break


def _stations_behind() -> QuerySet[Station]:
    """In one query, since it is asked every few seconds and mostly finds none."""
    snapshot = Snapshot.objects.filter(station=OuterRef("station")).order_by("-seq").values("seq")[:1]
    block = Block.objects.filter(station=OuterRef("station")).order_by("-number").values("number")[:1]
    heads = Head.objects.alias(kept=Coalesce(Subquery(snapshot), 0), block=Coalesce(Subquery(block), -1))
    behind = heads.filter(Q(seq__gte=F("kept") + past.EVERY) | Q(seq__gte=(F("block") + 2) * index.BLOCK))
    return Station.objects.filter(pk__in=behind.values("station"))
