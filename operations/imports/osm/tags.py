"""What OpenStreetMap's tags say, in the act's terms."""

import re
from collections.abc import Container
from typing import Literal

from operations.imports.osm.extract import Tags
from operations.rules.act import TrackKind

_KMH_PER_MPH = 1.609344
_SERVICES: dict[str, TrackKind] = {"yard": "park", "siding": "station", "crossover": "station", "spur": "connecting"}
_TRAVERSERS = ("traverser", "transfer_table")
_FUNCTIONS = {"entry": "entry", "exit": "exit"}


def values(tags: Tags, key: str) -> list[str]:
    return [value.strip() for value in tags.get(key, "").split(";") if value.strip()]


def is_a(tags: Tags, *kinds: str) -> bool:
    return any(kind in kinds for kind in values(tags, "railway"))


def table_kind(tags: Tags) -> str | None:
    """Either takes a vehicle from one track to another, and neither is a point."""
    return "turntable" if is_a(tags, "turntable") else "traverser" if is_a(tags, *_TRAVERSERS) else None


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


def cannot_stop(tags: Tags) -> bool:
    """The map says what this signal is, and it is none that stops a move."""
    said = {key.split(":")[2] for key in tags if key.startswith("railway:signal:")}
    # Under cab signalling, a marker board is where trains are stopped.
    return (
        not signal_kind(tags)
        and "train_protection" not in said
        and bool(said - {"direction", "position", "catenary_mast"})
    )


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
