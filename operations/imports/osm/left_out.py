"""Guesses that name whatever the map shows, bears on safety, and is not in the act."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator

from operations.imports.osm import tags
from operations.imports.osm.extract import Tags
from operations.imports.osm.geometry import Box
from operations.imports.osm.naming import printable
from operations.imports.osm.network import Network
from operations.imports.osm.sketch import Piece
from operations.rules.act import Guess
from operations.rules.names import natural_order
from operations.rules.text import Joined, Text

BESIDE_THE_TRACK_M = 30
LONGEST_DETAIL = 500
# Whatever else stands on a track is named, so that a kind unknown here is not lost.
_HARMLESS = {"milestone", "stop", "station", "halt", "tram_stop", "junction", "yard", "site", "service_station"}
_HARMLESS |= {"subway_entrance", "train_station_entrance", "entrance", "platform", "phone", "radio", "owner_change"}
_GUESSES = {
    "derail": "derailer",
    "level_crossing": "level-crossing",
    "crossing": "level-crossing",
    "tram_level_crossing": "level-crossing",
    "tram_crossing": "level-crossing",
}
# These matter even where the mapper has put them next to the track, and not on it.
_FITTINGS = ("signal", "derail", "buffer_stop", "switch", "railway_crossing", "level_crossing")
_GRAVEST = ("derailer", "signal-unclear", "off-track", "turntable", "traverser")

# A track, or None for the act as a whole; what is guessed; and the thing that is named.
Item = tuple[str | None, str, Text]


def left_out(network: Network, pieces: list[Piece], language: str) -> Iterator[Guess]:
    named: defaultdict[tuple[str | None, str], list[str]] = defaultdict(list)
    site = Box.around((network.places[node] for node in network.edges), BESIDE_THE_TRACK_M)
    for track, what, thing in (*_ways(network, site), *_beside_track(network, site), *_on_track(network, pieces)):
        named[track, what].append(thing.say(language))
    for track, what in sorted(named, key=lambda key: (key[1] not in _GRAVEST, key[1], natural_order(key[0] or ""))):
        for detail in _lines(named[track, what]):
            yield Guess(about="track" if track else "act", element=track, what=what, detail=detail)


def _lines(things: list[str]) -> Iterator[str]:
    """A long list takes several guesses, so that no name is cut off."""
    line = things[0]
    for thing in things[1:]:
        if len(longer := f"{line}, {thing}") > LONGEST_DETAIL:
            yield line
            longer = thing
        line = longer
    yield line


def _label(said: Tags, where: Text, kind: str = "") -> Text:
    name = printable(f"{kind} {tags.node_number(said) or said.get('name', '')}", 100)
    return Joined([name, Joined(["(", where, ")"], "")], " ") if name else where


def _node(network: Network, node: int, kind: str = "") -> Text:
    return _label(network.said.get(node, {}), Text("node {node}", node=node), kind)


def _ways(network: Network, site: Box) -> Iterator[Item]:
    kinds: Counter[str] = Counter()
    for number, way in network.others.items():
        if not (table := tags.table_kind(way.tags)):
            kinds[printable(way.kind, 40)] += 1
        elif not way.nodes or any(site.surrounds(network.places[node]) for node in way.nodes):
            yield None, table, _label(way.tags, Text("way {way}", way=number))
    for kind, count in sorted(kinds.items()):
        what = "trams-left-out" if kind == "tram" else "ways-left-out"
        yield None, what, Joined([f"railway={kind}: {count}"])


def _beside_track(network: Network, site: Box) -> Iterator[Item]:
    on_track = {mark for node in network.edges for mark in network.marks[node]}
    for node, said in sorted(network.said.items()):
        if node in on_track or node not in network.places or not site.surrounds(network.places[node]):
            continue
        if table := tags.table_kind(said):
            yield None, table, _node(network, node)
        elif tags.is_a(said, *_FITTINGS) and node not in network.elsewhere:
            yield None, "off-track", _node(network, node, f"railway={said['railway']}")


def _on_track(network: Network, pieces: list[Piece]) -> Iterator[Item]:
    stretches = [(piece.name, piece.stretch) for piece in pieces if piece.stretch]
    tracks = {node: name for name, stretch in reversed(stretches) for node in stretch.nodes}
    kept = {mast.signal for _, stretch in stretches for mast in stretch.masts}
    built = {(fitting.node, fitting.kind) for piece in pieces for fitting in piece.fittings}
    for node, track in sorted(tracks.items()):
        for kind in sorted(network.meets[node]):
            where = Text("node {node}", node=node)
            yield track, "other-way", _label({}, where, f"railway={kind}")
        for mark in sorted(network.marks[node]):
            said = network.said[mark]
            if barrier := said.get("barrier"):
                yield track, "on-track", _node(network, mark, f"barrier={barrier}")
            for kind in tags.values(said, "railway"):
                if kind == "signal":
                    if mark not in kept:
                        what = "signal-no-stop" if tags.cannot_stop(said) else "signal-unclear"
                        yield track, what, _node(network, mark)
                elif table := tags.table_kind({"railway": kind}):
                    yield None, table, _node(network, mark)
                elif kind in _GUESSES:
                    yield track, _GUESSES[kind], _node(network, mark)
                elif kind not in _HARMLESS and not _is_built(kind, node, built):
                    yield track, "on-track", _node(network, mark, f"railway={kind}")


def _is_built(kind: str, node: int, built: Container[tuple[int, str]]) -> bool:
    """A switch that gave no point has a guess of its own, as a missing branch or an end."""
    ports = {"buffer_stop": ("buffer",), "railway_crossing": ("crossing", "point")}.get(kind, ())
    if kind == "switch":
        return (node, "crossing") not in built or (node, "point") in built
    return any((node, port) in built for port in ports)
