"""The blocks of a GTFS feed that begin or end at one stop. A block is the day's work of one train."""

import csv
import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from operations.imports import limits
from operations.imports.remarks import short
from operations.imports.tables.archive import LOCKED
from operations.rules.errors import Malformed
from operations.rules.names import natural_order
from operations.rules.text import Joined, Text

MOST_UNPACKED_MEGABYTES = 200
_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True, slots=True)
class Block:
    """Seconds of the service day at which it sets out from the stop, and ends there."""

    duty: str
    out: int | None
    back: int | None

    def as_json(self) -> dict[str, str]:
        times = {name: at for name, at in (("out", self.out), ("in", self.back)) if at is not None}
        return {"duty": self.duty} | {
            name: f"{at // 3600:02}:{at // 60 % 60:02}:{at % 60:02}" for name, at in times.items()
        }


class _Call(NamedTuple):
    sequence: int
    stop: str
    arrives: str
    leaves: str
    line: int


def _bad_value(name: str, line: int, field: str, value: str) -> Malformed:
    message = Text(
        "{file}, line {line}: “{value}” is no valid {field}.", file=name, line=line, field=field, value=short(value)
    )
    return limits.unreadable(message)


def _seconds(call: _Call, *, leaving: bool) -> int:
    text = (call.leaves or call.arrives) if leaving else (call.arrives or call.leaves)
    if not (found := re.fullmatch(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?", text)):
        raise _bad_value("stop_times.txt", call.line, "departure_time" if leaving else "arrival_time", text)
    return int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)


def _date(name: str, line: int, field: str, text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise _bad_value(name, line, field, text) from None


class Feed:
    """Every method raises Malformed on a bad file. `notes` gathers what was left out."""

    def __init__(self, data: bytes) -> None:
        limits.check_size(len(data))
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise limits.unreadable(Text("A GTFS feed is a ZIP file, and this is none, or is damaged.")) from None
        paths = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        folders = {posixpath.dirname(path) for path in paths if posixpath.basename(path) == "stop_times.txt"}
        if len(folders) > 1 and "" not in folders:
            raise limits.unreadable(Text("The file holds several feeds. Pack one alone."))
        folder = min(folders, default="")
        self._parts = {
            posixpath.basename(path): one for path, one in paths.items() if posixpath.dirname(path) == folder
        }
        self.notes: list[Text] = []

    def blocks(self, stop: str, date: datetime.date) -> list[Block]:
        """In order of their first time at the stop."""
        stops, services = self._platforms(stop), self._services(date)
        rows = self._rows("trips.txt", "trip_id service_id", "block_id")
        trips = {trip: block for _, (trip, service, block) in rows if service in services}
        if not trips:
            self.notes.append(Text("The feed has no trips on {date}.", date=date.isoformat()))
            return []
        if not any(trips.values()):
            raise limits.unreadable(
                Text("The trips have no block_id, so the feed does not say which train works them.")
            )
        ends = self._ends(trips)
        here = {trip for trip, calls in ends.items() if any(call.stop in stops for call in calls)}
        if loose := sum(not trips[trip] for trip in here):
            self.notes.append(Text("Trips at this stop that have no block_id are left out: {count}.", count=loose))
        by_block: dict[str, list[str]] = {trips[trip]: [] for trip in here if trips[trip]}
        for trip in ends:
            by_block.get(trips[trip], []).append(trip)
        self._refuse_headways({trip for own in by_block.values() for trip in own})
        found = []
        for duty, own in by_block.items():
            first = min((ends[trip][0] for trip in own), key=lambda call: _seconds(call, leaving=True))
            last = max((ends[trip][1] for trip in own), key=lambda call: _seconds(call, leaving=False))
            out = _seconds(first, leaving=True) if first.stop in stops else None
            back = _seconds(last, leaving=False) if last.stop in stops else None
            if (out, back) != (None, None):
                found.append(Block(duty, out, back))
        return sorted(found, key=lambda one: (one.back if one.out is None else one.out, natural_order(one.duty)))

    def _platforms(self, stop: str) -> set[str]:
        stops = [row for _, row in self._rows("stops.txt", "stop_id", "parent_station stop_name")]
        if all(one != stop for one, _, _ in stops):
            wanted = stop.casefold()
            like = [
                f"{short(one)} ({short(name)})"
                for one, parent, name in stops
                if not parent and (wanted == one.casefold() or wanted in name.casefold())
            ]
            message = Text("The feed has no stop with the id “{stop}”.", stop=short(stop))
            hint = [Text("These are like it: {stops}.", stops=Joined(like[:10]))] if like else []
            raise Malformed({"stop": Joined((message, *hint), " ")})
        return {one for one, parent, _ in stops if stop in (one, parent)}

    def _services(self, date: datetime.date) -> set[str]:
        running, day = set(), _DAYS[date.weekday()]
        if (name := "calendar.txt") in self._parts or "calendar_dates.txt" not in self._parts:
            for line, (service, runs, start, end) in self._rows(name, f"service_id {day} start_date end_date"):
                if runs not in ("0", "1"):
                    raise _bad_value(name, line, day, runs)
                if runs == "1" and _date(name, line, "start_date", start) <= date <= _date(name, line, "end_date", end):
                    running.add(service)
        if (name := "calendar_dates.txt") in self._parts:
            for line, (service, on, kind) in self._rows(name, "service_id date exception_type"):
                if kind not in ("1", "2"):
                    raise _bad_value(name, line, "exception_type", kind)
                if _date(name, line, "date", on) == date:
                    (running.add if kind == "1" else running.discard)(service)
        return running

    def _ends(self, trips: dict[str, str]) -> dict[str, tuple[_Call, _Call]]:
        """Each trip's first and last call. The rows may come in any order."""
        ends: dict[str, tuple[_Call, _Call]] = {}
        rows = self._rows("stop_times.txt", "trip_id stop_sequence stop_id arrival_time departure_time")
        for line, (trip, sequence, stop, arrives, leaves) in rows:
            if trip in trips:
                if not (sequence.isdecimal() and len(sequence) < 20):
                    raise _bad_value("stop_times.txt", line, "stop_sequence", sequence)
                call = _Call(int(sequence), stop, arrives, leaves, line)
                first, last = ends.get(trip, (call, call))
                ends[trip] = min(first, call), max(last, call)
        return ends

    def _refuse_headways(self, trips: set[str]) -> None:
        for _, (trip,) in self._rows("frequencies.txt", "trip_id") if "frequencies.txt" in self._parts else ():
            if trip in trips:
                message = Text(
                    "Trip {trip} is given by its headway (frequencies.txt), which does not say when each train sets "
                    "out. Export the feed with every trip's own times.",
                    trip=short(trip),
                )
                raise limits.unreadable(message)

    def _rows(self, name: str, required: str, optional: str = "") -> Iterator[tuple[int, list[str]]]:
        """Each line's number, and its values in the columns named."""
        if not (part := self._parts.get(name)):
            raise limits.unreadable(Text("The feed has no {file}.", file=name))
        if part.flag_bits & 1:
            raise limits.unreadable(LOCKED)
        if part.file_size > MOST_UNPACKED_MEGABYTES * 2**20:
            raise limits.unreadable(Text("The file unpacks to more than {most} MB.", most=MOST_UNPACKED_MEGABYTES))
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise limits.damaged()
        try:
            with io.TextIOWrapper(self._zip.open(part), encoding="utf-8-sig", newline="") as text:
                reader = csv.reader(text, skipinitialspace=True)
                header = [word.strip().lower() for word in next(filter(None, reader), [])]
                if header and (lacking := [field for field in required.split() if field not in header]):
                    raise limits.unreadable(Text("{file} has no column {field}.", file=name, field=lacking[0]))
                places = [header.index(field) if field in header else -1 for field in f"{required} {optional}".split()]
                for row in reader:
                    if any(values := [row[place].strip() if 0 <= place < len(row) else "" for place in places]):
                        yield reader.line_num, values
        except UnicodeDecodeError:
            raise limits.unreadable(Text("{file} is not in UTF-8, as GTFS requires.", file=name)) from None
        except (zipfile.BadZipFile, zlib.error, csv.Error, EOFError, ValueError, NotImplementedError):
            raise limits.damaged() from None
