"""What OpenStreetMap's tags say, in the act's terms."""

import re
from collections.abc import Container
from typing import Literal

from operations.imports.osm.extract import Tags
from operations.rules.act import TrackKind

_KMH_PER_MPH = 1.609344
_SERVICES: dict[str, TrackKind] = {"yard": "park", "siding": "station", "crossover": "station", "spur": "connecting"}
_FUNCTIONS = {"entry": "entry", "exit": "exit"}


def values(tags: Tags, key: str) -> list[str]:
    return [value.strip() for value in tags.get(key, "").split(";") if value.strip()]


def is_a(tags: Tags, *kinds: str) -> bool:
    return tags.get("railway") in kinds


def track_kind(tags: Tags) -> TrackKind:
    if tags.get("usage") == "test" and speed(tags):
        return "test"
    if service := tags.get("service"):
        return _SERVICES.get(service, "other")
    return "main" if tags.get("usage", "main") in ("main", "branch") else "other"


def line_number(tags: Tags) -> str | None:
    """On a running line, or beside another track number, `ref` is the line's number and not the track's."""
    ref = tags.get("ref")
    return ref if not tags.get("service") or tags.get("railway:track_ref", ref) != ref else None


def track_number(tags: Tags, lines: Container[str | None]) -> str:
    ref = tags.get("ref", "")
    return tags.get("railway:track_ref") or ("" if ref in lines else ref)


def node_number(tags: Tags) -> str:
    return tags.get("ref") or tags.get("railway:ref") or tags.get("local_ref", "")


def speed(tags: Tags) -> int | None:
    """The lowest limit given, in whole km/h, rounded down."""
    limits = []
    for key in ("maxspeed", "maxspeed:forward", "maxspeed:backward"):
        for value in values(tags, key):
            if found := re.fullmatch(r"(\d{1,3}(?:\.\d+)?) ?(mph|km/h)?", value):
                limits.append(int(float(found[1]) * (_KMH_PER_MPH if found[2] == "mph" else 1)))
    return min((kmh for kmh in limits if 0 < kmh <= 1000), default=None)


def control(tags: Tags) -> Literal["central", "hand"] | None:
    local, electric = tags.get("railway:local_operated"), tags.get("railway:switch:electric")
    if local == "yes" or (local is None and electric == "no"):
        return "hand"
    return "central" if local == "no" or electric == "yes" else None


def signal_kind(tags: Tags) -> str | None:
    """None for what cannot stop a move: distant signals, repeaters, boards."""
    for role in ("main", "combined", "shunting", "minor"):
        key = f"railway:signal:{role}"
        if tags.get(key, "no") != "no" and tags.get(f"{key}:deactivated") != "yes":
            if role in ("main", "combined"):
                return _FUNCTIONS.get(tags.get(f"{key}:function", ""), "route")
            if tags.get(f"{key}:form") != "sign":
                return "shunting"
    return None
