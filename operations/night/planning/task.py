"""A night made ready for the search: trains and duties by number, and the legs that a train's night is made of."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from operations.night.planning.night_file import Departure, Night
from operations.night.planning.situation import Situation
from operations.night.planning.yard import Build, Journey, Way, Yard
from operations.rules.act import End
from operations.rules.act.layout import Layout

NO_DUTY = -1
NEVER = 10**7
LONGEST_PAUSE_S = 600
# With no time given for now, standing trains may be shunted from this long before the first event.
HEAD_START_S = 2 * 3600


class Work(NamedTuple):
    job: str
    seconds: int


@dataclass(frozen=True, slots=True)
class Visitor:
    """One visit of a train. It starts on `track`, or comes in by it at `due`."""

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
    # The end that a standing train came in by, and when.
    came_in: tuple[End | None, int]
    # The number of the same train's visit before this, and when it is due for the next.
    earlier: int | None
    back_at: int | None
    # Of several visits, the longest has the train's jobs and its road for the night.
    is_main: bool
    pinned: str | None
    road_before: str | None
    duty_before: str | None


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
_Visit = tuple[str, str, int | None]


class Task:
    def __init__(self, layout: Layout, night: Night, situation: Situation, look: Callable[[], None]) -> None:
        self.night, self.situation, self.yard = night, situation, Yard(layout, night, situation, look)
        self.start = situation.now if situation.now is not None else _first_moment(night)
        self.places = {facility.job: facility for facility in night.facilities}
        self.duties: list[Departure] = sorted(night.departures, key=lambda duty: duty.at)
        self.closures = defaultdict[str, list[tuple[int, int]]](list)
        for closure in night.closed:
            self.closures[closure.track].append((closure.since, closure.until))
        self._ways_now = {one.train: self.yard.way_along(one.tracks) for one in situation.under_way}
        # Until when each move under way holds what.
        self.under_way = [
            (one.until, way.holds if (way := self._ways_now[one.train]) else self.yard.bits_of(one.tracks))
            for one in situation.under_way
        ]
        # Arrivals are numbered in their order, which is how those due at one moment keep it.
        visits: list[_Visit] = [(name, track, None) for track, row in night.standing.items() for name in row]
        visits += [(one.train, one.track, one.at) for one in sorted(night.arrivals, key=lambda a: a.at)]
        self.trains = [self._visitor(number, visits) for number in range(len(visits))]
        self.may_take = [self._duties_for(train) for train in self.trains]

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
        visitor = self.trains[train]
        was = visitor.duty_before
        other_duty = was is not None and (duty == NO_DUTY or self.duties[duty].duty != was)
        return (visitor.road_before not in (None, road)) + other_duty

    def _duties_for(self, train: Visitor) -> set[int]:
        """With NO_DUTY, if it may stay."""
        since = -1 if train.earlier is None else train.due or 0
        until = NEVER if train.back_at is None else train.back_at
        meanwhile = {number: duty for number, duty in enumerate(self.duties) if since < duty.at <= until}
        named = train.id if any(duty.train == train.id for duty in meanwhile.values()) else None
        duties = {
            number
            for number, duty in meanwhile.items()
            if duty.train == named and duty.type in (None, train.type) and not train.failed
        }
        return duties | {NO_DUTY} if train.back_at is None else duties

    def _visitor(self, number: int, visits: list[_Visit]) -> Visitor:
        name, track, due = visits[number]
        situation, train = self.situation, next(train for train in self.night.trains if train.id == name)
        own = [n for n, visit in enumerate(visits) if visit[0] == name]
        back_at = {n: visits[following][2] for n, following in pairwise(own)}
        is_main = number == max(own, key=lambda n: self._stay_s(name, visits[n][2], back_at.get(n)))
        jobs = [job for job in self.night.jobs if job.train == name and is_main]
        work = [Work(job.job, max(math.ceil(job.minutes * 60), 1)) for job in jobs]
        here = [one for one in work if due is None and one.job in self.places and track in self.places[one.job].tracks]
        busy = [one.until for one in situation.under_way if one.train == name]
        way = self._ways_now.get(name)
        came_in = (way.enters, max(busy)) if way else situation.came_in.get(name, (None, self.start))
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
            came_in=came_in if due is None else (None, self.start),
            earlier=max((n for n in own if n < number), default=None),
            back_at=back_at.get(number),
            is_main=is_main,
            pinned=situation.pinned.get(name) if is_main else None,
            road_before=situation.roads_before.get(name) if is_main else None,
            duty_before=situation.duties_before.get(name) if number == own[-1] else None,
        )

    def _stay_s(self, name: str, due: int | None, back_at: int | None) -> int:
        """At the longest."""
        since, until = self.start if due is None else due, NEVER if back_at is None else back_at
        duties = [duty for duty in self.duties if since < duty.at <= until]
        own = [duty.at for duty in duties if duty.train == name]
        others = [duty.at for duty in duties if duty.train is None and back_at is not None]
        return max(own or others, default=until) - since


def _first_moment(night: Night) -> int:
    """Early enough for the standing trains to have their jobs done, and to get clear of closures."""
    # A file's standing trains have been there since 00:00, and their ten minutes run from then.
    if any(night.standing.get(track) for track in night.no_stabling):
        return 0
    standing = {name for row in night.standing.values() for name in row}
    events = [one.at for one in night.arrivals] + [one.at for one in night.departures]
    events += [closure.since for closure in night.closed if standing]
    work = sum(math.ceil(job.minutes * 60) + LONGEST_PAUSE_S for job in night.jobs if job.train in standing)
    return max(min(events, default=0) - HEAD_START_S - work, 0)
