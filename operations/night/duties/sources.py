"""Other things that fill a sheet: a timetable, last week's sheet and the fleet."""

import datetime

from operations.imports import limits
from operations.imports.gtfs import Feed
from operations.night.duties.spreadsheet import Reading
from operations.night.duties.times import DAY_S
from operations.night.fleet.services import whole_fleet
from operations.night.fleet.whereabouts import whereabouts
from operations.night.models import NightSheet
from operations.night.planning.night_file import NOON_S, clock_of
from operations.night.sheets import sheet_of, tonight
from operations.people.models import Station
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.text import Joined, Text


def read_timetable(data: bytes, stop: str, date: datetime.date, running_s: int) -> Reading:
    """The blocks that end at the stop after that day's noon, and those that begin there before the next noon."""
    feed = Feed(data)
    ends = [(one.duty, one.back) for one in feed.blocks(stop, date) if one.back is not None]
    starts = [(one.duty, one.out) for one in feed.blocks(stop, date + datetime.timedelta(1)) if one.out is not None]
    arrivals = [{"duty": duty, "at": clock_of(at + running_s)} for duty, at in ends if at >= NOON_S]
    departures = [{"duty": duty, "at": clock_of(at + DAY_S - running_s)} for duty, at in starts if at < NOON_S]
    if not (arrivals or departures):
        raise limits.unreadable(Joined((*feed.notes, Text("No duty ends or begins at this stop in this night.")), " "))
    reading = Reading({"arrivals": sorted(arrivals, key=lambda row: row["at"]), "departures": departures}, feed.notes)
    if early := [duty for duty, at in ends if at < NOON_S]:
        reading.notes.append(Text("These duties end before noon, and are left out: {duties}.", duties=Joined(early)))
    if late := [duty for duty, at in starts if at >= NOON_S]:
        reading.notes.append(Text("These duties begin after noon, and are left out: {duties}.", duties=Joined(late)))
    return reading


def last_week(station: Station, date: datetime.date) -> Reading:
    content = sheet_of(station, date - datetime.timedelta(7)).content
    if not (content.get("arrivals") or content.get("departures")):
        raise Malformed({"copy": Text("No duties were entered for this night of last week.")})
    lists = {part: content.get(part, []) for part in ("arrivals", "departures", "jobs", "trains")}
    return Reading(lists, [Text("Last week's closures are not copied.")] if content.get("closed") else [])


def free_trains(station: Station, date: datetime.date, named: list[str]) -> list[str]:
    """Electric trains, by number, that no station expects that night and, for tonight, that stand at none."""
    taken = {name_key(name) for name in named}
    for content in NightSheet.objects.filter(date=date).exclude(station=station).values_list("content", flat=True):
        taken |= {name_key(row.get("train", "")) for row in content.get("arrivals", ())}
    if date == tonight(station):
        taken |= whereabouts().keys()
    return [train.number for train in whole_fleet() if train.collectors and train.key not in taken]
