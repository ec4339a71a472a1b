"""What the drills add up to."""

from datetime import timedelta
from typing import Any

from django.db.models import Count, F, Max, Q, QuerySet
from django.utils import timezone

from operations.people.access import staff_of
from operations.people.models import Station
from operations.practice.models import Asked, Drill

COUNTED_DAYS = 90
MOST_MISTAKES = 15


def scored(drills: QuerySet[Drill]) -> QuerySet[Drill]:
    """The newest first."""
    counted = drills.annotate(
        length=Count("asked"),
        answered=Count("asked__given"),
        score=Count("asked", filter=Q(asked__given=F("asked__right"))),
    )
    return counted.select_related("staff", "station").order_by("-started_at")


def _recent_answers(station: Station) -> QuerySet[Asked]:
    since = timezone.now() - timedelta(days=COUNTED_DAYS)
    return Asked.objects.filter(drill__station=station, drill__started_at__gte=since).exclude(given=None).order_by()


def staff_results(station: Station) -> list[dict[str, Any]]:
    """All the station's staff, those who have not practised too."""
    totals = (
        _recent_answers(station)
        .values("drill__staff")
        .annotate(
            drills=Count("drill", distinct=True),
            answered=Count("pk"),
            score=Count("pk", filter=Q(given=F("right"))),
            last=Max("drill__started_at"),
        )
    )
    by_person = {row["drill__staff"]: row for row in totals}
    return [{"person": person, **by_person.get(person.pk, {})} for person in staff_of(station)]


def commonest_mistakes(station: Station) -> list[dict[str, Any]]:
    wrong = ~Q(given=F("right"))
    topics = (
        _recent_answers(station)
        .values("topic")
        .annotate(
            answered=Count("pk"),
            wrong=Count("pk", filter=wrong),
            people=Count("drill__staff", filter=wrong, distinct=True),
            latest=Max("pk", filter=wrong),
        )
    )
    worst = list(topics.filter(wrong__gt=0).order_by("-people", "-wrong", "answered", "topic")[:MOST_MISTAKES])
    examples = Asked.objects.in_bulk([row["latest"] for row in worst])
    return [{**row, "example": examples[row["latest"]]} for row in worst]
