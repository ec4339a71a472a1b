"""Signing the heads of the journals that have grown."""

import logging
import time

from celery import shared_task

from operations.evidence.signing import ENTRIES_IN_A_TURN, gone_stations, sign_head
from operations.journal.chain import Broken
from operations.people.models import Station

TURN_S = 5

logger = logging.getLogger(__name__)


@shared_task
def checkpoint() -> None:
    stop_at = time.monotonic() + TURN_S
    for fault in gone_stations():
        logger.critical("%s", fault)
    for station in Station.objects.order_by("?"):
        if time.monotonic() > stop_at:
            return
        try:
            sign_head(station, ENTRIES_IN_A_TURN)
        except (Broken, OSError) as fault:
            logger.error("No checkpoint for station %s: %s", station.code, fault)
