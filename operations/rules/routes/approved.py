"""An approved table as it is stored, and what it demands of a move made on a signal (17.3, 17.4)."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from weakref import WeakKeyDictionary

from pydantic import TypeAdapter

from operations.rules.act import Position
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.routes.table import Route
from operations.rules.station.paths import ends_faced, lies, needed_positions
from operations.rules.station.state import Path, State

Ends = tuple[TrackEnd, ...]

_ROUTES = TypeAdapter(list[Route])
_fingerprints: WeakKeyDictionary[Layout, str] = WeakKeyDictionary()


def encode_routes(routes: Iterable[Route]) -> str:
    return _ROUTES.dump_json(list(routes), exclude_defaults=True).decode()


def decode_routes(text: str) -> list[Route]:
    return _ROUTES.validate_json(text)


def layout_fingerprint(layout: Layout) -> str:
    """Of all that a table depends on. Stored tables are found by it, so what goes into it must never change."""
    if layout not in _fingerprints:
        sections = layout.act.model_dump(include={"sections"}, exclude_defaults=True).get("sections", [])
        facts = [
            sorted([*end, str(port)] for end, port in layout.ports.items()),
            # Links shape the derived sections, and a train route may end on a main or station track.
            sorted([track.id, track.link, track.kind in ("main", "station")] for track in layout.tracks.values()),
            sorted(sorted(layout.gang(point)) for point in layout.points),
            sorted([s.id, layout.tracks.spelling(s.track) or "", s.end, s.kind] for s in layout.signals.values()),
            sorted(
                [one["id"], *(sorted(one.get(part, ())) for part in ("tracks", "points", "crossings"))]
                for one in sections
            ),
        ]
        _fingerprints[layout] = hashlib.sha256(json.dumps(facts).encode()).hexdigest()
    return _fingerprints[layout]


class ApprovedRoutes:
    def __init__(self, routes: Iterable[Route]) -> None:
        self._from: dict[TrackEnd, list[tuple[Ends, dict[str, Position]]]] = defaultdict(list)
        for route in routes:
            ends = ends_faced(route.path)
            self._from[ends[0]].append((ends, route.path.points | route.flank))

    def protect(self, layout: Layout, state: State, path: Path) -> Path | None:
        """The path with the flank points of the routes that carry it, from its first signal on; None if none do.

        A move may stop short of its last route's end. The signal clears for the whole route, so all of it is held.
        """
        ends = ends_faced(path)
        last = len(ends) - 1
        first = next((i for i, end in enumerate(ends[:last]) if layout.stop_signals_at(end)), last)
        running = needed_positions(layout, path.points)
        wrong = cache(lambda needed: not lies(layout, state, *needed))
        # For each place, the way on from it that needs the fewest points moved.
        best: dict[int, dict[str, Position]] = {last: {}}
        for place in reversed(range(first, last)):
            if ways := list(self._ways_on(ends, place, best, running)):
                best[place] = min(ways, key=lambda held: sum(map(wrong, held.items())))
        return replace(path, flank=best[first]) if first in best else None

    def _ways_on(
        self, ends: Ends, place: int, best: dict[int, dict[str, Position]], running: dict[str, Position]
    ) -> Iterator[dict[str, Position]]:
        for route, needed in self._from.get(ends[place], ()):
            shared = ends[place : place + len(route)]
            if route[: len(shared)] != shared or (rest := best.get(place + len(shared) - 1)) is None:
                continue
            # A flank point counts even where the move runs over it, or over its pair, on another route.
            if all(running.get(point, rest.get(point, lie)) == lie for point, lie in needed.items()):
                yield {point: lie for point, lie in needed.items() if point not in running} | rest
