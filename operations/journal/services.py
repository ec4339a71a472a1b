"""Locking a station's journal and appending to it."""

import json

from operations.journal.encoding import VERSION, Sealed, entry_hash, subject
from operations.journal.models import Entry, Head
from operations.people.models import Station
from operations.rules.changes import encode_state
from operations.rules.desk import Desk, Record


def read_head(station: Station) -> Head:
    return next(iter(Head.objects.filter(pk=station.pk)), None) or Head(station=station)


def lock_head(station: Station) -> Head:
    """Wait for the station's turn. The lock lasts until the transaction ends."""
    head, _ = Head.objects.select_for_update().get_or_create(pk=station.pk)
    return head


def append(station: Station, head: Head, desk: Desk) -> None:
    """Chain the desk's records on. Only logged changes are stored, so the state never departs from the journal."""
    entries = []
    for record in desk.records:
        sealed = _sealed(head, desk, record)
        head.seq, head.hash = sealed.seq, entry_hash(station.code, sealed)
        entries.append(Entry(station=station, hash=head.hash, **sealed._asdict()))
    if entries:
        Entry.objects.bulk_create(entries)
        head.state = encode_state(desk.logged_state)
        head.save(force_update=True)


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
