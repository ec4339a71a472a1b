"""Where a layout cannot lie flat, one track is carried over others."""

from operations.plan.drawing.embedding import set_hands
from operations.plan.drawing.faces import Faces
from operations.plan.drawing.heading import KEPT, turning_cost
from operations.plan.drawing.network import Leg, Node, Piece, free_key, join, pieces, splice
from operations.plan.drawing.orientations import Sets
from operations.plan.drawing.planarity import Edge, most_that_fit, vertex, wheels

# A layout that needs more work or more bridges than this is no railway.
BUDGET = 400_000
MOST_BRIDGES = 200


def add_bridges(nodes: list[Node]) -> None:
    """Make the network planar. Tracks that are too many to carry over are left as two named halves."""
    tree, rest = _spanning(nodes)
    fixed = wheels(nodes) + [_edge(leg) for leg in tree]
    fitting = set(most_that_fit(fixed, [[_edge(leg)] for leg in rest]))
    if len(fitting) == len(rest):
        return
    lifted = [_lift(nodes, leg) for place, leg in enumerate(rest) if place not in fitting]
    set_hands(nodes, list(pieces(nodes)), [])
    _carry_over(nodes, lifted)


def bridge_as_it_stands(nodes: list[Node]) -> None:
    """The same, with no change to the hand of a node that has a place."""
    rest = _spanning(nodes)[1][::-1]
    lifted: list[tuple[Leg, Leg, Piece]] = []
    while not (faces := Faces(nodes)).flat:
        # A track with one face on both sides, though it closes a loop, is one that cannot lie flat.
        rest.remove(leg := min(rest, key=lambda leg: (turning_cost(leg) == KEPT, len(faces.beside(leg)))))
        batch = [leg]
        if len(lifted) * len(nodes) > BUDGET // 8:
            batch, rest = [leg, *rest], []
        lifted += [_lift(nodes, leg) for leg in batch]
    _carry_over(nodes, lifted[::-1])


def _spanning(nodes: list[Node]) -> tuple[list[Leg], list[Leg]]:
    """A tree of the tracks that are the worst to lift, and the rest, the best to lift last."""
    connected: Sets[Node] = Sets()
    tree: list[Leg] = []
    rest: list[Leg] = []
    for leg in sorted(pieces(nodes), key=turning_cost, reverse=True):
        (tree if connected.unite(leg.node, leg.far) else rest).append(leg)
    return tree, rest


def _lift(nodes: list[Node], leg: Leg) -> tuple[Leg, Leg, Piece]:
    lifted = leg, leg.other, leg.piece
    nodes += [_stub(end) for end in lifted[:2]]
    return lifted


def _carry_over(nodes: list[Node], lifted: list[tuple[Leg, Leg, Piece]]) -> None:
    budget, bridges = BUDGET, 0
    while lifted and budget > 0 and bridges < MOST_BRIDGES:
        one, other, piece = lifted.pop()
        crossed = _shortest_way(nodes, one, other)
        budget -= 8 * len(nodes)
        nodes.remove(one.far)
        nodes.remove(other.far)
        join(one, other, piece)
        heading_east = one.eastward
        for under in crossed:
            bridges += 1
            nodes.append(_bridge(free_key(nodes, "bridge", piece), one, under, heading_east))
            one = nodes[-1].across(one.other)


def _edge(leg: Leg) -> Edge:
    return vertex(leg), vertex(leg.other)


def _stub(leg: Leg) -> Node:
    stub = Node.with_legs("continued", f"{leg.node.key}:{leg.name}:{leg.end}", [""], [])
    if not leg.eastward:
        stub.turn_round()
    stub.legs[0].end = "b" if leg.end == "a" else "a"
    join(leg, stub.legs[0], Piece(leg.piece.track, leg.piece.rank, leg.piece.main))
    return stub


def _shortest_way(nodes: list[Node], start: Leg, goal: Leg) -> list[Leg]:
    """The pieces to cross, trying both hands of the points at the two ends."""
    hands = [[], *([leg.node] for leg in (start, goal) if leg.node.kind == "point" and not leg.node.place.hand)]
    if len(hands) == 3:
        hands.append([start.node, goal.node])
    ways = []
    for mirrored in hands:
        for node in mirrored:
            node.mirror()
        ways.append(_way(Faces(nodes), start, goal))
        for node in mirrored:
            node.mirror()
    best = min(range(len(ways)), key=lambda place: len(ways[place]))
    for node in hands[best]:
        node.mirror()
    return ways[best]


def _way(faces: Faces, start: Leg, goal: Leg) -> list[Leg]:
    ways: dict[int, list[Leg]] = {faces.of[start]: []}
    queue = list(ways)
    for face in queue:
        if faces.of[goal] in ways:
            break
        for leg in sorted(faces.walks[face], key=turning_cost):
            if (beyond := faces.of[leg.other]) not in ways:
                ways[beyond] = [*ways[face], leg]
                queue.append(beyond)
    return ways[faces.of[goal]]


def _bridge(key: str, over: Leg, under: Leg, heading_east: bool) -> Node:
    """Carry the piece leaving by `over` across the one that a walk round its face follows to `under`."""
    node = Node("bridge", key)
    ring = [Leg(node, name) for name in ("over", "under", "over", "under")]
    under_faces_east = not under.eastward
    splice(over, ring[0], ring[2])
    splice(under, ring[1], ring[3])
    # The ring runs clockwise, and the two legs that point east come first in it.
    east = {ring[2 if heading_east else 0], ring[1 if under_faces_east else 3]}
    while set(ring[:2]) != east:
        ring.append(ring.pop(0))
    node.east, node.west = ring[:2], ring[:1:-1]
    return node
