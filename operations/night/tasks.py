"""The night's background work."""

from celery import shared_task

from operations.night.fleet.doubles import tell_of_doubles
from operations.night.runs import make_waiting_plans
from operations.night.watching import offer_new_plans


@shared_task
def make_plans() -> None:
    make_waiting_plans()


@shared_task
def watch_nights() -> None:
    """Also finds a plan whose own task was lost."""
    offer_new_plans()
    make_waiting_plans()


@shared_task
def watch_fleet() -> None:
    tell_of_doubles()
