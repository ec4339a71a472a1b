"""Flank protection: what keeps a stray vehicle off a route (17.4)."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from operations.rules.act import LEGS, Port, Position
from operations.rules.act.layout import Layout, TrackEnd, other_position
from operations.rules.names import natural_order
from operations.rules.routes.limits import Budget
from operations.rules.station.paths import ends_faced, needed_positions
from operations.rules.station.state import Path


class Guard(NamedTuple):
    """A point, and the position in which it turns a vehicle away."""

    point: str
    position: Position


class Reach(NamedTuple):
    """The first protection on every branch that leads to one unused leg, and the tracks on the way there."""

    guards: list[Guard]
    signals: list[str]
    tracks: set[str]
    # The last tracks of the branches that end with no protection.
    unguarded: tuple[str, ...] = ()
    # For the branches that end at a point, or under None at the route itself: the last track where stock may stand.
    roads: Mapping[str | None, str | None] = MappingProxyType({})


class Protection(NamedTuple):
    points: dict[str, Position]
    signals: tuple[str, ...]
    both_ways: set[str]
    # Tracks from which nothing keeps a vehicle off: those that lead in from elsewhere, and loops of the route itself.
    unguarded: frozenset[str] = frozenset()
    loops: frozenset[str] = frozenset()


class Flanks:
    def __init__(self, layout: Layout, budget: Budget) -> None:
        self._layout, self._budget = layout, budget
        self._reaches: dict[Port, Reach] = {}
        self._order = {name: natural_order(name) for name in (*layout.points, *layout.signals)}

    def protect(self, signal: str, path: Path, barred: Container[Guard] = ()) -> Protection:
        """No point is held as in `barred`, which names whole pairs."""
        layout = self._layout
        held = needed_positions(layout, path.points)
        own = frozenset(path.tracks)
        signals: set[str] = set()
        both_ways: set[str] = set()
        unguarded: set[str] = set()
        loops: set[str | None] = set()
        followed: set[Port] = set()
        # Crossings choose first. In a scissors this keeps the other crossover normal, and so off the diamond.
        for unused in self._unused_legs(path):
            legs: dict[Port, str | None] = dict.fromkeys(unused)
            while legs := {leg: road for leg, road in legs.items() if leg not in followed}:
                followed.update(legs)
                guards: set[Guard] = set()
                roads: dict[str | None, str | None] = {}
                for leg, nearer in legs.items():
                    reach = self._reach(leg, own, signal)
                    signals.update(reach.signals)
                    guards.update(reach.guards)
                    unguarded.update(reach.unguarded)
                    for point, road in reach.roads.items():
                        roads[point] = road or nearer or roads.get(point)
                        if point is None or point in path.points:
                            loops.add(road or nearer)
                self._budget.spend(len(legs) + len(guards), signal)
                self._hold({guard for guard in guards if guard not in barred}, held)
                # A point that is free, or must lie the other way, protects nothing on this leg: look beyond it.
                failed = {point for point, position in guards if held.get(point) != position}
                both_ways |= failed & held.keys()
                legs = {Port("point", point, "toe"): roads[point] for point in sorted(failed)}
        points = {point: held[point] for point in sorted(held, key=self._order.__getitem__) if point not in path.points}
        at_stop = tuple(sorted(signals, key=self._order.__getitem__))
        return Protection(points, at_stop, both_ways, frozenset(unguarded), frozenset(filter(None, loops)))

    def _unused_legs(self, path: Path) -> Iterator[list[Port]]:
        used = {self._layout.ports[end] for end in ends_faced(path)[:-1]}
        yield [
            Port("crossing", crossing, leg)
            for crossing in path.crossings
            for line in (LEGS["crossing"][:2], LEGS["crossing"][2:])
            if used.isdisjoint(Port("crossing", crossing, leg) for leg in line)
            for leg in line
        ]
        yield [Port("point", point, other_position(position)) for point, position in path.points.items()]

    def _hold(self, guards: set[Guard], held: dict[str, Position]) -> None:
        wanted: dict[tuple[str, ...], set[Position]] = defaultdict(set)
        for point, position in guards:
            if point not in held:
                wanted[self._layout.gang(point)].add(position)
        for gang, positions in wanted.items():
            # Not the normal position: that is no part of the layout to which an approved table is tied.
            held.update(dict.fromkeys(gang, "plus" if "plus" in positions else "minus"))

    def _reach(self, leg: Port, own: frozenset[str], signal: str) -> Reach:
        if leg not in self._reaches:
            self._reaches[leg] = self._follow(leg, frozenset(), signal)
        reach = self._reaches[leg]
        # Only on a loop does the search come round to the route itself, where it ends.
        return reach if reach.tracks.isdisjoint(own) else self._follow(leg, own, signal)

    def _follow(self, leg: Port, own: frozenset[str], signal: str) -> Reach:
        layout = self._layout
        reach = Reach([], [], set())
        unguarded: list[str] = []
        roads: dict[str | None, str | None] = {}
        first = layout.track_at(leg)
        pending: list[tuple[TrackEnd, str | None]] = [(first, None)] if first else []
        seen: set[TrackEnd] = set()
        while pending:
            near, road = pending.pop()
            if near.track in own:
                roads[None] = road or roads.get(None)
            if near in seen or near.track in own:
                continue
            seen.add(near)
            reach.tracks.add(near.track)
            # A point behind this signal could not turn away a vehicle that stands at it.
            if facing := layout.stop_signals_at(near):
                reach.signals.extend(one.id for one in facing)
                continue
            far = near.opposite
            road = road if layout.tracks[near.track].link else near.track
            if not layout.onward[far]:
                unguarded.append(near.track)
            for passage in layout.onward[far]:
                if passage.point and passage.position and layout.ports[far].leg != "toe":
                    reach.guards.append(Guard(passage.point, other_position(passage.position)))
                    roads[passage.point] = road or roads.get(passage.point)
                else:
                    pending.append((passage.enters, road))
        self._budget.spend(len(seen), signal)
        return reach._replace(unguarded=tuple(unguarded), roads=roads)
