"""Reads the network from west to east, to learn which tracks lie side by side."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from itertools import pairwise

from operations.plan.drawing.embedding import whole_fans
from operations.plan.drawing.faces import BLUNT, Faces, corner
from operations.plan.drawing.network import Leg, Node, Piece
from operations.plan.drawing.places import SHORT
from operations.plan.drawing.spacing import Spacing


@dataclass(slots=True)
class Sweep:
    """`stage` counts the full-length roads west of a node: all of one throat share it."""

    order: list[Node]
    stage: dict[Node, int]
    neighbours: list[tuple[Piece, Piece]]
    closed: dict[Node, int] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class _Tie:
    """An unseen track that carries a dead end on to the corner that closes it in."""

    west: Node
    east: Node


@dataclass(eq=False, slots=True)
class _Corner:
    leg: Leg
    blunt: bool
    first: list[_Tie] = field(default_factory=list)
    last: list[_Tie] = field(default_factory=list)


def sweep(nodes: list[Node], early: Collection[Node] = ()) -> Sweep:
    """The `early` dead ends close within their own throat, so that the rest of it can pass beyond them."""
    east, west, sources, closed = _tie_ends(nodes)
    stages: Spacing[Node] = Spacing()
    onward: dict[Piece | _Tie, Node] = {}
    for node in nodes:
        for leg in node.east:
            onward[leg.piece] = leg.far
            road = leg.piece.long or (leg.piece.stabling and (node.is_end or leg.far.is_end))
            stages.keep(node, leg.far, int(road), 1 if leg.piece.stabling else 8)
        for tie in east[node]:
            if isinstance(tie, _Tie):
                onward[tie] = tie.east
                stages.keep(node, tie.east, 0)
    stage = stages.solve()
    stage |= {end: stage[end.west[0].far] for end in early}

    # Within a stage, roads end before the throat and start after it, so that they can share its rows.
    place = {node: (stage[node], bool(node.east) + (not node.west), at) for at, node in enumerate(nodes)}
    if any(node.place.swept is not None for node in nodes):
        place = _as_before(place, {node: [onward[leaving] for leaving in east[node]] for node in nodes})
    waiting = {node: len(west[node]) for node in nodes}
    ready = sorted(place[node] for node in sources)
    front: list[Piece | _Tie | Node] = list(sources)
    order: list[Node] = []
    neighbours: list[tuple[Piece, Piece]] = []
    while ready:
        order.append(node := nodes[heappop(ready)[2]])
        at = front.index(west[node][0] if west[node] else node)
        front[at : at + max(1, len(west[node]))] = east[node]
        above = next((p for i in range(at - 1, -1, -1) if isinstance(p := front[i], Piece)), None)
        below = next((p for i in range(at + len(east[node]), len(front)) if isinstance(p := front[i], Piece)), None)
        row = [piece for piece in (above, *(leg.piece for leg in node.east), below) if piece]
        neighbours += pairwise(row)
        for leaving in east[node]:
            waiting[beyond := onward[leaving]] -= 1
            if not waiting[beyond]:
                heappush(ready, place[beyond])
    return Sweep(order, stage, neighbours, closed)


_Priorities = dict[Node, tuple[int, int, int]]


def _as_before(place: _Priorities, onward: dict[Node, list[Node]]) -> _Priorities:
    """Nodes keep their turn. A new one waits for those that it would follow anyway, but holds none of them up."""
    turn = {node: 2 * swept for node in place if (swept := node.place.swept) is not None and swept != SHORT}
    new, latest = place.keys() - turn.keys(), 0
    for node in sorted(place, key=lambda node: (*place[node][:2], node in new)):
        latest = max(latest, turn.setdefault(node, latest))
    for node in TopologicalSorter(onward).static_order():
        if node in new:
            if node.place.swept == SHORT or (node.is_end and not node.legs[0].piece.track):
                turn[node] = max((turn[leg.far] for leg in node.east), default=SHORT)
            else:
                turn[node] += 1
            turn[node] = min([turn[node], *(turn[beyond] for beyond in onward[node] if turn[beyond] != SHORT)])
    return {node: (turn[node], 3 * stage + kind, at) for node, (stage, kind, at) in place.items()}


_Sides = dict[Node, list[Piece | _Tie]]


def _tie_ends(nodes: list[Node]) -> tuple[_Sides, _Sides, list[Node], dict[Node, int]]:
    """Each node's east and west side with the ties in place, the ends open to the west from top to bottom, and
    how each of the others is closed in.
    """
    east: _Sides = {node: [leg.piece for leg in node.east] for node in nodes}
    west: _Sides = {node: [leg.piece for leg in node.west] for node in nodes}
    # Of two ends that face each other, the one that matters less is closed in.
    weight: dict[Node, int] = defaultdict(int)
    for ends in whole_fans(nodes).values():
        weight.update(dict.fromkeys(ends, len(ends) + 100 * sum(end.kind == "boundary" for end in ends)))
    faces = Faces(nodes)
    sources: list[Node] = []
    closed: dict[Node, int] = {}
    for face, walk in enumerate(faces.walks):
        corners = [_Corner(leg, angle == BLUNT) for leg in walk if (angle := corner(leg)[1])]
        left = list(corners)
        while closable := _closable(left):
            at, step = min(closable, key=lambda choice: (_habit(left, *choice), weight[left[choice[0]].leg.node]))
            end, passed, closing = (left[(at + step * n) % len(left)] for n in range(3))
            tip, node = end.leg.node, closing.leg.node
            closed[tip] = step * (len(closed) + 1)
            tie = _Tie(tip, node) if tip.west else _Tie(node, tip)
            (east if tip.west else west)[tip].append(tie)
            (closing.first if step > 0 else closing.last).append(tie)
            left.remove(end)
            left.remove(passed)
        for sharp in corners:
            ties, leg = sharp.first + sharp.last[::-1], sharp.leg
            if ties:
                side = (east if leg.eastward else west)[leg.node]
                side[1:1] = ties if leg.eastward else ties[::-1]
        if face == faces.outside:
            tips = [c.leg.node for c in left if c.blunt]
            start = next(at for at, tip in enumerate(tips) if tip.west and tips[at - 1].east)
            sources = [tip for tip in reversed(tips[start:] + tips[:start]) if tip.east]
    return east, west, sources, closed


def _habit(corners: list[_Corner], at: int, step: int) -> tuple[int, int]:
    """First a new end beside its own new point, then those that were closed in this way before, in that order."""
    before = corners[at].leg.node.place.closed
    if before is None:
        return 0 if corners[(at + step) % len(corners)].leg.node.place.x is None else 2, 0
    return (1, abs(before)) if before * step > 0 else (3, 0)


def _closable(corners: list[_Corner]) -> list[tuple[int, int]]:
    """The blunt corners that are followed (1) or preceded (-1) by two sharp ones."""
    count = len(corners)
    found = []
    for at, sharp in enumerate(corners):
        if not sharp.blunt and not corners[at - 1].blunt:
            if corners[at - 2].blunt:
                found.append(((at - 2) % count, 1))
            if corners[(at + 1) % count].blunt:
                found.append(((at + 1) % count, -1))
    return found
