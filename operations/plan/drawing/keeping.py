"""Sets each node that has a place as it stood before, and fits the new ones in between."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from operations.plan.drawing.embedding import embed, fans
from operations.plan.drawing.faces import Faces
from operations.plan.drawing.network import Node, pieces, reach
from operations.plan.drawing.places import NOWHERE, Place, Places
from operations.plan.drawing.planarity import most_that_fit, vertex, wheels
from operations.plan.drawing.slants import pose_of
from operations.plan.drawing.sweep import Sweep
from operations.plan.drawing.tracing import Tracing
from operations.plan.drawing.turns import avoid_turns

# With no more new points than this, every choice of their hands is tried.
FEW = 4
BUDGET = 60_000


def recall(nodes: Iterable[Node], places: Places) -> None:
    for node in nodes:
        node.place = places.get(node.key, NOWHERE)
        for leg in node.legs:
            if (track := leg.piece.track) and leg.piece.main:
                leg.piece.place = places.get(f"track:{track.id}", NOWHERE)


def settings(swept: Sweep) -> Iterator[tuple[Node, Place]]:
    """All of each node's place but its position."""
    for turn, node in enumerate(swept.order):
        closed = swept.closed.get(node, 0) if node.is_end or node.kind == "turn" else None
        yield node, Place(None, None, turn, heading_of(node), hand_of(node), pose_of(node), closed)


def positioned(places: Places, tracing: Tracing, across: int, down: int) -> Places:
    """With the positions, and the tracks. `across` and `down` are -1 where the tracing is mirrored."""
    found = {
        node.key: places[node.key]._replace(x=round(x * across), y=round(y * down))
        for node, (x, y) in tracing.at.items()
    }
    for leg, (start, _) in tracing.runs.items():
        if leg.piece.track and leg.piece.main:
            found[f"track:{leg.piece.track.id}"] = Place(y=round(start.y * down))
    for node in tracing.at:
        for leg in node.legs:
            if leg.piece.track and (node.kind in ("turn", "continued") or leg.name == "over"):
                key = f"track:{leg.piece.track.id}"
                found[key] = found[key]._replace(pose=1)
    return found


def heading_of(node: Node) -> int | None:
    if node.kind == "crossing":
        beside = node.leg("a1").eastward == node.leg("b1").eastward
        return (-1 if node.leg("a1").eastward else 1) * (1 if beside else 2)
    if node.kind in ("joint", "bridge"):
        return None
    return -1 if (node.leg("toe") if node.kind == "point" else node.legs[0]).eastward else 1


def hand_of(node: Node) -> int | None:
    if node.kind == "point":
        return 1 if node.heel[0].name == "plus" else -1
    return (1 if node.west[0].name in ("a1", "a2") else -1) if node.kind == "crossing" else None


def keep_angles(nodes: list[Node]) -> None:
    """Before the headings are chosen: which angles of a diamond were the sharp ones."""
    for node in nodes:
        if node.kind == "crossing" and node.place.heading in (2, -2):
            node.west[1], node.east[0] = node.east[0], node.west[1]


def keep_heading(nodes: list[Node]) -> None:
    """Turn the whole part round if most of it faced the other way. What is known of a merged part counts for less."""
    votes = (
        (1 if heading * node.place.heading > 0 else -1) * (1 if node.place.x is None else len(nodes))
        for node in nodes
        if node.place.heading and (heading := heading_of(node))
    )
    if sum(votes) < 0:
        for node in nodes:
            node.turn_round()


def keep_hands(nodes: list[Node]) -> None:
    """The new nodes get the hands that need the fewest bridges, and then the fewest turns."""
    in_fans = fans(nodes)
    new = [node for node in nodes if node.kind in ("point", "crossing") and not node.place.hand]
    free = [node for node in new if node.kind != "point" or not any(leg in in_fans for leg in node.heel)]
    if len(free) > FEW and most_that_fit(wheels(nodes), [[(vertex(leg), vertex(leg.other)) for leg in pieces(nodes)]]):
        embed(nodes)
        avoid_turns(nodes)
    _mirror(node for node in nodes if node.place.hand and hand_of(node) not in (None, node.place.hand))
    if len(free) <= FEW:
        choices = product((False, True), repeat=len(free))
        moves = [[node for node, chosen in zip(free, choice, strict=True) if chosen] for choice in choices]
        _mirror(min(moves, key=lambda move: _trouble(nodes, move)) if free else ())
        return
    least = _trouble(nodes)
    moves = [*_groups(new), *([node] for node in free)]
    moves += [[node, leg.far] for node in free for leg in node.east if leg.far in free]
    for move in (moves * 2)[: BUDGET // len(nodes)]:
        if any(least) and (trouble := _trouble(nodes, move)) < least:
            _mirror(move)
            least = trouble


def _mirror(nodes: Iterable[Node]) -> None:
    for node in nodes:
        node.mirror()


def _trouble(nodes: list[Node], mirrored: Sequence[Node] = ()) -> tuple[int, int]:
    _mirror(mirrored)
    faces = Faces(nodes)
    _mirror(mirrored)
    return len(faces.of) // 2 + 2 - len(nodes) - len(faces.walks), sum(map(abs, faces.imbalance))


def _groups(new: list[Node]) -> list[list[Node]]:
    """The new nodes that hang together."""
    barred = [leg.piece for node in new for leg in node.legs if leg.far.place.hand]
    groups: list[list[Node]] = []
    seen: set[Node] = set()
    for node in new:
        if node not in seen:
            groups.append(reach(node, barred))
            seen.update(groups[-1])
    return groups
