"""Repairs to the graph where the map, read to the letter, would give a layout that is not on the ground."""

import math
from collections import defaultdict
from itertools import product
from typing import TYPE_CHECKING

from operations.imports.osm.geometry import TINY_M, Place, turn
from operations.imports.osm.tags import is_a

if TYPE_CHECKING:
    from operations.imports.osm.network import Network

WIDEST_GAP_M = 1
IN_LINE_DEGREES = 45
# A cell is about 5 m across.
_CELLS_PER_DEGREE = 20_000
_MOST_IN_CELL = 16


def _cell(place: Place) -> tuple[int, int]:
    east = place.lon * math.cos(math.radians(place.lat))
    return math.floor(east * _CELLS_PER_DEGREE), math.floor(place.lat * _CELLS_PER_DEGREE)


def _is_closed(network: "Network", node: int) -> bool:
    return is_a(network.tags[node], "buffer_stop") or node in network.tables


def join_near_ends(network: "Network") -> None:
    """A bare end that stops just short of a node of another track, and in line with it, was meant to reach it."""
    nodes = [node for node, near in sorted(network.edges.items()) if near and not _is_closed(network, node)]
    cells: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for node in nodes:
        cells[_cell(network.places[node])].append(node)
    for node in nodes:
        if len(network.edges[node]) != 1 or node in network.cut:
            continue
        east, north = _cell(network.places[node])
        around = product(range(east - 1, east + 2), range(north - 1, north + 2))
        gaps = [(abs(network.step(node, one)), one) for cell in around for one in cells[cell][:_MOST_IN_CELL]]
        for gap, other in sorted(gaps):
            if gap < WIDEST_GAP_M and _runs_on(network, node, other):
                network.merge(other, node)
                network.mended[other].add("joined")
                break


def _runs_on(network: "Network", end: int, other: int) -> bool:
    ((behind, way),) = network.edges[end].items()
    if other == behind or other in network.edges[behind]:
        return False
    near = network.edges[other]
    # Two ends may differ in level, as at a tunnel's mouth. An end above the middle of a track is no branch of it.
    return any(
        turn(network.step(end, behind), network.step(other, onward)) < IN_LINE_DEGREES
        and (len(near) == 1 or tags.get("layer", "0") == way.get("layer", "0"))
        for onward, tags in near.items()
    )


def drop_rail_behind_buffers(network: "Network") -> None:
    """Of a buffer stop's two sides, the one that leads nowhere is behind it; of two such, the shorter.

    One that runs off the map is the likelier to be the way in.
    """
    for node in sorted(network.edges):
        if len(network.edges[node]) == 2 and is_a(network.tags[node], "buffer_stop"):
            sides = [_dead_end(network, node, first) for first in sorted(network.edges[node])]
            if stubs := [side for side in sides if side]:
                _, behind = min(stubs, key=lambda stub: (network.beyond_extract(stub[1][-1]), stub[0]))
                del network.edges[node][behind[0]]
                network.edges.update({one: {} for one in behind})
                network.mended[node].add("buffer-midway")


def _dead_end(network: "Network", start: int, first: int) -> tuple[float, list[int]] | None:
    """The length and nodes of plain track that ends with no way on."""
    nodes, metres = [start, first], abs(network.step(start, first))
    while network.is_plain(nodes[-1]):
        nodes.append(next(node for node in network.edges[nodes[-1]] if node != nodes[-2]))
        metres += abs(network.step(nodes[-2], nodes[-1]))
    leads_on = len(network.edges[nodes[-1]]) > 1 or nodes[-1] in network.tables or not network.cut.isdisjoint(nodes[1:])
    return None if leads_on else (metres, nodes[1:])


def step_signals_back(network: "Network") -> None:
    """A signal drawn all but on a junction or an end is put far enough along its track to give a direction."""
    for node in sorted(network.edges):
        if network.is_plain(node) and network.signals_at(node):
            close, far = sorted(network.edges[node], key=lambda other: (abs(network.step(node, other)), other))
            if abs(network.step(node, close)) < TINY_M:
                share = TINY_M / max(abs(network.step(close, far)), 2 * TINY_M)
                network.places[node] = network.places[close].towards(network.places[far], share)
