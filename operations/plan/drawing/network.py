"""The layout as a graph in which every node has a west and an east side, each ordered from top to bottom."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Literal

from operations.plan.drawing.places import NOWHERE, Place
from operations.rules.act import End, Port, Track
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.names import natural_order

# A turn is where a track doubles back on the page; a bridge is where two cross without meeting.
# A track that cannot be drawn in one piece is continued elsewhere.
NodeKind = Literal["point", "crossing", "joint", "buffer", "boundary", "loose", "turn", "bridge", "continued"]

# Anything shorter is taken for part of a throat, whether or not the act calls it a link.
SHORTEST_ROAD_M = 50


@dataclass(eq=False, slots=True)
class Piece:
    """A track, or the part of one between turns and bridges. The `main` piece carries its name."""

    track: Track | None
    rank: int = 0
    main: bool = True
    place: Place = NOWHERE

    @property
    def stabling(self) -> bool:
        return self.main and self.track is not None and not self.track.link

    @property
    def long(self) -> bool:
        return self.stabling and self.track is not None and self.track.length_m >= SHORTEST_ROAD_M


@dataclass(eq=False, slots=True, repr=False)
class Leg:
    """Where a piece meets a node. `lean` is how it leaves: -1 upwards, 0 level, 1 downwards."""

    node: "Node"
    name: str
    other: "Leg" = field(init=False)
    piece: Piece = field(init=False)
    end: End = "a"
    lean: int = 0

    @property
    def far(self) -> "Node":
        return self.other.node

    @property
    def eastward(self) -> bool:
        return self in self.node.east


@dataclass(eq=False, slots=True, repr=False)
class Node:
    kind: NodeKind
    key: str
    id: str = ""
    west: list[Leg] = field(default_factory=list)
    east: list[Leg] = field(default_factory=list)
    place: Place = NOWHERE

    @classmethod
    def with_legs(cls, kind: NodeKind, key: str, west: Iterable[str], east: Iterable[str], name: str = "") -> "Node":
        node = cls(kind, key, name)
        node.west = [Leg(node, leg) for leg in west]
        node.east = [Leg(node, leg) for leg in east]
        return node

    @property
    def legs(self) -> list[Leg]:
        return self.west + self.east

    @property
    def is_end(self) -> bool:
        return self.kind in ("buffer", "boundary", "loose", "continued")

    @property
    def heel(self) -> list[Leg]:
        """A point's plus and minus legs, the upper one first."""
        return self.east if len(self.east) == 2 else self.west

    def leg(self, name: str) -> Leg:
        return next(leg for leg in self.legs if leg.name == name)

    def across(self, leg: Leg) -> Leg:
        """The way straight on over a joint, crossing or bridge."""
        near, beyond = (self.east, self.west) if leg.eastward else (self.west, self.east)
        return beyond[-1 - near.index(leg)]

    def mirror(self) -> None:
        self.west.reverse()
        self.east.reverse()

    def turn_round(self) -> None:
        """Rotate by half a circle, which keeps the order of the legs around the node."""
        self.west, self.east = self.east[::-1], self.west[::-1]


def join(one: Leg, other: Leg, piece: Piece) -> None:
    one.other, other.other = other, one
    one.piece = other.piece = piece


def splice(leg: Leg, near: Leg, far: Leg) -> None:
    """Run the piece at `leg` through a new node, in at `near` and out at `far`. The first part stays the main one."""
    beyond, piece = leg.other, leg.piece
    near.end, far.end = beyond.end, leg.end
    join(leg, near, piece)
    join(far, beyond, Piece(piece.track, piece.rank, False, piece.place._replace(y=None)))


def free_key(nodes: list[Node], kind: NodeKind, piece: Piece) -> str:
    """For the next turn or bridge of a piece's track."""
    taken = {node.key for node in nodes if node.kind == kind}
    keys = (f"{kind}:{piece.track.id if piece.track else ''}:{n}" for n in count(1))
    return next(key for key in keys if key not in taken)


def pieces(nodes: Iterable[Node]) -> Iterator[Leg]:
    """One leg of every piece."""
    seen: set[Piece] = set()
    for node in nodes:
        for leg in node.legs:
            if leg.piece not in seen:
                seen.add(leg.piece)
                yield leg


def reach(start: Node, barred: Iterable[Piece] = ()) -> list[Node]:
    closed, seen, found = set(barred), {start}, [start]
    for node in found:
        for leg in node.west + node.east:
            far = leg.other.node
            if far not in seen and leg.piece not in closed:
                seen.add(far)
                found.append(far)
    return found


def networks(layout: Layout) -> list[list[Node]]:
    """The connected parts of the layout, in an order that owes nothing to how the act lists them."""
    seen: set[Node] = set()
    parts = []
    for node in _nodes(layout):
        if node not in seen:
            parts.append(reach(node))
            seen.update(parts[-1])
    return sorted(parts, key=len, reverse=True)


def in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (natural_order(name), name))


def _nodes(layout: Layout) -> list[Node]:
    nodes = [Node.with_legs("point", f"point:{p}", ["toe"], ["plus", "minus"], p) for p in in_order(layout.points)]
    nodes += [
        Node.with_legs("crossing", f"crossing:{c}", ["a1", "b1"], ["b2", "a2"], c) for c in in_order(layout.crossings)
    ]
    vacant = {(node.kind, node.id, leg.name): [leg] for node in nodes for leg in node.legs}

    def take(end: TrackEnd, port: Port) -> Leg:
        slot = (port.kind, port.id, port.leg)
        if port.kind == "joint" and slot not in vacant and len(layout.attached[port]) > 1:
            nodes.append(Node.with_legs("joint", str(port), [""], [""], port.id))
            vacant[slot] = nodes[-1].legs
        if not vacant.get(slot):
            kind: NodeKind = port.kind if port.kind == "buffer" or port.kind == "boundary" else "loose"
            nodes.append(Node.with_legs(kind, f"end:{end.track}:{end.end}", [""], []))
            leg = nodes[-1].west[0]
        else:
            leg = vacant[slot].pop()
        leg.end = end.end
        return leg

    for rank, name in enumerate(in_order(layout.tracks)):
        ends = sorted((TrackEnd(name, end) for end in ENDS), key=layout.ports.__getitem__)
        one, other = (take(end, layout.ports[end]) for end in ends)
        join(one, other, Piece(layout.tracks[name], rank))
    for legs in vacant.values():
        for leg in legs:
            nodes.append(Node.with_legs("loose", f"{leg.node.key}:{leg.name}", [""], []))
            join(leg, nodes[-1].west[0], Piece(None))
    return nodes
