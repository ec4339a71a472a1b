"""What a night's sheet holds: the night file's own lists, except that an arrival may still lack its train."""

from collections.abc import Iterator
from typing import Any

from pydantic import Field

from operations.night.planning.night_file import (
    MOST_CLOSURES,
    MOST_JOBS_OF_A_TRAIN,
    MOST_TRAINS,
    Clock,
    Closure,
    Departure,
    Job,
    Train,
)
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.names import Names, name_key
from operations.rules.shapes import Name, Shape, Title, parse
from operations.rules.station.desk import not_in_act
from operations.rules.text import Text

Content = dict[str, list[dict[str, Any]]]


class DueArrival(Shape):
    at: Clock
    track: Name
    train: Name | None = None
    duty: Title | None = Field(default=None, description="The duty that it ends.")


class Duties(Shape):
    arrivals: list[DueArrival] = Field(default=[], max_length=MOST_TRAINS)
    departures: list[Departure] = Field(default=[], max_length=MOST_TRAINS)
    jobs: list[Job] = Field(default=[], max_length=MOST_TRAINS * MOST_JOBS_OF_A_TRAIN)
    closed: list[Closure] = Field(default=[], max_length=MOST_CLOSURES)
    trains: list[Train] = Field(default=[], max_length=MOST_TRAINS, description="Stock outside the fleet.")


def gates_of(layout: Layout) -> list[str]:
    """The tracks by which trains come and go."""
    return [track.id for track in layout.tracks.values() if "boundary" in (track.a, track.b)]


def checked_content(layout: Layout, fleet: Names, content: object) -> Content:
    """In order of time, spelt as in the act and the fleet. Raises Malformed with each fault."""
    lists: Content = parse(Duties, content).model_dump(by_alias=True, exclude_none=True)
    rows = [row for part in lists.values() for row in part]
    others = Names([*(row["id"] for row in lists["trains"]), *(row["train"] for row in rows if "train" in row)])
    for row in rows:
        if "track" in row:
            row["track"] = layout.tracks.spelling(row["track"]) or row["track"]
        if "train" in row:
            row["train"] = fleet.find(row["train"]) or others.find(row["train"])
    if faults := dict([*_wrong_tracks(layout, lists), *_contradictions(lists)]):
        raise Malformed(faults)
    for part in ("arrivals", "departures"):
        lists[part].sort(key=lambda row: row["at"])
    return lists


def _wrong_tracks(layout: Layout, lists: Content) -> Iterator[tuple[str, Text]]:
    gates = gates_of(layout)
    for part in ("arrivals", "departures", "closed"):
        for i, row in enumerate(lists[part]):
            if row["track"] not in layout.tracks:
                yield f"{part}.{i}.track", not_in_act(row["track"])
            elif part != "closed" and row["track"] not in gates:
                yield f"{part}.{i}.track", Text("Track {track} does not lead out of the station.", track=row["track"])


def _contradictions(lists: Content) -> Iterator[tuple[str, Text]]:
    for part, field in (("arrivals", "train"), ("departures", "duty"), ("departures", "train"), ("trains", "id")):
        seen = set()
        for i, row in enumerate(lists[part]):
            if field in row:
                if name_key(row[field]) in seen:
                    yield f"{part}.{i}.{field}", Text("“{name}” is named twice.", name=row[field])
                seen.add(name_key(row[field]))
    for i, job in enumerate(lists["jobs"]):
        if sum(one["train"] == job["train"] for one in lists["jobs"][: i + 1]) > MOST_JOBS_OF_A_TRAIN:
            yield f"jobs.{i}.train", Text("A train can have at most {most} jobs in a night.", most=MOST_JOBS_OF_A_TRAIN)
    for i, closure in enumerate(lists["closed"]):
        if closure["until"] <= closure["from"]:
            message = Text("A closure must end after it begins. After midnight, write 24:00 and on.")
            yield f"closed.{i}.until", message
