"""Rows and columns: as compact as the tracks, their names and their signals allow."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import mode

from operations.plan.drawing.figures import BLADE, LOCK_WIDTH, SIGNAL_LENGTH, SMALL_FONT, TRACK_FONT, text_width
from operations.plan.drawing.network import Leg, Node, Piece
from operations.plan.drawing.orientations import Sets
from operations.plan.drawing.spacing import LEVELLING, Spacing
from operations.plan.drawing.sweep import Sweep
from operations.rules.act.layout import Layout, TrackEnd

CLEARANCE = 24
CHAMFER = 12
EASING = 20
MOST_NODES_TO_TIGHTEN = 400
BERTH = {"dead end": 150, "road": 74, "short": 6}


@dataclass(slots=True)
class Rows:
    """Levels count half rows: a level stretch of track is at least two from the next."""

    of: dict[Node | Piece, int]
    slanted: set[Piece]


def signals_by(layout: Layout, leg: Leg) -> list[str]:
    """The signals that stand on a piece and govern moves towards this leg."""
    if leg.piece.track is None or leg.node.kind in ("turn", "bridge", "continued"):
        return []
    return sorted(signal.id for signal in layout.signals_at(TrackEnd(leg.piece.track.id, leg.end)))


def signal_width(name: str) -> int:
    return SIGNAL_LENGTH + 3 + text_width(name, SMALL_FONT)


def name_width(piece: Piece) -> int:
    return text_width(piece.track.id, TRACK_FONT) + 10 if piece.track else 0


def named_end(leg: Leg) -> Node | None:
    """The dead end beyond which a piece's name stands; with none, the name is set into the track."""
    ends = [node for node in (leg.far, leg.node) if node.is_end]
    return ends[0] if ends and (leg.piece.stabling or ends[0].kind == "continued") else None


def margin(leg: Leg) -> int:
    """The part of a level stretch that is left bare beside a node."""
    if leg.node.kind == "turn":
        return CHAMFER + 10
    if leg.lean:
        return 8
    if leg.node.kind in ("crossing", "bridge") or leg.name == "plus":
        return BLADE + 8
    return BLADE + 4 if leg.name == "minus" else 14 if leg.name == "toe" else 6


def set_rows(layout: Layout, swept: Sweep, *, signal_room: bool = False) -> Rows:
    """With `signal_room`, a road is half a row further from a track above it that has a signal on that side."""
    lines: Sets[Node | Piece] = Sets()
    slanted = set()
    for node in swept.order:
        for leg in node.legs:
            if not leg.lean:
                lines.unite(node, leg.piece)
            elif leg.lean == -leg.other.lean and not leg.piece.stabling:
                bent = "turn" in (node.kind, leg.far.kind)
                if not (bent or signals_by(layout, leg) or signals_by(layout, leg.other)):
                    slanted.add(leg.piece)
    things: list[Node | Piece] = [*swept.order, *(leg.piece for node in swept.order for leg in node.east)]
    line = {thing: lines.find(thing)[0] for thing in things}
    levels: Spacing[Node | Piece] = Spacing()
    for node in swept.order:
        levels.add(line[node])
        for leg in node.legs:
            if leg.lean:
                upper, lower = (line[node], line[leg.piece])[:: leg.lean]
                levels.keep(upper, lower, 1 if leg.piece in slanted or node.kind == "turn" else 2, 1)
    signalled = {leg.piece for node in swept.order for leg in node.west if signal_room and signals_by(layout, leg)}
    for above, below in swept.neighbours:
        apart = 3 if above in signalled and below.stabling else 2
        levels.keep(line[above], line[below], 1 if above in slanted or below in slanted else apart)
    before: dict[Node | Piece, list[int]] = defaultdict(list)
    for thing in things:
        if thing.place.y is not None and thing not in slanted:
            before[line[thing]].append(thing.place.y)
    levels.keep_order({root: mode(rows) for root, rows in before.items()})
    solved = levels.solve()
    return Rows({thing: solved[root] for thing, root in line.items()}, slanted)


def slant(leg: Leg, rows: Rows, half_row: int) -> int:
    """How far along the page a leg goes before it reaches its piece's row."""
    return 0 if leg.node.kind == "turn" else abs(rows.of[leg.piece] - rows.of[leg.node]) * half_row


def set_columns(layout: Layout, swept: Sweep, rows: Rows, half_row: int, eased: Counter[str]) -> dict[Node, int]:
    """`eased` gives points, by name, so many more steps of level track before the toe."""
    columns: Spacing[Node] = Spacing()
    last: dict[int, tuple[Node, int]] = {}
    for node in swept.order:
        joined = {(rows.of[leg.piece], leg.far) for leg in node.west}
        for level, (before, after) in _extent(node, rows, half_row).items():
            if level in last and (level, last[level][0]) not in joined:
                columns.keep(last[level][0], node, last[level][1] + CLEARANCE + before)
            last[level] = node, after
        for leg in node.east:
            length = slant(leg, rows, half_row) + slant(leg.other, rows, half_row)
            if leg.piece in rows.slanted:
                columns.keep(node, leg.far, length, 4096)
            else:
                length += EASING * sum(eased[end.node.id] for end in (leg, leg.other) if end.name == "toe")
                columns.keep(node, leg.far, length + _stretch(layout, leg), 1 if leg.piece.stabling else 64)
    columns.keep_order(former := {node: node.place.x for node in swept.order if node.place.x is not None})
    # A large plan is not drawn snug again: only its links are pulled tight.
    places = columns.solve(former, 32 * LEVELLING) if len(former) > MOST_NODES_TO_TIGHTEN else columns.solve()
    for direction in (1, -1):
        _line_up(swept, columns, places, direction)
    return places


def _extent(node: Node, rows: Rows, half_row: int) -> dict[int, tuple[int, int]]:
    """On each level that a node's slanting legs pass, how far they reach to the west and to the east of it."""
    own = rows.of[node]
    reached: dict[int, list[int]] = {own: [0]}
    for leg in node.legs:
        direction = 1 if leg.eastward else -1
        step = 0 if node.kind == "turn" else half_row * direction
        for count in range(1, abs(rows.of[leg.piece] - own) + 1):
            reached.setdefault(own + count * leg.lean, []).append(count * step)
        if node.is_end:
            reached[own].append(-direction * (name_width(leg.piece) + 9))
    if node.kind == "point" and (toe := node.leg("toe")).lean:
        # On a ladder the number stands on the outer side, and the next ladder must leave it room.
        outwards = 1 if toe.eastward else -1
        for level in (own, own - toe.lean):
            reached[level].append(outwards * (_point_label(node) - 8))
    return {level: (-min(offsets), max(offsets)) for level, offsets in reached.items()}


def _stretch(layout: Layout, leg: Leg) -> int:
    """The least length of a piece's level part; `leg` is its west end."""
    piece = leg.piece
    westward, eastward = (sum(signal_width(s) + 6 for s in signals_by(layout, end)) for end in (leg, leg.other))
    margins = margin(leg) + margin(leg.other)
    if not piece.stabling:
        labels = [_point_label(end.node) for end in (leg, leg.other) if end.node.kind == "point" and not end.lean]
        bare = margins - 2 if len(labels) != 1 or not (leg.lean or leg.other.lean) else margins - 8
        return max(bare, sum(labels) // 2 + 4, margins + max(westward, eastward) if westward or eastward else 0)
    dead_end = named_end(leg)
    name = 0 if dead_end else name_width(piece) + 4
    berth = BERTH["short" if not piece.long else "dead end" if dead_end and dead_end.kind == "buffer" else "road"]
    return margins + max(westward + name + berth, eastward + name + westward)


def _point_label(point: Node) -> int:
    return text_width(point.id, SMALL_FONT) + LOCK_WIDTH


def _line_up(swept: Sweep, columns: Spacing[Node], places: dict[Node, int], direction: int) -> None:
    """Roads that end at the same stage end in one column, and so do the joints on them, as at a shed's doors."""
    groups: dict[tuple[int, bool], list[Node]] = defaultdict(list)
    outermost: set[Node] = set()
    for node in swept.order[::-direction]:
        ahead, behind = (node.east, node.west)[::direction]
        if (node.is_end and not ahead and behind[0].piece.stabling) or (
            node.kind == "joint" and ahead[0].far in outermost
        ):
            outermost.add(node)
            groups[swept.stage[node], node.is_end].append(node)
    for _, group in sorted(groups.items(), key=lambda item: (-direction * item[0][0], not item[0][1])):
        column = max(places[node] * direction for node in group)
        for node in group:
            wanted, room = column - places[node] * direction, columns.room(node, places, direction)
            if room is None or room >= wanted:
                places[node] += wanted * direction
