"""Locking a station's journal and appending to it."""

import json

from pydantic_core import to_json

from operations.journal.encoding import VERSION, Sealed, entry_hash, subject
from operations.journal.models import Head
from operations.people.models import Station
from operations.rules.station.changes import encode_state
from operations.rules.station.desk import Desk, Record
from operations.web import prepared

_READ = f"SELECT {prepared.columns(Head, 'head')} FROM journal_head head WHERE station_id = %s"
_LOCK = f"{_READ} FOR NO KEY UPDATE"
_APPEND = "INSERT INTO journal_entry SELECT * FROM json_populate_recordset(NULL::journal_entry, %s::json)"
_ADVANCE = """
    UPDATE journal_head SET seq = %s, hash = %s, state = %s, act_fingerprint = %s, next_act_at = %s,
        point_due_at = %s, attendants = %s::text[]
    WHERE station_id = %s
"""


def read_head(station: Station) -> Head:
    rows = prepared.run(_READ, station.pk)
    return prepared.loaded(Head, rows[0]) if rows else Head(station=station)


def lock_head(station: Station) -> Head:
    """Wait for the station's turn. The lock lasts until the transaction ends."""
    while not (rows := prepared.run(_LOCK, station.pk)):
        Head.objects.bulk_create([Head(station=station)], ignore_conflicts=True)
    return prepared.loaded(Head, rows[0])


def append(station: Station, head: Head, desk: Desk) -> None:
    """Chain the desk's records on. Only logged changes are stored, so the state never departs from the journal."""
    entries = []
    for record in desk.records:
        sealed = _sealed(head, desk, record)
        head.seq, head.hash = sealed.seq, entry_hash(station.code, sealed)
        entries.append({"station_id": station.pk, "hash": head.hash, **sealed._asdict()})
    if entries:
        head.state = encode_state(desk.logged_state, stored=head.state)
        values = (head.seq, head.hash, head.state, head.act_fingerprint, head.next_act_at, head.point_due_at)
        with prepared.as_one():
            prepared.write(_APPEND, to_json(entries).decode())
            prepared.write(_ADVANCE, *values, head.attendants, station.pk)


def _sealed(head: Head, desk: Desk, record: Record) -> Sealed:
    actor, speaker = record.actor, record.speaker
    subjects = [*record.subjects, *(("person", person.login) for person in (actor, speaker) if person)]
    return Sealed(
        encoding=VERSION,
        seq=head.seq + 1,
        at=desk.now,
        kind=record.kind,
        actor=actor.login if actor else "",
        actor_name=actor.name if actor else "",
        speaker=speaker.login if speaker else "",
        speaker_name=speaker.name if speaker else "",
        order=record.order,
        subjects=list(dict.fromkeys(subject(kind, name) for kind, name in subjects)),
        text=record.text,
        data=json.dumps(record.data, ensure_ascii=False, separators=(",", ":")),
        prev=head.hash,
    )
