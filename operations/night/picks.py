"""A planned move as the console's picks. They carry its whole way, so the composer reads nothing more."""

import json
from contextlib import suppress
from urllib.parse import urlencode

from django.http import QueryDict

from operations.night.planning.night_file import PlannedMove
from operations.night.ways import path_over
from operations.rules.act.layout import Layout
from operations.rules.station.state import Path

_OVER, _FOR_DUTY = "over:", "duty:"


def picks_of(move: PlannedMove) -> str:
    way = json.dumps(move.tracks, ensure_ascii=False, separators=(",", ":"))
    return urlencode(
        {"stock": move.train, "to": move.tracks[-1], "show": "", "via": (_FOR_DUTY if move.duty else _OVER) + way}
    )


def path_picked(layout: Layout, picked: QueryDict, stands_on: str) -> Path | None:
    """None unless the way still leads from the train to the track that is picked."""
    via = picked.get("via", "")
    with suppress(ValueError, RecursionError):
        match json.loads(via.partition(":")[2]) if via.startswith((_OVER, _FOR_DUTY)) else None:
            case [first, *_, last] as tracks if first == stands_on and last == picked.get("to"):
                return path_over(layout, tracks)
    return None


def is_for_duty(picked: QueryDict) -> bool:
    return picked.get("via", "").startswith(_FOR_DUTY)


def without_duty(picked: QueryDict) -> QueryDict:
    plain = picked.copy()
    plain["via"] = _OVER + picked.get("via", "").removeprefix(_FOR_DUTY)
    return plain
