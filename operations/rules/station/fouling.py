"""A train's extent: the tracks that it occupies, and what it fouls. Every check, the planner and the plan ask here."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.errors import ElementKind, Malformed
from operations.rules.names import same_name
from operations.rules.station.paths import candidate_paths, ends_faced, path_along, turned_round
from operations.rules.station.state import Path, Standing, State
from operations.rules.text import Text

# Lengths are sums of decimals; a millimetre absorbs their rounding.
TOLERANCE_M = 0.001

Part = tuple[ElementKind, str]
Rows = dict[str, tuple[Standing, ...]]


@dataclass(frozen=True, slots=True)
class Overhang:
    """Stock listed on one track, and the points, crossings and tracks that it fouls, as (kind, id)."""

    track: str
    stock: tuple[str, ...]
    fouls: frozenset[tuple[str, str]]
    # As in `Standing`. Empty where the fouls are only how far the stock may reach.
    astride: tuple[TrackEnd, ...] = ()
    # Each link that it may be on, with a point or crossing where a train on the other leg would strike it.
    frogs: frozenset[tuple[str, Part]] = frozenset()

    @property
    def beside(self) -> frozenset[tuple[str, str]]:
        return frozenset(frog for _, frog in self.frogs)


def length_of(row: tuple[Standing, ...]) -> float:
    return sum(standing.length_m for standing in row)


def others_on(row: tuple[Standing, ...], stock: str) -> tuple[Standing, ...]:
    return tuple(standing for standing in row if not same_name(standing.stock, stock))


def occupancy(state: State, ignoring_order: str | None = None) -> Rows:
    """All that has any part on each track, from end `a` to end `b`, with what an unconfirmed report put there."""
    rows = _with_strays(state, ignoring_order)
    for row in state.tracks.values():
        if row[0].astride or row[-1].astride or len(row) > 2:
            # Those nearest the tail's end reach furthest onto the next track, so they are put there first.
            for towards, trains in (("a", row), ("b", row[::-1])):
                for standing in trains:
                    if standing.astride and standing.astride[0].end == towards:
                        for track, facing in standing.astride[1:]:
                            there = rows.get(track, ())
                            rows[track] = (standing, *there) if facing == "b" else (*there, standing)
    return rows


def overhangs(layout: Layout, state: State, ignoring_order: str | None = None) -> Iterator[Overhang]:
    for name, row in _with_strays(state, ignoring_order).items():
        track = layout.tracks[name]
        if len(row) == 1 and not track.link and row[0].length_m <= track.length_m and not row[0].astride:
            continue  # most roads of a full depot, and every move asks
        if (reach := _reach(layout, name, row)) > TOLERANCE_M:
            fouls = frozenset(_reached(layout, state, [TrackEnd(name, end) for end in ENDS], reach))
            yield Overhang(name, tuple(one.stock for one in _unsaid(row)), fouls, frogs=_frogs(layout, fouls))
        # The parts of a divided train share its place until each is seen or moved.
        for astride, together in groupby(row, lambda standing: standing.astride):
            if astride:
                yield _astride(layout, state, astride, tuple(together))


def parts_under(layout: Layout, state: State, track: str, standing: Standing) -> list[Part]:
    """Whatever the train is on or may be on, nearest first. `track` is the one that lists it."""
    row = state.standing(track)
    parts: list[Part] = [("track", track)]
    if standing.astride:
        together = tuple(one for one in row if one.astride == standing.astride)
        parts += parts_of(path_along(layout, standing.astride))
        parts += _beyond_the_ends(layout, state, standing.astride, together)
    for end, reach in reach_of(layout, track, row, standing).items():
        parts += _reached(layout, state, [end], reach)
    return list(dict.fromkeys(parts))


def reach_of(layout: Layout, track: str, row: tuple[Standing, ...], standing: Standing) -> dict[TrackEnd, float]:
    """How far past each end of its track a train may be, where nobody has said where its tail is."""
    reach, unsaid = _reach(layout, track, row), _unsaid(row)
    place = next((i for i, one in enumerate(unsaid) if one.stock == standing.stock), None)
    if reach <= TOLERANCE_M or place is None or not _unsaid((standing,)):
        return {}
    left = reach - length_of(unsaid[:place]), reach - length_of(unsaid[place + 1 :])
    return {TrackEnd(track, end): metres for end, metres in zip(ENDS, left, strict=True) if metres > TOLERANCE_M}


def parts_of(path: Path) -> list[Part]:
    named: dict[ElementKind, tuple[str, ...]] = {
        "point": tuple(path.points),
        "crossing": path.crossings,
        "track": path.tracks,
    }
    return [(kind, name) for kind, names in named.items() for name in names]


def way_to_tail(
    layout: Layout, state: State, track: str, tail: str | None, length_m: float, field: str, along: Path | None = None
) -> tuple[TrackEnd, ...]:
    """A train's `astride`. It lies `along` its move if it can, else as the points lie, else the nearest way."""
    if tail is None or tail == track:
        return (TrackEnd(track, "a"),) if tail and layout.tracks[track].link else ()
    if along and track in along.tracks and tail in along.tracks:
        head, end, ends = along.tracks.index(track), along.tracks.index(tail), ends_faced(along)
        return ends[head : end + 1] if head < end else turned_round(ends[end : head + 1])
    ways = [*candidate_paths(layout, state, track, tail), *candidate_paths(layout, State(), track, tail)]
    if not ways:
        message = Text("One train cannot stand on both track {track} and track {tail}.", track=track, tail=tail)
        raise Malformed({field: message})
    spanned = (way for way in ways if sum(layout.tracks[name].length_m for name in way.tracks[1:-1]) < length_m)
    return ends_faced(next(spanned, ways[0]))


def stands_foul(layout: Layout, state: State, overhang: Overhang) -> bool:
    """A train across a plain joint, with room on its own track, is in nobody's way (17.20)."""
    return (
        not overhang.astride
        or any(kind != "track" for kind, _ in overhang.fouls)
        or any(layout.tracks[end.track].link for end in overhang.astride)
        or length_of(state.standing(overhang.track)) > layout.tracks[overhang.track].length_m + TOLERANCE_M
    )


def _with_strays(state: State, ignoring_order: str | None) -> Rows:
    rows = dict(state.tracks)
    for order in state.orders.values():
        if order.strayed_to and order.id != ignoring_order:
            for track, stray in order.holds.strays.items():
                rows[track] = (*rows.get(track, ()), stray)
    return rows


def _unsaid(row: tuple[Standing, ...]) -> tuple[Standing, ...]:
    return tuple(standing for standing in row if not standing.running and not standing.astride)


def _reach(layout: Layout, name: str, row: tuple[Standing, ...]) -> float:
    track = layout.tracks[name]
    return length_of(_unsaid(row)) - (0 if track.link else track.length_m)


def _astride(layout: Layout, state: State, astride: tuple[TrackEnd, ...], together: tuple[Standing, ...]) -> Overhang:
    path = path_along(layout, astride)
    between = set(parts_of(path)) - {("track", path.tracks[0]), ("track", path.tracks[-1])}
    fouls = frozenset((*between, *_beyond_the_ends(layout, state, astride, together)))
    stock = tuple(standing.stock for standing in together)
    return Overhang(path.tracks[0], stock, fouls, astride, _frogs(layout, fouls.union(parts_of(path))))


def _frogs(layout: Layout, under: frozenset[Part]) -> frozenset[tuple[str, Part]]:
    """A link has no fouling markers, so stock on any of it is too near the frog at either end."""
    links = (name for kind, name in under if kind == "track" and layout.tracks[name].link)
    ports = ((link, layout.ports[TrackEnd(link, end)]) for link in links for end in ENDS)
    frogs = ((link, port) for link, port in ports if port.leg not in ("", "toe"))
    return frozenset((link, ("point" if port.kind == "point" else "crossing", port.id)) for link, port in frogs)


def _beyond_the_ends(
    layout: Layout, state: State, astride: tuple[TrackEnd, ...], together: tuple[Standing, ...]
) -> Iterator[Part]:
    """Where else it may be. One that is longer than the room between its ends must reach past one of them."""
    if any(state.point(point).position == "unknown" for point in path_along(layout, astride).points):
        # Then nothing says by which way it lies between its ends.
        inward = astride[0], astride[-1].opposite
        head, tail = (list(_reached(layout, State(), [end], length_of(together))) for end in inward)
        yield from (part for part in head if part in tail)
    rooms = (layout.tracks[track].length_m - length_of(_unsaid(state.standing(track))) for track, _ in astride)
    excess = length_of(together) - sum(max(room, 0) for room in rooms)
    yield from _reached(layout, state, [astride[0].opposite, astride[-1]], excess)


def _reached(layout: Layout, state: State, ends: list[TrackEnd], reach: float) -> Iterator[Part]:
    pending = [(end, reach) for end in ends]
    farthest: dict[TrackEnd, float] = {}
    while pending:
        here, left = pending.pop()
        if left <= farthest.get(here, TOLERANCE_M):
            continue
        farthest[here] = left
        port = layout.ports[here]
        if port.kind == "point" or port.kind == "crossing":
            yield port.kind, port.id
        for passage in layout.onward[here]:
            if passage.point is None or state.point(passage.point).position in (passage.position, "unknown"):
                beyond = layout.tracks[passage.enters.track]
                yield "track", beyond.id
                pending.append((passage.enters.opposite, left - beyond.length_m))
