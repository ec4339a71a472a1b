"""Where the topology leaves a choice, roads run down the page in the order of their names."""

from operations.plan.drawing.embedding import fans
from operations.plan.drawing.faces import Faces
from operations.plan.drawing.network import Leg, Node, reach

BUDGET = 150_000


def sort_roads(order: list[Node]) -> None:
    """`order` runs west to east."""
    rank = _ranks(order)
    points = [node for node in order if node.kind == "point"]

    def upside_down(point: Node) -> int:
        upper, lower = point.heel
        if rank[upper] == rank[lower]:
            return 0
        return 1 if rank[upper] > rank[lower] else -1

    faces = Faces(order)
    in_fans = fans(order)
    parts = []
    budget = BUDGET
    for point in points:
        toe = point.leg("toe")
        if toe.other in in_fans:
            parts.append((point, [point]))
        elif budget > 0 and (len(cut := faces.cut(toe)) > 1 or len(faces.beside(toe)) == 1):
            part = reach(point, cut)
            budget -= len(part)
            tips = [node for node in part if not (node.west and node.east)]
            if not tips or (len(cut) == 1 and all(bool(tip.east) == toe.eastward and tip.is_end for tip in tips)):
                parts.append((point, part))

    if sum(upside_down(point) for point in points if point.leg("toe").other not in in_fans) > 0:
        for node in order:
            node.mirror()
    for point, part in sorted(parts, key=lambda free: len(free[1]), reverse=True):
        if upside_down(point) > 0:
            for node in part:
                node.mirror()


def sort_new_roads(order: list[Node]) -> None:
    """The same for new points alone. A new siding goes on the open side of a line, if the line has just one."""
    rank, faces, in_fans = _ranks(order), Faces(order), fans(order)
    upside_down = []
    for point in order:
        if point.kind == "point" and not point.place.hand:
            upper, lower = point.heel
            sidings = [leg in in_fans for leg in point.heel]
            sides = faces.beside(point.leg("toe"))
            if sidings.count(True) == 1 and len(sides) == 2 and faces.outside in sides:
                upside_down += [point] * (faces.of[upper if sidings[0] else lower] != faces.outside)
            elif any(sidings) and rank[upper] > rank[lower]:
                upside_down.append(point)
    for point in upside_down:
        point.mirror()


def _ranks(order: list[Node]) -> dict[Leg, float]:
    """For each leg, the middling place among the names of the first roads that it leads to."""
    rank: dict[Leg, float] = {}
    for nodes, eastward in ((order[::-1], True), (order, False)):
        for node in nodes:
            for leg in node.east if eastward else node.west:
                onward = leg.far.east if eastward else leg.far.west
                if leg.far.kind in ("crossing", "bridge"):
                    onward = [leg.far.across(leg.other)]
                if leg.piece.long or not onward:
                    rank[leg] = leg.piece.rank
                else:
                    rank[leg] = sum(rank[beyond] for beyond in onward) / len(onward)
    return rank
