"""The night planner against CP-SAT and a greedy rule: `.venv/bin/python -m deploy.bench_night [FOLDER]`.

It needs `pip install ortools`. FOLDER, or a folder in it, holds STATION-N.night.json files. Each act is STATION.json,
there or in `stations` beside it. A STATION-N.plan.json gives the number of moves to match. Generated nights follow.
Nights of 38 trains or more then go wrong in four ways, and are planned again.
Time limits are in processor time, so that other work on the machine does not count.
"""

import argparse
import json
import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from deploy.bench_night_mishaps import Interrupted
from deploy.night_rivals import cp_sat, greedy
from operations.night.planning import Result, Unworkable, plan_night
from operations.night.planning.loose_file import LooseNight
from operations.night.planning.night_file import Night
from operations.rules.act.layout import Layout
from tests.layouts import layout_of
from tests.night import nights
from tests.night.judge import Verdict, judge

LATEST_S = 60
LARGE_NIGHT = 38
# The time that the product gives to a new plan, and the aim.
AGAIN_S, AGAIN_WITHIN_S = 2.5, 5


class Case(NamedTuple):
    name: str
    act: Any
    night: Any
    known_plan: Any = None
    seconds: int = 10


def from_folder(folder: Path) -> Iterator[Case]:
    if not (paths := sorted(folder.glob("*.night.json")) or sorted(folder.glob("*/*.night.json"))):
        sys.exit(f"There is no *.night.json in {folder}.")
    for path in paths:
        folder = path.parent
        name = path.name.removesuffix(".night.json")
        acts = [place / f"{name.rpartition('-')[0]}.json" for place in (folder, folder.parent / "stations")]
        act, plan = next((act for act in acts if act.exists()), acts[0]), folder / f"{name}.plan.json"
        yield Case(name, *(json.loads(one.read_bytes()) for one in (act, path, plan) if one != plan or plan.exists()))


def generated() -> Iterator[Case]:
    deep, depot, small = nights.dead_ends(20, 3), nights.dead_ends(20, 2), nights.dead_ends(6, 2)
    through = nights.through_roads(8)
    yield Case("60 three deep, by train", deep, *nights.planted(deep, 60, seed=1, named=1), 30)
    yield Case("60 three deep, by type", deep, *nights.planted(deep, 60, seed=2, named=0, types=6), 30)
    yield Case("through roads, mixed", through, *nights.planted(through, 22, 1, lengths=(78, 117, 155), early=0.25))
    yield Case("washes close together", depot, nights.washes_close_together(depot))
    yield Case("9 that need shunting", small, nights.first_in_first_out(small, 9))


def ours(layout: Layout, night: Night, seconds: float) -> Result:
    return plan_night(layout, night, seconds=seconds, clock=time.process_time)


def measure(planner: Any, case: Case) -> tuple[Verdict | None, str]:
    layout, wall, processor = layout_of(case.act), time.monotonic(), time.process_time()
    file = LooseNight(layout, case.night)
    try:
        plan = file.as_written(planner(layout, file.night, case.seconds).plan)
    except Unworkable as unworkable:
        plan, words = None, f"no plan: {unworkable}"
    took = f"{time.process_time() - processor:.1f} s (wall {time.monotonic() - wall:.1f})"
    if verdict := plan and judge(case.act, case.night, plan):
        words = in_words(verdict)
    return verdict, f"{words}; {took}"


def in_words(verdict: Verdict) -> str:
    return f"{verdict.moves} moves, {verdict.late_out_s} s late out, {verdict.late_in_s} in, worst {verdict.worst_s}"


def plan_again(case: Case) -> bool:
    """Whether every mishap had a new plan in time."""
    layout, met = layout_of(case.act), True
    file = LooseNight(layout, case.night)
    first = ours(layout, file.night, case.seconds)
    so_far = Interrupted(case.act, case.night, file.as_written(first.plan), first.roads)
    for name, night, situation in so_far.mishaps():
        began, rest = time.process_time(), LooseNight(layout, so_far.rest_of(night))
        try:
            result = plan_night(layout, rest.night, situation, seconds=AGAIN_S, clock=time.process_time)
        except Unworkable as unworkable:
            met, words = False, f"no plan: {unworkable}"
        else:
            plan = rest.as_written(result.plan)
            verdict = judge(case.act, night, {part: done + plan[part] for part, done in so_far.done.items()})
            duties = {move.train: move.duty for move in result.plan.moves if move.duty}
            roads = sum(first.roads[train] != road for train, road in result.roads.items())
            others = sum(duties.get(train) != duty for train, duty in situation.duties_before.items())
            words = f"{in_words(verdict)}; {roads} roads and {others} duties changed"
        took = time.process_time() - began
        met &= took <= AGAIN_WITHIN_S
        print(f"  {name}: {words}; {took:.1f} s", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--only", default="", metavar="PATTERN", help="nights whose names match")
    parser.add_argument("--part", choices=("first", "again"), help="only the first plans, or only the new ones")
    options, missed = parser.parse_args(), False
    cases = (*(from_folder(options.folder) if options.folder else ()), *generated())
    for case in (case for case in cases if re.search(options.only, case.name)):
        known = len(case.known_plan["moves"]) if case.known_plan else None
        print(f"{case.name}: {case.seconds} s" + (f", a known plan has {known} moves" if known else ""))
        for planner in () if options.part == "again" else (ours, cp_sat, greedy):
            verdict, words = measure(planner, case)
            print(f"  {planner.__name__:8}{words}", flush=True)
            if planner is ours:
                missed |= not verdict or verdict.worst_s > LATEST_S or verdict.moves > (known or verdict.moves)
        if options.part != "first" and len(case.night["trains"]) >= LARGE_NIGHT:
            missed |= not plan_again(case)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
