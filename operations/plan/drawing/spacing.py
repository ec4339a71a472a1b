"""Places things along one axis: every gap at least as asked, and the weighted sum of gaps as small as can be."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Generic, TypeVar

Thing = TypeVar("Thing", bound=Hashable)

# Past this many steps the places are still valid, only less snug.
BUDGET = 250_000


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

    def add(self, thing: Thing) -> int:
        return self._numbers.setdefault(thing, len(self._numbers))

    def keep(self, before: Thing, after: Thing, least: int, weight: int = 0) -> None:
        pair = self.add(before), self.add(after)
        if gap := self._gaps.get(pair):
            gap.least, gap.weight = max(gap.least, least), gap.weight + weight
        else:
            self._gaps[pair] = _Gap(*pair, least, weight)

    def solve(self) -> dict[Thing, int]:
        self._out: list[list[_Gap]] = [[] for _ in self._numbers]
        self._in: list[list[_Gap]] = [[] for _ in self._numbers]
        for gap in self._gaps.values():
            self._out[gap.before].append(gap)
            self._in[gap.after].append(gap)
        order = self._start()
        self._pull: dict[int, int] = defaultdict(int)
        for gap in self._gaps.values():
            if self._slack(gap):
                self._pull[gap.before] += gap.weight
                self._pull[gap.after] -= gap.weight
            else:
                gap.flow = gap.weight
        budget = BUDGET
        for thing in reversed(order):
            while self._pull[thing] > 0 and budget > 0:
                budget -= self._relieve(thing)
        first = min(self._place, default=0)
        return {thing: self._place[number] - first for thing, number in self._numbers.items()}

    def room(self, thing: Thing, places: dict[Thing, int], direction: int) -> int | None:
        """How far a thing can go on its own, forwards (1) or backwards (-1); None for no limit."""
        things = self._things
        gaps = (self._out if direction > 0 else self._in)[self._numbers[thing]]
        return min((places[things[g.after]] - places[things[g.before]] - g.least for g in gaps), default=None)

    def _slack(self, gap: _Gap) -> int:
        return self._place[gap.after] - self._place[gap.before] - gap.least

    def _start(self) -> list[int]:
        """Everything as early as it can be, then whatever is pulled forwards as late as it can be."""
        self._things = list(self._numbers)
        self._place = [0] * len(self._things)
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
