"""Places things along one axis: every gap at least as asked, and the weighted sum of gaps as small as can be."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import groupby, pairwise
from math import inf
from typing import Generic, TypeVar

Thing = TypeVar("Thing", bound=Hashable)

# Past this many steps the places are still valid, only less snug.
BUDGET = 250_000
# How many times less it matters that things stay level than that a gap is snug.
LEVELLING = 16


@dataclass(slots=True)
class _Gap:
    before: int
    after: int
    least: int
    weight: int
    flow: int = 0


class Spacing(Generic[Thing]):
    """The dual of a minimum-cost flow, solved by shortest augmenting paths. The gaps must form no cycle."""

    def __init__(self) -> None:
        self._numbers: dict[Thing, int] = {}
        self._gaps: dict[tuple[int, int], _Gap] = {}
        # Unseen things, numbered after the others, that hold a group between them.
        self._bounds = 0

    def add(self, thing: Thing) -> int:
        return self._numbers.setdefault(thing, len(self._numbers))

    def keep(self, before: Thing, after: Thing, least: int, weight: int = 0) -> None:
        pair = self.add(before), self.add(after)
        if gap := self._gaps.get(pair):
            gap.least, gap.weight = max(gap.least, least), gap.weight + weight
        else:
            self._gaps[pair] = _Gap(*pair, least, weight)

    def keep_order(self, before: Mapping[Thing, int]) -> None:
        """After all gaps: what was short of another thing stays short of it, for as many as the gaps allow."""
        if not before:
            return
        wanted = {self.add(thing): place for thing, place in before.items()}
        onward = [(gap.before, gap.after) for gap in self._gaps.values()]
        forwards = _longest_run(len(self._numbers), onward, wanted)
        if len(forwards) < len(wanted):
            backward = [pair[::-1] for pair in onward]
            backwards = _longest_run(len(self._numbers), backward, {n: -place for n, place in wanted.items()})
            forwards = max(forwards, backwards[::-1], key=len)
        for gap in self._gaps.values():
            gap.weight *= LEVELLING
        spans = [self._span(list(group)) for _, group in groupby(forwards, wanted.get)]
        for (_, last), (first, _) in pairwise(spans):
            self._gaps.setdefault((last, first), _Gap(last, first, 1, 0))
            self._gaps[last, first].least = max(1, self._gaps[last, first].least)

    def _span(self, level: list[int]) -> tuple[int, int]:
        """The two bounds of things that were level with each other. They stay so where it costs nothing."""
        if len(level) == 1:
            return level[0], level[0]
        first = len(self._numbers) + self._bounds
        self._bounds += 2
        self._gaps |= {(first, number): _Gap(first, number, 0, 1) for number in level}
        self._gaps |= {(number, first + 1): _Gap(number, first + 1, 0, 1) for number in level}
        return first, first + 1

    def solve(self, near: Mapping[Thing, int] | None = None, lightest: int = 0) -> dict[Thing, int]:
        """To be quick, start from places that are `near` the answer, and ignore pulls up to the `lightest`."""
        self._out: list[list[_Gap]] = [[] for _ in range(len(self._numbers) + self._bounds)]
        self._in: list[list[_Gap]] = [[] for _ in self._out]
        for gap in self._gaps.values():
            self._out[gap.before].append(gap)
            self._in[gap.after].append(gap)
        order = self._start(near or {})
        self._pull: dict[int, int] = defaultdict(int)
        for gap in self._gaps.values():
            if self._slack(gap):
                self._pull[gap.before] += gap.weight
                self._pull[gap.after] -= gap.weight
            else:
                gap.flow = gap.weight
        budget = BUDGET // 5 if near else BUDGET
        for thing in reversed(order):
            while self._pull[thing] > lightest and budget > 0:
                budget -= self._relieve(thing)
        first = min(self._place, default=0)
        return {thing: self._place[number] - first for thing, number in self._numbers.items()}

    def room(self, thing: Thing, places: dict[Thing, int], direction: int) -> int | None:
        """How far a thing can go on its own, forwards (1) or backwards (-1); None for no limit."""
        here = places[thing] * direction
        limits = self._limits(self._numbers[thing], direction)
        return min((places[other] * direction - here - least for other, least in limits), default=None)

    def _limits(self, number: int, direction: int) -> Iterator[tuple[Thing, int]]:
        for gap in (self._out if direction > 0 else self._in)[number]:
            beyond = gap.after if direction > 0 else gap.before
            if beyond < len(self._things):
                yield self._things[beyond], gap.least
            else:
                yield from ((thing, gap.least + least) for thing, least in self._limits(beyond, direction))

    def _slack(self, gap: _Gap) -> int:
        return self._place[gap.after] - self._place[gap.before] - gap.least

    def _start(self, near: Mapping[Thing, int]) -> list[int]:
        """Everything as early as it can be, then whatever is pulled forwards as late as it can be."""
        self._things = list(self._numbers)
        self._place = [min(near.values(), default=0)] * len(self._out)
        for known, place in near.items():
            self._place[self._numbers[known]] = place
        waiting = [len(gaps) for gaps in self._in]
        order = [thing for thing, count in enumerate(waiting) if not count]
        for thing in order:
            for gap in self._out[thing]:
                self._place[gap.after] = max(self._place[gap.after], self._place[thing] + gap.least)
                waiting[gap.after] -= 1
                if not waiting[gap.after]:
                    order.append(gap.after)
        assert len(order) == len(waiting), "the gaps form a cycle"
        for thing in reversed(order):
            if sum(gap.weight for gap in self._out[thing]) > sum(gap.weight for gap in self._in[thing]):
                self._place[thing] += min(map(self._slack, self._out[thing]))
        return order

    def _relieve(self, start: int) -> int:
        """Move a thing forwards, with all that it pushes or drags, until something pulls back. Returns the work."""
        place, pull = self._place, self._pull
        heap, distance, via, settled = [(0, 0, start)], {start: 0}, dict[int, _Gap](), []
        while True:
            far, _, thing = heappop(heap)
            if far > distance[thing]:
                continue
            if pull[thing] < 0:
                break
            settled.append(thing)
            here = far - place[thing]
            steps = [(gap.after, here + place[gap.after] - gap.least, gap) for gap in self._out[thing]]
            steps += [(gap.before, far, gap) for gap in self._in[thing] if gap.flow]
            for beyond, further, gap in steps:
                if further < distance.get(beyond, further + 1):
                    distance[beyond], via[beyond] = further, gap
                    heappush(heap, (further, len(distance), beyond))
        for moved in settled:
            place[moved] += far - distance[moved]
        goal, way = thing, []
        while thing != start:
            gap = via[thing]
            way.append((gap, 1 if gap.after == thing else -1))
            thing = gap.before if gap.after == thing else gap.after
        amount = min(pull[start], -pull[goal], *(gap.flow for gap, sign in way if sign < 0))
        for gap, sign in way:
            gap.flow += sign * amount
        pull[start] -= amount
        pull[goal] += amount
        return len(settled)


def _longest_run(count: int, onward: list[tuple[int, int]], wanted: dict[int, int]) -> list[int]:
    """Things in their wanted order, without those that the gaps put out of it."""
    after: list[list[int]] = [[] for _ in range(count)]
    waiting = [0] * count
    for one, other in onward:
        after[one].append(other)
        waiting[other] += 1
    ready = sorted((wanted.get(number, -inf), number) for number in range(count) if not waiting[number])
    # The last thing of the best run of each length, and what comes before each thing in its run.
    tails: list[int] = []
    previous: dict[int, int | None] = {}
    while ready:
        number = heappop(ready)[1]
        if number in wanted:
            length = bisect_right(tails, wanted[number], key=wanted.__getitem__)
            previous[number] = tails[length - 1] if length else None
            tails[length : length + 1] = [number]
        for other in after[number]:
            waiting[other] -= 1
            if not waiting[other]:
                heappush(ready, (wanted.get(other, -inf), other))
    run = tails[-1:]
    while run and (earlier := previous[run[-1]]) is not None:
        run.append(earlier)
    return run[::-1]
