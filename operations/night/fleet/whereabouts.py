"""Where the stations' records have each train. It takes no lock, so no station waits for it."""

from collections import defaultdict

from django.db.models import Case, F, TextField, Value, When

from operations.journal.models import Head
from operations.rules.names import name_key
from operations.rules.station.changes import decode_state

# By a journal's last hash, which fixes the state: each train's track, by its name key.
_tracks_at: dict[str, dict[str, str]] = {}


def whereabouts() -> dict[str, dict[int, str]]:
    """By a train's name key: its track at each station that has it. One query, so all as of one moment."""
    global _tracks_at
    known, read = _tracks_at, {}
    unread = Case(When(hash__in=list(known), then=Value("")), default=F("state"), output_field=TextField())
    places: dict[str, dict[int, str]] = defaultdict(dict)
    for station, last, state in Head.objects.values_list("station_id", "hash", unread):
        read[last] = known[last] if last in known else _tracks_in(state)
        for key, track in read[last].items():
            places[key][station] = track
    _tracks_at = read
    return dict(places)


def _tracks_in(state: str) -> dict[str, str]:
    return {name_key(one.stock): track for track, row in decode_state(state).tracks.items() for one in row}
