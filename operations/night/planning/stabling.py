"""The first search: a road and a duty for each train, so that none shuts another in and each move fits its gap.

It takes every move to be on time, so a change is judged against the few trains that it meets, and not by working the
whole night through. That makes it many times quicker than the second search, which then mends what it overlooked.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from operations.night.planning.choices import CHANGE_COST, CLASH_COST, Choice, Choices, Passing
from operations.night.planning.task import NO_DUTY, Itinerary, Task
from operations.rules.act import End

HEAT = 9.0
FOCUS = 0.5
_STEPS_BETWEEN_LOOKS = 200
# What stays wrong comes to weigh more, until the search gives up something else to mend it.
GROWTH, DECAY = 0.2, 0.998
# In judging the best so far, a clash is worse than any few short waits.
_CLASH_WEIGHT = 10


class Berth(NamedTuple):
    train: int
    road: str
    duty: int
    length_m: float
    since: int
    until: int
    enters: End
    leaves: End
    cost: float
    passing: tuple[Passing, ...]
    way_in: Choice
    way_out: Choice


class Stabling:
    def __init__(self, task: Task, choices: Choices, duties: list[int], chance: Random) -> None:
        """`duties` gives each train one that it may take, and that it has a way out to."""
        self.task, self.choices, self.chance = task, choices, chance
        self._standing = defaultdict[str, list[Berth]](list)
        self._passing = defaultdict[str, list[Passing]](list)
        self._roads = [list(ways) for ways in choices.ways_in]
        self._floor = [min(choice.cost for ways in by_road.values() for choice in ways) for by_road in choices.ways_in]
        self._keeps = bool(task.situation.roads_before or task.situation.duties_before)
        self._berths: dict[tuple[int, str, int], list[Berth]] = {}
        self._out_floor: dict[int, float] = {}
        for train, duty in enumerate(duties):
            outs = (out for road in self._roads[train] for out in choices.ways_out(train, duty, road))
            self._out_floor[duty] = min(out.cost for out in outs)
        self._out_floor[NO_DUTY] = 0
        self._train_weights, self._road_weights = [1.0] * len(duties), dict.fromkeys(task.yard.layout.tracks, 1.0)
        self.berths: list[Berth] = []
        for train, duty in enumerate(duties):
            options = [berth for road in self._roads[train] for berth in self._options(train, road, duty)]
            before = task.trains[train].road_before
            self.berths.append(min(options, key=lambda one: (one.road != before, one.cost + self._clashes(one))))
            self._add(self.berths[-1])
        self.best, self.best_cost = list(self.berths), math.inf
        self._take_stock()

    @property
    def is_perfect(self) -> bool:
        return self.best_cost < 1e-6

    @property
    def fewest_moves(self) -> int:
        """No plan can have fewer."""
        choices, trains = self.choices, range(len(self.berths))
        moves_in = sum(min(len(one.legs) for ways in choices.ways_in[n].values() for one in ways) for n in trains)
        return moves_in + len(self.task.duties)

    def nights(self) -> list[Itinerary]:
        return [(*berth.way_in.legs, *berth.way_out.legs) for berth in self.best]

    def anneal(self, steps: int, go_on: Callable[[int], bool]) -> None:
        random, count = self.chance.random, len(self.berths)
        for _ in range(steps // _STEPS_BETWEEN_LOOKS + 1):
            troubled, cost = self._take_stock()
            if self.is_perfect or not go_on(_STEPS_BETWEEN_LOOKS):
                return
            for _ in range(_STEPS_BETWEEN_LOOKS):
                train = troubled[int(random() * len(troubled))] if random() < FOCUS else int(random() * count)
                if change := self._propose(self.berths[train]):
                    cost += self._try(*change, allowed=-HEAT * math.log(1 - random()))
                    if cost < 1e-6:
                        break
        self._take_stock()

    def _propose(self, one: Berth) -> tuple[list[Berth], list[list[Berth]]] | None:
        random, may_take = self.chance.random, self.task.may_take
        kind, roads = random(), self._roads[one.train]
        if kind < 0.25:
            road = one.road if kind < 0.03 else roads[int(random() * len(roads))]
            return [one], [self._options(one.train, road, one.duty)]
        other = self.berths[int(random() * len(self.berths))]
        if other is one:
            return None
        interchangeable = other.duty in may_take[one.train] and one.duty in may_take[other.train]
        roads_to, duties_to = (other.road, one.road), (one.duty, other.duty)
        if interchangeable and kind < 0.8:
            duties_to = other.duty, one.duty
            roads_to = roads_to if kind < 0.5 else (one.road, other.road)
        elif one.road == other.road:
            return None
        elif kind > 0.93:
            roads = self._roads[other.train]
            roads_to = other.road, roads[int(random() * len(roads))]
        return [one, other], [
            self._options(one.train, roads_to[0], duties_to[0]),
            self._options(other.train, roads_to[1], duties_to[1]),
        ]

    def _try(self, old: list[Berth], options: list[list[Berth]], allowed: float) -> float:
        """Make the change unless it adds more than is `allowed`. Returns what it added."""
        if not all(options):
            return 0
        added, new, weights = 0.0, list[Berth](), self._train_weights
        for berth in old:
            self._remove(berth)
            added -= berth.cost * weights[berth.train] + self._clashes(berth)
        least = sum(berths[0].cost * weights[berths[0].train] for berths in options)
        for berths in options:
            weight = weights[berths[0].train]
            least -= berths[0].cost * weight
            best, lowest = None, allowed - added - least
            for berth in berths:
                if berth.cost * weight >= lowest:
                    break
                if (cost := berth.cost * weight + self._clashes(berth)) < lowest:
                    best, lowest = berth, cost
            if best is None:
                for berth in new:
                    self._remove(berth)
                for berth in old:
                    self._add(berth)
                return 0
            added += lowest
            new.append(best)
            self._add(best)
        for berth in new:
            self.berths[berth.train] = berth
        return added

    def _clashes(self, berth: Berth) -> float:
        """With the trains now placed, of which it must not be one."""
        _, road, _, length, since, until, enters, leaves, _, passing, _, _ = berth
        clashes, load = 0.0, 0.0
        for other in self._standing[road]:
            if other.since < until and since < other.until:
                load += other.length_m
                # The later of two stands on the side that it came in from.
                side = enters if since > other.since else other.enters
                if until < other.until:
                    clashes += (leaves == side) != (since > other.since)
                elif until > other.until:
                    clashes += (other.leaves == side) == (since > other.since)
        if load and (over := load + length - self.task.yard.room.get(road, math.inf)) > 1e-9:
            clashes += 1 + (over < length) * 0.5
        for _, begins, ends in self._passing[road]:
            clashes += since < ends and begins < until
        clashes *= self._road_weights[road]
        for track, begins, ends in passing:
            for other in self._standing[track]:
                if other.since < ends and begins < other.until:
                    clashes += self._road_weights[track]
        return clashes * CLASH_COST

    def _add(self, berth: Berth) -> None:
        self._standing[berth.road].append(berth)
        for passing in berth.passing:
            self._passing[passing[0]].append(passing)

    def _remove(self, berth: Berth) -> None:
        self._standing[berth.road].remove(berth)
        for passing in berth.passing:
            self._passing[passing[0]].remove(passing)

    def _take_stock(self) -> tuple[list[int], float]:
        """Keep the best so far, and weigh afresh. Returns the trains in trouble, and the whole cost as weighed."""
        troubled, clashing, total = [], set(), 0.0
        for berth in self.berths:
            self._remove(berth)
            if clashes := self._clashes(berth):
                clashing.add(berth.road)
            self._add(berth)
            total += berth.cost + _CLASH_WEIGHT * CLASH_COST * bool(clashes) / 2
            if clashes or berth.cost > 1e-6:
                troubled.append(berth.train)
            weight = self._train_weights[berth.train]
            self._train_weights[berth.train] = 1 + (weight - 1) * DECAY + GROWTH * (berth.cost > 1e-6)
        if total < self.best_cost:
            self.best, self.best_cost = list(self.berths), total
        for road, weight in self._road_weights.items():
            self._road_weights[road] = 1 + (weight - 1) * DECAY + GROWTH * (road in clashing)
        return troubled, self._total()

    def _total(self) -> float:
        total = 0.0
        for berth in self.berths:
            self._remove(berth)
            total += berth.cost * self._train_weights[berth.train] + self._clashes(berth)
        for berth in self.berths:
            self._add(berth)
        return total

    def _options(self, train: int, road: str, duty: int) -> list[Berth]:
        """Cheapest first. A cost is what it adds to the least that this train and this duty could cost."""
        if (known := self._berths.get((train, road, duty))) is not None:
            return known
        task, berths = self.task, []
        fixed = task.change_cost(train, road, duty) * CHANGE_COST if self._keeps else 0
        fixed_cost = fixed - self._floor[train] - self._out_floor[duty]
        for way_in in self.choices.ways_in[train].get(road, ()):
            for way_out in self.choices.ways_out(train, duty, road):
                ready = task.ready_after(way_in.legs[-1], way_out.end) if way_in.legs else task.trains[train].ready
                cost = max(fixed_cost + way_in.cost + way_out.cost, 0) + max(ready - way_out.at, 0) / 2
                if way_in.legs and task.is_closed(road, way_in.at, way_out.at):
                    cost += 6 * CLASH_COST
                length, passing = task.trains[train].build.length_m, (*way_in.passing, *way_out.passing)
                until = max(way_out.at, way_in.at + 1)
                berths.append(
                    Berth(
                        train,
                        road,
                        duty,
                        length,
                        way_in.at,
                        until,
                        way_in.end,
                        way_out.end,
                        cost,
                        passing,
                        way_in,
                        way_out,
                    )
                )
        self._berths[train, road, duty] = berths = sorted(berths, key=lambda berth: berth.cost)
        return berths
