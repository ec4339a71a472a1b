"""Where each train has stood during a night, as the journal has it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from operations.journal.models import Entry
from operations.night.planning.night_file import NOON_S
from operations.people.models import Station
from operations.rules.names import name_key

_MOVING_STOCK = ("observation", "order.reported", "order.cleared", "stock.coupled", "stock.divided")


@dataclass(frozen=True, slots=True)
class Stay:
    """From `since`, the train was on `track`; with no track, it had left the station."""

    track: str | None
    since: int
    seq: int


def night_seconds(station: Station, night: date, moment: datetime) -> int:
    """By the station's clocks, which is how a timetable counts."""
    local = moment.astimezone(ZoneInfo(station.time_zone)).replace(tzinfo=None)
    return int((local - datetime.combine(night, time())).total_seconds())


def moment_of(station: Station, night: date, seconds: int) -> datetime:
    return (datetime.combine(night, time()) + timedelta(seconds=seconds)).replace(tzinfo=ZoneInfo(station.time_zone))


def stays_of(station: Station, night: date) -> dict[str, list[Stay]]:
    """By name key, from noon to noon. A train that nobody has recorded in that time is left out."""
    begins, ends = (moment_of(station, night, seconds) for seconds in (NOON_S, 3 * NOON_S))
    entries = Entry.objects.filter(station=station, at__gte=begins, at__lt=ends, kind__in=_MOVING_STOCK)
    stays = defaultdict[str, list[Stay]](list)
    for entry in entries.only("seq", "at", "data").order_by("seq"):
        changes, at = entry.details.get("changes", {}), night_seconds(station, night, entry.at)
        rows = (changes.get("tracks") or {}).items()
        placed = {name_key(one["stock"]): track for track, row in rows for one in row or () if not one.get("running")}
        for key, recorded in (changes.get("stock_seq") or {}).items():
            track = placed.get(key)
            if (track or recorded is None) and not (stays[key] and stays[key][-1].track == track):
                stays[key].append(Stay(track, at, entry.seq))
    return {key: found for key, found in stays.items() if found}
