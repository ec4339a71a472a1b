"""What standing stock may reach beyond its own track."""

from collections.abc import Iterator
from dataclasses import dataclass

from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.station.state import Standing, State

# Lengths are sums of decimals; a millimetre absorbs their rounding.
TOLERANCE_M = 0.001


@dataclass(frozen=True, slots=True)
class Overhang:
    """The stock on one track, and the points, crossings and tracks that it fouls, as (kind, id)."""

    track: str
    stock: tuple[str, ...]
    fouls: frozenset[tuple[str, str]]


def length_of(row: tuple[Standing, ...]) -> float:
    return sum(standing.length_m for standing in row)


def occupancy(state: State, ignoring_order: str | None = None) -> dict[str, tuple[Standing, ...]]:
    """The stock on each track, with any that an unconfirmed report may have put there."""
    rows = dict(state.tracks)
    for order in state.orders.values():
        if order.strayed_to and order.id != ignoring_order:
            for track, stray in order.holds.strays.items():
                rows[track] = (*rows.get(track, ()), stray)
    return rows


def overhangs(layout: Layout, state: State, ignoring_order: str | None = None) -> Iterator[Overhang]:
    for name, row in occupancy(state, ignoring_order).items():
        track = layout.tracks[name]
        if len(row) == 1 and not track.link and row[0].length_m <= track.length_m:
            continue  # most roads of a full depot, and every move asks
        row = tuple(standing for standing in row if not standing.running)
        reach = length_of(row) - (0 if track.link else track.length_m)
        if reach > TOLERANCE_M:
            yield Overhang(name, tuple(s.stock for s in row), frozenset(_reached(layout, state, name, reach)))


def _reached(layout: Layout, state: State, track: str, reach: float) -> Iterator[tuple[str, str]]:
    pending = [(TrackEnd(track, end), reach) for end in ENDS]
    farthest: dict[TrackEnd, float] = {}
    while pending:
        here, left = pending.pop()
        if left <= farthest.get(here, TOLERANCE_M):
            continue
        farthest[here] = left
        port = layout.ports[here]
        if port.kind in ("point", "crossing"):
            yield port.kind, port.id
        for passage in layout.onward[here]:
            if passage.point is None or state.point(passage.point).position in (passage.position, "unknown"):
                beyond = layout.tracks[passage.enters.track]
                yield "track", beyond.id
                pending.append((passage.enters.opposite, left - beyond.length_m))
