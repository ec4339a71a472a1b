"""Depot tracks that lie side by side stand in one building."""

from collections.abc import Iterator
from itertools import pairwise

from operations.plan.drawing.figures import STOCK_HEIGHT, NodeFigure, Shed, TrackFigure
from operations.plan.drawing.geometry import Box, Spot
from operations.plan.drawing.label_room import BESIDE, Ground
from operations.rules.act.layout import Layout

WIDEST_AISLE = 70
SHORTEST = 60
HALF_DOOR = 6
# From the outer tracks to the long walls: the first that has room, or else the last.
ABOVE = (BESIDE + STOCK_HEIGHT + 6, BESIDE + STOCK_HEIGHT + 1)
BELOW = (21, 14, 7)


def sheds_of(
    layout: Layout, tracks: dict[str, TrackFigure], nodes: dict[str, NodeFigure], ground: Ground
) -> list[Shed]:
    floors = {name: _floor(figure, nodes) for name, figure in tracks.items() if figure.run[0].y == figure.run[1].y}
    inside = {
        name: floor
        for name, floor in floors.items()
        if layout.tracks[name].kind == "depot" and not layout.tracks[name].link and floor.width >= SHORTEST
    }
    outside = [floor for name, floor in floors.items() if name not in inside] if inside else []
    buildings: list[tuple[Box, list[str]]] = []
    for name, floor in sorted(inside.items(), key=lambda item: (item[1].top, item[1].left)):
        for at, (box, roads) in enumerate(buildings):
            # Roads that begin one after another along a ladder are indoors from where all have begun.
            joint = Box(max(box.left, floor.left), box.top, min(box.right, floor.right), floor.bottom)
            beside = 0 < floor.top - box.bottom <= WIDEST_AISLE and joint.width >= SHORTEST
            if beside and not any(map(joint.overlaps, outside)):
                buildings[at] = joint, [*roads, name]
                break
        else:
            buildings.append((floor, [name]))
    return [_built(box, [tracks[name] for name in roads], ground) for box, roads in buildings]


def _floor(figure: TrackFigure, nodes: dict[str, NodeFigure]) -> Box:
    """The level stretch: it takes in a buffer stop, ends at a joint, and keeps clear of a turnout."""
    beyond = {"buffer": 4, "joint": 0}
    west, east = sorted(figure.run)
    ends = {node.at: beyond.get(node.kind, -26) for node in map(nodes.__getitem__, figure.nodes.values())}
    return Box(west.x - ends.get(west, -6), west.y, east.x + ends.get(east, -6), east.y)


def _built(floor: Box, roads: list[TrackFigure], ground: Ground) -> Shed:
    def wall(rows: list[float]) -> float:
        return next((y for y in rows if ground.free(Box(floor.left, y - 2, floor.right, y + 2))), rows[-1])

    box = floor._replace(top=wall([floor.top - y for y in ABOVE]), bottom=wall([floor.bottom + y for y in BELOW]))
    walls = [[Spot(box.left, y), Spot(box.right, y)] for y in (box.top, box.bottom)]
    return Shed(box, [*walls, *_end_wall(box, box.left, roads), *_end_wall(box, box.right, roads)])


def _end_wall(box: Box, x: float, roads: list[TrackFigure]) -> Iterator[list[Spot]]:
    """With a door for each road that runs through it."""
    doors = [road.run[0].y for road in roads if min(road.run).x <= x <= max(road.run).x]
    for above, below in pairwise([box.top - HALF_DOOR, *doors, box.bottom + HALF_DOOR]):
        yield [Spot(x, above + HALF_DOOR), Spot(x, below - HALF_DOOR)]
