"""Beginning a drill, marking it, and who may see it."""

import secrets
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.shortcuts import get_object_or_404
from django.utils import timezone

from operations.acts.commands import look
from operations.people.access import staff_of, stations_of
from operations.people.models import Staff, Station
from operations.practice.models import Asked, Drill
from operations.practice.questions.drill import drill_of
from operations.practice.questions.question import Maker, Option, Question
from operations.practice.questions.signals import signal_makers
from operations.practice.questions.station import station_makers
from operations.rules.act.rulebooks import Rulebook
from operations.rules.errors import Forbidden, Malformed
from operations.rules.roles import Role
from operations.rules.text import Text

EXAMINERS = (Role.STATION_CHIEF, Role.ADMIN)


def begin_drill(user: Staff, station: Station | None, book: Rulebook | None) -> Drill:
    at_home: list[list[Maker]] = []
    if station and (desk := look(station)).act_layout:
        at_home = station_makers(desk.layout, desk.state, list(staff_of(station).values_list("name", flat=True)))
    seed = secrets.randbits(63)
    questions = drill_of(seed, signal_makers(book) if book else [], at_home)
    if not questions:
        raise Malformed(
            {"": Text("No act is in force, so there is nothing to ask about the station. Pick a rule book.")}
        )
    with transaction.atomic():
        # One with no answer says nothing. One given up half-way stays, so that a bad start cannot be hidden.
        Drill.objects.filter(staff=user).exclude(asked__given__gte=0).delete()
        drill = Drill.objects.create(
            staff=user, station=station, rulebook=book or "", seed=seed, started_at=timezone.now()
        )
        Asked.objects.bulk_create(
            Asked(drill=drill, number=number, topic=question.topic, wording=_wording(question), right=question.right)
            for number, question in enumerate(questions, 1)
        )
    return drill


def _wording(question: Question) -> dict[str, Any]:
    def stored(option: Option) -> dict[str, Any]:
        return {"words": option.words.in_every_language(), "figure": option.figure}

    texts = {
        name: getattr(question, name).in_every_language() for name in ("subject", "prompt", "explanation", "source")
    }
    return {**texts, "options": list(map(stored, question.options)), "shown": question.shown and stored(question.shown)}


def find_drill(user: Staff, key: UUID) -> Drill:
    """One's own, or for an examiner any made at their station. Any other is reported as if it did not exist."""
    seen = Q(staff=user, station=None) | Q(staff=user, station__in=stations_of(user))
    if user.has_role(*EXAMINERS):
        seen |= Q(station__in=stations_of(user))
    return get_object_or_404(Drill.objects.select_related("staff", "station").filter(seen), pk=key)


def mark(user: Staff, drill: Drill, asked: Asked, given: str) -> None:
    """The first answer stands, so a second tap or the Back button changes nothing."""
    if drill.staff_id != user.pk:
        raise Forbidden(Text("Only the person who began a drill answers it."))
    if given not in map(str, range(len(asked.wording["options"]))):
        raise Malformed({"answer": Text("Pick one of the answers.")})
    with transaction.atomic():
        locked = get_object_or_404(Drill.objects.select_for_update(), pk=drill.pk)
        waiting = locked.asked.filter(given=None)
        if waiting.filter(pk=asked.pk).update(given=int(given)) and not waiting.exists():
            locked.finished_at = timezone.now()
            locked.save(update_fields=["finished_at"])
