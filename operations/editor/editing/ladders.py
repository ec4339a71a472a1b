"""Which points the tracks' hints name, and which of those points look like one ladder."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from operations.rules.act import LEGS, Port
from operations.rules.act.hints import Landmark, bounds_of
from operations.rules.act.layout import ENDS, POSITIONS, Layout, TrackEnd
from operations.rules.names import natural_order


class Claim(NamedTuple):
    """A track's end that is still a buffer stop, while its hint names something else."""

    end: TrackEnd
    bound: Landmark


def hinted_ends(layout: Layout) -> Iterator[Claim]:
    for track in layout.tracks.values():
        if not track.extent:
            continue
        wanted = list(bounds_of(layout, track.extent))
        ends = [TrackEnd(track.id, end) for end in ENDS]
        # A builder may have laid the track the other way round.
        if any(meets(layout, end, bound) for end, bound in zip(ends, wanted[::-1], strict=True)) and not any(
            meets(layout, end, bound) for end, bound in zip(ends, wanted, strict=True)
        ):
            wanted.reverse()
        yield from map(Claim, ends, wanted)


def meets(layout: Layout, end: TrackEnd, bound: Landmark) -> bool:
    port = layout.ports[end]
    if bound.kind == "track":
        return any(way.enters.track == bound.name for way in layout.onward[end])
    return (port.kind, port.id) == ({"outside": "boundary", "point": "point"}.get(bound.kind), bound.name)


def open_claims(layout: Layout) -> list[Claim]:
    return [claim for claim in hinted_ends(layout) if layout.ports[claim.end].kind == "buffer"]


def claims_by_point(layout: Layout, claims: list[Claim]) -> dict[str, list[Claim]]:
    found = defaultdict(list)
    for claim in claims:
        if claim.bound.kind == "point" and claim.bound.name in layout.points:
            found[claim.bound.name].append(claim)
    return {point: found[point] for point in sorted(found, key=natural_order)}


def ladders(layout: Layout, claims: dict[str, list[Claim]]) -> Iterator[list[str]]:
    """Points numbered in a row, with a road each and neighbouring roads. The last may have two."""
    rank = {name: place for place, name in enumerate(sorted(layout.tracks, key=natural_order))}
    numbered = {int(name): name for name in layout.points if name.isdecimal()}

    def roads(point: str) -> list[TrackEnd]:
        if Port("point", point, "toe") in layout.attached or layout.points[point].paired_with:
            return []
        ends = [claim.end for claim in claims.get(point, ())]
        ends += [end for leg in POSITIONS for end in layout.attached.get(Port("point", point, leg), ())]
        is_road = all(layout.tracks[end.track].kind not in ("safety", "main", "connecting") for end in ends)
        return ends if is_road and all(claim.bound.leg != "toe" for claim in claims.get(point, ())) else []

    def is_rung(point: str) -> bool:
        return len(roads(point)) == 1 and not any(Port("point", point, leg) in layout.attached for leg in LEGS["point"])

    def following(point: str) -> str | None:
        (road,) = roads(point)
        for other in filter(None, (numbered.get(int(point) + step) for step in (1, 2))):
            beside = any(end.end == road.end and abs(rank[end.track] - rank[road.track]) == 1 for end in roads(other))
            if beside and other not in used and (is_rung(other) or len(roads(other)) == 2):
                return other
        return None

    used: set[str] = set()
    for _, first in sorted(numbered.items()):
        run = [first]
        while first not in used and is_rung(run[-1]) and (other := following(run[-1])):
            run.append(other)
        if len(run) > 1:
            used.update(run)
            yield run
