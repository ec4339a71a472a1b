"""The night file and the plan, format 1. Times are on the evening's day, and pass 24:00."""

import re
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema

from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.names import Names, name_key
from operations.rules.shapes import Invalid, Metres, Name, Shape, Title, parse
from operations.rules.station.desk import not_in_act
from operations.rules.text import Text

MOST_TRAINS = 200
MOST_JOBS_OF_A_TRAIN = 4
MOST_TRACKS = 600
MOST_CLOSURES = 1000
LAST_HOUR = 71
NOON_S = 12 * 3600


def seconds_of(clock: object) -> int:
    match = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?", clock) if isinstance(clock, str) else None
    if not match or int(match[1]) > LAST_HOUR:
        raise Invalid(Text("Expected a time such as 23:05, or 29:30 for half past five the next morning."))
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def clock_of(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


Clock = Annotated[
    int,
    PlainValidator(seconds_of),
    PlainSerializer(clock_of, return_type=str),
    WithJsonSchema({"type": "string", "examples": ["29:30"]}),
]
Pause = Annotated[int, Field(strict=True, ge=0, le=3600)]
Tracks = Annotated[list[Name], Field(max_length=MOST_TRACKS)]


class Train(Shape):
    id: Name
    length_m: Metres
    type: Title | None = None


class Arrival(Shape):
    train: Name
    at: Clock
    track: Name


class Departure(Shape):
    duty: Title
    at: Clock
    track: Name
    train: Name | None = None
    type: Title | None = None


class Job(Shape):
    train: Name
    job: Title
    minutes: Annotated[float, Field(strict=True, ge=0, le=1440)]


class JobPlace(Shape):
    job: Title
    tracks: Tracks
    at_once: Annotated[int, Field(strict=True, ge=1, le=MOST_TRAINS)] = 1


class Closure(Shape):
    track: Name
    since: Clock = Field(alias="from")
    until: Clock


class Night(Shape):
    format: Literal[1]
    trains: list[Train] = Field(max_length=MOST_TRAINS)
    standing: dict[Name, Annotated[list[Name], Field(max_length=MOST_TRAINS)]] = Field(
        default={}, max_length=MOST_TRACKS
    )
    arrivals: list[Arrival] = Field(default=[], max_length=MOST_TRAINS)
    departures: list[Departure] = Field(default=[], max_length=MOST_TRAINS)
    jobs: list[Job] = Field(default=[], max_length=MOST_TRAINS * MOST_JOBS_OF_A_TRAIN)
    facilities: list[JobPlace] = Field(default=[], max_length=MOST_TRACKS)
    no_stabling: Tracks = []
    closed: list[Closure] = Field(default=[], max_length=MOST_CLOSURES)
    order_s: Pause = 30
    reverse_s: Pause = 180


class PlannedMove(Shape):
    train: Name
    tracks: list[Name]
    start: Clock
    end: Clock
    duty: Title | None = None


class PlannedJob(Shape):
    train: Name
    job: Title
    start: Clock
    end: Clock


class Plan(Shape):
    moves: list[PlannedMove]
    jobs: list[PlannedJob] = []


def read_night(layout: Layout, content: object) -> Night:
    """With every track spelt as in the act, and every train as in its list. Raises Malformed with each fault."""
    if len(layout.tracks) > MOST_TRACKS:
        raise Malformed({"act": Text("A night can be planned on at most {most} tracks.", most=MOST_TRACKS)})
    night = parse(Night, content)
    trains, faults = Names(train.id for train in night.trains), {}

    def track(name: str, field: str) -> str:
        if (spelling := layout.tracks.spelling(name)) is None:
            faults[field] = not_in_act(name)
        return spelling or name

    def train(name: str, field: str) -> str:
        if (spelling := trains.find(name)) is None:
            faults[field] = Text("Train {stock} is not among the night's trains.", stock=name)
        return spelling or name

    def respelt(part: str, rows: list[Arrival] | list[Departure] | list[Job] | list[Closure]) -> list[object]:
        return [
            row.model_copy(
                update={
                    field: spell(name, f"{part}.{i}.{field}")
                    for field, spell in (("track", track), ("train", train))
                    if (name := getattr(row, field, None))
                }
            )
            for i, row in enumerate(rows)
        ]

    standing = {
        track(name, f"standing.{name}"): [train(one, f"standing.{name}.{i}") for i, one in enumerate(row)]
        for name, row in night.standing.items()
    }
    if len(standing) < len(night.standing):
        faults["standing"] = Text("A track is named twice.")
    changes = {part: respelt(part, getattr(night, part)) for part in ("arrivals", "departures", "jobs", "closed")}
    changes["no_stabling"] = [track(name, f"no_stabling.{i}") for i, name in enumerate(night.no_stabling)]
    changes["facilities"] = [
        one.model_copy(update={"tracks": [track(name, f"facilities.{i}.tracks") for name in one.tracks]})
        for i, one in enumerate(night.facilities)
    ]
    night = night.model_copy(update={**changes, "standing": standing})
    if faults := faults or dict(_contradictions(layout, night)):
        raise Malformed(faults)
    return night


def _contradictions(layout: Layout, night: Night) -> Iterator[tuple[str, Text]]:
    for named in (
        [(f"trains.{i}.id", name_key(one.id), one.id) for i, one in enumerate(night.trains)],
        [(f"standing.{track}.{i}", one, one) for track, row in night.standing.items() for i, one in enumerate(row)],
        [(f"departures.{i}.duty", one.duty, one.duty) for i, one in enumerate(night.departures)],
        [(f"facilities.{i}.job", one.job, one.job) for i, one in enumerate(night.facilities)],
    ):
        first: dict[str, str] = {}
        for field, key, name in named:
            if first.setdefault(key, field) != field:
                yield field, Text("“{name}” is named twice.", name=name)
    gates = {f"arrivals.{i}.track": one.track for i, one in enumerate(night.arrivals)}
    gates |= {f"departures.{i}.track": one.track for i, one in enumerate(night.departures)}
    for field, track in gates.items():
        if "boundary" not in (layout.tracks[track].a, layout.tracks[track].b):
            yield field, Text("Track {track} does not lead out of the station.", track=track)
    for i, job in enumerate(night.jobs):
        if sum(one.train == job.train for one in night.jobs[: i + 1]) > MOST_JOBS_OF_A_TRAIN:
            yield f"jobs.{i}", Text("A train can have at most {most} jobs in a night.", most=MOST_JOBS_OF_A_TRAIN)
    for i, closure in enumerate(night.closed):
        if closure.until < closure.since:
            yield f"closed.{i}.until", Text("A closure must end after it begins. After midnight, write 24:00 and on.")
