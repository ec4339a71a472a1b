"""A night's legs worked in order on the yard: when each can start, and what would go wrong."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from operations.night.planning.task import LONGEST_PAUSE_S, NEVER, NO_DUTY, Itinerary, Leg, Task, Work

# A wait of up to this long is not worth another move.
SMALL_DELAY_S = 60

FAULT_COST = 2000
MOVE_COST = 150
CHANGE_COST = 40

FaultKind = Literal["blocked", "no_room", "closed", "left_standing", "out_of_turn", "off_its_road"]


class Fault(NamedTuple):
    """`leg` is the one that cannot be made, or after which the train cannot stay."""

    kind: FaultKind
    train: int
    leg: Leg | None
    track: str
    other: int | None = None
    until: int | None = None


@dataclass(slots=True)
class Outcome:
    cost: int = 0
    faults: list[Fault] = field(default_factory=list)
    late: list[tuple[Leg, int]] = field(default_factory=list)
    starts: list[tuple[Leg, int]] = field(default_factory=list)
    jobs: list[tuple[int, Work, int]] = field(default_factory=list)
    changes: int = 0

    @property
    def rank(self) -> tuple[int, ...]:
        """Lower is better."""
        out, home = ([late for leg, late in self.late if (leg.duty != NO_DUTY) == leaving] for leaving in (True, False))
        over = [sum(max(late - SMALL_DELAY_S, 0) for late in delays) for delays in (out, home)]
        return len(self.faults), *over, len(self.starts), self.changes, sum(out), sum(home)


def night_road(task: Task, train: int, legs: Itinerary) -> str | None:
    """Where it stands longest."""
    visitor = task.trains[train]
    stays = [((legs[0].at if legs else NEVER) - task.start, visitor.track)] if visitor.due is None else []
    for place, leg in enumerate(legs):
        if leg.duty == NO_DUTY:
            stays.append(((legs[place + 1].at if place + 1 < len(legs) else NEVER) - leg.at, leg.way.target))
    return max(stays)[1] if stays else None


def rehearse(
    task: Task, nights: Sequence[Itinerary], limit: float = float("inf"), fault_cost: int = FAULT_COST
) -> Outcome | None:
    """None as soon as it costs more than `limit`. It plays on past a fault, to count them all.

    This is the search's inner loop, so it is one function and keeps everything in local names.
    """
    trains, duties, situation, closures = task.trains, task.duties, task.situation, task.closures
    room, reverse_s, no_stabling = task.yard.room, task.night.reverse_s, set(task.night.no_stabling)
    outcome = Outcome()
    faults, late, starts = outcome.faults, outcome.late, outcome.starts
    legs = sorted([leg for legs in nights for leg in legs])
    _count_changes(task, nights, outcome)
    cost = len(legs) * MOVE_COST + outcome.changes * CHANGE_COST + len(faults) * fault_cost

    lengths = [train.build.length_m for train in trains]
    rows, loads = defaultdict[str, list[int]](list), defaultdict[str, float](float)
    came_by: list[Leg | None] = [None] * len(trains)
    entered = [train.came_in[0] for train in trains]
    since = [train.came_in[1] for train in trains]
    ready, worked = [train.ready for train in trains], [train.ready - task.start for train in trains]
    free = {job: [task.start] * place.at_once for job, place in task.places.items()}
    for job, until in situation.at_work.values():
        if job in free:
            free[job] = sorted([until, *free[job][1:]])
    for number, train in enumerate(trains):
        if train.due is None:
            rows[train.track].append(number)
            loads[train.track] += lengths[number]
            if train.work_here:
                ready[number] = _do(train.work_here, number, ready[number], free, outcome)
                worked[number] += sum(work.seconds for work in train.work_here)
    going = task.under_way
    last_in: dict[str, int] = {}
    gone: dict[int, int] = {}
    clock = task.start

    for leg in legs:
        at, number, seconds, way, _, work, duty = leg
        origin, target, found = way.origin, way.target, len(faults)
        start = max(clock, at)
        earliest = since[number] + reverse_s if entered[number] == way.leaves else 0
        if earliest > start or ready[number] > start:
            start = max(earliest, ready[number])
        needs = way.needs
        for end, holds in going:
            if end > start and holds & needs:
                start = end
        clock, end = start, start + seconds
        going = [one for one in going if one[0] > start]
        going.append((end, way.holds))
        starts.append((leg, start))

        row, due = rows[origin], trains[number].due
        if due is not None and came_by[number] is None:
            if row:
                faults.append(Fault("blocked", number, leg, origin, row[0]))
            if last_in.get(origin, -1) > number:
                faults.append(Fault("out_of_turn", number, leg, origin, last_in[origin]))
            last_in[origin] = number
            if (earlier := trains[number].earlier) is not None and gone.get(earlier, NEVER) > start:
                faults.append(Fault("out_of_turn", number, leg, origin, earlier))
            if start > due:
                late.append((leg, start - due))
                cost += _delay_cost(start - due, 1)
        else:
            if len(row) > 1:
                place = row.index(number)
                for other in row[:place] if way.leaves == "a" else row[place + 1 :]:
                    faults.append(Fault("blocked", number, leg, origin, other))
            row.remove(number)
            loads[origin] -= lengths[number]
            overstays = origin in no_stabling and start - since[number] - worked[number] > LONGEST_PAUSE_S
            # A train that is found standing there now may have had its ten minutes already.
            if overstays and (came_by[number] or situation.now is None):
                faults.append(Fault("left_standing", number, came_by[number], origin))
            if closures and came_by[number] and (opens := task.is_closed(origin, since[number], start)):
                faults.append(Fault("closed", number, came_by[number], origin, until=opens))
        for track in way.via:
            for other in rows[track]:
                faults.append(Fault("blocked", number, leg, track, other))
        for track in closures:
            if track in way.tracks and (opens := task.is_closed(track, start, end)):
                faults.append(Fault("closed", number, leg, track, until=opens))

        row, came_by[number] = rows[target], leg
        if duty != NO_DUTY:
            gone[number] = end
            if row:
                faults.append(Fault("blocked", number, leg, target, row[0]))
            if (delay := end - duties[duty].at) > 0:
                late.append((leg, delay))
                cost += _delay_cost(delay, 2)
        else:
            loads[target] += lengths[number]
            if loads[target] > room[target] + 1e-9:
                faults.append(
                    Fault("no_room", number, leg, target, row[0 if way.enters == "a" else -1] if row else None)
                )
            if way.enters == "a":
                row.insert(0, number)
            else:
                row.append(number)
            entered[number], since[number], ready[number], worked[number] = way.enters, end, end, 0
            if work:
                ready[number] = _do(work, number, end, free, outcome)
                worked[number] = sum(one.seconds for one in work)
        cost += fault_cost * (len(faults) - found)
        if cost > limit:
            return None

    found = len(faults)
    for track, row in rows.items():
        for number in row:
            if track in no_stabling and not trains[number].failed:
                faults.append(Fault("left_standing", number, came_by[number], track))
            if closures and came_by[number] and (opens := task.is_closed(track, since[number], NEVER)):
                faults.append(Fault("closed", number, came_by[number], track, until=opens))
    outcome.cost = cost + fault_cost * (len(faults) - found)
    return outcome if outcome.cost <= limit else None


def _delay_cost(seconds: int, weight: int) -> int:
    """A long one has to outweigh the two moves that might avoid it, as it does in the ranking."""
    over = seconds - SMALL_DELAY_S
    return 20 + weight * seconds + (2 * MOVE_COST + 4 * weight * over if over > 0 else 0)


def _do(work: tuple[Work, ...], train: int, at: int, free: dict[str, list[int]], outcome: Outcome) -> int:
    """Each job waits for its place to be free. Returns when the last ends."""
    for one in work:
        places = free[one.job]
        at = max(at, places[0])
        outcome.jobs.append((train, one, at))
        at = places[0] = at + one.seconds
        places.sort()
    return at


def _count_changes(task: Task, nights: Sequence[Itinerary], outcome: Outcome) -> None:
    """Where it departs from the earlier plan, and from pins."""
    situation = task.situation
    if not (situation.pinned or situation.roads_before or situation.duties_before):
        return
    for number, legs in enumerate(nights):
        road = night_road(task, number, legs)
        outcome.changes += task.change_cost(number, road, legs[-1].duty if legs else NO_DUTY)
        if (pinned := task.trains[number].pinned) and pinned != road:
            outcome.faults.append(Fault("off_its_road", number, None, pinned))
