"""The hand of every point: which of its legs is the upper one, chosen so that no two tracks cross."""

from collections.abc import Hashable

from operations.plan.drawing.network import Leg, Node, pieces
from operations.plan.drawing.planarity import Edge, clockwise, most_that_fit, vertex, wheels


def fans(nodes: list[Node]) -> dict[Leg, list[Node]]:
    """The legs beyond which tracks only branch out to dead ends, with those ends."""
    found = {node.legs[0].other: [node] for node in nodes if node.is_end}
    queue = list(found)
    for leg in queue:
        node = leg.node
        if node.kind in ("point", "joint"):
            ahead, behind = (node.east, node.west) if leg.eastward else (node.west, node.east)
            if len(behind) == 1 and behind[0].other not in found and all(branch in found for branch in ahead):
                found[behind[0].other] = [end for branch in ahead for end in found[branch]]
                queue.append(behind[0].other)
    return found


def whole_fans(nodes: list[Node]) -> dict[Leg, list[Node]]:
    """Those fans that are not part of a larger one."""
    taken: set[Node] = set()
    whole = {}
    for leg, ends in reversed(fans(nodes).items()):
        if ends[0] not in taken:
            taken.update(ends)
            whole[leg] = ends
    return whole


def embed(nodes: list[Node]) -> None:
    """Lay out a planar network with as many dead ends as possible reaching the left or right edge of the page.

    When all of them do, no track needs to double back.
    """
    fixed: list[Edge] = [("west", "east"), *wheels(nodes)]
    fixed += [(vertex(leg), vertex(leg.other)) for leg in pieces(nodes)]
    whole = sorted(whole_fans(nodes).items(), key=lambda fan: _claim(*fan), reverse=True)
    groups = [[(end, "east" if end.west else "west") for end in ends] for _, ends in whole]
    set_hands(nodes, list(pieces(nodes)), [edge for place in most_that_fit(fixed, groups) for edge in groups[place]])


def _claim(leg: Leg, ends: list[Node]) -> tuple[bool, bool, int]:
    return any(end.kind == "boundary" for end in ends), leg.name not in ("plus", "minus"), len(ends)


def set_hands(nodes: list[Node], joined: list[Leg], extra: list[Edge]) -> None:
    """Mirror nodes to match one planar embedding of the `joined` pieces."""
    numbers: dict[Hashable, int] = {}
    edges: dict[frozenset[int], Edge] = {}

    def add(one: Hashable, other: Hashable) -> None:
        u, v = numbers.setdefault(one, len(numbers)), numbers.setdefault(other, len(numbers))
        edges[frozenset((u, v))] = (u, v)

    for edge in [*wheels(nodes), ("west", "east"), *extra]:
        add(*edge)
    towards: dict[Leg, Hashable] = {}
    for leg in joined:
        chain = [vertex(leg), vertex(leg.other)]
        if leg.node is leg.far or frozenset(numbers.get(end, -1) for end in chain) in edges:
            chain[1:1] = [(leg, "near"), (leg.other, "near")]
        for place in range(1, len(chain)):
            add(chain[place - 1], chain[place])
        towards[leg], towards[leg.other] = chain[1], chain[-2]

    rings = clockwise(list(edges.values()))
    assert rings is not None, "the pieces were chosen to be planar"
    around = {leg: numbers[beyond] for leg, beyond in towards.items()}
    for node in nodes:
        if node.kind in ("crossing", "bridge"):
            _empty_wheel(node, rings, numbers)
    for node in nodes:
        legs = node.east + node.west[::-1]
        if node.kind in ("crossing", "bridge"):
            wanted = [numbers[leg] for leg in legs]
        else:
            wanted = [around[leg] for leg in legs if leg in around]
        if len(wanted) > 2:
            ring = rings[numbers[node]]
            if ring[ring.index(wanted[1]) - 1] != wanted[0]:
                node.mirror()


def _empty_wheel(node: Node, rings: list[list[int]], numbers: dict[Hashable, int]) -> None:
    """What hangs on two neighbouring legs may have been put between the spokes: flip it out."""
    hub = numbers[node]
    seen = {hub, *rings[hub]}
    inside = []
    for rim in rings[hub]:
        ring = rings[rim]
        opposite = ring[ring.index(hub) - 2]
        if len(ring) == 4 and opposite in rings[hub]:
            inside += [v for v in ring if v not in seen]
            seen.update(ring)
    for v in inside:
        rings[v].reverse()
        inside += [beyond for beyond in rings[v] if beyond not in seen]
        seen.update(rings[v])
