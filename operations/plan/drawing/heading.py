"""Which way each node faces, so that a train which does not reverse keeps moving one way across the page."""

from operations.plan.drawing.network import Leg, Node, pieces
from operations.plan.drawing.orientations import Sets

# The cost of bending a track that an earlier plan has straight.
KEPT = 40


def turning_cost(leg: Leg) -> int:
    """A track that has to double back should be a long one, away from the points.

    On a plan that is kept, it is a new one, or else one that is bent already.
    """
    track = leg.piece.track
    if leg.piece.place.pose:
        return 14
    if leg.piece.place.y is not None:
        return KEPT
    if leg.piece.place.pose == 0:
        return 8 if any(end.name == "minus" and not end.node.place.heading for end in (leg, leg.other)) else 20
    if track is None or track.link:
        return 12
    return 10 - min(5, int(track.length_m).bit_length() // 2)


def choose_headings(nodes: list[Node]) -> None:
    """Face the nodes along a spanning tree. This also settles which angles of a diamond are the sharp ones."""
    westward: Sets[Leg] = Sets()
    for node in nodes:
        if node.kind == "turn":
            westward.unite(*node.legs)
        for leg in node.west:
            for onward in node.east:
                if node.kind != "crossing" or onward is node.across(leg):
                    westward.unite(leg, onward, opposite=True)
    for leg in sorted(pieces(nodes), key=turning_cost, reverse=True):
        westward.unite(leg, leg.other, opposite=True)
    for node in nodes:
        if node.kind == "crossing":
            westward.unite(node.west[0], node.west[1])
    for node in nodes:
        if node.kind == "crossing":
            west = [leg for leg in node.legs if westward.find(leg)[1]]
            node.west, node.east = west, [node.across(leg) for leg in reversed(west)]
        elif westward.find(node.legs[0])[1] != bool(node.west):
            node.turn_round()


def face_east(nodes: list[Node]) -> None:
    """Once every piece can run west to east, make it so: the way in on the left, the roads on the right."""
    seen, queue = {nodes[0]}, [nodes[0]]
    for node in queue:
        for leg in node.legs:
            if leg.far not in seen:
                if leg.other.eastward == leg.eastward:
                    leg.far.turn_round()
                seen.add(leg.far)
                queue.append(leg.far)
    ends = [node for node in nodes if node.is_end]
    buffers = sum(1 if node.west else -1 for node in ends if node.kind == "buffer")
    fans = sum(len(node.east) - len(node.west) for node in nodes if node.kind == "point")
    ways_in = sum(1 if node.east else -1 for node in ends if node.kind == "boundary")
    if (buffers, fans, ways_in) < (0, 0, 0):
        for node in nodes:
            node.turn_round()


def west_to_east(nodes: list[Node]) -> list[Node]:
    """Every node after all that lie west of it."""
    waiting = {node: len(node.west) for node in nodes}
    order = [node for node in nodes if not node.west]
    for node in order:
        for leg in node.east:
            waiting[leg.far] -= 1
            if not waiting[leg.far]:
                order.append(leg.far)
    return order
