"""The chosen ways as a graph of nodes, cleared of the slips of a mapper's hand."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, islice, pairwise

from operations.imports.osm import extract as limits
from operations.imports.osm.extract import RAILWAYS, Extract, Tags, Way, bad_file
from operations.imports.osm.geometry import TINY_M, Box, Place, unit
from operations.imports.osm.mending import drop_rail_behind_buffers, join_near_ends, step_signals_back
from operations.imports.osm.tags import is_a, table_kind
from operations.rules.errors import Malformed
from operations.rules.text import Joined, Text

OVERLAP_M = 0.2
LONGEST_SEGMENT_M = 40_000
MOST_BRIDGED_NODES = 2
MOST_SHADOWED_NODES = 100
MOST_WAYS_AT_NODE = 32
WIDEST_TABLE_M = 40
MOST_OUTLINES = 20
MOST_OUTLINE_NODES = 32
# Kinds of way with no rails on the ground.
_GONE = ("abandoned", "razed", "dismantled", "proposed", "historic")


def too_much(what: Text) -> Malformed:
    return bad_file(Text("{what} Give a bounding box around one station or depot, or a smaller one.", what=what))


def _weight(tags: Tags) -> int:
    return 2 if is_a(tags, "buffer_stop") else int(is_a(tags, "switch", "railway_crossing"))


class Network:
    def __init__(self, extract: Extract, box: Box | None, tram: bool = False) -> None:
        self.places = dict(extract.places)
        self.bounds = extract.bounds
        # What the map says of each node, and what is taken of it once nodes have been merged.
        self.said = extract.node_tags
        self.tags: defaultdict[int, Tags] = defaultdict(dict, extract.node_tags)
        # For each node, the map's tagged nodes that it stands for.
        self.marks: defaultdict[int, list[int]] = defaultdict(list, {node: [node] for node in self.said})
        # For each node its neighbours, and the tags of the way that leads to each.
        self.edges: dict[int, dict[int, Tags]] = {}
        # Nodes from which a railway runs on that is not in the graph.
        self.cut: set[int] = set()
        # Nodes at which the map was mended, by what was done.
        self.mended: defaultdict[int, set[str]] = defaultdict(set)
        # For a signal, the directions in which the ways through it are drawn.
        self.forward: defaultdict[int, list[complex]] = defaultdict(list)
        # Nodes on a turntable or traverser, by which of the two.
        self.tables: dict[int, str] = {}
        # Ways of the kinds that are not taken, and the kinds of those that still have rails at each node.
        self.others: dict[int, Way] = {}
        self.meets: defaultdict[int, set[str]] = defaultdict(set)
        # The nodes of every way that is not taken, for its kind or for the box.
        self.elsewhere: set[int] = set()

        runs = self._chosen(self._of_kinds(extract, box, (*RAILWAYS, "tram") if tram else RAILWAYS), box)
        if len({node for run in runs for node in run.nodes}) > limits.MOST_CHOSEN_NODES:
            raise too_much(Text("The tracks have more than {most} nodes.", most=limits.MOST_CHOSEN_NODES))
        for run in runs:
            self._note_directions(run)
        for run in self._glued(runs):
            for one, other in pairwise(run.nodes):
                self._add_segment(one, other, run.tags)
        self._drop_tiny_segments()
        self._drop_overlaps()
        self._end_at_tables()
        join_near_ends(self)
        drop_rail_behind_buffers(self)
        step_signals_back(self)
        self.edges = {node: near for node, near in sorted(self.edges.items()) if near}
        if not self.edges:
            raise bad_file(Text("The railway ways have no length: their nodes are missing or lie on one spot."))
        self.marks_buffers = any(is_a(self.tags[node], "buffer_stop") for node in self.edges)

    def signals_at(self, node: int) -> list[int]:
        return [mark for mark in self.marks.get(node, ()) if is_a(self.said[mark], "signal")]

    def is_plain(self, node: int) -> bool:
        """Track runs on through it, with nothing to choose or to end at."""
        return len(self.edges[node]) == 2 and not is_a(self.tags[node], "buffer_stop") and node not in self.tables

    def merge(self, keeper: int, node: int) -> None:
        near, self.edges[node] = self.edges[node], {}
        self._inherit(keeper, node)
        for other, tags in near.items():
            del self.edges[other][node]
            if other != keeper:
                self._join(keeper, other, tags)

    def step(self, start: int, end: int) -> complex:
        return self.places[start].to(self.places[end])

    def beyond_extract(self, node: int) -> bool:
        return bool(self.bounds) and not any(box.surrounds(self.places[node]) for box in self.bounds)

    def _of_kinds(self, extract: Extract, box: Box | None, kinds: tuple[str, ...]) -> list[Way]:
        ways = []
        for number, way in sorted(extract.ways.items()):
            if way.kind in kinds:
                ways.append(way)
                continue
            self.elsewhere.update(way.nodes)
            placed = Way([node for node in way.nodes if node in self.places], way.tags)
            table = table_kind(way.tags)
            # A track that touches the box is taken whole, and may end at a turntable outside it.
            if box is None or (placed.nodes and (table or self._touches(placed, box))):
                self.others[number] = placed
            for node in way.nodes:
                if table:
                    self.tables[node] = table
                elif way.kind not in _GONE:
                    self.meets[node].add(way.kind)
        self.tables |= {node: table for node, said in self.said.items() if (table := table_kind(said))}
        return ways

    def _hinting_at_trams(self, what: Text) -> Text:
        if any(way.kind == "tram" for way in self.others.values()):
            return Joined([what, Text("It has tram tracks, which are taken on request.")], " ")
        return what

    def _chosen(self, ways: list[Way], box: Box | None) -> list[Way]:
        if not ways:
            raise bad_file(
                self._hinting_at_trams(Text("The map has no ways tagged railway=rail, subway or light_rail."))
            )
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
            raise Malformed({"bbox": self._hinting_at_trams(self._extent(left_out))})
        self.elsewhere.update(node for run in left_out for node in run.nodes)
        kept = {frozenset(pair) for run in runs for pair in pairwise(run.nodes)}
        for pair in (frozenset(pair) for run in left_out for pair in pairwise(run.nodes)):
            if pair not in kept:
                self.cut |= pair
        return runs

    def _touches(self, run: Way, box: Box) -> bool:
        places = [self.places[node] for node in run.nodes]
        return any(box.touches(*pair) for pair in pairwise([places[0], *places]))

    def _extent(self, runs: list[Way]) -> Text:
        box = Box.around(self.places[node] for run in runs for node in run.nodes)
        extent = ",".join(f"{degrees:.4f}" for degrees in box)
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

    def _note_directions(self, run: Way) -> None:
        """From the nearest node on each side that is far enough off to give one."""
        for index, node in enumerate(run.nodes):
            if self.signals_at(node):
                before = (self.step(other, node) for other in reversed(run.nodes[max(index - 8, 0) : index]))
                after = (self.step(node, other) for other in run.nodes[index + 1 : index + 9])
                for steps in (before, after):
                    self.forward[node] += islice((step for step in steps if abs(step) >= TINY_M), 1)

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
        self._join(one, other, tags)

    def _join(self, one: int, other: int, tags: Tags) -> None:
        for node, neighbour in ((one, other), (other, one)):
            near = self.edges.setdefault(node, {})
            # Of two ways over the same ground, the one that says more counts.
            near[neighbour] = max(near.get(neighbour, tags), tags, key=len)
            if len(near) > MOST_WAYS_AT_NODE:
                raise bad_file(Text("More than {most} tracks meet at node {node}.", most=MOST_WAYS_AT_NODE, node=node))

    def _inherit(self, keeper: int, node: int) -> None:
        # What shapes the track outweighs what only stands by it.
        lesser, greater = sorted((self.tags[node], self.tags[keeper]), key=_weight)
        self.tags[keeper] = {**lesser, **greater} if _weight(lesser) else greater or lesser
        self.marks[keeper] += self.marks.pop(node, [])
        self.mended[keeper] |= self.mended[node]
        self.meets[keeper] |= self.meets[node]
        if node in self.tables:
            self.tables[keeper] = self.tables[node]
        if node in self.cut:
            self.cut.add(keeper)

    def _drop_tiny_segments(self) -> None:
        """Their direction is noise. One between two junctions stays, because it says how they are joined."""
        pending = sorted(self.edges)
        while pending:
            node = pending.pop()
            near = self.edges[node]
            tiny = (other for other in near if abs(self.step(node, other)) < TINY_M)
            keeper = min((other for other in tiny if not self._keeps_a_signal(node, other)), default=None)
            if keeper is not None and len(near) <= 2:
                self.merge(keeper, node)
                pending += near

    def _keeps_a_signal(self, *ends: int) -> bool:
        """The segment between a signal and a junction or an end says on which track the signal stands."""
        plain = [node for node in ends if self.is_plain(node)]
        return len(plain) == 1 and bool(self.signals_at(plain[0]))

    def _end_at_tables(self) -> None:
        """Tracks that meet within the outline of a turntable or traverser end there, and its own rails are none."""
        outlines = [way for way in self.others.values() if table_kind(way.tags) and len(way.nodes) > 3]
        stops = [node for node, near in self.edges.items() if len(near) != 2]
        for way in outlines[:MOST_OUTLINES]:
            ring = [self.places[node] for node in way.nodes[:: len(way.nodes) // MOST_OUTLINE_NODES + 1]]
            box = Box.around(ring)
            for node in stops:
                if box.surrounds(self.places[node]) and self.places[node].is_within(ring):
                    self.tables[node] = table_kind(way.tags) or ""
        for node in self.tables.keys() & self.edges.keys():
            for other in [other for other in self.edges[node] if other in self.tables]:
                if abs(self.step(node, other)) < WIDEST_TABLE_M:
                    del self.edges[node][other], self.edges[other][node]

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
