"""The station as it stood after any entry."""

import json
from dataclasses import dataclass
from datetime import datetime

from django.http import Http404

from operations.acts.layouts import layout_of
from operations.acts.models import ActVersion
from operations.history.models import Snapshot
from operations.journal.models import Entry
from operations.journal.services import read_head
from operations.people.models import Station
from operations.rules.act.layout import Layout
from operations.rules.station.changes import Json, apply_patch, state_from_json
from operations.rules.station.state import State

EVERY = 500
_ON_THE_PLAN = ("track", "point", "crossing", "signal", "stock", "power_section")


@dataclass(frozen=True, slots=True)
class Moment:
    entry: Entry
    state: State
    layout: Layout | None


def find_entry(station: Station, seq: int) -> Entry:
    if entry := Entry.objects.filter(station=station, seq=seq).first():
        return entry
    raise Http404


def last_before(station: Station, moment: datetime, *, inclusive: bool = False) -> int:
    """The number of the last entry made before a moment, or 0."""
    entries = Entry.objects.filter(station=station, **{"at__lte" if inclusive else "at__lt": moment})
    at = entries.order_by("-at").values_list("at", flat=True).first()
    return max(entries.filter(at=at).values_list("seq", flat=True)) if at else 0


def moment_of(station: Station, seq: int) -> Moment:
    entry, state = find_entry(station, seq), state_after(station, seq)
    acts = ActVersion.objects.filter(station=station, version=state.act or 0)
    fingerprint = acts.values_list("fingerprint", flat=True).first()
    return Moment(entry, state, layout_of(fingerprint) if fingerprint else None)


def state_after(station: Station, seq: int) -> State:
    """Replay from the nearest snapshot, leaving any that are missing on the way."""
    nearest = Snapshot.objects.filter(station=station, seq__lte=seq).order_by("-seq").first()
    document: Json = json.loads(nearest.document) if nearest else {}
    for start in range(nearest.seq if nearest else 0, seq, EVERY):
        end = min(start + EVERY, seq)
        entries = Entry.objects.filter(station=station, seq__gt=start, seq__lte=end).order_by("seq")
        patches = list(entries.values_list("data", flat=True))
        for data in patches:
            apply_patch(document, json.loads(data).get("changes", {}))
        if len(patches) == EVERY:
            kept = Snapshot(station=station, seq=end, document=json.dumps(document, ensure_ascii=False))
            Snapshot.objects.bulk_create([kept], ignore_conflicts=True)
    return state_from_json(document)


def extend_snapshots(station: Station, most_entries: int) -> None:
    kept = Snapshot.objects.filter(station=station).order_by("-seq").values_list("seq", flat=True).first() or 0
    last = min(read_head(station).seq, kept + most_entries)
    if last - kept >= EVERY:
        state_after(station, last)


def changed_by(entry: Entry) -> set[tuple[str, str]]:
    """The elements whose record the entry changed, by kind and name."""
    changes = entry.details.get("changes", {})
    parts = {"points": "point", "hand_worked": "point", "tracks": "track"}
    parts |= {"power": "power_section", "links": "power_section"}
    changed = {(kind, name) for part, kind in parts.items() for name in changes.get(part) or ()}
    if changes.keys() & {"sites", "restrictions", "defects", "shoes", "alarms", "demands"}:
        about = (name.partition(":") for name in entry.subjects)
        changed |= {(kind, name) for kind, _, name in about if kind in _ON_THE_PLAN}
    return changed
