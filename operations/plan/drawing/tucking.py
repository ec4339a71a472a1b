"""A lone siding need not keep its row clear to the edge of the page, which pushes the throat down a long diagonal."""

from collections import Counter
from itertools import combinations, pairwise

from operations.plan.drawing.geometry import Spot
from operations.plan.drawing.grid import Rows, set_columns, set_rows
from operations.plan.drawing.network import Node
from operations.plan.drawing.sweep import Sweep, sweep
from operations.plan.drawing.tracing import Tracing
from operations.rules.act.layout import Layout

# In half rows.
LONG_DIAGONAL = 10
MOST_TRIES = 6
HALF_ROW = 17


def tucked(layout: Layout, order: list[Node], swept: Sweep) -> Sweep:
    """Ends such sidings early, under the fan beside them, wherever that makes the plan lower and no wider."""
    rows = set_rows(layout, swept)
    sidings = [node for node in swept.order if _by_long_diagonal(node, rows)][:MOST_TRIES]
    if not sidings:
        return swept
    early: set[Node] = set()
    width, height = _size(layout, swept)
    for siding in sidings:
        tried = sweep(order, early | {siding})
        size = _size(layout, tried)
        if size[0] <= width and size[1] < height:
            swept, (width, height) = tried, size
            early.add(siding)
    return swept


def crossings(tracing: Tracing) -> int:
    """How often lines cut each other, as only a nudge can make them."""

    def astride(one: tuple[Spot, Spot], other: tuple[Spot, Spot]) -> bool:
        (x, y), goal = one
        first, second = ((goal.x - x) * (spot.y - y) - (goal.y - y) * (spot.x - x) for spot in other)
        return first * second < 0

    segments = [segment for line in tracing.lines.values() for segment in pairwise(line)]
    return sum(astride(one, other) and astride(other, one) for one, other in combinations(segments, 2))


def _by_long_diagonal(end: Node, rows: Rows) -> bool:
    if not (end.is_end and end.west and (point := end.west[0].far).kind == "point"):
        return False
    onward = (leg.far for leg in point.east if leg.far is not end)
    return any(node.kind == "point" and abs(rows.of[node] - rows.of[point]) >= LONG_DIAGONAL for node in onward)


def _size(layout: Layout, swept: Sweep) -> tuple[int, int]:
    rows = set_rows(layout, swept)
    columns = set_columns(layout, swept, rows, HALF_ROW, Counter()).values()
    return max(columns) - min(columns), max(rows.of.values())
