"""The Celery application. PostgreSQL holds all that matters, so losing the broker only delays a task."""

import os
from typing import Any

from celery import Celery, signals
from celery.app.amqp import AMQP
from django.conf import settings
from django.db import close_old_connections
from kombu import Connection

from depot import environment

SWEEP_EVERY_S = 1
TIDY_EVERY_S = 3600
BROKER_TIMEOUT_S = 1

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "depot.settings")


class PromptConnection(Connection):
    """Tries the broker again every second. Celery has no setting for this, and lets the pauses grow to 30 s."""

    def ensure_connection(self, *args: Any, **kwargs: Any) -> Any:
        return super().ensure_connection(*args, **{"interval_start": 1, "interval_step": 0, **kwargs})


class Messaging(AMQP):
    Connection = PromptConnection


app = Celery("depot", amqp=Messaging)
app.set_default()
app.conf.update(
    broker_url=environment.broker(settings.REDIS_URL),
    # A request that sends a task gives up at once; the sweep finds the work later.
    task_publish_retry=False,
    broker_connection_timeout=BROKER_TIMEOUT_S,
    broker_transport_options={
        "socket_connect_timeout": BROKER_TIMEOUT_S,
        "socket_timeout": BROKER_TIMEOUT_S * 2,
        "max_retries": 0,
        # Or the worker would copy each task back to the broker until it starts. The sweeps find a lost one anyway.
        "ack_emulation": False,
    },
    # The worker and the scheduler never give up.
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_channel_error_retry=True,
    worker_cancel_long_running_tasks_on_connection_loss=True,
    worker_enable_remote_control=False,
    task_ignore_result=True,
    CELERY_DB_REUSE_MAX=10_000,  # or every task would open a connection
    beat_scheduler="depot.scheduler:SteadyScheduler",
    beat_schedule={
        "sweep": {
            "task": "operations.orders.tasks.sweep",
            "schedule": SWEEP_EVERY_S,
            "options": {"expires": SWEEP_EVERY_S * 3},
        },
        "count": {"task": "operations.overview.tasks.count_entries", "schedule": 600, "options": {"expires": 600}},
        "catch-up": {"task": "operations.history.tasks.catch_up", "schedule": 5, "options": {"expires": 5}},
        "nights": {"task": "operations.night.tasks.watch_nights", "schedule": 1, "options": {"expires": 3}},
        "fleet": {"task": "operations.night.tasks.watch_fleet", "schedule": 5, "options": {"expires": 5}},
        "uploads": {"task": "operations.imports.tasks.forget_abandoned", "schedule": TIDY_EVERY_S},
        "sign-ins": {"task": "operations.people.tasks.forget_expired", "schedule": TIDY_EVERY_S},
        "checkpoint": {"task": "operations.evidence.tasks.checkpoint", "schedule": 60, "options": {"expires": 60}},
        "tidy": {
            "task": "operations.orders.tasks.tidy",
            "schedule": TIDY_EVERY_S,
            "options": {"expires": TIDY_EVERY_S},
        },
    },
)
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """With a receiver here, Celery adds no handlers and formats of its own."""


@signals.task_prerun.connect
def drop_dead_connections(**_: Any) -> None:
    """Check the kept connection before each task, as Django does before each request."""
    close_old_connections()
