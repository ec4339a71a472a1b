"""Which routes cannot be set together. Sets of routes are bits of an integer: a big throat has a million pairs."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import compress

from operations.rules.act.layout import Layout, TrackEnd, other_position
from operations.rules.routes.limits import MOST_CONFLICTS, too_big
from operations.rules.routes.table import Route
from operations.rules.station.state import Path
from operations.rules.text import Text

_BITS = bytes.maketrans(b"01", b"\0\1")


def _claims(layout: Layout, route: Route) -> Iterator[tuple[Hashable, Hashable]]:
    """What the route takes, and what that denies to others.

    Routes that enter one track from opposite ends share its section, so 17.19 needs no claim of its own.
    """
    for section in route.sections:
        yield section, section
    for point, position in (route.path.points | route.flank).items():
        yield (point, position), (point, other_position(position))
    # Signals back to back at a joint: their routes may share no section, yet they meet head on.
    start = TrackEnd(route.path.tracks[0], route.path.exits[0])
    yield start, layout.onward[start][0].enters if layout.ports[start].kind == "joint" else None


def conflicts_of(layout: Layout, routes: Sequence[Route]) -> list[tuple[str, ...]]:
    """For each route, the ids of those that it conflicts with, in the table's order."""
    masks = _rivals([list(_claims(layout, route)) for route in routes])
    ids = [route.id for route in routes]
    return [tuple(compress(ids, f"{mask:b}"[::-1].encode().translate(_BITS))) for mask in masks]


def refuse_if_crowded(paths: Sequence[Path]) -> None:
    """Shared tracks alone may pass the limit, and that is known long before the flanks are."""
    _rivals([[(track, track) for track in path.tracks[1:]] for path in paths])


def _rivals(claims: Sequence[Sequence[tuple[Hashable, Hashable]]]) -> list[int]:
    takers: dict[Hashable, int] = defaultdict(int)
    for place, claimed in enumerate(claims):
        bit = 1 << place
        for taken, _ in claimed:
            takers[taken] |= bit
    masks = []
    for place, claimed in enumerate(claims):
        mask = 0
        for _, denied in claimed:
            mask |= takers.get(denied, 0)
        masks.append(mask & ~(1 << place))
    if sum(mask.bit_count() for mask in masks) > 2 * MOST_CONFLICTS:
        raise too_big(Text("more than {most} pairs of routes conflict", most=MOST_CONFLICTS))
    return masks
