"""Which legs run level and which at the slant. Toe and plus leg of a point are always in one straight line."""

from operations.rules.drawing.network import Leg, Node

# A ladder this long is tilted even if its lead has to bend for it.
LONG_LADDER = 4


def set_leans(order: list[Node]) -> None:
    for node in order:
        if node.kind == "point":
            minus = node.leg("minus")
            minus.lean = -1 if node.heel[0] is minus else 1
        elif node.kind == "turn":
            node.heel[0].lean, node.heel[1].lean = -1, 1
    lines = {leg: _diverging(leg) for node in order if node.kind in ("crossing", "bridge") for leg in node.west}
    for node in order:
        if node.kind in ("crossing", "bridge"):
            falling, rising = (lines[leg] for leg in node.west)
            if falling > rising or falling == rising > 0:
                node.west[0].lean, node.east[1].lean = -1, 1
            if rising >= falling:
                node.west[1].lean, node.east[0].lean = 1, -1
    done: set[Node] = set()
    facing_east = [node for node in order if node.kind == "point" and len(node.east) == 2]
    facing_west = [node for node in reversed(order) if node.kind == "point" and len(node.west) == 2]
    for point in facing_east + facing_west:
        if point not in done:
            done.update(ladder := _ladder(point))
            _tilt(ladder)


def _diverging(leg: Leg) -> int:
    """At how many of its two ends the line over this crossing is a point's minus leg."""
    count = 0
    for along in (leg, leg.node.across(leg)):
        while along.far.kind in ("crossing", "bridge"):
            along = along.far.across(along.other)
        count += along.other.name == "minus"
    return count


def _ladder(point: Node) -> list[Node]:
    """The points that follow each other plus to toe, each sending a road or a fan off to the same side."""
    side, ladder = point.leg("minus").lean, []
    while (minus := point.leg("minus")).lean == side and (minus.piece.stabling or minus.other.name == "toe"):
        plus = point.leg("plus")
        if plus.piece.track and plus.piece.track.kind == "main":
            break
        ladder.append(point)
        if plus.other.name != "toe" or plus.piece.stabling:
            break
        point = plus.far
    return ladder


def _tilt(ladder: list[Node]) -> None:
    """Put a ladder on the slant, so that its roads leave it level."""
    if not ladder:
        return
    side, lead = ladder[0].leg("minus").lean, ladder[0].leg("toe")
    in_line = lead.other.lean == -side and not lead.piece.stabling
    if (in_line and len(ladder) > 1) or (len(ladder) >= LONG_LADDER and lead.other.lean != side):
        for point in ladder:
            point.leg("toe").lean, point.leg("plus").lean, point.leg("minus").lean = side, -side, 0
