"""What we keep of a map file, whatever its format, and how much of it we take."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from operations.imports.limits import MOST_BYTES
from operations.imports.osm.geometry import Box, Place
from operations.rules.errors import Malformed
from operations.rules.text import Text

MEGABYTE = 1 << 20
MOST_UPLOAD_BYTES = MOST_BYTES
MOST_UNPACKED_BYTES = 128 * MEGABYTE
MOST_TEXT_ELEMENTS = 2_000_000
MOST_RAILWAY_NODES = 500_000
MOST_CHOSEN_NODES = 60_000
RAILWAYS = ("rail", "subway", "light_rail")
NODE_KEYS = ("railway", "barrier")
WAY_KEYS = ("railway", "disused:railway", "construction:railway")
# What is drawn with `railway` and carries no vehicle.
_BUILDINGS = {"platform", "platform_edge", "station", "halt", "depot", "yard", "signal_box", "ventilation_shaft"}
_BUILDINGS |= {"engine_shed", "roundhouse", "workshop", "subway_entrance", "loading_ramp", "crossing_box", "no"}

Tags = Mapping[str, str]


class Way(NamedTuple):
    nodes: list[int]
    tags: Tags

    @property
    def kind(self) -> str:
        return self.tags.get("railway") or next((key.split(":")[0] for key in WAY_KEYS if key in self.tags), "no")


def bad_file(message: Text) -> Malformed:
    return Malformed({"file": message})


def damaged() -> Malformed:
    return bad_file(Text("The map file is damaged or cut short. Download it again."))


def without_nodes() -> Malformed:
    return bad_file(Text("The ways' nodes are missing. End the Overpass query with “(._;>;); out;”."))


def too_large(what: Text) -> Malformed:
    return bad_file(Text("{what} Export a smaller area.", what=what))


def check_unpacked(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise too_large(Text("The map unpacks to more than {most} MB.", most=MOST_UNPACKED_BYTES // MEGABYTE))


@dataclass
class Extract:
    places: dict[int, Place] = field(default_factory=dict)
    node_tags: dict[int, Tags] = field(default_factory=dict)
    ways: dict[int, Way] = field(default_factory=dict)
    bounds: list[Box] = field(default_factory=list)
    _railway_nodes: int = 0

    def add_place(self, node: int, lon: float, lat: float) -> None:
        if not (abs(lon) <= 180 and abs(lat) <= 90):
            raise bad_file(Text("Node {node} has impossible coordinates.", node=node))
        self.places[node] = Place(lon, lat)

    def add_way(self, way: int, nodes: list[int], tags: Tags) -> None:
        """Ways of the kinds that are not taken are kept too, so that the chief can be told of them."""
        kind = Way(nodes, tags).kind
        if kind not in _BUILDINGS and not (kind in (*RAILWAYS, "tram") and tags.get("area") == "yes"):
            self._railway_nodes += len(nodes) or 1
            if self._railway_nodes > MOST_RAILWAY_NODES:
                raise too_large(Text("The map's railways have more than {most} nodes.", most=MOST_RAILWAY_NODES))
            self.ways[way] = Way(nodes, tags)
