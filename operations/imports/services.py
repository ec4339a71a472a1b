"""Keeping the files of an open preview, and the answers that the next file may need."""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from django.db.models.functions import Length
from django.utils import timezone

from operations.imports import limits
from operations.imports.answers import REMEMBERED, Question
from operations.imports.models import Answer, Upload
from operations.people.models import Staff, Station
from operations.rules.text import Text

KEPT_FOR = timedelta(days=1)
OUT_OF_DATE = Text("The preview is out of date. Choose the file again.")


def keep_uploads(by: Staff, files: Iterable[tuple[str, bytes]]) -> list[Upload]:
    """A person's latest files stay, for previews that are open in other tabs, as far as twice the limits go."""
    forget_abandoned()
    kept = [Upload.objects.create(by=by, name=name, data=data) for name, data in files]
    own = Upload.objects.filter(by=by).order_by("-pk").annotate(size=Length("data")).values_list("pk", "size")
    room, going = 2 * limits.MOST_BYTES, []
    for place, (pk, size) in enumerate(own):
        room -= size
        going += [pk] if place >= len(kept) and (room < 0 or place >= 2 * limits.MOST_FILES) else []
    forget_uploads(going)
    return kept


def find_uploads(by: Staff, keys: Sequence[int]) -> list[Upload]:
    found = list(Upload.objects.filter(by=by, pk__in=keys).order_by("pk"))
    if len(found) < len(keys):
        raise limits.unreadable(OUT_OF_DATE)
    return found


def forget_uploads(keys: Sequence[int]) -> None:
    Upload.objects.filter(pk__in=keys).delete()


def forget_abandoned() -> None:
    Upload.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()


def remembered(station: Station | None) -> dict[str, str]:
    return dict(Answer.objects.filter(station=station).values_list("question", "answer"))


def remember(station: Station | None, questions: Iterable[Question]) -> None:
    """An answer that was taken back is forgotten."""
    lasting = [question for question in questions if question.key.startswith(REMEMBERED)]
    Answer.objects.filter(station=station, question__in=[question.key for question in lasting]).delete()
    answers = [Answer(station=station, question=one.key, answer=one.answer) for one in lasting if one.answer]
    Answer.objects.bulk_create(answers, ignore_conflicts=True)
