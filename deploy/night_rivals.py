"""Two other ways to plan a night, for `bench_night.py`.

Both choose among the planner's own ways in and out of each road, and their moves are then timed as its own are. So
only the choosing is compared. Neither adds a move to get a train out of another's way.
"""

import threading
import time
from collections import defaultdict
from itertools import combinations
from random import Random

from ortools.sat.python import cp_model

from operations.night.planning import Result, Unworkable, result_of
from operations.night.planning.causes import match_duties
from operations.night.planning.choices import Choice, Choices
from operations.night.planning.night_file import Night
from operations.night.planning.shunting import Shunting
from operations.night.planning.situation import Situation
from operations.night.planning.task import NEVER, NO_DUTY, Itinerary, Task
from operations.rules.act.layout import Layout
from operations.rules.text import Text

# CP-SAT needs about this many to use its whole range of methods, however few cores they share.
WORKERS, CORES = 8, 2


def greedy(layout: Layout, night: Night, seconds: float) -> Result:
    """The last train in takes the first duty. Each in turn takes the deepest road on which nothing goes wrong yet."""
    task = Task(layout, night, Situation(), lambda: None)
    choices = Choices(task)
    nights: list[Itinerary] = [()] * len(task.trains)
    for train, duty in enumerate(match_duties(task, choices)):
        options = []
        for road, ways_in in choices.ways_in[train].items():
            for way_in in ways_in[:2]:
                for way_out in choices.ways_out(train, duty, road)[:2]:
                    nights[train] = (*way_in.legs, *way_out.legs)
                    outcome = Shunting(task, nights, Random(0)).best
                    rank = len(outcome.faults), len(nights[train]), -len(way_in.passing), outcome.cost
                    options.append((rank, len(options), nights[train]))
        nights[train] = min(options)[-1]
    return _timed(task, nights)


def cp_sat(layout: Layout, night: Night, seconds: float) -> Result:
    """It may have as much processor time as two cores give in `seconds`."""
    until = time.process_time() + CORES * seconds
    model = _Model(Task(layout, night, Situation(), lambda: None))
    solver, ended = cp_model.CpSolver(), threading.Event()
    solver.parameters.num_workers = WORKERS
    # With these left as they are, it spends its time on simplifying the model and never searches.
    solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1

    def watch() -> None:
        while not ended.wait(0.1):
            if time.process_time() > until:
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(model.model)
    finally:
        ended.set()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise Unworkable(Text("infeasible" if status == cp_model.INFEASIBLE else "out of time"))
    return _timed(model.task, model.nights(solver))


def _timed(task: Task, nights: list[Itinerary]) -> Result:
    worked = Shunting(task, nights, Random(0))
    if worked.best.faults:
        raise Unworkable(Text("trains in each other's way"))
    return result_of(task, worked, cut_short=False)


class _Model:
    """A way in for each train, a train and a way out for each duty, room on each road, and nobody shut in."""

    def __init__(self, task: Task) -> None:
        self.task, self.choices, self.model = task, Choices(task), cp_model.CpModel()
        self._road = {track: number for number, track in enumerate(task.yard.layout.tracks)}
        self._costs: list[cp_model.LinearExprT] = []
        self._loads = defaultdict[str, list[tuple[cp_model.IntervalVar, int]]](list)
        self._first_out = {NO_DUTY: NEVER}
        trains = range(len(task.trains))
        self.road, self.since, self.until = (
            [self.model.new_int_var(-len(trains), NEVER, "") for _ in trains] for _ in range(3)
        )
        self.enters, self.leaves = ([self.model.new_bool_var("") for _ in trains] for _ in range(2))
        self.takes = [{duty: self.model.new_bool_var("") for duty in sorted(task.may_take[n])} for n in trains]
        self.ways_in = [self._train(n) for n in trains]
        self.ways_out = [self._duty(duty) for duty in range(len(task.duties))]
        for until, takes in zip(self.until, self.takes, strict=True):
            self.model.add(until >= min(self._first_out[duty] for duty in takes))
        for one, other in combinations(trains, 2):
            self._pair(one, other)
        for road, loads in self._loads.items():
            self.model.add_cumulative(*zip(*loads, strict=True), int(task.yard.room[road]))
        self.model.minimize(sum(self._costs))

    def nights(self, solver: cp_model.CpSolver) -> list[Itinerary]:
        nights = []
        for train, (ways_in, takes) in enumerate(zip(self.ways_in, self.takes, strict=True)):
            legs = next(choice.legs for chosen, _, choice in ways_in if solver.value(chosen))
            if (duty := next(duty for duty, taken in takes.items() if solver.value(taken))) != NO_DUTY:
                out = next(choice.legs for chosen, _, choice in self.ways_out[duty] if solver.value(chosen))
                legs += self.task.legs_out(train, tuple(leg.way for leg in out), duty)
            nights.append(legs)
        return nights

    def _one_of(self, ways: dict[str, list[Choice]], road, at, end) -> list[tuple[cp_model.IntVar, str, Choice]]:
        model, room = self.model, self.task.yard.room
        options = [(model.new_bool_var(""), track, choice) for track, choices in ways.items() for choice in choices]
        model.add_exactly_one(chosen for chosen, _, _ in options)
        model.add_linear_constraint(at, min(one.at for *_, one in options), max(one.at for *_, one in options))
        for chosen, stand, choice in options:
            for variable, value in ((road, self._road[stand]), (at, choice.at), (end, int(choice.end == "a"))):
                model.add(variable == value).only_enforce_if(chosen)
            self._costs.append(chosen * round(choice.cost))
            gates = [(leg.way.target, leg.at, leg.at + 1) for leg in choice.legs if leg.duty != NO_DUTY]
            gates += [(leg.way.origin, leg.at, leg.at + 1) for leg in choice.legs[:1] if leg.way.origin != stand]
            for track, since, until in (*choice.passing, *gates):
                if track in room:
                    passing = model.new_optional_fixed_size_interval_var(since, until - since, chosen, "")
                    self._loads[track].append((passing, int(room[track])))
        return options

    def _train(self, n: int) -> list[tuple[cp_model.IntVar, str, Choice]]:
        model, length = self.model, int(self.task.trains[n].build.length_m)
        options = self._one_of(self.choices.ways_in[n], self.road[n], self.since[n], self.enters[n])
        model.add_exactly_one(self.takes[n].values())
        if NO_DUTY in self.takes[n]:
            model.add(self.until[n] == NEVER).only_enforce_if(self.takes[n][NO_DUTY])
        stay = model.new_int_var(1, 2 * NEVER, "")
        for road in self.choices.ways_in[n]:
            there = model.new_bool_var("")
            model.add(there == sum(chosen for chosen, track, _ in options if track == road))
            self._loads[road].append(
                (model.new_optional_interval_var(self.since[n], stay, self.until[n], there, ""), length)
            )
        return options

    def _duty(self, duty: int) -> list[tuple[cp_model.IntVar, str, Choice]]:
        model, able = self.model, [n for n, takes in enumerate(self.takes) if duty in takes]
        longest = max(able, key=lambda n: self.task.trains[n].build.length_m)
        road, at, end = (
            model.new_int_var(0, len(self._road), ""),
            model.new_int_var(0, NEVER, ""),
            model.new_bool_var(""),
        )
        model.add_exactly_one(self.takes[n][duty] for n in able)
        for n in able:
            for ours, its in ((self.road[n], road), (self.until[n], at), (self.leaves[n], end)):
                model.add(ours == its).only_enforce_if(self.takes[n][duty])
        ways = {track: self.choices.ways_out(longest, duty, track) for track in self.task.yard.roads}
        options = self._one_of(ways, road, at, end)
        self._first_out[duty] = min(choice.at for *_, choice in options)
        return options

    def _pair(self, one: int, other: int) -> None:
        """Needed only where two can share a road. The later to come stands on the side that it came in from."""
        model, trains = self.model, self.task.trains
        if trains[one].build.length_m + trains[other].build.length_m > max(
            map(self.task.yard.room.get, self.task.yard.roads)
        ):
            return
        same = model.new_bool_var("")
        model.add(self.road[one] != self.road[other]).only_enforce_if(~same)
        cases = []
        for early, late in ((one, other), (other, one)):
            apart, nested, passed = (model.new_bool_var("") for _ in range(3))
            model.add(self.until[early] <= self.since[late]).only_enforce_if(apart)
            for case in (nested, passed):
                model.add(self.since[early] <= self.since[late]).only_enforce_if(case)
            model.add(self.until[late] <= self.until[early]).only_enforce_if(nested)
            model.add(self.leaves[late] == self.enters[late]).only_enforce_if(nested)
            model.add(self.until[early] <= self.until[late]).only_enforce_if(passed)
            model.add(self.leaves[early] != self.enters[late]).only_enforce_if(passed)
            cases += (apart, nested, passed)
        model.add_bool_or(cases).only_enforce_if(same)
