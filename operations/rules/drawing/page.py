"""Takes each connected part through every step, and sets the parts on one page."""

from collections.abc import Mapping

from operations.rules.drawing.bridges import add_bridges
from operations.rules.drawing.embedding import embed
from operations.rules.drawing.figures import GRID, Drawing
from operations.rules.drawing.geometry import Box, Spot, hull
from operations.rules.drawing.grid import Rows, name_width, set_columns, set_rows
from operations.rules.drawing.heading import choose_headings, face_east, west_to_east
from operations.rules.drawing.leans import set_leans
from operations.rules.drawing.lettering import Lettering
from operations.rules.drawing.network import Node, networks
from operations.rules.drawing.numbering import sort_roads
from operations.rules.drawing.sweep import Sweep, sweep
from operations.rules.drawing.tracing import Tracing
from operations.rules.drawing.turns import add_turns, avoid_turns
from operations.rules.layout import Layout

Offsets = Mapping[str, tuple[int, int]]

# Half the distance between rows. The last leaves room for a signal and stock between any two.
HALF_ROWS = (14, 17, 22)
# Taller than this at the widest spacing, and closer rows are tried; with more nodes, a plan is read zoomed in anyway.
COMFORTABLE_HEIGHT = 520
MOST_NODES_TO_SQUEEZE = 300
MARGIN = 18
BETWEEN_PARTS = 60
NARROWEST_PAGE = 900


def draw(layout: Layout, offsets: Offsets | None = None) -> Drawing:
    """`offsets` moves nodes, by key, so many grid steps right and down. Keys that name no node are ignored."""
    parts = [_arrange(layout, nodes) for nodes in networks(layout)]
    levels = sum(max(rows.of.values()) + 2 for _, rows in parts)
    small = sum(len(swept.order) for swept, _ in parts) <= MOST_NODES_TO_SQUEEZE
    half_rows = [h for h in HALF_ROWS if small and levels * (h + 4) > COMFORTABLE_HEIGHT and h != HALF_ROWS[-1]]
    for half_row in (*half_rows, HALF_ROWS[-1]):
        lettering = Lettering(layout, _trace(layout, parts, half_row, {}))
        if not lettering.cramped:
            break
    if offsets:
        lettering = Lettering(layout, _trace(layout, parts, half_row, offsets))
    return Drawing(_bounds(lettering), lettering.nodes, lettering.tracks, lettering.signals, lettering.ground)


def _arrange(layout: Layout, nodes: list[Node]) -> tuple[Sweep, Rows]:
    choose_headings(nodes)
    add_bridges(nodes)
    embed(nodes)
    avoid_turns(nodes)
    add_turns(nodes)
    face_east(nodes)
    order = west_to_east(nodes)
    sort_roads(order)
    set_leans(order)
    swept = sweep(order)
    return swept, set_rows(layout, swept)


def _trace(layout: Layout, parts: list[tuple[Sweep, Rows]], half_row: int, offsets: Offsets) -> Tracing:
    tracing = Tracing()
    page_width, left, top, bottom = NARROWEST_PAGE, 0, 0, 0
    for swept, rows in parts:
        columns = set_columns(layout, swept, rows, half_row)
        names = {node: name_width(node.legs[0].piece) if node.is_end else 0 for node in columns}
        west = min(x - names[node] * (not node.west) for node, x in columns.items())
        width = max(x + names[node] * (not node.east) for node, x in columns.items()) - west
        page_width = max(page_width, width)
        if left + width > page_width:
            left, top = 0, bottom + BETWEEN_PARTS
        for node, x in columns.items():
            across, down = offsets.get(node.key, (0, 0))
            tracing.at[node] = Spot(left + x - west + across * GRID, top + rows.of[node] * half_row + down * GRID)
        for node in swept.order:
            for leg in node.east:
                # A row of its own follows the two ends when both are nudged the same way.
                downs = [offsets.get(end.key, (0, 0))[1] for end in (node, leg.far)]
                shift = GRID * (sum(downs) / 2 if leg.piece in rows.slanted else min(downs, key=abs))
                tracing.trace(leg, top + rows.of[leg.piece] * half_row + shift)
        left += width + BETWEEN_PARTS
        bottom = max(bottom, top + max(rows.of.values()) * half_row)
    return tracing


def _bounds(lettering: Lettering) -> Box:
    boxes = [Box.around(node.at, 24, 24) for node in lettering.nodes.values()]
    boxes += [node.label for node in lettering.nodes.values() if node.label]
    boxes += [signal.box for signal in lettering.signals.values()]
    for track in lettering.tracks.values():
        boxes += [box for box in (track.label, track.berth, *track.continued) if box]
        boxes += [Box.around(spot, 8, 24) for stroke in track.strokes for spot in stroke]
    return hull(*boxes or [Box(0, 0, 200, 40)]).grown(MARGIN)
