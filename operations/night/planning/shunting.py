"""The second search: work the whole night through, and mend what goes wrong by any means, more moves included."""

import math
from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import NamedTuple

from operations.night.planning.rehearsal import FAULT_COST, Fault, Outcome, rehearse
from operations.night.planning.task import NEVER, NO_DUTY, Itinerary, Leg, Task, Work

HOT, WARM, COLD = 150.0, 40.0, 8.0
_STEPS_BETWEEN_LOOKS = 20
_DEAREST_FAULT = 10_000


class Stop(NamedTuple):
    """Where a journey ends. It sets out at `at`; `legs` are its present ones, if it is to keep them."""

    track: str
    at: int
    work: tuple[Work, ...] = ()
    duty: int = NO_DUTY
    legs: Itinerary = ()


Change = dict[int, Itinerary | None]


class Shunting:
    def __init__(self, task: Task, nights: list[Itinerary], chance: Random) -> None:
        self.task, self.chance = task, chance
        self.nights = [self._in_order(legs) for legs in nights]
        outcome = rehearse(task, self.nights)
        assert outcome is not None
        self.outcome: Outcome = outcome
        self.best, self.best_nights, self.best_rank = outcome, list(self.nights), outcome.rank
        self._fault_cost = FAULT_COST
        self._movable = [number for number, train in enumerate(task.trains) if not train.failed]

    def anneal(self, steps: int, go_on: Callable[[int], bool], hot: float, *, is_last: bool = False) -> None:
        for step in range(steps if self._movable else 0):
            if step % _STEPS_BETWEEN_LOOKS == 0:
                if not go_on(_STEPS_BETWEEN_LOOKS):
                    return
                if is_last and self.best.faults and step > steps / 2:
                    self._weigh_faults(round(FAULT_COST * _DEAREST_FAULT ** (2 * step / steps - 1)))
            change = self._propose()
            if not change or None in change.values():
                continue
            nights = [
                self._in_order(legs) if (legs := change.get(n)) is not None else old
                for n, old in enumerate(self.nights)
            ]
            heat = hot * (COLD / hot) ** (step / steps) * (3 if self.outcome.faults else 1)
            limit = self.outcome.cost - heat * math.log(1 - self.chance.random())
            if outcome := rehearse(self.task, nights, limit, self._fault_cost):
                self.nights, self.outcome = nights, outcome
                if (rank := outcome.rank) < self.best_rank:
                    self.best, self.best_nights, self.best_rank = outcome, list(nights), rank

    def return_to_best(self) -> None:
        self.nights, self.outcome = list(self.best_nights), self.best

    def _weigh_faults(self, cost: int) -> None:
        """While no plan is free of faults, ever longer delays become a fair price for mending one."""
        self.outcome = replace(
            self.outcome, cost=self.outcome.cost + (cost - self._fault_cost) * len(self.outcome.faults)
        )
        self._fault_cost = cost

    def _propose(self) -> Change:
        chance, outcome = self.chance, self.outcome
        train = chance.choice(self._movable)
        if outcome.faults and chance.random() < 0.8:
            # The earliest fault is often the cause of the later ones.
            fault = outcome.faults[int(len(outcome.faults) * chance.random() ** 2)]
            if chance.random() < 0.55 and (change := self._mend(fault)):
                return change
            train = fault.train if fault.other is None or chance.random() < 0.5 else fault.other
        elif outcome.late and chance.random() < 0.7:
            leg = chance.choice(outcome.late)[0]
            place = next(i for i, (one, _) in enumerate(outcome.starts) if one is leg)
            train = outcome.starts[max(place - chance.choice((0, 0, 1, 1, 2, 3)), 0)][0].train
        if self.task.trains[train].failed:
            return {}
        if self.task.trains[train].work and chance.random() < 0.2:
            return self._work_later(train, chance.choice([leg for leg in self.nights[train] if leg.work]))
        moves = (self._other_road, self._swap_roads, self._swap_duties, self._retime, self._one_more, self._one_less)
        return chance.choices(moves, (4, 6, 3, 3, 2, 2))[0](train)

    def _mend(self, fault: Fault) -> Change:
        chance, leg, other = self.chance, fault.leg, fault.other
        if fault.kind == "off_its_road":
            return self._other_road(fault.train, fault.track) or self._one_more(fault.train, to=fault.track)
        if leg is None or fault.kind == "left_standing":
            return self._one_more(fault.train, after=leg, soon=True)
        if fault.until is not None:
            return self._delay(leg, fault.until) if chance.random() < 0.3 else self._one_more(fault.train, after=leg)
        if other is None:
            return {}
        came = next((one for one in reversed(self.nights[other]) if one < leg), None)
        goes = next((one for one in self.nights[other] if one > leg), None)
        way = chance.random()
        if way < 0.2 and goes:
            return self._delay(leg, goes.at + 1)
        if way < 0.3 and came:
            return self._delay(came, leg.at + 1)
        if way < 0.4 and goes and goes.duty == NO_DUTY:
            return self._delay(goes, leg.at - chance.randint(1, 600))
        if way < 0.5:
            return self._work_later(fault.train, leg)
        return {} if self.task.trains[other].failed else self._one_more(other, after=came, before=leg.at)

    def _other_road(self, train: int, to: str | None = None) -> Change:
        stops = self._stops(train)
        if (place := self._resting_place(stops)) is None:
            return {}
        roads = self._roads_for(stops[place].work)
        stops[place] = stops[place]._replace(track=to or self._roomy(roads, stops[place].at), legs=())
        return {train: self._build(train, stops)}

    def _swap_roads(self, train: int) -> Change:
        other = self.chance.choice(self._movable)
        ours, theirs = self._stops(train), self._stops(other)
        here, there = self._resting_place(ours), self._resting_place(theirs)
        if here is None or there is None or ours[here].track == theirs[there].track:
            return {}
        one, two = ours[here], theirs[there]
        if two.track not in self._roads_for(one.work) or one.track not in self._roads_for(two.work):
            return {}
        ours[here], theirs[there] = one._replace(track=two.track, legs=()), two._replace(track=one.track, legs=())
        if self.chance.random() < 0.5:
            self._exchange_duties(train, ours, other, theirs)
        return {train: self._build(train, ours), other: self._build(other, theirs)}

    def _swap_duties(self, train: int) -> Change:
        other = self.chance.choice(self._movable)
        ours, theirs = self._stops(train), self._stops(other)
        if other == train or not self._exchange_duties(train, ours, other, theirs):
            return self._swap_roads(train)
        return {train: self._build(train, ours), other: self._build(other, theirs)}

    def _exchange_duties(self, train: int, ours: list[Stop], other: int, theirs: list[Stop]) -> bool:
        one, two = ([stop for stop in stops if stop.duty != NO_DUTY] for stops in (ours, theirs))
        may_take = self.task.may_take
        our_duty, their_duty = (stops[0].duty if stops else NO_DUTY for stops in (one, two))
        if our_duty == their_duty or our_duty not in may_take[other] or their_duty not in may_take[train]:
            return False
        for stops, had, gets in ((ours, one, two), (theirs, two, one)):
            stops[len(stops) - len(had) :] = [stop._replace(legs=()) for stop in gets]
        return True

    def _retime(self, train: int) -> Change:
        chance, task = self.chance, self.task
        if not self.nights[train]:
            return {}
        leg = chance.choice(self.nights[train])
        way = chance.random()
        starts = self.outcome.starts
        place = next(i for i, (one, _) in enumerate(starts) if one is leg)
        if way < 0.2:
            return self._delay(leg, 0)
        if way < 0.3:
            return self._delay(leg, starts[place][1])
        if way < 0.6:
            # Just ahead of a move near it, or just behind.
            near, start = chance.choice(starts[max(place - 3, 0) : place + 4])
            return self._delay(leg, chance.choice((start - leg.seconds, near.at + 1, start + near.seconds)))
        if way < 0.7 and leg.duty == NO_DUTY:
            return self._delay(leg, self._quiet_time(task.start, NEVER, leg.seconds))
        return self._delay(leg, leg.at + round(chance.gauss(0, chance.choice((120, 400)))))

    def _delay(self, leg: Leg, at: int) -> Change:
        """Start a leg at another time. The rest of its journey goes with it, and arrivals keep their order."""
        task, legs = self.task, list(self.nights[leg.train])
        place = legs.index(leg)
        earliest = task.ready_after(legs[place - 1], leg.way.leaves) if place else task.trains[leg.train].ready
        legs[place] = leg._replace(at=max(at, earliest))
        while place + 1 < len(legs) and (not legs[place].rests or legs[place].way.target in task.night.no_stabling):
            place += 1
            legs[place] = legs[place]._replace(at=task.ready_after(legs[place - 1], legs[place].way.leaves))
        change: Change = {leg.train: tuple(legs)}
        if leg is self.nights[leg.train][0] and task.trains[leg.train].due is not None:
            for number in range(leg.train + 1, len(task.trains)):
                first, *rest = self.nights[number]
                if task.trains[number].track == leg.way.origin and first.at < legs[0].at:
                    change[number] = (first._replace(at=legs[0].at), *rest)
        return change

    def _one_more(
        self, train: int, *, after: Leg | None = None, before: int = NEVER, to: str | None = None, soon: bool = False
    ) -> Change:
        """Shunt a standing train to another road."""
        task, stops = self.task, self._stops(train)
        places = [
            i for i, stop in enumerate(stops, 1) if stop.duty == NO_DUTY and (after is None or after in stop.legs)
        ]
        if task.trains[train].due is None and after is None:
            places = [0] if before != NEVER or soon else [0, *places]
        if not places:
            return {}
        place = self.chance.choice(places)
        came = stops[place - 1].legs[-1] if place else None
        ready = task.ready_after(came, came.way.enters) if came else task.trains[train].ready
        until = min(before, stops[place].at if place < len(stops) else NEVER)
        at = ready if soon else self._quiet_time(ready, until, 600)
        stops.insert(place, Stop(to or self._roomy(task.yard.roads, at), at))
        return {train: self._build(train, stops)}

    def _one_less(self, train: int) -> Change:
        stops = self._stops(train)
        idle = [i for i, stop in enumerate(stops) if stop.duty == NO_DUTY and not stop.work]
        if not idle or (len(stops) == 1 and self.task.trains[train].due is not None):
            return {}
        place = self.chance.choice(idle)
        gone = stops.pop(place)
        if place < len(stops) and stops[place].duty == NO_DUTY:
            stops[place] = stops[place]._replace(at=gone.at, legs=())
        if stops and stops[0].duty != NO_DUTY and self.task.trains[train].due is not None:
            return {}
        return {train: self._build(train, stops)}

    def _work_later(self, train: int, leg: Leg) -> Change:
        """Wait on a road, and go to the job when its place is free."""
        stops = self._stops(train)
        place = next(i for i, stop in enumerate(stops) if leg in stop.legs)
        if not stops[place].work:
            return self._one_more(train, before=leg.at)
        stop, until = stops[place], stops[-1].at if stops[-1].duty != NO_DUTY else NEVER
        later = self._quiet_time(stop.at + 600, until - 1800, 600)
        following = [one._replace(at=0, legs=()) if one.duty == NO_DUTY else one for one in stops[place + 1 :]]
        if place and not stops[place - 1].work:
            later = self._quiet_time(stops[place - 1].at + 600, until - 1800, 600)
            return {train: self._build(train, [*stops[:place], stop._replace(at=later, legs=()), *following])}
        # It may well come back to the road that it waited on.
        home = following[0].track if following and following[0].duty == NO_DUTY and not following[0].work else None
        road = home if home and self.chance.random() < 0.5 else self._roomy(self.task.yard.roads, stop.at)
        return {
            train: self._build(
                train, [*stops[:place], Stop(road, stop.at), stop._replace(at=later, legs=()), *following]
            )
        }

    def _stops(self, train: int) -> list[Stop]:
        stops, first = [], 0
        for last, leg in enumerate(legs := self.nights[train]):
            if leg.rests:
                stops.append(Stop(leg.way.target, legs[first].at, leg.work, leg.duty, legs[first : last + 1]))
                first = last + 1
        return stops

    def _build(self, train: int, stops: list[Stop]) -> Itinerary | None:
        """None if some stop cannot be reached."""
        task, visitor = self.task, self.task.trains[train]
        legs: Itinerary = ()
        for stop in stops:
            origin = legs[-1].way.target if legs else visitor.track
            if stop.legs and stop.legs[0].way.origin == origin:
                legs += stop.legs
                continue
            arriving, leaving = not legs and visitor.due is not None, stop.duty != NO_DUTY
            journeys = task.yard.journeys(origin, visitor.build, arriving=arriving, leaving=leaving).get(stop.track)
            if not journeys:
                return None
            journey = journeys[int(len(journeys) * self.chance.random() ** 2)]
            legs += (
                task.legs_out(train, journey, stop.duty) if leaving else task.legs(train, journey, stop.at, stop.work)
            )
        return legs

    def _in_order(self, legs: Itinerary) -> Itinerary:
        """No leg before its train can be ready, and no duty before its time."""
        task, timed = self.task, list[Leg]()
        for leg in legs:
            earliest = task.ready_after(timed[-1], leg.way.leaves) if timed else task.trains[leg.train].ready
            if leg.duty != NO_DUTY:
                earliest = max(earliest, task.duties[leg.duty].at - leg.seconds)
            timed.append(leg if leg.at >= earliest else leg._replace(at=earliest))
        return tuple(timed)

    def _resting_place(self, stops: list[Stop]) -> int | None:
        places = [i for i, stop in enumerate(stops) if stop.duty == NO_DUTY]
        return None if not places else places[-1] if self.chance.random() < 0.5 else self.chance.choice(places)

    def _roads_for(self, work: tuple[Work, ...]) -> list[str]:
        if not work:
            return self.task.yard.roads
        places = [self.task.places[one.job].tracks for one in work]
        return [track for track in places[0] if all(track in tracks for tracks in places)]

    def _roomy(self, roads: list[str], at: int) -> str:
        """A road, most often one that has room at that time."""
        task, loads = self.task, dict.fromkeys(roads, 0.0)
        for train, legs in zip(task.trains, self.nights, strict=True):
            track = train.track if train.due is None else None
            for leg in legs:
                if leg.at > at:
                    break
                track = leg.way.target
            if track in loads:
                loads[track] += train.build.length_m
        shortest = min(train.build.length_m for train in task.trains)
        free = [road for road, load in loads.items() if load + shortest <= task.yard.room.get(road, 0)]
        return self.chance.choice(free if free and self.chance.random() < 0.9 else roads or [""])

    def _quiet_time(self, since: int, until: int, seconds: int) -> int:
        """Most often in a gap between moves that is long enough."""
        starts, gaps = self.outcome.starts, []
        ends = [self.task.start, *(start + leg.seconds for leg, start in starts)]
        for free, taken in zip(ends, [*(start for _, start in starts), ends[-1] + 7200], strict=True):
            if (first := max(free, since)) <= (last := min(taken, until) - seconds):
                gaps.append((first, last))
        if not gaps or self.chance.random() < 0.1:
            return self.chance.randint(since, max(since, min(until - seconds, ends[-1])))
        first, last = self.chance.choices(gaps, [math.sqrt(last - first + 1) for first, last in gaps])[0]
        return self.chance.choice((first, last, self.chance.randint(first, last), self.chance.randint(first, last)))
