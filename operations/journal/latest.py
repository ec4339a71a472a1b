"""The last word on each of some orders. Plain SQL, because every live page asks at every step."""

import json
from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from operations.web import prepared

_LATEST_OF_EACH = """
    SELECT DISTINCT ON ("order", kind, speaker) seq, "order"::text, at, kind, text, speaker, data FROM journal_entry
    WHERE "order" = ANY(%s::uuid[]) AND kind = ANY(%s::text[]) AND seq <= %s ORDER BY "order", kind, speaker, seq DESC
"""


class Line(NamedTuple):
    seq: int
    order: str
    at: datetime
    kind: str
    text: str
    speaker: str | None
    data: str

    @property
    def details(self) -> Any:
        return json.loads(self.data)


def latest_of(orders: Sequence[str], kinds: Sequence[str], last_seq: int) -> dict[str, Line]:
    """By order, its latest entry of these kinds."""
    return {line.order: line for line in latest_of_each(orders, kinds, last_seq)}


def latest_of_each(orders: Sequence[str], kinds: Sequence[str], last_seq: int) -> list[Line]:
    """The same for each kind and each speaker apart, oldest first."""
    rows = prepared.run(_LATEST_OF_EACH, list(orders), list(kinds), last_seq) if orders else []
    return [Line(*row) for row in sorted(rows)]
