"""Whose exercise it is, who may watch it, and how many are kept."""

from datetime import timedelta
from uuid import UUID

from django.db.models import Q
from django.shortcuts import get_object_or_404
from django.utils import timezone

from operations.acts.models import ActVersion
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden
from operations.rules.roles import Role
from operations.rules.text import Text
from operations.training.models import Exercise

INSTRUCTORS = (Role.STATION_CHIEF, Role.ADMIN, Role.SIGNAL_ENGINEER)
MOST_EACH = 5
KEPT_FOR = timedelta(days=30)


def open_exercise(trainee: Staff, act: ActVersion) -> Exercise:
    """The trainee's exercise on this version, as they left it."""
    now = timezone.now()
    exercise, is_new = Exercise.objects.get_or_create(
        trainee=trainee, act=act, defaults={"fingerprint": act.fingerprint, "saved_at": now}
    )
    if is_new:
        surplus = Exercise.objects.filter(trainee=trainee).order_by("-saved_at").values("pk")[MOST_EACH:]
        Exercise.objects.filter(Q(pk__in=surplus) | Q(saved_at__lt=now - KEPT_FOR)).delete()
    return exercise


def find_exercise(station: Station, user: Staff, key: UUID, *, lock: bool = False) -> Exercise:
    rows = Exercise.objects.select_related("act__station", "trainee").defer("act__source")
    exercise = get_object_or_404(rows.select_for_update(of=["self"]) if lock else rows, pk=key, act__station=station)
    if exercise.trainee_id != user.pk:
        if not user.has_role(*INSTRUCTORS):
            raise Forbidden(Text("This exercise is someone else's. Open your own from the Training tab."))
        if not exercise.shared:
            raise Forbidden(Text("The trainee has not invited an instructor to this exercise."))
    return exercise


def instructs(exercise: Exercise, user: Staff) -> bool:
    """Faults are for the instructor to see and set. A trainee who works alone is their own instructor."""
    return exercise.trainee_id != user.pk or not exercise.shared
