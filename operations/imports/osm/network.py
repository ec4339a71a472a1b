"""The chosen ways as a graph of nodes, cleared of the slips of a mapper's hand."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from operations.imports.osm import extract as limits
from operations.imports.osm.extract import Extract, Tags, Way, bad_file
from operations.imports.osm.geometry import Box, Place, unit
from operations.imports.osm.tags import is_a
from operations.rules.errors import Malformed
from operations.rules.text import Text

TINY_M = 0.5
OVERLAP_M = 0.2
LONGEST_SEGMENT_M = 40_000
MOST_BRIDGED_NODES = 2
MOST_SHADOWED_NODES = 100
MOST_WAYS_AT_NODE = 32


def too_much(what: Text) -> Malformed:
    return bad_file(Text("{what} Give a bounding box around one station or depot, or a smaller one.", what=what))


class Network:
    def __init__(self, extract: Extract, box: Box | None) -> None:
        self.places = extract.places
        self.bounds = extract.bounds
        self.tags: defaultdict[int, Tags] = defaultdict(dict, extract.node_tags)
        # For each node its neighbours, and the tags of the way that leads to each.
        self.edges: dict[int, dict[int, Tags]] = {}
        # Nodes from which a railway runs on that is not in the graph.
        self.cut: set[int] = set()
        # Nodes at which the map was mended, by what was done.
        self.mended: defaultdict[int, set[str]] = defaultdict(set)
        # The directions in which the ways through a node are drawn, which signals refer to.
        self.forward: defaultdict[int, list[complex]] = defaultdict(list)

        runs = self._chosen(extract, box)
        if len({node for run in runs for node in run.nodes}) > limits.MOST_CHOSEN_NODES:
            raise too_much(Text("The tracks have more than {most} nodes.", most=limits.MOST_CHOSEN_NODES))
        for run in self._glued(runs):
            for one, other in pairwise(run.nodes):
                self._add_segment(one, other, run.tags)
        self._drop_tiny_segments()
        self._drop_overlaps()
        self.edges = {node: near for node, near in sorted(self.edges.items()) if near}
        if not self.edges:
            raise bad_file(Text("The railway ways have no length: their nodes are missing or lie on one spot."))
        self.marks_buffers = any(is_a(self.tags[node], "buffer_stop") for node in self.edges)

    def step(self, start: int, end: int) -> complex:
        return self.places[start].to(self.places[end])

    def beyond_extract(self, node: int) -> bool:
        return bool(self.bounds) and not any(box.surrounds(self.places[node]) for box in self.bounds)

    def _chosen(self, extract: Extract, box: Box | None) -> list[Way]:
        ways = [way for _, way in sorted(extract.ways.items())]
        if not ways:
            raise bad_file(Text("The map has no ways tagged railway=rail or railway=subway."))
        if not self.places:
            raise limits.without_nodes()
        uses = Counter(node for way in ways for node in set(way.nodes))
        runs: list[Way] = []
        left_out: list[Way] = []
        for way in ways:
            pieces = list(self._runs(way, uses))
            chosen = box is None or any(self._touches(piece, box) for piece in pieces)
            (runs if chosen else left_out).extend(pieces)
        if left_out and not runs:
            raise Malformed({"bbox": self._elsewhere(left_out)})
        kept = {frozenset(pair) for run in runs for pair in pairwise(run.nodes)}
        for pair in (frozenset(pair) for run in left_out for pair in pairwise(run.nodes)):
            if pair not in kept:
                self.cut |= pair
        return runs

    def _touches(self, run: Way, box: Box) -> bool:
        places = [self.places[node] for node in run.nodes]
        return any(box.touches(*pair) for pair in pairwise([places[0], *places]))

    def _elsewhere(self, runs: list[Way]) -> Text:
        lons, lats = zip(*(self.places[node] for run in runs for node in run.nodes), strict=True)
        extent = ",".join(f"{degrees:.4f}" for degrees in (min(lons), min(lats), max(lons), max(lats)))
        return Text(
            "No track touches the box. The map's tracks lie within {box} (west, south, east, north).", box=extent
        )

    def _runs(self, way: Way, uses: Counter[int]) -> Iterator[Way]:
        """The stretches of a way whose nodes are in the file. A short gap with no junction in it is bridged."""
        groups = [(here, list(nodes)) for here, nodes in groupby(way.nodes, self.places.__contains__)]
        run: list[int] = []
        for index, (here, nodes) in enumerate(groups):
            if here:
                if index and not run:
                    self.cut.add(nodes[0])
                run += nodes
            elif run and index + 1 < len(groups) and sum(uses[node] ** 2 for node in nodes) <= MOST_BRIDGED_NODES:
                self.mended[run[-1]].add("gap")
            elif run:
                self.cut.add(run[-1])
                yield Way(run, way.tags)
                run = []
        if run:
            yield Way(run, way.tags)

    def _glued(self, runs: list[Way]) -> list[Way]:
        """Nodes on one spot and level are one node if a way ends there or is drawn twice; else it is a bridge."""
        spots: defaultdict[tuple[Place, str, Place | None], set[int]] = defaultdict(set)
        ends = {node for run in runs for node in (run.nodes[0], run.nodes[-1])}
        for run in runs:
            layer = run.tags.get("layer", "0")
            for one, other in pairwise(run.nodes):
                for node, neighbour in ((one, other), (other, one)):
                    spots[self.places[node], layer, None].add(node)
                    spots[self.places[node], layer, self.places[neighbour]].add(node)
        same: dict[int, int] = {}

        def kept(node: int) -> int:
            while node in same:
                node = same[node]
            return node

        for (_, _, towards), nodes in spots.items():
            if len(nodes) > 1 and (towards or nodes & ends):
                keeper, *others = sorted({kept(node) for node in nodes})
                for node in others:
                    same[node] = keeper
                    self._inherit(keeper, node)
                    self.mended[keeper].add("glued")
        return [Way([kept(node) for node in run.nodes], run.tags) for run in runs]

    def _add_segment(self, one: int, other: int, tags: Tags) -> None:
        if one == other:
            return
        step = self.step(one, other)
        if abs(step) > LONGEST_SEGMENT_M:
            message = Text(
                "Neighbouring nodes {one} and {other} of a track lie {km} km apart. One of them is misplaced.",
                one=one,
                other=other,
                km=round(abs(step) / 1000),
            )
            raise bad_file(message)
        for node in (one, other):
            if abs(step) >= TINY_M:
                self.forward[node].append(step)
        self._join(one, other, tags)

    def _join(self, one: int, other: int, tags: Tags) -> None:
        for node, neighbour in ((one, other), (other, one)):
            near = self.edges.setdefault(node, {})
            # Of two ways over the same ground, the one that says more counts.
            near[neighbour] = max(near.get(neighbour, tags), tags, key=len)
            if len(near) > MOST_WAYS_AT_NODE:
                raise bad_file(Text("More than {most} tracks meet at node {node}.", most=MOST_WAYS_AT_NODE, node=node))

    def _inherit(self, keeper: int, node: int) -> None:
        self.tags[keeper] = {**self.tags[node], **self.tags[keeper]}
        self.mended[keeper] |= self.mended[node]
        self.forward[keeper] += self.forward.pop(node, [])
        if node in self.cut:
            self.cut.add(keeper)

    def _drop_tiny_segments(self) -> None:
        """Their direction is noise. One between two junctions stays, because it says how they are joined."""
        pending = sorted(self.edges)
        while pending:
            node = pending.pop()
            near = self.edges[node]
            keeper = min((other for other in near if abs(self.step(node, other)) < TINY_M), default=None)
            if keeper is None or len(near) > 2:
                continue
            self.edges[node] = {}
            self._inherit(keeper, node)
            for other, tags in near.items():
                del self.edges[other][node]
                if other != keeper:
                    self._join(keeper, other, tags)
            pending += near

    def _drop_overlaps(self) -> None:
        """A segment that runs right over a row of others is the same track drawn twice."""
        for start, near in sorted(self.edges.items()):
            for end in sorted(near):
                if len(near) > 1 and self._is_shadowed(start, end):
                    del near[end], self.edges[end][start]

    def _is_shadowed(self, start: int, end: int) -> bool:
        line = self.step(start, end)
        node, done = start, 0.0
        for _ in range(MOST_SHADOWED_NODES):
            if node != start and end in self.edges[node]:
                return True
            offsets = ((self.step(start, other) / unit(line), other) for other in self.edges[node] if other != end)
            ahead = [
                (at.real, other) for at, other in offsets if done < at.real < abs(line) and abs(at.imag) < OVERLAP_M
            ]
            if not ahead:
                return False
            done, node = min(ahead)
        return False
