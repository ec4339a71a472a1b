"""The time that commands are stamped with: the server's clock, unless the demo is writing a past shift."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime

from django.utils import timezone

_stopped_at: ContextVar[datetime | None] = ContextVar("stopped_at", default=None)


def now() -> datetime:
    return _stopped_at.get() or timezone.now()


@contextmanager
def stopped_at(moment: datetime) -> Iterator[None]:
    token = _stopped_at.set(moment)
    try:
        yield
    finally:
        _stopped_at.reset(token)
