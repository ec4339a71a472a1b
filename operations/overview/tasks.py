from celery import shared_task

from operations.overview.counting import catch_up
from operations.people.models import Station


@shared_task
def count_entries() -> None:
    """So that the overview, which counts what is left when it is opened, never finds much."""
    for station in Station.objects.all():
        catch_up([station])
