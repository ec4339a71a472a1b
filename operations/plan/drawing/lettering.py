"""Finds room for names, signals and stock among the tracks."""

from operations.plan.drawing.figures import (
    LOCK_WIDTH,
    SIGNAL_LENGTH,
    SMALL_FONT,
    STOCK_HEIGHT,
    NodeFigure,
    SignalFigure,
    TrackFigure,
    text_width,
)
from operations.plan.drawing.geometry import Box, Spot
from operations.plan.drawing.grid import BERTH, margin, name_width, named_end, signal_width, signals_by
from operations.plan.drawing.label_room import BESIDE, WITHIN_REACH, Ground
from operations.plan.drawing.network import Leg
from operations.plan.drawing.sheds import sheds_of
from operations.plan.drawing.tracing import Tracing
from operations.rules.act.layout import Layout

LINE = 12
NAME_HEIGHT = 15
LONGEST_BERTH = 640


class Lettering:
    """`cramped` counts what found no room in its proper place, and would with the rows further apart."""

    def __init__(self, layout: Layout, tracing: Tracing) -> None:
        self.nodes = tracing.nodes()
        self.tracks = tracing.tracks()
        self.signals: dict[str, SignalFigure] = {}
        self.cramped = 0
        self.covered_names = 0
        self.crowded_points: list[str] = []
        self._layout, self.tracing, self.ground = layout, tracing, Ground()
        for line in tracing.lines.values():
            self.ground.lay(line)
        for node in tracing.at:
            if node.is_end or node.kind == "joint":
                self.ground.take(Box.around(tracing.at[node], 8, 14))
            elif node.kind == "point":
                self.ground.stake(tracing.at[node])
        spans = {leg: self._name_and_signals(leg) for leg in tracing.runs if leg.piece.track}
        for leg, span in spans.items():
            if leg.piece.stabling and leg.piece.track:
                self._berth(self.tracks[leg.piece.track.id], *span)
        self.sheds = sheds_of(layout, self.tracks, self.nodes, self.ground)
        for wall in (wall for shed in self.sheds for wall in shed.walls):
            self.ground.lay(wall)
        # Those with the least choice of place go first.
        named = [figure for figure in self.nodes.values() if figure.kind in ("point", "crossing")]
        for figure in sorted(named, key=lambda figure: self.ground.choice(figure.at, _label_width(figure), LINE)):
            self._name_node(figure)

    def _name_and_signals(self, leg: Leg) -> tuple[float, float, float]:
        """Returns what is left of the level stretch for stock: its west and east end, and its row."""
        assert leg.piece.track is not None
        track = self.tracks[leg.piece.track.id]
        start, goal = self.tracing.runs[leg]
        west = self._stand_signals(leg, Spot(start.x + margin(leg), start.y), -1)
        east = goal.x - margin(leg.other)
        self._stand_signals(leg.other, Spot(east, goal.y), 1)
        width = name_width(leg.piece)
        if end := named_end(leg):
            at = self.tracing.at[end]
            box = Box.around(Spot(at.x + (width / 2 + 9) * (1 if end.west else -1), at.y), width, NAME_HEIGHT)
            if track.label and end.kind == "continued":
                track.continued.append(track.label)
            self.covered_names += not self.ground.free(box)
            track.label = self.ground.take(box)
        elif leg.piece.stabling:
            track.label = self.ground.take(Box.around(Spot(west + width / 2, start.y), width, NAME_HEIGHT))
            west += width + 4
        # On a very long road the stock stays by the name.
        if end and end.west:
            return max(west, east - LONGEST_BERTH), east, start.y
        return west, min(east, west + LONGEST_BERTH), start.y

    def _stand_signals(self, leg: Leg, limit: Spot, heading: int) -> float:
        """Signals stand to the driver's right, short of the track's end. Returns where the last one's name ends."""
        x, y = limit
        for name in signals_by(self._layout, leg):
            width = signal_width(name)
            row = y + heading * (BESIDE + 1 + LINE / 2)
            boxes = [Box.around(Spot(x - heading * (width / 2 + back), row), width, LINE) for back in range(0, 25, 4)]
            box = self.ground.first_free(boxes)
            self.cramped += box is None
            box = self.ground.take(box or boxes[0])
            head, tail = (box.left, box.right)[::-heading]
            foot = Spot(head - heading * SIGNAL_LENGTH, row)
            left, right = sorted((tail, foot.x - heading * 3))
            self.signals[name] = SignalFigure(foot, heading, box, Box(left, box.top, right, box.bottom))
            x = tail - heading * 6
        return x

    def _berth(self, track: TrackFigure, west: float, east: float, row: float) -> None:
        """The longest free strip on top of the level stretch."""

        def strip(left: float, right: float) -> Box:
            return Box(left, row - BESIDE - STOCK_HEIGHT, right, row - BESIDE)

        best = strip(west, max(east, west + 1))
        if not self.ground.free(best):
            best, left = strip(west, west), west
            step = max(4, int(east - west) // 60)
            for x in range(int(west) + step, int(east) + 1, step):
                if not self.ground.free(strip(x - step, x)):
                    left = x
                elif x - left > best.width:
                    best = strip(left, x)
            self.cramped += best.width < min(east - west, BERTH["road"]) - 20
        if best.width >= 12:
            track.berth = self.ground.take(best)

    def _name_node(self, node: NodeFigure) -> None:
        """A point's number goes on its straight side, away from the diverging leg."""
        side = -1
        if node.kind == "point":
            side = 1 if node.legs["plus"].y > node.legs["minus"].y else -1
        node.label = self.ground.take(self.ground.room_near(node.at, _label_width(node), LINE, side))
        if node.label.distance(node.at) > WITHIN_REACH:
            self.cramped += 1
            self.crowded_points += [node.id] if node.kind == "point" else []


def _label_width(node: NodeFigure) -> int:
    return text_width(node.id, SMALL_FONT) + (LOCK_WIDTH if node.kind == "point" else 0)
