"""The turns and bridges along a track, so that an edit finds them where they were."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count, takewhile
from typing import NamedTuple

from operations.plan.drawing.network import Leg, Node, Piece, pieces, splice
from operations.plan.drawing.places import Place, Places


class Via(NamedTuple):
    """Kept as a place under "via:TRACK:N", counted from end a. `x` and `y` say which turn or bridge it is."""

    x: int | None
    y: int | None
    # Of the node's legs, west before east and upper before lower.
    enters: int | None
    leaves: int | None
    over: int | None
    # Whether the piece before it, or the one after it, carries the track's name.
    named_before: int | None
    named_after: int | None

    @property
    def backwards(self) -> "Via":
        return Via(self.x, self.y, self.leaves, self.enters, self.over, self.named_after, self.named_before)


def vias_of(track: str, places: Places) -> list[Via]:
    keys = takewhile(places.__contains__, (f"via:{track}:{n}" for n in count(1)))
    return [Via(*places[key]) for key in keys]


def as_places(track: str, vias: Iterable[Via]) -> Places:
    return {f"via:{track}:{n}": Place(*via) for n, via in enumerate(vias, 1)}


def passed(nodes: Iterable[Node]) -> dict[str, list[tuple[str, Via]]]:
    """For each track, the keys of the nodes that it runs through, and how. The positions are left open."""
    found: dict[str, list[tuple[str, Via]]] = defaultdict(list)
    for node in nodes:
        for leg in node.legs if node.kind not in ("turn", "bridge", "continued") else ():
            while leg.end == "a" and leg.piece.track and (via := leg.far).kind in ("turn", "bridge"):
                enters = leg.other
                leaves = via.across(enters) if via.kind == "bridge" else via.legs[enters is via.legs[0]]
                how = *map(via.legs.index, (enters, leaves)), enters.name == "over", leg.piece.main, leaves.piece.main
                found[leg.piece.track.id].append((via.key, Via(None, None, *map(int, how))))
                leg = leaves
    return found


def restore_detours(nodes: list[Node], places: Places) -> None:
    """A bridge that has lost one of its two tracks is left out."""
    keys = {place[:2]: key for key, place in places.items() if key.startswith(("turn:", "bridge:"))}
    starts = [leg if leg.end == "a" else leg.other for leg in pieces(nodes)] if keys else []
    ways = {leg: vias_of(leg.piece.track.id, places) for leg in starts if leg.piece.track}
    passes: dict[str, list[Via]] = defaultdict(list)
    for via in (via for vias in ways.values() for via in vias if via[:2] in keys):
        passes[keys[via[:2]]].append(via)
    made = {places[key][:2]: node for key, vias in passes.items() if (node := _node(key, places[key], vias))}
    nodes += made.values()
    for leg, vias in ways.items():
        whole, named = leg.piece, leg
        for via in vias:
            if node := made.get(via[:2]):
                enters, leaves = node.legs[via.enters or 0], node.legs[via.leaves or 0]
                enters.name = leaves.name = "" if node.kind == "turn" else "over" if via.over else "under"
                splice(leg, enters, leaves)
                leg = leaves
            named = leg if via.named_after else named
        _name_on(named, whole)


def _node(key: str, place: Place, vias: list[Via]) -> Node | None:
    ways = sorted(sorted((via.enters or 0, via.leaves or 0)) for via in vias)
    if key.startswith("bridge:") and ways == [[0, 3], [1, 2]] and bool(vias[0].over) != bool(vias[1].over):
        node = Node.with_legs("bridge", key, ["", ""], ["", ""])
    elif key.startswith("turn:") and ways == [[0, 1]]:
        node = Node.with_legs("turn", key, *((["", ""], []) if place.heading == 1 else ([], ["", ""])))
    else:
        return None
    node.place = place._replace(hand=None)
    return node


def _name_on(leg: Leg, first: Piece) -> None:
    if leg.piece is not first:
        leg.piece.main, leg.piece.place, first.main, first.place = True, first.place, False, leg.piece.place
