"""Which routes cannot be set together. Sets of routes are bits of an integer: a big throat has a million pairs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import compress
from operator import or_
from typing import TypeVar

from operations.rules.act.layout import Layout, TrackEnd, other_position
from operations.rules.routes.limits import MOST_CONFLICTS, too_big
from operations.rules.routes.table import Route
from operations.rules.station.paths import signals_passed
from operations.rules.station.state import Path
from operations.rules.text import Text

_BITS = bytes.maketrans(b"01", b"\0\1")

Key = TypeVar("Key", bound=Hashable)
Item = TypeVar("Item")


def takers_of(taken: Iterable[Iterable[Key]]) -> defaultdict[Key, int]:
    """From what each route takes, the routes that take each thing."""
    takers: defaultdict[Key, int] = defaultdict(int)
    for place, things in enumerate(taken):
        bit = 1 << place
        for thing in things:
            takers[thing] |= bit
    return takers


def any_of(takers: defaultdict[Key, int], things: Iterable[Key]) -> int:
    return reduce(or_, map(takers.__getitem__, things), 0)


def among(items: Iterable[Item], mask: int) -> Iterator[Item]:
    return compress(items, f"{mask:b}"[::-1].encode().translate(_BITS))


def start_of(path: Path) -> TrackEnd:
    return TrackEnd(path.tracks[0], path.exits[0])


def end_of(path: Path) -> TrackEnd:
    return TrackEnd(path.tracks[-1], path.exits[-1])


def _claims(layout: Layout, route: Route) -> Iterator[tuple[Hashable, Hashable]]:
    """What the route takes, and what that denies to others.

    Routes that enter one track from opposite ends share its section, so 17.19 needs no claim of its own.
    """
    for section in route.sections:
        yield section, section
    for point, position in (route.path.points | route.flank).items():
        yield (point, position), (point, other_position(position))
    # Signals back to back at a joint: their routes may share no section, yet they meet head on.
    start = start_of(route.path)
    yield start, layout.onward[start][0].enters if layout.ports[start].kind == "joint" else None


def conflicts_of(layout: Layout, routes: Sequence[Route]) -> list[tuple[str, ...]]:
    """For each route, the ids of those that it conflicts with, in the table's order."""
    masks = _rivals([list(_claims(layout, route)) for route in routes])
    masks = _within_limit(list(map(or_, masks, _kept_apart_by_signals(layout, routes))))
    ids = [route.id for route in routes]
    return [tuple(among(ids, mask)) for mask in masks]


def _kept_apart_by_signals(layout: Layout, routes: Sequence[Route]) -> Iterator[int]:
    """No route passes a signal that another holds at stop, unless one of the two starts where the other ends.

    Such a route either runs into the other's side, and so shares a section with it, or itself locks the point that
    turns it away.
    """
    passed = [[signal.id for signal in signals_passed(layout, route.path)] for route in routes]
    passing, holding = takers_of(passed), takers_of(route.flank_signals for route in routes)
    starting, ending = (takers_of([place(route.path)] for route in routes) for place in (start_of, end_of))
    for route, signals in zip(routes, passed, strict=True):
        consecutive = ending[start_of(route.path)] | starting[end_of(route.path)]
        yield (any_of(passing, route.flank_signals) | any_of(holding, signals)) & ~consecutive


def refuse_if_crowded(paths: Sequence[Path]) -> None:
    """Shared tracks alone may pass the limit, and that is known long before the flanks are."""
    _within_limit(_rivals([[(track, track) for track in path.tracks[1:]] for path in paths]))


def _rivals(claims: Sequence[Sequence[tuple[Hashable, Hashable]]]) -> list[int]:
    takers = takers_of((taken for taken, _ in claimed) for claimed in claims)
    return [any_of(takers, (denied for _, denied in claimed)) & ~(1 << place) for place, claimed in enumerate(claims)]


def _within_limit(masks: list[int]) -> list[int]:
    if sum(mask.bit_count() for mask in masks) > 2 * MOST_CONFLICTS:
        raise too_big(Text("more than {most} pairs of routes conflict", most=MOST_CONFLICTS))
    return masks
