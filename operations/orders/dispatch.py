"""Hands work to Celery without ever keeping a dispatcher waiting on the broker.

What cannot be sent is dropped: the sweep finds it in PostgreSQL.
"""

import logging
import os
import queue
import threading
import time
from contextlib import suppress
from functools import cache

from celery import current_app
from django.conf import settings

ATTEND_TASK = "operations.orders.tasks.attend_station"
_MOST_WAITING = 1000
# Sending takes the interpreter for a millisecond or so, and the request that asked for it has yet to answer.
_ANSWER_FIRST_S = 0.002
_Task = tuple[str, tuple[int, ...]]

logger = logging.getLogger(__name__)


def call_worker(station_id: int) -> None:
    send_task(ATTEND_TASK, station_id)


def send_task(name: str, *arguments: int) -> None:
    # A command run without a broker must not fall back on whatever listens at Celery's default address.
    if not settings.REDIS_URL:
        return
    with suppress(queue.Full):
        _outbox(os.getpid()).put_nowait((name, arguments))


@cache
def _outbox(_process: int) -> queue.Queue[_Task]:
    """One for each process, since a thread does not survive a fork."""
    outbox: queue.Queue[_Task] = queue.Queue(_MOST_WAITING)
    threading.Thread(target=_send, args=(outbox,), name="call-worker", daemon=True).start()
    return outbox


def _send(outbox: queue.Queue[_Task]) -> None:
    while True:
        name, arguments = outbox.get()
        if outbox.empty():
            time.sleep(_ANSWER_FIRST_S)
        try:
            current_app.send_task(name, args=list(arguments), retry=False, expires=60)
        except Exception as error:
            logger.warning("The broker did not take a task, so the sweep will find it: %s", error)
