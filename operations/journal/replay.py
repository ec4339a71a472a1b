"""The state, rebuilt from the journal alone."""

import json

from operations.journal.models import Entry
from operations.people.models import Station
from operations.rules.station.changes import Json, apply_patch, state_from_json
from operations.rules.station.state import State


def rebuild_state(station: Station, up_to: int | None = None) -> State:
    """The state after entry `up_to`, or after the last."""
    entries = Entry.objects.filter(station=station).order_by("seq")
    if up_to is not None:
        entries = entries.filter(seq__lte=up_to)
    document: Json = {}
    for data in entries.values_list("data", flat=True).iterator():
        apply_patch(document, json.loads(data).get("changes", {}))
    return state_from_json(document)
