"""Divides the network into stretches of plain track, each of which becomes a track of the act."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from operations.imports.osm import tags
from operations.imports.osm.extract import Tags
from operations.imports.osm.geometry import swing, turn, unit
from operations.imports.osm.network import LONGEST_SEGMENT_M, Network
from operations.rules.act import End

HAIRPIN_DEGREES = 110
SIGNAL_REACH_M = 100
SIGHT_M = 8

Value = TypeVar("Value")


class Mast(NamedTuple):
    """A signal, the end of the stretch that it guards, and how far from that end it stands."""

    node: int
    end: End
    metres: float
    # The map's own node for it, which may have been merged into `node`.
    signal: int


@dataclass(eq=False)
class Stretch:
    nodes: list[int]
    steps: list[complex]
    ways: list[Tags]
    masts: list[Mast] = field(default_factory=list)

    @property
    def length(self) -> float:
        return sum(map(abs, self.steps))

    def mostly(self, read: Callable[[Tags], Value]) -> Value | None:
        """What the tags say over the greatest length, of those that say anything."""
        metres: Counter[Value] = Counter()
        for step, way in zip(self.steps, self.ways, strict=True):
            if value := read(way):
                metres[value] += round(abs(step))
        return max(metres, key=metres.__getitem__, default=None)

    def heading(self, end: End) -> complex:
        """The direction in which the stretch leaves this end."""
        reached, left = 0j, float(SIGHT_M)
        for step in self.steps if end == "a" else (-step for step in reversed(self.steps)):
            reached += unit(step) * min(abs(step), left)
            if (left := left - abs(step)) <= 0:
                break
        return unit(reached)


def stretches_of(network: Network) -> list[Stretch]:
    stops = {node for node in network.edges if not _is_plain(network, node)}
    stops |= {node for stretch in _traced(network, stops) for node in _joints(network, stretch)}
    stretches = list(_traced(network, stops))
    for stretch in stretches:
        stretch.masts = [mast for mast in _masts(network, stretch) if mast.metres <= SIGNAL_REACH_M]
    return stretches


def _is_plain(network: Network, node: int) -> bool:
    steps = (network.step(node, other) for other in network.edges[node])
    return network.is_plain(node) and turn(*steps) < HAIRPIN_DEGREES


def _traced(network: Network, stops: set[int]) -> Iterator[Stretch]:
    walked: set[tuple[int, int]] = set()
    # What is left after the stops are rings, which end where they began.
    for start in sorted(network.edges, key=lambda node: (node not in stops, network.places[node])):
        for first in sorted(network.edges[start], key=network.places.__getitem__):
            if (start, first) in walked:
                continue
            nodes = [start, first]
            while nodes[-1] not in stops and nodes[-1] != start:
                nodes.append(next(node for node in network.edges[nodes[-1]] if node != nodes[-2]))
            pairs = list(pairwise(nodes))
            walked.update(pairs, (pair[::-1] for pair in pairs))
            yield Stretch(nodes, [network.step(*pair) for pair in pairs], [network.edges[a][b] for a, b in pairs])


def _joints(network: Network, stretch: Stretch) -> Iterator[int]:
    """The act has signals only at a track's end, one each way, and no track of over 100 km."""
    masts = sorted(_masts(network, stretch), key=lambda mast: mast.metres)
    guarded = set()
    for mast in masts:
        if mast.metres > SIGNAL_REACH_M or mast.end in guarded:
            yield mast.node
        guarded.add(mast.end)
    metres = 0.0
    for node, step in zip(stretch.nodes[1:], stretch.steps, strict=True):
        if (metres := metres + abs(step)) > LONGEST_SEGMENT_M:
            metres = 0
            yield node


def _masts(network: Network, stretch: Stretch) -> Iterator[Mast]:
    along = [0.0, *accumulate(map(abs, stretch.steps))]
    for index, node in enumerate(stretch.nodes):
        for signal in network.signals_at(node):
            if not (facing := _facing(network, signal, node)):
                continue
            step = stretch.steps[max(index - 1, 0)]
            onwards = abs(swing(facing, step)) < 90
            # A signal at the very start of a stretch guards the one behind it.
            if onwards and index > 0:
                yield Mast(node, "b", along[-1] - along[index], signal)
            elif not onwards and index < len(stretch.steps):
                yield Mast(node, "a", along[index], signal)


def _facing(network: Network, signal: int, node: int) -> complex | None:
    """The direction of the moves that a signal governs, unless the map leaves it in doubt."""
    said = network.said[signal]
    sign = {"forward": 1, "backward": -1}.get(said.get("railway:signal:direction", ""))
    drawn = network.forward[signal]
    if not (sign and drawn and tags.signal_kind(said)) or any(abs(swing(drawn[0], other)) >= 90 for other in drawn):
        return None
    # On the node of a junction, it is clear which track it stands on only if just one leads up to it.
    behind = [other for other in network.edges[node] if abs(swing(sign * drawn[0], network.step(other, node))) < 90]
    return sign * drawn[0] if len(behind) == 1 else None
