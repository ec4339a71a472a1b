"""The last word on each of some orders. Plain SQL, because every live page asks at every step."""

from collections.abc import Sequence

from operations.journal.models import Entry
from operations.web import prepared

_LATEST = """
    SELECT DISTINCT ON ("order") "order", seq, at, kind, text, data FROM journal_entry
    WHERE "order" = ANY(%s::uuid[]) AND kind = ANY(%s::text[]) AND seq <= %s ORDER BY "order", seq DESC
"""
_LATEST_OF_EACH = """
    SELECT DISTINCT ON ("order", kind, speaker) "order", seq, at, kind, text, data, speaker FROM journal_entry
    WHERE "order" = ANY(%s::uuid[]) AND kind = ANY(%s::text[]) AND seq <= %s ORDER BY "order", kind, speaker, seq DESC
"""


def latest_of(orders: Sequence[str], kinds: Sequence[str], last_seq: int) -> dict[str, Entry]:
    """By order, its latest entry of these kinds. Only the number, time, kind, text and data are filled in."""
    if not orders:
        return {}
    return {
        str(order): Entry(order=order, seq=seq, at=at, kind=kind, text=text, data=data)
        for order, seq, at, kind, text, data in prepared.run(_LATEST, list(orders), list(kinds), last_seq)
    }


def latest_of_each(orders: Sequence[str], kinds: Sequence[str], last_seq: int) -> list[Entry]:
    """The same for each kind and each speaker apart, oldest first."""
    rows = prepared.run(_LATEST_OF_EACH, list(orders), list(kinds), last_seq) if orders else []
    return [
        Entry(order=order, seq=seq, at=at, kind=kind, text=text, data=data, speaker=speaker)
        for order, seq, at, kind, text, data, speaker in sorted(rows, key=lambda row: row[1])
    ]
