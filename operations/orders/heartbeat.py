"""Whether reminders are running. The database's clock is the only one asked, so servers need not agree."""

from datetime import timedelta

from django.db.models.functions import Now

from operations.orders.models import Heartbeat

LONGEST_SILENCE = timedelta(seconds=6)


def beat() -> None:
    Heartbeat.objects.bulk_create(
        [Heartbeat(pk=1, at=Now())], update_conflicts=True, unique_fields=["id"], update_fields=["at"]
    )


def worker_is_alive() -> bool:
    # A beat from the future, left by a clock that stepped back, proves nothing.
    return Heartbeat.objects.filter(at__range=(Now() - LONGEST_SILENCE, Now() + LONGEST_SILENCE)).exists()
