"""The areas that the tracks enclose.

An area can be drawn with every track running west to east only if it has two more sharp corners than
dead ends poking into it; the area outside has two fewer. What is over or short is its imbalance.
"""

from operations.plan.drawing.network import Leg, Node, Piece

SHARP, BLUNT = 1, -1


def corner(leg: Leg) -> tuple[Leg, int]:
    """The next leg clockwise round the node, and the corner between the two."""
    west, east = leg.node.west, leg.node.east
    if leg in east:
        if leg is not east[-1]:
            return east[east.index(leg) + 1], SHARP
        return (west[-1], 0) if west else (east[0], BLUNT)
    if leg is not west[0]:
        return west[west.index(leg) - 1], SHARP
    return (east[0], 0) if east else (west[-1], BLUNT)


class Faces:
    """Each face is the list of legs by which a walk round it arrives at its nodes."""

    def __init__(self, nodes: list[Node]) -> None:
        self.of: dict[Leg, int] = {}
        self.walks: list[list[Leg]] = []
        self.imbalance: list[int] = []
        for node in nodes:
            for leg in node.west + node.east:
                if leg not in self.of:
                    self._walk(leg)
        self.outside = min(range(len(self.walks)), key=self._enclosure)
        self.imbalance[self.outside] += 4
        self.flat = len(nodes) - len(self.of) // 2 + len(self.walks) == 2

    def beside(self, leg: Leg) -> frozenset[int]:
        return frozenset((self.of[leg], self.of[leg.other]))

    def cut(self, leg: Leg) -> list[Piece]:
        """The pieces between the same two faces: any two of them cut the network, as one with a single face does."""
        face, opposite = self.of[leg], self.of[leg.other]
        if face == opposite:
            return [leg.piece]
        if len(self.walks[face]) > len(self.walks[opposite]):
            face, opposite = opposite, face
        return [along.piece for along in self.walks[face] if self.of[along.other] == opposite]

    def _walk(self, leg: Leg) -> None:
        face, walk, imbalance = len(self.walks), [], -2
        while leg not in self.of:
            self.of[leg] = face
            walk.append(leg)
            onward, angle = corner(leg)
            imbalance += angle
            leg = onward.other
        self.walks.append(walk)
        self.imbalance.append(imbalance)

    def _enclosure(self, face: int) -> tuple[int, int, int]:
        walk = self.walks[face]
        return self.imbalance[face], -sum(leg.node.kind == "boundary" for leg in walk), -len(walk)
