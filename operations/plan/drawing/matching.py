"""Which node and track of an edited layout is which of the earlier one, whatever they are now called."""

from collections import Counter

from operations.plan.drawing.detours import as_places, vias_of
from operations.plan.drawing.network import Leg, Node, Piece, networks, pieces
from operations.plan.drawing.places import NOWHERE, Place, Places
from operations.rules.act.layout import Layout
from operations.rules.names import name_key

_NAMED = ("point", "crossing")


class Match:
    """`nodes` and `tracks` lead from the new layout to the old. The match `is_whole` if no join has changed."""

    def __init__(self, old: Layout, new: Layout) -> None:
        self.old_parts, self.new_parts = networks(old), networks(new)
        self.nodes: dict[Node, Node] = {}
        self.tracks: dict[Piece, Piece] = {}
        self._ends: dict[Leg, Leg] = {}
        self._taken: set[Node | Piece] = set()
        self._unexplored: list[tuple[Leg, Leg]] = []
        before, after = ([node for part in parts for node in part] for parts in (self.old_parts, self.new_parts))
        # Names first, then whatever lies in the same place. A track that has left its points comes last.
        named = {(node.kind, name_key(node.id)): node for node in before if node.kind in _NAMED}
        for node in after:
            if was := named.get((node.kind, name_key(node.id))):
                self._pair(node, was)
        tracks = {_name(leg): leg for leg in pieces(before) if leg.piece.track}
        namesakes = [(leg, tracks[_name(leg)]) for leg in pieces(after) if _name(leg) in tracks]
        for leg, earlier in namesakes:
            if any(self.nodes.get(end.node) in (earlier.node, earlier.far) for end in (leg, leg.other)):
                self._follow(leg, earlier)
        self._explore()
        for leg, earlier in namesakes:
            self._follow(leg, earlier)
        self._explore()
        ends = [sum(len(node.legs) for node in nodes) for nodes in (before, after)]
        same = sum(len(node.legs) - len(self._changed(node)) for node in self.nodes)
        self.is_related = 0 < min(ends) <= 2 * same
        self.is_whole = ends == [same, same]

    def _pair(self, node: Node, was: Node) -> None:
        alike = node.kind == was.kind or (node.is_end and was.is_end)
        if alike and node not in self.nodes and was not in self._taken:
            self.nodes[node] = was
            self._taken.add(was)
            if node.kind in _NAMED:
                self._unexplored += [(leg, was.leg(leg.name)) for leg in node.legs]
            elif node.kind == "joint":
                onward = [leg for leg in node.legs if leg.piece not in self.tracks]
                self._unexplored += zip(onward, (leg for leg in was.legs if leg.piece not in self._taken), strict=False)

    def _follow(self, leg: Leg, was: Leg) -> None:
        """The two are one track. Either may be written from its other end."""
        if leg.piece in self.tracks or was.piece in self._taken:
            return
        self.tracks[leg.piece] = was.piece
        self._taken.add(was.piece)

        def likeness(ends: tuple[Leg, Leg]) -> list[int]:
            pairs = list(zip((leg, leg.other), ends, strict=True))
            return [
                sum(self.nodes.get(one.node) is other.node for one, other in pairs),
                sum((one.node.kind, one.name) == (other.node.kind, other.name) for one, other in pairs),
                sum(one.node.key == other.node.key and not one.node.is_end for one, other in pairs),
                sum(one.end == other.end for one, other in pairs),
            ]

        near, far = max((was, was.other), (was.other, was), key=likeness)
        self._ends[leg], self._ends[leg.other] = near, far
        self._pair(leg.node, near.node)
        self._pair(leg.far, far.node)

    def _explore(self) -> None:
        """A track on the same leg that leads to the same thing has only been renamed."""
        while self._unexplored:
            leg, was = self._unexplored.pop()
            same_way = (leg.far.kind, leg.other.name) == (was.far.kind, was.other.name)
            unclaimed = leg.far not in self.nodes and was.far not in self._taken
            if same_way and (unclaimed or self.nodes.get(leg.far) is was.far):
                self._follow(leg, was)

    def _changed(self, node: Node) -> list[Leg]:
        """The legs of a matched node that have another track now."""
        was = self.nodes[node]
        return [
            leg
            for leg in node.legs
            if not any(self.tracks.get(leg.piece) is old.piece and old.name == leg.name for old in was.legs)
        ]

    def keys(self, earlier: Places) -> dict[str, str]:
        """The old key of each new one."""
        keys = {node.key: was.key for node, was in self.nodes.items()}
        names = {was.track.id: one.track.id for one, was in self.tracks.items() if one.track and was.track}
        for key in earlier:
            kind, name, *rest = key.split(":")
            if kind in ("track", "turn", "bridge") and name in names:
                keys[":".join((kind, names[name], *rest))] = key
        return keys

    def places(self, earlier: Places, *, tilt: bool = False) -> Places:
        """The earlier plan's places, under the new keys and without those that the edit has made meaningless.

        With `tilt`, a point whose legs are swapped is turned so that both its tracks leave it as they did.
        """
        places = {key: earlier[was] for key, was in self.keys(earlier).items() if was in earlier}
        places |= self._detours(earlier)
        part_of: dict[Node | Piece, int] = {}
        for at, part in enumerate(self.old_parts):
            part_of |= dict.fromkeys([*part, *(leg.piece for leg in pieces(part))], at)
        sizes = Counter(at for thing, at in part_of.items() if isinstance(thing, Piece) and thing.track)
        for part in self.new_parts:
            origins = {node.key: part_of[self.nodes[node]] for node in part if node in self.nodes}
            tracks = {f"track:{leg.piece.track.id}": leg.piece for leg in pieces(part) if leg.piece.track}
            origins |= {key: part_of[self.tracks[piece]] for key, piece in tracks.items() if piece in self.tracks}
            for node in part:
                if node.kind == "point" and node.key in places:
                    places[node.key] = self._point(node, places[node.key], tilt)
            if len(merged := Counter(origins.values())) > 1:
                # Parts that are joined must come together: the largest stays, and the others keep their shape.
                largest = max(merged, key=merged.__getitem__)
                for key, origin in origins.items():
                    if origin != largest and key in tracks:
                        places.pop(f"via:{key.removeprefix('track:')}:1", None)
                    if sizes[origin] < 2:
                        places[key] = NOWHERE
                    elif origin != largest and key in places:
                        places[key] = places[key]._replace(x=None, y=None, swept=None, closed=None)
            if any(places.get(node.key, NOWHERE).heading for node in part):
                places |= {key: Place(pose=0) for key in tracks if places.get(key, NOWHERE) == NOWHERE}
        return {key: place for key, place in places.items() if place != NOWHERE}

    def _detours(self, earlier: Places) -> Places:
        """A track keeps its turns and bridges unless it now leads to something else that was there before."""
        places: Places = {}
        for leg, was in self._ends.items():
            if leg.end == "a" and leg.piece.track and was.piece.track:
                ends = ((leg.node, was.node), (leg.far, was.far))
                if all(self.nodes.get(now, then) is then for now, then in ends):
                    vias = vias_of(was.piece.track.id, earlier)
                    places |= as_places(
                        leg.piece.track.id, vias if was.end == "a" else (v.backwards for v in vias[::-1])
                    )
        return places

    def _point(self, point: Node, place: Place, tilt: bool) -> Place:
        """If its legs are swapped, the tracks stay where they were. With no track on either, it had no hand."""
        was = self.nodes[point]
        if not any(leg.piece.track for leg in was.heel):
            return place._replace(hand=None, pose=None) if any(leg.piece.track for leg in point.heel) else place
        if place.hand and any(self._ends.get(leg) is old for leg, old in zip(point.heel, was.heel[::-1], strict=True)):
            return place._replace(hand=-place.hand, pose=int(not place.pose) if tilt else None)
        return place

    def joins_up(self) -> bool:
        """Whether the edit joins separate parts, or puts a track on a leg that had none."""
        vacant = (
            node.leg(leg.name)
            for node, was in self.nodes.items()
            if node.kind in _NAMED
            for leg in was.legs
            if not leg.piece.track
        )
        return len(self.new_parts) < len(self.old_parts) or any(leg.piece.track for leg in vacant)

    def touched(self) -> list[Node]:
        """The points and crossings that are new, or have other tracks."""
        nodes = (node for part in self.new_parts for node in part if node.kind in _NAMED)
        return [node for node in nodes if node not in self.nodes or self._changed(node)]


def _name(leg: Leg) -> str:
    return name_key(leg.piece.track.id) if leg.piece.track else ""
