"""Checking a station's journal from its first entry to its head, in memory that does not grow with it."""

from collections.abc import Callable

from pydantic_core import from_json

from operations.journal.chain import DATA, HASH, SEQ, Link, walk
from operations.journal.chain import Broken as Broken
from operations.journal.encoding import GENESIS
from operations.journal.models import Head
from operations.journal.services import read_head
from operations.people.models import Station
from operations.rules.station.changes import Json, apply_patch, decode_state, state_from_json


def verify_journal(station: Station, advance: Callable[[int], None] = lambda entries: None) -> Head:
    """The head of a sound journal, or Broken. While the station works, call it inside one snapshot."""
    head = read_head(station)
    last_hash = GENESIS
    state: Json = {}
    for rows in walk(station, Link(), head.seq):
        for row in rows:
            try:
                apply_patch(state, from_json(row[DATA], cache_strings="keys").get("changes", {}))
            except (ValueError, AttributeError, TypeError):
                raise Broken(int(row[SEQ]), "its data cannot be replayed") from None
        last_hash = rows[-1][HASH].decode()
        advance(len(rows))
    _check_head(station, head, last_hash, state)
    return head


def _check_head(station: Station, head: Head, last_hash: str, state: Json) -> None:
    numbers = station.entries.order_by("seq").values_list("seq", flat=True)
    for seq in numbers.filter(seq__lt=1)[:1]:
        raise Broken(seq, "it stands before the first entry")
    for seq in numbers.filter(seq__gt=head.seq)[:1]:
        raise Broken(seq, f"it lies beyond the head, which counts {head.seq} entries")
    if head.hash != last_hash:
        raise Broken(head.seq, "its hash is not the one that the head holds")
    try:
        agrees = decode_state(head.state) == state_from_json(state)
    except ValueError:
        agrees = False
    if not agrees:
        raise Broken(head.seq, "the stored state is not what the entries up to this one add up to")
