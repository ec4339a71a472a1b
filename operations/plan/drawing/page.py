"""Takes each connected part through every step, and sets the parts on one page."""

from collections import Counter
from collections.abc import Mapping

from operations.plan.drawing.bridges import add_bridges, bridge_as_it_stands
from operations.plan.drawing.detours import as_places, passed, restore_detours
from operations.plan.drawing.embedding import embed
from operations.plan.drawing.figures import GRID, Drawing
from operations.plan.drawing.geometry import Box, Spot, hull
from operations.plan.drawing.grid import Rows, name_width, set_columns, set_rows
from operations.plan.drawing.heading import choose_headings, face_east, west_to_east
from operations.plan.drawing.keeping import keep_angles, keep_hands, keep_heading, positioned, recall, settings
from operations.plan.drawing.lettering import Lettering
from operations.plan.drawing.mirroring import mirror
from operations.plan.drawing.network import Node, networks
from operations.plan.drawing.numbering import sort_new_roads, sort_roads
from operations.plan.drawing.places import Places, read_places
from operations.plan.drawing.shelves import corners
from operations.plan.drawing.slants import set_leans
from operations.plan.drawing.sweep import Sweep, sweep
from operations.plan.drawing.tracing import Tracing
from operations.plan.drawing.tucking import crossings, tucked
from operations.plan.drawing.turns import add_turns, avoid_turns
from operations.rules.act.layout import Layout

Offsets = Mapping[str, tuple[int, int]]
Parts = list[tuple[Sweep, Rows]]

# Half the distance between rows. The roomy one has space for a signal and stock between any two.
CLOSE_HALF_ROWS = (14, 17)
ROOMY_HALF_ROW = 22
# Taller than this at the widest spacing, and closer rows are tried; with more nodes, a plan is read zoomed in anyway.
COMFORTABLE_HEIGHT = 600
MOST_NODES_TO_SQUEEZE = 300
MOST_EASINGS = 3
MARGIN = 10


def draw(layout: Layout, offsets: Offsets | None = None, places: Places | None = None) -> Drawing:
    """`offsets` moves nodes, by key, so many grid steps right and down. Keys that name no node are ignored.

    `places` stand in for the act's own arrangement. Both are as on the plan before it is mirrored.
    """
    if places is None:
        places = read_places(layout.act.arrangement)
    if layout.act.mirror != (1, 1) and not places and layout.tracks:
        places = draw(Layout(layout.act.model_copy(update={"mirrored": None})), offsets).places
    orders = [_arrange(nodes, places) for nodes in networks(layout)]
    plain = compact = [sweep(order) for order in orders]
    if sum(map(len, orders)) <= MOST_NODES_TO_SQUEEZE and not places:
        compact = [tucked(layout, order, swept) for order, swept in zip(orders, plain, strict=True)]
    lettering, found = _lettered(layout, compact, offsets)
    # A nudge that needs the room which tucking took gets it back.
    if offsets and compact != plain and (clashes := _clashes(lettering)):
        roomy = _lettered(layout, plain, offsets)
        lettering, found = roomy if _clashes(roomy[0]) < clashes else (lettering, found)
    figures = lettering.nodes, lettering.tracks, lettering.signals
    return Drawing(_bounds(lettering), *figures, lettering.ground, lettering.sheds, found)


def _clashes(lettering: Lettering) -> int:
    return crossings(lettering.tracing) + lettering.covered_names


def _lettered(layout: Layout, sweeps: list[Sweep], offsets: Offsets | None) -> tuple[Lettering, Places]:
    places = {node.key: place for swept in sweeps for node, place in settings(swept)}
    ways = passed(node for swept in sweeps for node in swept.order)
    for swept in sweeps:
        mirror(swept, *layout.act.mirror)
    for parts, half_row in _spacings(layout, sweeps):
        lettering, eased = _letter(layout, parts, half_row)
        if not lettering.cramped:
            break
    places = positioned(places, lettering.tracing, *layout.act.mirror)
    for track, vias in ways.items():
        places |= as_places(track, (via._replace(x=places[key].x, y=places[key].y) for key, via in vias))
    return Lettering(layout, _trace(layout, parts, half_row, eased, offsets)) if offsets else lettering, places


def _letter(layout: Layout, parts: Parts, half_row: int) -> tuple[Lettering, Counter[str]]:
    """Between close rows, a point whose number finds no room is moved along its track until it does."""
    eased: Counter[str] = Counter()
    lettering = Lettering(layout, _trace(layout, parts, half_row, eased, {}))
    for _ in range(MOST_EASINGS if half_row < ROOMY_HALF_ROW else 0):
        if lettering.cramped == len(lettering.crowded_points) > 0:
            eased.update(lettering.crowded_points)
            lettering = Lettering(layout, _trace(layout, parts, half_row, eased, {}))
    return lettering, eased


def _spacings(layout: Layout, sweeps: list[Sweep]) -> list[tuple[Parts, int]]:
    """The ways to space the rows that are worth trying, from the lowest page to the roomiest."""

    def height(spacing: tuple[Parts, int]) -> int:
        return sum(max(rows.of.values()) + 2 for _, rows in spacing[0]) * spacing[1]

    plain = [(swept, set_rows(layout, swept)) for swept in sweeps]
    roomy = plain, ROOMY_HALF_ROW
    if height(roomy) <= COMFORTABLE_HEIGHT or sum(len(swept.order) for swept in sweeps) > MOST_NODES_TO_SQUEEZE:
        return [roomy]
    uneven = [(swept, set_rows(layout, swept, signal_room=True)) for swept in sweeps]
    close = [(parts, half_row) for parts in (plain, uneven) for half_row in CLOSE_HALF_ROWS]
    return [*sorted((spacing for spacing in close if height(spacing) < height(roomy)), key=height), roomy]


def _arrange(nodes: list[Node], places: Places) -> list[Node]:
    recall(nodes, places)
    if not any(node.place.heading for node in nodes):
        return _arrange_afresh(nodes)
    keep_angles(nodes)
    restore_detours(nodes, places)
    choose_headings(nodes)
    keep_heading(nodes)
    keep_hands(nodes)
    bridge_as_it_stands(nodes)
    add_turns(nodes)
    face_east(nodes)
    keep_heading(nodes)
    order = west_to_east(nodes)
    sort_new_roads(order)
    set_leans(order)
    return order


def _arrange_afresh(nodes: list[Node]) -> list[Node]:
    choose_headings(nodes)
    add_bridges(nodes)
    embed(nodes)
    avoid_turns(nodes)
    add_turns(nodes)
    face_east(nodes)
    order = west_to_east(nodes)
    sort_roads(order)
    set_leans(order)
    return order


def _trace(layout: Layout, parts: Parts, half_row: int, eased: Counter[str], offsets: Offsets) -> Tracing:
    tracing = Tracing()
    placed, sizes = [], []
    for swept, rows in parts:
        columns = set_columns(layout, swept, rows, half_row, eased)
        names = {node: name_width(node.legs[0].piece) if node.is_end else 0 for node in columns}
        west = min(x - names[node] * (not node.west) for node, x in columns.items())
        width = max(x + names[node] * (not node.east) for node, x in columns.items()) - west
        placed.append({node: x - west for node, x in columns.items()})
        sizes.append((width, max(rows.of.values()) * half_row))
    right, below = layout.act.mirror
    for at, (left, top) in corners([swept.order for swept, _ in parts], sizes, right, below).items():
        (swept, rows), (width, height) = parts[at], sizes[at]
        left, top = left if right > 0 else -left - width, top if below > 0 else -top - height
        for node, x in placed[at].items():
            across, down = offsets.get(node.key, (0, 0))
            y = top + rows.of[node] * half_row
            tracing.at[node] = Spot(left + x + across * right * GRID, y + down * below * GRID)
        for node in swept.order:
            for leg in node.east:
                # A row of its own follows the two ends when both are nudged the same way.
                downs = [offsets.get(end.key, (0, 0))[1] * below for end in (node, leg.far)]
                shift = GRID * (sum(downs) / 2 if leg.piece in rows.slanted else min(downs, key=abs))
                tracing.trace(leg, top + rows.of[leg.piece] * half_row + shift)
    return tracing


def _bounds(lettering: Lettering) -> Box:
    boxes = [Box.around(node.at, 24, 24) for node in lettering.nodes.values()]
    boxes += [node.label for node in lettering.nodes.values() if node.label]
    boxes += [shed.floor for shed in lettering.sheds]
    boxes += [signal.box for signal in lettering.signals.values()]
    for track in lettering.tracks.values():
        boxes += [box for box in (track.label, track.berth, *track.continued) if box]
        boxes += [Box.around(spot, 8, 24) for stroke in track.strokes for spot in stroke]
    return hull(*boxes or [Box(0, 0, 200, 40)]).grown(MARGIN)
