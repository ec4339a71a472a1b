"""Planning a depot's night, in plain Python. `docs/night-planner.md` explains the method."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from random import Random

from operations.night.planning.causes import Unworkable, fault_in_words, match_duties, no_way_in, plain_causes
from operations.night.planning.choices import Choices
from operations.night.planning.night_file import LAST_HOUR, Night, Plan, PlannedJob, PlannedMove
from operations.night.planning.rehearsal import Outcome, night_road
from operations.night.planning.shunting import HOT, WARM, Shunting
from operations.night.planning.situation import Situation
from operations.night.planning.stabling import Stabling
from operations.night.planning.task import NO_DUTY, Task
from operations.rules.act.layout import Layout
from operations.rules.text import Text

__all__ = ["Progress", "Result", "Unworkable", "plan_night"]

MOST_SECONDS = 600
# Work is counted, not timed, so that a plan does not depend on the machine. One unit is about a microsecond here.
UNITS_PER_SECOND = 700_000
_STABLING_STEP = 22
_UNITS_PER_STEP, _UNITS_PER_LEG = 70, 2.5
_FIRST_ROUND, _GIVE_UP_ON_STABLING = 0.04, 0.5
# A new plan has little time, and a change of roads mends most mishaps.
_GIVE_UP_WHEN_PLANNING_AGAIN = 0.8
_CAUSES_NAMED = 5
_LOOKS_BETWEEN_ASKING = 5000


@dataclass(frozen=True, slots=True)
class Progress:
    done: float
    faults: int
    delay_s: int
    moves: int


@dataclass(frozen=True, slots=True)
class Result:
    plan: Plan
    # By train: where it spends the night. By duty and by arriving train: the seconds of any delay.
    roads: dict[str, str]
    late_duties: dict[str, int]
    late_arrivals: dict[str, int]
    # The clock or the caller ended the search, so another run may give another plan.
    cut_short: bool


def plan_night(
    layout: Layout,
    night: Night,
    situation: Situation | None = None,
    *,
    seconds: float = 10,
    seed: int = 0,
    go_on: Callable[[Progress], bool] = lambda progress: True,
    clock: Callable[[], float] = time.monotonic,
    began: float | None = None,
) -> Result:
    """`night` comes from `read_night`. `go_on` is asked several times a second. Raises Unworkable with the cause.

    `seconds` sets how much work is done. It is also a limit by the `clock`, counted from `began` or from now.
    """
    budget = _Budget(seconds, go_on, clock, (clock() if began is None else began) + seconds)
    task = Task(layout, night, situation or Situation(), budget.look)
    with suppress(_Interrupted):
        if causes := list(plain_causes(task)) or list(no_way_in(task, choices := Choices(task))):
            raise Unworkable(*causes[:_CAUSES_NAMED])
        _search(task, choices, Random(seed), budget)
    if (best := budget.best) is None:
        raise Unworkable(Text("The search ended before it had a first plan. Give it more time."))
    if faults := best.best.faults:
        said = {words.say("en"): words for words in (fault_in_words(task, fault) for fault in faults)}
        hurried = [Text("The search was cut short. More time may find one.")] if budget.cut_short else []
        raise Unworkable(Text("No plan was found. In the nearest:"), *list(said.values())[:_CAUSES_NAMED], *hurried)
    result = result_of(task, best, budget.cut_short)
    ends = [move.end for move in result.plan.moves] + [job.end for job in result.plan.jobs]
    if max(ends, default=0) >= (LAST_HOUR + 1) * 3600:
        raise Unworkable(Text("The work would go on past {hour}:59, which is the latest time.", hour=LAST_HOUR))
    return result


class _Interrupted(Exception):
    pass


class _Budget:
    def __init__(
        self, seconds: float, go_on: Callable[[Progress], bool], clock: Callable[[], float], deadline: float
    ) -> None:
        self.units, self.spent, self.cut_short = seconds * UNITS_PER_SECOND, 0.0, False
        self._clock, self._deadline, self._go_on, self._looks = clock, deadline, go_on, 0
        self.best: Shunting | None = None

    @property
    def done(self) -> float:
        return 1 if self.cut_short else min(self.spent / self.units, 1)

    def spend(self, units: float) -> bool:
        """Whether there is any left."""
        self.spent += units
        best = self.best.best if self.best else Outcome()
        progress = Progress(self.done, len(best.faults), sum(late for _, late in best.late), len(best.starts))
        if self.done < 1 and (self._clock() > self._deadline or not self._go_on(progress)):
            self.cut_short = True
        return self.done < 1

    def look(self) -> None:
        """For work that is not counted, such as finding the ways of a large yard."""
        self._looks += 1
        if self._looks % _LOOKS_BETWEEN_ASKING == 0:
            self.spend(0)
        if self.cut_short or self._clock() > self._deadline:
            self.cut_short = True
            raise _Interrupted


def _search(task: Task, choices: Choices, chance: Random, budget: _Budget) -> None:
    """Rounds of both searches, each longer than the last, until a plan cannot be bettered or the work is spent."""
    stabling = Stabling(task, choices, match_duties(task, choices), chance)
    fewest_moves = stabling.fewest_moves

    def is_perfect(outcome: Outcome) -> bool:
        return not (outcome.faults or outcome.late or outcome.changes) and len(outcome.starts) <= fewest_moves

    def mend(shunting: Shunting, units: float, hot: float, *, is_last: bool = False) -> Shunting:
        step = _UNITS_PER_STEP + _UNITS_PER_LEG * len(shunting.outcome.starts)

        def go_on(steps: int) -> bool:
            return not is_perfect(shunting.best) and budget.spend(steps * step)

        shunting.return_to_best()
        try:
            shunting.anneal(int(units / step), go_on, hot, is_last=is_last)
        finally:
            budget.best = min(best, shunting, key=lambda one: one.best_rank)
        return budget.best

    best = budget.best = Shunting(task, stabling.nights(), chance)
    give_up = _GIVE_UP_WHEN_PLANNING_AGAIN if task.situation.roads_before else _GIVE_UP_ON_STABLING
    share, was_stuck = budget.units * _FIRST_ROUND, False
    while not is_perfect(best.best) and budget.done < 1:
        left = budget.units - budget.spent
        share = min(share, left / 2 + 1000)
        # Clashes that outlast the first rounds call for extra moves, which only the second search can make.
        needs_more = stabling.is_perfect or best.best_rank[:3] != (0, 0, 0)
        if budget.done > give_up and needs_more:
            is_last = bool(best.best.faults)
            best = mend(best, left if is_last else min(2 * share, left), HOT, is_last=is_last)
        else:
            stabling.anneal(int(share / _STABLING_STEP), lambda steps: budget.spend(steps * _STABLING_STEP))
            best = mend(Shunting(task, stabling.nights(), chance), share / 3, WARM)
            # Some plan should be in hand early, in case the search is stopped.
            if best.best.faults and was_stuck:
                best = mend(best, share / 2, HOT)
            was_stuck = True
        budget.spend(1000)
        share *= 1.4


def result_of(task: Task, found: Shunting, cut_short: bool) -> Result:
    outcome, names = found.best, [train.id for train in task.trains]
    moves = [
        PlannedMove.model_construct(
            train=names[leg.train],
            tracks=list(leg.way.tracks),
            start=start,
            end=start + leg.seconds,
            duty=None if leg.duty == NO_DUTY else task.duties[leg.duty].duty,
        )
        for leg, start in outcome.starts
    ]
    jobs = [
        PlannedJob.model_construct(train=names[train], job=work.job, start=start, end=start + work.seconds)
        for train, work, start in sorted(outcome.jobs, key=lambda job: job[2])
    ]
    roads = {names[n]: night_road(task, n, legs) for n, legs in enumerate(found.best_nights) if task.trains[n].is_main}
    return Result(
        Plan(moves=moves, jobs=jobs),
        {train: road for train, road in roads.items() if road},
        {task.duties[leg.duty].duty: late for leg, late in outcome.late if leg.duty != NO_DUTY},
        {names[leg.train]: late for leg, late in outcome.late if leg.duty == NO_DUTY},
        cut_short,
    )
