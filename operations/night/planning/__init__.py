"""Planning a depot's night, in plain Python. `docs/night-planner.md` explains the method."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from operations.night.planning.causes import Unworkable, fault_in_words, match_duties, no_way_in, plain_causes
from operations.night.planning.choices import Choices
from operations.night.planning.night_file import Night, Plan, PlannedJob, PlannedMove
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
_UNITS_PER_STEP, _UNITS_PER_LEG = 60, 2
_FIRST_ROUND, _GIVE_UP_ON_STABLING = 0.04, 0.5
_CAUSES_NAMED = 5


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
) -> Result:
    """`night` comes from `read_night`. `go_on` is asked several times a second. Raises Unworkable with the cause."""
    budget = _Budget(seconds, go_on)
    task = Task(layout, night, situation or Situation())
    if causes := list(plain_causes(task)) or list(no_way_in(task, choices := Choices(task))):
        raise Unworkable(*causes[:_CAUSES_NAMED])
    best = _search(task, choices, Random(seed), budget)
    if faults := best.best.faults:
        said = {words.say("en"): words for words in (fault_in_words(task, fault) for fault in faults)}
        raise Unworkable(Text("No plan was found. In the nearest:"), *list(said.values())[:_CAUSES_NAMED])
    return _result(task, best, budget.cut_short)


class _Budget:
    def __init__(self, seconds: float, go_on: Callable[[Progress], bool]) -> None:
        self.units, self.spent, self.cut_short = seconds * UNITS_PER_SECOND, 0.0, False
        self._deadline, self._go_on = time.monotonic() + seconds, go_on
        self.best: Outcome | None = None

    @property
    def done(self) -> float:
        return 1 if self.cut_short else min(self.spent / self.units, 1)

    def spend(self, units: float) -> bool:
        """Whether there is any left."""
        self.spent += units
        best = self.best or Outcome()
        progress = Progress(self.done, len(best.faults), sum(late for _, late in best.late), len(best.starts))
        if self.done < 1 and (time.monotonic() > self._deadline or not self._go_on(progress)):
            self.cut_short = True
        return self.done < 1


def _search(task: Task, choices: Choices, chance: Random, budget: _Budget) -> Shunting:
    """Rounds of both searches, each longer than the last, until a plan cannot be bettered or the work is spent."""
    stabling = Stabling(task, choices, match_duties(task, choices), chance)
    fewest_moves = stabling.fewest_moves

    def is_perfect(outcome: Outcome) -> bool:
        return not (outcome.faults or outcome.late or outcome.changes) and len(outcome.starts) <= fewest_moves

    def mend(shunting: Shunting, units: float, hot: float) -> Shunting:
        step = _UNITS_PER_STEP + _UNITS_PER_LEG * len(shunting.outcome.starts)
        shunting.anneal(
            int(units / step), lambda steps: not is_perfect(shunting.best) and budget.spend(steps * step), hot
        )
        shunting = min(best, shunting, key=lambda one: one.best_rank)
        budget.best = shunting.best
        return shunting

    best = Shunting(task, stabling.nights(), chance)
    share = budget.units * _FIRST_ROUND
    while not is_perfect(best.best) and budget.done < 1:
        left = budget.units - budget.spent
        share = min(share, left / 2 + 1000)
        # Clashes that outlast the first rounds call for extra moves, which only the second search can make.
        needs_shunting = budget.done > _GIVE_UP_ON_STABLING and (stabling.is_perfect or best.best_rank[:3] != (0, 0, 0))
        if needs_shunting:
            best.return_to_best()
            best = mend(best, left if best.best.faults else min(2 * share, left), HOT)
        else:
            stabling.anneal(int(share / _STABLING_STEP), lambda steps: budget.spend(steps * _STABLING_STEP))
            best = mend(Shunting(task, stabling.nights(), chance), share / 3, WARM)
        budget.spend(1000)
        share *= 1.4
    return best


def _result(task: Task, found: Shunting, cut_short: bool) -> Result:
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
    roads = {names[n]: night_road(task, n, legs) for n, legs in enumerate(found.best_nights)}
    return Result(
        Plan(moves=moves, jobs=jobs),
        {train: road for train, road in roads.items() if road},
        {task.duties[leg.duty].duty: late for leg, late in outcome.late if leg.duty != NO_DUTY},
        {names[leg.train]: late for leg, late in outcome.late if leg.duty == NO_DUTY},
        cut_short,
    )
