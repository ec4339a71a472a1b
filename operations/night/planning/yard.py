"""The ways that one order can take, and the journeys of several orders that get a train from road to road."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from operations.night.planning.night_file import Night
from operations.night.planning.situation import Situation
from operations.rules.act import End
from operations.rules.act.layout import ENDS, Layout, Passage, TrackEnd, other_end, other_position
from operations.rules.checks.exceptions import limits_left
from operations.rules.checks.speeds import Driving, permitted_speed
from operations.rules.station.paths import exit_signals, needed_positions, path_of
from operations.rules.station.state import Path

WAYS_PAST_A_PLACE = 4
JOURNEYS_TO_A_ROAD = 3
MOST_LEGS = 4
# A test track's own speed is for test runs.
_TEST_TRACK_KMH = 15
_UNHINDERED = Driving("leading", "signal", "proceed")


@dataclass(frozen=True, slots=True, eq=False)
class Way:
    tracks: tuple[str, ...]
    origin: str
    target: str
    leaves: End
    enters: End
    # The roads between, which have to be clear.
    via: tuple[str, ...]
    # Bits for what it holds, and for what another move must not hold at the same time.
    holds: int
    needs: int
    metres: float
    kmh: int
    for_service_only: bool


class Build(NamedTuple):
    """All that matters about a train for where it can go."""

    length_m: float
    collectors: bool


# Ways with a change of ends between each and the next.
Journey = tuple[Way, ...]
Journeys = dict[str, list[Journey]]


class Yard:
    def __init__(self, layout: Layout, night: Night, situation: Situation, look: Callable[[], None]) -> None:
        """`look` is called between pieces of long work, and raises when there is no more time."""
        self.layout, self.night, self.situation, self.look = layout, night, situation, look
        self.room = {
            track.id: track.length_m - situation.lost_m.get(track.id, 0)
            for track in layout.tracks.values()
            if not track.link and ("track", track.id) not in situation.shut
        }
        self.roads = [track for track in self.room if track not in night.no_stabling]
        self._kmh = {track: self._speed_on(track) for track in layout.tracks}
        self._bits: dict[object, int] = defaultdict(lambda: 1 << len(self._bits))
        self._ways: dict[str, list[Way]] = {}
        self._journeys: dict[tuple[str, Build, bool, bool], Journeys] = {}

    def seconds(self, way: Way, length_m: float) -> int:
        return self.night.order_s + math.ceil((length_m + way.metres) * 3.6 / way.kmh)

    def bits_of(self, tracks: Collection[str]) -> int:
        return sum(self._bits[track] for track in set(tracks))

    def way_along(self, tracks: Sequence[str]) -> Way | None:
        """None unless they follow each other in one direction."""
        for start in (TrackEnd(track, end) for track in tracks[:1] for end in ENDS):
            here, passages = start, list[Passage]()
            for track in tracks[1:]:
                passage = next((one for one in self.layout.onward.get(here, ()) if one.enters.track == track), None)
                if passage is None:
                    break
                passages.append(passage)
                here = passage.enters.opposite
            else:
                return self._way(path_of(start, passages))
        return None

    def journeys(self, origin: str, build: Build, *, arriving: bool = False, leaving: bool = False) -> Journeys:
        """By target, those with the fewest legs each way out. `leaving` gives the ones that end in a duty."""
        key = origin, build, arriving, leaving
        if key not in self._journeys:
            self._journeys[key] = self._search(*key)
        return self._journeys[key]

    def _search(self, origin: str, build: Build, arriving: bool, leaving: bool) -> Journeys:
        layout, found = self.layout, defaultdict[str, list[Journey]](list)
        first = (way for way in self._usable(origin, build) if not (arriving and self._leads_out(origin, way.leaves)))
        reached: list[Journey] = [(way,) for way in first]
        fewest: dict[tuple[str, End, End], int] = {}
        turned: set[tuple[End, str, End]] = set()
        wanted = {end.track for end, port in layout.ports.items() if port.kind == "boundary"} if leaving else self.room
        for legs in range(1, MOST_LEGS + 1):
            kept = defaultdict[tuple[str, End, End], list[Journey]](list)
            for journey in sorted(reached, key=lambda journey: self._trouble(journey, build)):
                way = journey[-1]
                key = way.target, journey[0].leaves, way.enters
                if fewest.setdefault(key, legs) == legs and len(kept[key]) < JOURNEYS_TO_A_ROAD:
                    kept[key].append(journey)
            stops = [journey for journeys in kept.values() for journey in journeys]
            for journey in stops:
                way, earlier = journey[-1], found.get(journey[-1].target)
                ends_here = self._leads_out(way.target, other_end(way.enters)) if leaving else self._stops(way, build)
                # The other end of a through road is worth one more move, and no more.
                if ends_here and (not earlier or legs <= len(earlier[0]) + 1):
                    found[way.target].append(journey)
            if legs > 1 and all(track in found for track in wanted if leaving or self.room[track] >= build.length_m):
                break
            reached = []
            for journey in stops:
                way = journey[-1]
                if self._stops(way, build) and (turn := (journey[0].leaves, way.target, way.enters)) not in turned:
                    turned.add(turn)
                    reached += ((*journey, on) for on in self._usable(way.target, build) if on.leaves == way.enters)
        return dict(found)

    def _trouble(self, journey: Journey, build: Build) -> tuple[int, int]:
        """Roads that have to be kept clear for it, and then its time."""
        needed = [track for way in journey for track in way.via] + [way.target for way in journey[:-1]]
        in_the_way = sum(track not in self.night.no_stabling for track in needed)
        in_the_way += sum(self._leads_out(way.target, other_end(way.enters)) for way in journey[:-1])
        return in_the_way, sum(self.seconds(way, build.length_m) for way in journey)

    def _stops(self, way: Way, build: Build) -> bool:
        return not way.for_service_only and self.room.get(way.target, 0) >= build.length_m

    def _leads_out(self, track: str, end: End) -> bool:
        return self.layout.ports[TrackEnd(track, end)].kind == "boundary"

    def _usable(self, origin: str, build: Build) -> list[Way]:
        self.look()
        if origin not in self._ways:
            self._ways[origin] = [] if ("track", origin) in self.situation.shut else list(self._ways_from(origin))
        dead = self.situation.dead if build.collectors else frozenset()
        return [way for way in self._ways[origin] if dead.isdisjoint(way.tracks)] if dead else self._ways[origin]

    def _ways_from(self, origin: str) -> Iterator[Way]:
        """The shortest, and each longer one that needs other roads clear or keeps off a closure."""
        layout, shut, turn = self.layout, self.situation.shut, count()
        closing = {closure.track for closure in self.night.closed} | self.situation.dead
        for start in (TrackEnd(origin, end) for end in ENDS):
            queue: list[tuple[float, int, TrackEnd, tuple[Passage, ...], frozenset[str]]] = [
                (0.0, next(turn), start, (), frozenset())
            ]
            passed = defaultdict[TrackEnd, list[frozenset[str]]](list)
            while queue:
                metres, _, here, passages, over = heapq.heappop(queue)
                if len(passed[here]) >= WAYS_PAST_A_PLACE or any(other <= over for other in passed[here]):
                    continue
                passed[here].append(over)
                track = layout.tracks[here.track]
                if passages:
                    if not track.link:
                        yield self._way(path_of(start, passages))
                    metres += track.length_m
                    over = over | {track.id} if not track.link or track.id in closing else over
                for passage in layout.onward[here]:
                    parts = [("track", passage.enters.track), ("crossing", passage.crossing or "")]
                    parts += [("point", name) for name in layout.gang(passage.point or "")]
                    if shut.isdisjoint(parts) and self._can_follow(origin, passages, passage):
                        heapq.heappush(queue, (metres, next(turn), passage.enters.opposite, (*passages, passage), over))

    def _can_follow(self, origin: str, passages: tuple[Passage, ...], passage: Passage) -> bool:
        pair = self.layout.gang(passage.point) if passage.point else ()
        return passage.enters.track != origin and not any(
            one.enters.track == passage.enters.track or (one.point in pair and one.position != passage.position)
            for one in passages
        )

    def _way(self, path: Path) -> Way:
        layout, bits = self.layout, self._bits
        lying = needed_positions(layout, path.points)
        shared = self.bits_of(path.tracks) | sum(bits["crossing", name] for name in set(path.crossings))
        return Way(
            tracks=path.tracks,
            origin=path.tracks[0],
            target=path.tracks[-1],
            leaves=path.exits[0],
            enters=other_end(path.exits[-1]),
            via=tuple(track for track in path.tracks[1:-1] if not layout.tracks[track].link),
            holds=shared | sum(bits[point, lie] for point, lie in lying.items()),
            needs=shared | sum(bits[point, other_position(lie)] for point, lie in lying.items()),
            # Summed as the plan's reader would, so that rounding cannot cost a second.
            metres=sum(layout.tracks[track].length_m for track in path.tracks[1:-1]),
            kmh=min(self._kmh[track] for track in path.tracks),
            for_service_only=bool(exit_signals(layout, path) or limits_left(layout, path)),
        )

    def _speed_on(self, name: str) -> int:
        track = self.layout.tracks[name]
        kmh = permitted_speed(self.layout.act, [track], _UNHINDERED).kmh
        return min(kmh, self.situation.limits_kmh.get(name, kmh), _TEST_TRACK_KMH if track.kind == "test" else kmh)
