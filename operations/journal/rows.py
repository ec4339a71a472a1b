"""The lines of the journal's page, put into words here because a template is slow at it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from zoneinfo import ZoneInfo

from operations.journal.kinds import kind_of
from operations.journal.models import Entry


@dataclass(frozen=True, slots=True)
class Row:
    """`day` is set on the first row of each day."""

    entry: Entry
    day: date | None
    moment: str
    time: str
    label: str
    tone: str
    corrections: Sequence[Entry]


def rows_of(entries: Sequence[Entry], time_zone: str, corrected: Mapping[int, Sequence[Entry]]) -> list[Row]:
    labels = {kind: str(kind_of(kind).label) for kind in {entry.kind for entry in entries}}
    rows, last_day = [], None
    for entry in entries:
        at, kind = entry.at.astimezone(ZoneInfo(time_zone)), entry.kind
        day, last_day = None if at.date() == last_day else at.date(), at.date()
        corrections = corrected.get(entry.seq, ())
        rows.append(Row(entry, day, at.isoformat(), f"{at:%H:%M:%S}", labels[kind], kind_of(kind).tone, corrections))
    return rows
