"""Decides what stands at each node where stretches end, from the directions in which they leave it."""

import cmath
from collections import defaultdict
from itertools import combinations

from operations.imports.osm import tags
from operations.imports.osm.geometry import TINY_M, swing, turn, unit
from operations.imports.osm.network import Network
from operations.imports.osm.sketch import Arm, Fitting, Piece
from operations.imports.osm.stretches import HAIRPIN_DEGREES, stretches_of
from operations.rules.act import PortKind, TrackKind

SHARPEST_TURNOUT_DEGREES = 80
STRAIGHT_DEGREES = 45


def pieces_of(network: Network) -> list[Piece]:
    pieces = []
    arms: defaultdict[int, list[Arm]] = defaultdict(list)
    for stretch in stretches_of(network):
        pieces.append(piece := Piece(stretch.mostly(tags.track_kind) or "other", stretch))
        arms[stretch.nodes[0]].append(Arm(piece, "a", stretch.heading("a")))
        arms[stretch.nodes[-1]].append(Arm(piece, "b", stretch.heading("b")))
    for node, here in arms.items():
        junction = Junction(network, node)
        junction.build([_steadied(arm, here, arms) for arm in here])
        pieces += junction.inner
    return pieces


def _steadied(arm: Arm, here: list[Arm], arms: dict[int, list[Arm]]) -> Arm:
    """A few centimetres between two junctions point anywhere, so the tracks around them give the direction."""
    stretch = arm.piece.stretch
    if not stretch or stretch.length >= TINY_M:
        return arm
    there = arms[stretch.nodes[-1 if arm.end == "a" else 0]]
    near, far = ([other.heading for other in side if other.piece is not arm.piece] for side in (here, there))
    for headings, sign in ((near, -1), (far, 1)):
        if headings and all(abs(swing(headings[0], heading)) < 90 for heading in headings):
            return arm._replace(heading=sign * unit(sum(headings)))
    if not near:
        return arm
    along = min(combinations(near + far, 2), key=lambda pair: turn(*pair))[0]
    return arm._replace(heading=along if abs(swing(along, arm.heading)) < 90 else -along)


class Junction:
    def __init__(self, network: Network, node: int) -> None:
        self.network = network
        self.node = node
        self.tags = network.tags[node]
        self.inner: list[Piece] = []

    def build(self, arms: list[Arm]) -> None:
        if table := self.network.tables.get(self.node):
            for arm in arms:
                arm.meet(self._fitting("buffer", f"at-{table}"))
        elif len(arms) <= 2 and tags.is_a(self.tags, "buffer_stop"):
            for arm in arms:
                arm.meet(self._fitting("buffer", "buffer-midway" if len(arms) == 2 else None))
        elif len(arms) == 2 and turn(arms[0].heading, arms[1].heading) < HAIRPIN_DEGREES:
            self._joint(*arms)
        elif not (len(arms) == 4 and self._crossed(arms)):
            left = arms
            while sides := _sides(left):
                self._fans(*sides)
                left = [arm for arm in left if arm not in sides[0] + sides[1]]
            for arm in left:
                arm.meet(self._end(arm, passed_by=len(left) < len(arms), alone=len(arms) == 1))

    def _fitting(self, kind: PortKind, doubt: str | None = None) -> Fitting:
        return Fitting(kind, self.node, doubts=[doubt] if doubt else [])

    def _end(self, arm: Arm, passed_by: bool, alone: bool) -> Fitting:
        if self.node in self.network.cut:
            return self._fitting("boundary")
        if self.network.beyond_extract(self.node):
            return self._fitting("boundary", "boundary")
        turnout = tags.is_a(self.tags, "switch", "railway_crossing")
        if passed_by or not (alone or turnout):
            return self._fitting("buffer", "sharp")
        # Tunnels cannot be traced from the air, so their mapping often stops short. That is the likelier
        # reading of a bare end on a map that does mark its buffer stops.
        way = next(iter(self.network.edges[self.node].values()))
        unsurveyed = way.get("tunnel") == "yes" and self.network.marks_buffers
        # Nor does a turnout or a running line just stop.
        goes_on = unsurveyed or turnout or arm.piece.kind == "main" or self.network.meets[self.node] - {"disused"}
        return self._fitting("boundary", "boundary") if goes_on else self._fitting("buffer", "buffer")

    def _joint(self, *arms: Arm) -> None:
        joint = self._fitting("joint")
        for arm in arms:
            arm.meet(joint)

    def _crossed(self, arms: list[Arm]) -> bool:
        """Builds a diamond or a slip, if the four arms make an X."""
        a1, b1, a2, b2 = sorted(arms, key=lambda arm: cmath.phase(arm.heading))
        if max(turn(a1.heading, a2.heading), turn(b1.heading, b2.heading)) > STRAIGHT_DEGREES:
            return False
        if abs(swing(a1.heading, b1.heading)) > 90:
            b1, b2 = b2, b1
        if (b1.piece.kind, b2.piece.kind) == ("main", "main") != (a1.piece.kind, a2.piece.kind):
            a1, a2, b1, b2 = b1, b2, a1, a2
        switch = tags.values(self.tags, "railway:switch")
        passable = max(turn(a1.heading, b2.heading), turn(b1.heading, a2.heading)) < SHARPEST_TURNOUT_DEGREES
        if passable and "single_slip" in switch:
            self._single_slip(a1, a2, b1, b2)
        elif passable and ("double_slip" in switch or tags.is_a(self.tags, "switch")):
            doubt = None if "double_slip" in switch else "double-slip"
            one, other = self._link(_kind_between([a1, b1], [a2, b2]), a1.heading)
            self._point(other, a1, b1, doubt)
            self._point(one, a2, b2, None)
        else:
            self._diamond(a1, a2, b1, b2, None if tags.is_a(self.tags, "railway_crossing") else "diamond")
        return True

    def _diamond(self, a1: Arm, a2: Arm, b1: Arm, b2: Arm, doubt: str | None) -> None:
        crossing = self._fitting("crossing", doubt)
        for leg, arm in (("a1", a1), ("a2", a2), ("b1", b1), ("b2", b2)):
            arm.meet(crossing, leg)

    def _single_slip(self, a1: Arm, a2: Arm, b1: Arm, b2: Arm) -> None:
        """A diamond, and one curve round it. The map does not say on which side."""
        a_in, a_out = self._link(_kind_between([a1], [a2]), a2.heading)
        b_in, b_out = self._link(_kind_between([b1], [b2]), b1.heading)
        curve_a, curve_b = self._link("station" if a1.piece.kind == "main" else a1.piece.kind, b2.heading)
        self._point(a1, a_in, curve_a, "single-slip")
        self._point(b2, b_in, curve_b._replace(heading=a1.heading), None)
        self._diamond(a_out, a2, b1, b_out, None)

    def _link(self, kind: TrackKind, heading: complex) -> tuple[Arm, Arm]:
        """A piece inside the node: the end from which it runs along `heading`, then its other end."""
        self.inner.append(piece := Piece(kind))
        return Arm(piece, "a", heading), Arm(piece, "b", -heading)

    def _point(self, toe: Arm, plus: Arm, minus: Arm, doubt: str | None) -> None:
        point = self._fitting("point", doubt)
        point.minus_side = "left" if swing(plus.heading, minus.heading) > 0 else "right"
        for leg, arm in (("toe", toe), ("plus", plus), ("minus", minus)):
            arm.meet(point, leg)

    def _fans(self, few: list[Arm], many: list[Arm]) -> None:
        """Any arm of one side leads to any arm of the other."""
        if len(many) == 1:
            self._joint(*few, *many)
        elif len(few) == 1:
            self._fan(few[0], many, "three-way" if len(many) > 2 else None)
        else:
            one, other = self._link(_kind_between(few, many), few[0].heading)
            self._fan(other, few, "junction")
            self._fan(one, many, None)

    def _fan(self, toe: Arm, legs: list[Arm], doubt: str | None) -> None:
        """Sheds the outermost leg at each point, so that the straightest is reached by plus alone."""
        legs = sorted(legs, key=lambda leg: swing(-toe.heading, leg.heading))
        side = self.tags.get("railway:turnout_side") if len(legs) == 2 else None
        while len(legs) > 1:
            to_right, to_left = (round(turn(toe.heading, leg.heading), 1) for leg in (legs[0], legs[-1]))
            leftwards = side == "left" if side in ("left", "right") else to_left > to_right
            minus = legs.pop(-1 if leftwards else 0)
            if len(legs) == 1:
                self._point(toe, legs[0], minus, doubt)
            else:
                plus, onward = self._link(_kind_between([toe], legs), -toe.heading)
                self._point(toe, plus, minus, doubt)
                toe, doubt = onward, None


def _kind_between(one: list[Arm], other: list[Arm]) -> TrackKind:
    if all(any(arm.piece.kind == "main" for arm in side) for side in (one, other)):
        return "main"
    return next(arm.piece.kind for arm in one + other if arm.piece.kind != "main")


def _sides(arms: list[Arm]) -> tuple[list[Arm], list[Arm]] | None:
    """The straightest way through, with every arm that a train can pass to from the far side."""

    def passable(arm: Arm, side: list[Arm]) -> bool:
        return all(turn(arm.heading, other.heading) < SHARPEST_TURNOUT_DEGREES for other in side)

    best = min(combinations(arms, 2), key=lambda pair: turn(pair[0].heading, pair[1].heading), default=None)
    if not best or not passable(best[0], [best[1]]):
        return None
    one, other = [best[0]], [best[1]]
    for arm in sorted(arms, key=lambda arm: min(turn(arm.heading, end.heading) for end in best)):
        if arm in best:
            continue
        if passable(arm, other):
            one.append(arm)
        elif passable(arm, one):
            other.append(arm)
    return (one, other) if len(one) <= len(other) else (other, one)
