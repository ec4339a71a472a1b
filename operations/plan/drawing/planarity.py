"""Planarity tests on a network, with a budget that keeps a hopeless tangle from taking long."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

import networkx

from operations.plan.drawing.network import Leg, Node

Edge = tuple[Hashable, Hashable]

# Counted in edges looked at, not in seconds, so that the drawing is the same on every machine.
BUDGET = 9000


def vertex(leg: Leg) -> Hashable:
    """A crossing stands in the graph as a wheel, whose rim keeps its legs in order."""
    return leg if leg.node.kind in ("crossing", "bridge") else leg.node


def wheels(nodes: Iterable[Node]) -> list[Edge]:
    edges: list[Edge] = []
    for node in nodes:
        if node.kind in ("crossing", "bridge"):
            rim = node.east + node.west[::-1]
            edges += [(node, leg) for leg in rim]
            edges += [(leg, rim[place - 1]) for place, leg in enumerate(rim)]
    return edges


def clockwise(edges: Sequence[Edge]) -> list[list[int]] | None:
    """For a simple graph on the vertices 0..n, each one's neighbours in order; None if it is not planar."""
    planar, embedding = networkx.check_planarity(networkx.Graph(edges))
    return [list(embedding.neighbors_cw_order(v)) for v in range(len(embedding))] if planar else None


def most_that_fit(fixed: list[Edge], groups: Sequence[Sequence[Edge]]) -> list[int]:
    """Which groups of edges can be added with no crossing, the earlier ones first."""
    kept, chosen, budget = list(fixed), list[int](), BUDGET
    spans = [range(len(groups))] if groups else []
    while spans and budget > 0:
        span = spans.pop()
        trial = kept + [edge for place in span for edge in groups[place]]
        core = _core(trial)
        budget -= len(core) + len(trial) // 20
        if len(core) < 9 or networkx.is_planar(networkx.Graph(core)):
            kept = trial
            chosen += span
        elif len(span) > 1:
            spans += [span[len(span) // 2 :], span[: len(span) // 2]]
    return chosen


def _core(edges: list[Edge]) -> list[tuple[int, int]]:
    """What is left without dead ends, chains and parallel tracks, none of which bears on planarity."""
    numbers: dict[Hashable, int] = {}
    near: dict[int, set[int]] = defaultdict(set)
    for one, other in edges:
        u, v = numbers.setdefault(one, len(numbers)), numbers.setdefault(other, len(numbers))
        if u != v:
            near[u].add(v)
            near[v].add(u)
    queue = list(near)
    while queue:
        u = queue.pop()
        if u in near and len(near[u]) <= 2:
            neighbours = near.pop(u)
            for v in neighbours:
                near[v].discard(u)
                near[v].update(neighbours - {v})
                queue.append(v)
    return [(u, v) for u, neighbours in near.items() for v in neighbours if u < v]
