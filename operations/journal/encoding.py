"""The bytes that an entry's hash covers. Stored journals depend on this: add a version, never change one."""

import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple
from uuid import UUID

from operations.rules.names import name_key

VERSION = 1
GENESIS = "0" * 64


class Sealed(NamedTuple):
    """The columns of an entry that its hash covers."""

    encoding: int
    seq: int
    at: datetime
    kind: str
    actor: str
    actor_name: str
    speaker: str
    speaker_name: str
    order: UUID | str | None
    subjects: Sequence[str]
    text: str
    data: str
    prev: str


def entry_hash(station_code: str, entry: Sealed) -> str:
    """Version 1: SHA-256 of the fields as UTF-8, parted by NUL, which no text in PostgreSQL can hold."""
    fields = (
        str(entry.encoding),
        station_code,
        str(entry.seq),
        entry.at.astimezone(UTC).isoformat(timespec="microseconds"),
        entry.kind,
        entry.actor,
        entry.actor_name,
        entry.speaker,
        entry.speaker_name,
        str(entry.order or ""),
        "\n".join(entry.subjects),
        entry.text,
        entry.data,
        entry.prev,
    )
    return hashlib.sha256("\0".join(fields).encode()).hexdigest()


def subject(kind: str, name: str) -> str:
    """How an element or person is indexed, so that any spelling of a name finds it."""
    return f"{kind}:{name if kind == 'person' else name_key(name)}"
