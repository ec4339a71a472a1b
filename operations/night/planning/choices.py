"""For each train, the ways in to each road and out of it to each duty, if everything else keeps time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

from operations.night.planning.task import NEVER, NO_DUTY, Itinerary, Task, Work
from operations.rules.act import End

CLASH_COST = 60
LEG_COST = 130
CHANGE_COST = 12
CHOICES_KEPT = 6
_TRIPS_KEPT = 12

# A track that has to be clear, from and until.
Passing = tuple[str, int, int]


class Choice(NamedTuple):
    """`at` is when the train comes to rest on the road, or leaves it, and `end` is by which end."""

    cost: float
    at: int
    end: End
    passing: tuple[Passing, ...]
    legs: Itinerary


class Choices:
    def __init__(self, task: Task) -> None:
        self.task = task
        self._arrivals = sorted(train.ready for train in task.trains if train.due is not None)
        # By duty: when the one before it on the same track has gone.
        gone: dict[str, int] = {}
        self._way_out_free = []
        for duty in task.duties:
            self._way_out_free.append(gone.get(duty.track, 0))
            gone[duty.track] = duty.at
        self.ways_in = [self._ways_in(number) for number in range(len(task.trains))]
        self._ways_out: dict[tuple[int, int, str], list[Choice]] = {}

    def ways_out(self, train: int, duty: int, road: str) -> list[Choice]:
        if duty == NO_DUTY:
            return _STAYS
        if (key := (train, duty, road)) not in self._ways_out:
            task = self.task
            task.yard.look()
            journeys = task.yard.journeys(road, task.trains[train].build, leaving=True).get(task.duties[duty].track, ())
            choices = []
            for legs in (task.legs_out(train, journey, duty) for journey in journeys):
                cost = self._legs_cost(legs) + _overrun(self._way_out_free[duty] - legs[-1].at)
                choices.append(Choice(cost, legs[0].at, legs[0].way.leaves, _passing(legs), legs))
            self._ways_out[key] = _best(choices)
        return self._ways_out[key]

    def _ways_in(self, number: int) -> dict[str, list[Choice]]:
        task, train = self.task, self.task.trains[number]
        pinned = train.pinned
        may_stay = not train.work and train.track not in task.night.no_stabling and pinned in (None, train.track)
        if train.due is None and (train.failed or may_stay):
            return {train.track: [Choice(0, number - len(task.trains), "b", (), ())]}
        found = defaultdict[str, list[Choice]](list)
        for legs in self._itineraries(number):
            way = legs[-1].way
            if way.target == pinned or (pinned is None and way.target not in task.night.no_stabling):
                cost = self._legs_cost(legs) + sum(map(self._arrival_overrun, ((leg.at, leg.seconds) for leg in legs)))
                found[way.target].append(Choice(cost, legs[-1].at, way.enters, _passing(legs), legs))
        return {road: _best(choices) for road, choices in found.items()}

    def _itineraries(self, number: int) -> Iterator[Itinerary]:
        """Through the places of its jobs, in any order, to any road. The last job may be done on that road."""
        for order in dict.fromkeys(permutations(self.task.trains[number].work)):
            trips: list[Itinerary] = [()]
            for work in order:
                onward = [legs for trip in trips for legs in self._to_work(number, trip, work)]
                trips = sorted(onward, key=lambda legs: (len(legs), legs[-1].at + legs[-1].seconds))
                trips = trips if work is order[-1] else trips[:_TRIPS_KEPT]
            yield from filter(None, trips)
            for trip in trips[:_TRIPS_KEPT]:
                yield from self._onward(number, trip, None, ())

    def _to_work(self, number: int, trip: Itinerary, work: Work) -> Iterator[Itinerary]:
        places = self.task.places[work.job].tracks
        if trip and trip[-1].way.target in places:
            yield (*trip[:-1], trip[-1]._replace(work=(*trip[-1].work, work)))
        yield from self._onward(number, trip, places, (work,))

    def _onward(
        self, number: int, trip: Itinerary, to: list[str] | None, work: tuple[Work, ...]
    ) -> Iterator[Itinerary]:
        task, train = self.task, self.task.trains[number]
        task.yard.look()
        origin = trip[-1].way.target if trip else train.track
        journeys = task.yard.journeys(origin, train.build, arriving=not trip and train.due is not None)
        for target in journeys if to is None else to:
            for journey in journeys.get(target, ()):
                at = task.ready_after(trip[-1], journey[0].leaves) if trip else train.ready
                yield (*trip, *task.legs(number, journey, at, work))

    def _legs_cost(self, legs: Itinerary) -> float:
        task = self.task
        closed = sum(
            task.is_closed(track, leg.at, leg.at + leg.seconds) is not None
            for leg in legs
            for track in task.closures
            if track in leg.way.tracks
        )
        return len(legs) * LEG_COST + closed * 4 * CLASH_COST

    def _arrival_overrun(self, move: tuple[int, int]) -> float:
        """Nearly every move uses the throat, which the next arrival needs."""
        at, seconds = move
        following = bisect_right(self._arrivals, at)
        return _overrun(at + seconds - self._arrivals[following]) if following < len(self._arrivals) else 0


_STAYS = [Choice(0, NEVER, "a", (), ())]


def _overrun(seconds: int) -> float:
    return 0 if seconds <= 0 else 25 + seconds / 2


def _passing(legs: Itinerary) -> tuple[Passing, ...]:
    through = [(track, leg.at, leg.at + 1) for leg in legs for track in leg.way.via]
    stops = [(leg.way.target, leg.at, after.at + 1) for leg, after in pairwise(legs)]
    return (*through, *stops)


def _best(choices: list[Choice]) -> list[Choice]:
    return sorted(choices, key=lambda choice: (choice.cost, len(choice.passing)))[:CHOICES_KEPT]
