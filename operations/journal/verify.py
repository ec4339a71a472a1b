"""Checking a station's journal from its first entry to its head, one entry in memory at a time."""

import json

from operations.journal.encoding import GENESIS, VERSION, Sealed, entry_hash
from operations.journal.models import Entry, Head
from operations.journal.services import read_head
from operations.people.models import Station
from operations.rules.changes import Json, apply_patch, decode_state, state_from_json


class Broken(Exception):
    """The first thing found wrong, and the entry at which it shows."""

    def __init__(self, seq: int | None, fault: str) -> None:
        super().__init__(fault if seq is None else f"entry {seq}: {fault}")
        self.seq = seq


def verify_journal(station: Station) -> Head:
    """The head of a sound journal, or Broken. While the station works, call it inside one snapshot."""
    head = read_head(station)
    seq, last_hash = 0, GENESIS
    state: Json = {}
    rows = Entry.objects.filter(station=station).order_by("seq").values_list(*Sealed._fields, "hash")
    for *columns, stored_hash in rows.iterator():
        seq += 1
        entry = Sealed(*columns)
        _check_entry(station, entry, stored_hash, seq, last_hash)
        try:
            apply_patch(state, json.loads(entry.data).get("changes", {}))
        except (ValueError, AttributeError, TypeError):
            raise Broken(seq, "its data cannot be replayed") from None
        last_hash = stored_hash
    _check_head(head, seq, last_hash, state)
    return head


def _check_entry(station: Station, entry: Sealed, stored_hash: str, seq: int, prev: str) -> None:
    if entry.seq != seq:
        raise Broken(seq, f"it is missing; entry {entry.seq} stands in its place")
    if entry.encoding != VERSION:
        raise Broken(seq, f"its encoding, {entry.encoding}, is unknown to this version")
    if entry.prev != prev:
        raise Broken(seq, "it does not link to the entry before it")
    # The array can be made to hold NULL, which no entry was ever written with.
    if not all(isinstance(name, str) for name in entry.subjects) or entry_hash(station.code, entry) != stored_hash:
        raise Broken(seq, "its content does not match its hash")


def _check_head(head: Head, seq: int, last_hash: str, state: Json) -> None:
    if head.seq > seq:
        raise Broken(seq + 1, f"it is missing; the head counts {head.seq} entries")
    if head.seq < seq:
        raise Broken(head.seq + 1, f"it lies beyond the head, which counts {head.seq} entries")
    if head.hash != last_hash:
        raise Broken(seq, "its hash is not the one that the head holds")
    try:
        agrees = decode_state(head.state) == state_from_json(state)
    except ValueError:
        agrees = False
    if not agrees:
        raise Broken(seq, "the stored state is not what the entries up to this one add up to")
