"""A night made ready for the search: trains and duties by number, and the legs that a train's night is made of."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from operations.night.planning.night_file import Departure, Night
from operations.night.planning.situation import Situation
from operations.night.planning.yard import Build, Journey, Way, Yard
from operations.rules.act.layout import Layout

NO_DUTY = -1
NEVER = 10**7
LONGEST_PAUSE_S = 600
# With no time given for now, standing trains may be shunted from this long before the first event.
_HEAD_START_S = 2 * 3600


class Work(NamedTuple):
    job: str
    seconds: int


@dataclass(frozen=True, slots=True)
class Visitor:
    """A train that is here tonight. It starts on `track`, or comes in by it at `due`."""

    id: str
    type: str | None
    build: Build
    track: str
    due: int | None
    # Jobs to be done where it already stands, and those that it has to go to.
    work_here: tuple[Work, ...]
    work: tuple[Work, ...]
    ready: int
    failed: bool


class Leg(NamedTuple):
    """One move, to start no earlier than `at`. Legs are worked in the order in which they sort."""

    at: int
    train: int
    seconds: int
    way: Way
    # It ends a journey, and is not only a change of ends.
    rests: bool
    work: tuple[Work, ...] = ()
    duty: int = NO_DUTY


Itinerary = tuple[Leg, ...]


class Task:
    def __init__(self, layout: Layout, night: Night, situation: Situation) -> None:
        self.night, self.situation, self.yard = night, situation, Yard(layout, night, situation)
        events = [one.at for one in night.arrivals] + [one.at for one in night.departures]
        self.start = situation.now if situation.now is not None else max(min(events, default=0) - _HEAD_START_S, 0)
        self.places = {facility.job: facility for facility in night.facilities}
        self.duties: list[Departure] = sorted(night.departures, key=lambda duty: duty.at)
        self.closures = defaultdict[str, list[tuple[int, int]]](list)
        for closure in night.closed:
            self.closures[closure.track].append((closure.since, closure.until))
        # Arrivals are numbered in their order, which is how those due at one moment keep it.
        self.trains = [self._visitor(name, track, None) for track, row in night.standing.items() for name in row]
        self.trains += [
            self._visitor(one.train, one.track, one.at) for one in sorted(night.arrivals, key=lambda a: a.at)
        ]
        named = {duty.train for duty in self.duties}
        self.may_take = [
            {
                number
                for number, duty in enumerate(self.duties)
                if (duty.train == train.id or (duty.train is None and train.id not in named))
                and duty.type in (None, train.type)
                and not train.failed
            }
            for train in self.trains
        ]

    def is_closed(self, track: str, since: int, until: int) -> int | None:
        """The end of a closure in that time, if there is one."""
        return next((end for begin, end in self.closures.get(track, ()) if since < end and begin < until), None)

    def legs(self, train: int, journey: Journey, at: int, work: tuple[Work, ...] = ()) -> Itinerary:
        """A journey from `at` on, each leg as soon as the ends are changed."""
        length, legs = self.trains[train].build.length_m, []
        for way in journey:
            last = way is journey[-1]
            legs.append(Leg(at, train, self.yard.seconds(way, length), way, last, work if last else ()))
            at += legs[-1].seconds + self.night.reverse_s
        return tuple(legs)

    def legs_out(self, train: int, journey: Journey, duty: int) -> Itinerary:
        """A journey timed to end at its duty's time."""
        legs = self.legs(train, journey, 0)
        early = self.duties[duty].at - legs[-1].at - legs[-1].seconds
        return (
            *(leg._replace(at=leg.at + early) for leg in legs[:-1]),
            legs[-1]._replace(at=legs[-1].at + early, duty=duty),
        )

    def ready_after(self, leg: Leg, leaves: str) -> int:
        """If it starts on time and its jobs wait for nothing."""
        reversing = self.night.reverse_s if leaves == leg.way.enters else 0
        return leg.at + leg.seconds + max(reversing, sum(work.seconds for work in leg.work), 1 - leg.seconds)

    def change_cost(self, train: int, road: str | None, duty: int) -> int:
        """How many of a train's road and duty differ from the plan that people are working to."""
        name, situation = self.trains[train].id, self.situation
        was = situation.duties_before.get(name)
        other_duty = was is not None and (duty == NO_DUTY or self.duties[duty].duty != was)
        return (situation.roads_before.get(name, road) != road) + other_duty

    def _visitor(self, name: str, track: str, due: int | None) -> Visitor:
        situation, train = self.situation, next(train for train in self.night.trains if train.id == name)
        work = [Work(job.job, math.ceil(job.minutes * 60)) for job in self.night.jobs if job.train == name]
        here = [one for one in work if due is None and one.job in self.places and track in self.places[one.job].tracks]
        busy = [one.until for one in situation.under_way if one.train == name]
        return Visitor(
            id=name,
            type=train.type,
            build=Build(train.length_m, name not in situation.without_collectors),
            track=track,
            due=due,
            work_here=tuple(here),
            work=tuple(one for one in work if one not in here),
            ready=max(self.start, due or 0, situation.at_work.get(name, ("", 0))[1], *busy),
            failed=name in situation.failed,
        )
