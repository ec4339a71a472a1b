"""From rows and columns to lines on the page."""

from collections import defaultdict
from itertools import pairwise
from math import dist

from operations.plan.drawing.figures import BLADE, NodeFigure, TrackFigure
from operations.plan.drawing.geometry import Spot, towards
from operations.plan.drawing.grid import CHAMFER
from operations.plan.drawing.network import Leg, Node

BRIDGE_GAP = 9


class Tracing:
    """`lines` holds each piece from west to east under its west leg, and `runs` its level stretch."""

    def __init__(self) -> None:
        self.at: dict[Node, Spot] = {}
        self.lines: dict[Leg, list[Spot]] = {}
        self.runs: dict[Leg, tuple[Spot, Spot]] = {}

    def trace(self, leg: Leg, row: float) -> None:
        start, goal = self.at[leg.node], self.at[leg.far]
        if not leg.lean:
            row = start.y
        elif not leg.other.lean:
            row = goal.y
        west, east = _lead(leg, start, row, 1), _lead(leg.other, goal, row, -1)
        if west[-1].x > east[-1].x:
            # Nudged too close for the usual angle.
            west, east = [start], [goal]
        self.runs[leg] = (west[-1], east[-1]) if west[-1] != east[-1] else (start, goal)
        self.lines[leg] = _straightened(west + east[::-1])

    def from_leg(self, leg: Leg) -> list[Spot]:
        return self.lines[leg] if leg in self.lines else self.lines[leg.other][::-1]

    def nodes(self) -> dict[str, NodeFigure]:
        figures = {}
        for node, at in self.at.items():
            ahead = {leg.name: towards(at, self.from_leg(leg)[1], 1) for leg in node.legs}
            legs = {name: Spot(spot.x - at.x, spot.y - at.y) for name, spot in ahead.items()}
            figures[node.key] = NodeFigure(node.kind, node.id, at, legs)
        return figures

    def tracks(self) -> dict[str, TrackFigure]:
        starts: dict[str, list[Leg]] = defaultdict(list)
        for node in self.at:
            for leg in node.legs:
                if leg.piece.track and leg.end == "a" and node.kind not in ("turn", "bridge"):
                    starts[leg.piece.track.id].append(leg)
        return {
            name: self._track(sorted(legs, key=lambda leg: leg.node.kind == "continued"))
            for name, legs in starts.items()
        }

    def _track(self, starts: list[Leg]) -> TrackFigure:
        strokes: list[list[Spot]] = []
        runs = []
        for leg in starts:
            strokes.append([])
            while True:
                line = list(self.from_leg(leg))
                for end, tip, inner in ((leg, 0, 1), (leg.other, -1, -2)):
                    if cut := BLADE if end.name in ("plus", "minus") else BRIDGE_GAP if end.name == "under" else 0:
                        line[tip] = towards(line[tip], line[inner], min(cut, dist(line[tip], line[inner]) - 1))
                strokes[-1] += line
                if leg.piece.main and not leg.piece.stabling:
                    runs.append(max(pairwise(self.from_leg(leg)), key=lambda run: abs(run[1].x - run[0].x)))
                elif leg.piece.main:
                    runs.append(self.runs[leg] if leg in self.runs else self.runs[leg.other][::-1])
                if leg.far.kind not in ("turn", "bridge"):
                    break
                if leg.other.name == "under":
                    strokes.append([])
                turn = [onward for onward in leg.far.legs if onward is not leg.other]
                leg = turn[0] if leg.far.kind == "turn" else leg.far.across(leg.other)
        ends = starts[0].node.key, leg.far.key
        return TrackFigure([_straightened(stroke) for stroke in strokes], runs[0], {"a": ends[0], "b": ends[1]})


def _lead(leg: Leg, at: Spot, row: float, direction: int) -> list[Spot]:
    """From a node to where its piece runs level."""
    rise = abs(row - at.y)
    if not rise:
        return [at]
    if leg.node.kind == "turn":
        bevel = min(CHAMFER, rise)
        return [at, towards(at, Spot(at.x, row), rise - bevel), Spot(at.x + direction * bevel, row)]
    if not leg.lean:
        # Only after a nudge: the leg stays level for its own length.
        clear = at.x + direction * (BLADE + 4)
        return [at, Spot(clear, at.y), Spot(clear + direction * rise, row)]
    return [at, Spot(at.x + direction * rise, row)]


def _straightened(line: list[Spot]) -> list[Spot]:
    """Without repeated spots, or spots on the straight between their neighbours."""
    kept = line[:1]
    for spot, after in pairwise(line[1:]):
        before = kept[-1]
        if abs((spot.x - before.x) * (after.y - spot.y) - (spot.y - before.y) * (after.x - spot.x)) > 1e-6:
            kept.append(spot)
    return [*kept, line[-1]]
