"""Which legs run level and which at the slant. Toe and plus leg of a point are always in one straight line."""

from operations.plan.drawing.network import Leg, Node

# A ladder this long is tilted even if its lead has to bend for it.
LONG_LADDER = 4
PASSES = 4
# The leans of a crossing's upper and lower west legs.
POSES = [(-1, 1), (0, 1), (-1, 0)]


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
    for node in order:
        if node.place.pose is not None and (pose := pose_of(node)) is not None:
            by = node.place.pose - pose
            if node.kind != "point" or by % 2:
                _rock(node, by)
    _spare_bends([node for node in order if node.place.pose is None])


def pose_of(node: Node) -> int | None:
    if node.kind in ("crossing", "bridge"):
        return POSES.index((node.west[0].lean, node.west[1].lean))
    return abs(node.leg("toe").lean) if node.kind == "point" else None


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
    if not ladder or any(point.place.pose == 0 for point in ladder):
        return
    side, lead = ladder[0].leg("minus").lean, ladder[0].leg("toe")
    in_line = lead.other.lean == -side and not lead.piece.stabling
    if (in_line and len(ladder) > 1) or (len(ladder) >= LONG_LADDER and lead.other.lean != side):
        for point in ladder:
            _rock(point, 1)


def _rock(node: Node, by: int) -> None:
    """Turn a node by 45 degrees: a point between level and slanting, a crossing between its three poses."""
    if node.kind == "point":
        toe, plus, minus = (node.leg(name) for name in ("toe", "plus", "minus"))
        toe.lean, plus.lean, minus.lean = minus.lean, -minus.lean, toe.lean
    else:
        falling, rising = POSES[(POSES.index((node.west[0].lean, node.west[1].lean)) + by) % 3]
        node.west[0].lean, node.east[1].lean, node.west[1].lean, node.east[0].lean = falling, -falling, rising, -rising


def _spare_bends(order: list[Node]) -> None:
    """Turn whatever saves a bend: a point, the two points of a slip, or a crossing."""
    moves: list[tuple[list[Node], int]] = []
    for node in order:
        if node.kind in ("crossing", "bridge"):
            moves += [([node], 1), ([node], 2)]
        elif node.kind == "point":
            moves.append(([node], 1))
            toe = node.leg("toe")
            if toe.other.name == "toe" and toe.eastward and not toe.piece.stabling and toe.far.place.pose is None:
                moves.append(([node, toe.far], 1))
    for _ in range(PASSES):
        settled = True
        for nodes, by in moves:
            before = _awkwardness(nodes)
            for node in nodes:
                _rock(node, by)
            if _awkwardness(nodes) < before:
                settled = False
                continue
            for node in nodes:
                _rock(node, -by)
        if settled:
            break


def _awkwardness(nodes: list[Node]) -> int:
    cost = 0
    for node in nodes:
        cost += 3 * (node.kind == "point" and node.leg("toe").lean != 0)
    for leg in {leg.piece: leg for node in nodes for leg in node.legs}.values():
        one, other, track = leg.lean, leg.other.lean, leg.piece.track
        if leg.far.kind == "turn":
            cost += 8 * abs(one)
        elif leg.piece.stabling:
            cost += 4 * (abs(one) + abs(other))
        else:
            cost += 5 * abs(one + other) + 4 * (one == other != 0)
        if track and track.kind == "main":
            cost += 20 * sum(end.lean != 0 and end.name != "minus" for end in (leg, leg.other))
    return cost
