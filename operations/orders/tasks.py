"""The orders' workflow. All that is owed is in PostgreSQL, so a lost task only delays it until the next sweep."""

import logging
from datetime import datetime

from celery import shared_task
from django.db.models import Q
from django.utils import timezone

from operations.journal.models import Head
from operations.orders import heartbeat
from operations.orders.attendants import stations_unaware
from operations.orders.models import OrderRecord
from operations.orders.services import attend_to
from operations.people.models import Station
from operations.rules.orders.deadlines import ahead_of_clock
from operations.web import prepared
from operations.web.idempotency import forget_old_answers

_STATION = f"SELECT {prepared.columns(Station, 'station')} FROM people_station station WHERE id = %s"

logger = logging.getLogger(__name__)


@shared_task
def attend_station(station_id: int) -> None:
    for row in prepared.run(_STATION, station_id):
        attend_to(prepared.loaded(Station, row))


@shared_task
def sweep() -> None:
    now = timezone.now()
    heartbeat.beat()
    orders = OrderRecord.objects.filter(attend_at__lte=now).values_list("station_id", flat=True)
    heads = Head.objects.filter(Q(next_act_at__lte=now) | Q(point_due_at__lte=now)).values_list("station_id", flat=True)
    for station in Station.objects.filter(
        pk__in={*orders.union(heads), *_stations_ahead_of_clock(now), *stations_unaware()}
    ):
        try:
            attend_to(station)
        except Exception:
            # One station's trouble must not hold up the others' reminders.
            logger.exception("Could not attend to station %s", station.code)


def _stations_ahead_of_clock(now: datetime) -> set[int]:
    waiting = OrderRecord.objects.filter(attend_at__gt=now)
    return {record.station_id for record in waiting if ahead_of_clock(record.order, now)}


@shared_task
def tidy() -> None:
    forget_old_answers()
