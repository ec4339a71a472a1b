"""Which flank points routes leave free, so that a train can take one route after another.

A route is its place in the table, and a set of routes is the bits of an integer.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from operations.rules.act import Position
from operations.rules.act.layout import POSITIONS, Layout, TrackEnd, other_position
from operations.rules.errors import Refused
from operations.rules.routes.conflicts import among, any_of, end_of, start_of, takers_of
from operations.rules.routes.flank import Flanks, Guard, Protection
from operations.rules.routes.limits import Budget
from operations.rules.routes.search import Way
from operations.rules.station.paths import needed_positions, signals_passed

# More than any train stands over at once.
MOST_ROUTES_UNDER_A_TRAIN = 10


def _opposite(guard: Guard) -> Guard:
    return Guard(guard.point, other_position(guard.position))


def _chained(near: Sequence[TrackEnd], far: Sequence[TrackEnd], overlaps: Sequence[int]) -> list[int]:
    """For each route, those that adjoin its `near` end, those that adjoin them, and so on.

    The chain stops short of where a loop brings it round to the route itself: no train is that long.
    """
    reached = [takers_of([end] for end in far)]
    for _ in range(MOST_ROUTES_UNDER_A_TRAIN - 2):
        further = reached[0].copy()
        for one, other in set(zip(near, far, strict=True)):
            further[other] |= reached[-1][one]
        reached.append(further)
    return [
        next((level[end] for level in reversed(reached) if not level[end] & overlap), reached[0][end])
        for end, overlap in zip(near, overlaps, strict=True)
    ]


class RunThrough:
    """`protections` starts as what each route would hold on its own."""

    def __init__(self, layout: Layout, ways: Sequence[Way], protections: Sequence[Protection]) -> None:
        self.protections = list(protections)
        self._layout, self._ways = layout, ways
        self._flanks = Flanks(layout, Budget())
        self._barred: defaultdict[int, frozenset[Guard]] = defaultdict(frozenset)
        paths = [way.path for way in ways]
        self._own = [needed_positions(layout, path.points) for path in paths]
        self._running = takers_of(map(Guard._make, own.items()) for own in self._own)
        self._holding = takers_of(self._held(place, one) for place, one in enumerate(protections))
        self._passing = takers_of((signal.id for signal in signals_passed(layout, path)) for path in paths)

        ground = [[*path.tracks[1:], *((point,) for point in path.points)] for path in paths]
        covering = takers_of(ground)
        overlaps = [any_of(covering, pieces) for pieces in ground]
        starts, ends = list(map(start_of, paths)), list(map(end_of, paths))
        starting, ending = takers_of([start] for start in starts), takers_of([end] for end in ends)
        self._last = [ending[start] for start in starts]
        self._adjoining = [last | starting[end] for last, end in zip(self._last, ends, strict=True)]
        self._behind = _chained(starts, ends, overlaps)
        ahead = _chained(ends, starts, overlaps)
        self._chain = [(self._behind[place] | ahead[place]) & ~(1 << place) for place in range(len(ways))]

    def resolve(self) -> None:
        """Past the limit of work the rest keep their points, and the findings name them."""
        with suppress(Refused):
            for place in range(len(self._ways)):
                self._clear_the_way_in(place)
            # One of two routes is enough. As within a route, plus is kept where there is a choice.
            self._give_up_all(["minus"], spare_signals=True)
            self._give_up_all(["plus"], spare_signals=True)
            self._give_up_all(POSITIONS, spare_signals=False)
            # What is left between neighbours is worth a clash with a route further off.
            chain, self._chain = self._chain, self._adjoining
            self._give_up_all(POSITIONS, spare_signals=False)
            self._chain = chain
            for place in list(self._barred):
                self._take_back(place)

    def held_against(self, place: int) -> Iterator[int]:
        """The routes behind this one whose running points it still holds the other way."""
        held = self._held(place, self.protections[place])
        return among(range(len(self._ways)), any_of(self._running, map(_opposite, held)) & self._behind[place])

    def _held(self, place: int, protection: Protection) -> list[Guard]:
        """The partners of the route's own points are not its to give up."""
        return [Guard(*one) for one in protection.points.items() if one[0] not in self._own[place]]

    def _is_run_against(self, guard: Guard, routes: int) -> bool:
        return bool(self._running[_opposite(guard)] & routes)

    def _is_clash(self, place: int, guard: Guard) -> bool:
        other = _opposite(guard)
        return bool((self._running[other] | self._holding[other]) & self._chain[place])

    def _clashes(self, place: int, protection: Protection) -> set[Guard]:
        held = self._held(place, protection) if self._chain[place] else ()
        return {guard for guard in held if self._is_clash(place, guard)}

    def _pair(self, guard: Guard) -> set[Guard]:
        return {Guard(point, guard.position) for point in self._layout.gang(guard.point)}

    def _without(
        self, place: int, guards: Iterable[Guard], unwanted: Callable[[Protection], set[Guard]]
    ) -> tuple[frozenset[Guard], Protection]:
        """The protection found beyond these guards, and beyond any `unwanted` ones that come in their place."""
        way, barred = self._ways[place], self._barred[place]
        while True:
            barred = barred.union(*map(self._pair, guards))
            protection = self._flanks.protect(way.from_signal, way.path, barred)
            if not (guards := unwanted(protection)):
                return barred, protection

    def _clear_the_way_in(self, place: int) -> None:
        """Whatever is left to protect the flank: a train that stands over the point could never be let on."""

        def against(protection: Protection) -> set[Guard]:
            return {guard for guard in self._held(place, protection) if self._is_run_against(guard, self._last[place])}

        if self._last[place] and (guards := against(self.protections[place])):
            self._adopt(place, *self._without(place, guards, against))

    def _give_up_all(self, positions: Sequence[Position], spare_signals: bool) -> None:
        for place in range(len(self._ways)):
            for guard in sorted(self._clashes(place, self.protections[place])):
                if guard.position in positions:
                    self._give_up(place, guard, spare_signals)

    def _give_up(self, place: int, guard: Guard, spare_signals: bool) -> None:
        """Only if something else then protects. `spare_signals`: and it is not a signal that the train must pass."""
        now = self.protections[place]
        if guard not in (clashes := self._clashes(place, now)):
            return
        barred, then = self._without(place, [guard], lambda protection: self._clashes(place, protection) - clashes)
        # A loop that the train itself comes round has nothing else to protect it.
        came_round = self._is_run_against(guard, self._behind[place])
        if not (then.unguarded <= now.unguarded and (came_round or then.loops <= now.loops)):
            return
        if not (spare_signals and any_of(self._passing, set(then.signals) - set(now.signals)) & self._chain[place]):
            self._adopt(place, barred, then)

    def _take_back(self, place: int) -> None:
        """A point is held after all where the routes that wanted it the other way have since given it up."""
        way = self._ways[place]
        for guard in sorted(self._barred[place]):
            if guard in self._barred[place] and not self._is_clash(place, guard):
                now, barred = self.protections[place], self._barred[place] - self._pair(guard)
                then = self._flanks.protect(way.from_signal, way.path, barred)
                no_worse = then.unguarded <= now.unguarded and then.loops <= now.loops
                if no_worse and self._clashes(place, then) <= self._clashes(place, now):
                    self._adopt(place, barred, then)

    def _adopt(self, place: int, barred: frozenset[Guard], protection: Protection) -> None:
        for guard in set(self._held(place, self.protections[place])) ^ set(self._held(place, protection)):
            self._holding[guard] ^= 1 << place
        self._barred[place], self.protections[place] = barred, protection
