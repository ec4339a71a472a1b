"""OSM XML as the website, JOSM and Overpass write it. Osmium would not tell us of JOSM's deletions."""

from xml.parsers import expat

from operations.imports.osm import extract
from operations.imports.osm.extract import Extract, bad_file, too_large
from operations.imports.osm.geometry import Box
from operations.rules.text import Text


def _id(text: str) -> int:
    if len(text) > 20:
        raise ValueError("An id has at most 64 bits")
    return int(text)


class _Reader:
    def __init__(self) -> None:
        self.extract = Extract()
        self.elements = 0
        self.depth = 0
        self.current: dict[str, str] = {}
        self.tags: dict[str, str] = {}
        self.nodes: list[int] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        self.elements += 1
        if self.elements > extract.MOST_TEXT_ELEMENTS:
            raise too_large(Text("The map has more than {most} XML elements.", most=extract.MOST_TEXT_ELEMENTS))
        if self.depth == 2:
            self.current, self.tags, self.nodes = attributes, {}, []
        elif self.depth == 3 and name == "tag":
            self.tags[attributes["k"]] = attributes.get("v", "").strip()
        elif self.depth == 3 and name == "nd":
            if "ref" not in attributes and "lat" in attributes:
                raise extract.without_nodes()
            self.nodes.append(_id(attributes["ref"]))
            self._place(self.nodes[-1], attributes)

    def end(self, name: str) -> None:
        self.depth -= 1
        if self.depth != 1:
            return
        if name == "bounds":
            sides = (float(self.current[side]) for side in ("minlon", "minlat", "maxlon", "maxlat"))
            self.extract.bounds = [*self.extract.bounds[-99:], Box(*sides)]
        elif name == "remark":
            # Overpass ends an answer that ran out of time or memory with a remark, and well-formed XML.
            raise bad_file(Text("Overpass did not finish this answer, so tracks may be missing. Run the query again."))
        elif name in ("node", "way"):
            self._element(name, _id(self.current["id"]))

    def _element(self, name: str, number: int) -> None:
        deleted = self.current.get("action") == "delete" or self.current.get("visible") == "false"
        if name == "way" and deleted:
            self.extract.ways.pop(number, None)
        elif name == "way":
            self.extract.add_way(number, self.nodes, self.tags)
        elif deleted:
            self.extract.places.pop(number, None)
        else:
            self._place(number, self.current)
            # Overpass may repeat a node without its tags.
            if any(key in self.tags for key in extract.NODE_KEYS):
                self.extract.node_tags[number] = self.tags

    def _place(self, node: int, attributes: dict[str, str]) -> None:
        if "lat" in attributes:
            self.extract.add_place(node, float(attributes["lon"]), float(attributes["lat"]))


def _refuse_doctype(*_: object) -> None:
    raise bad_file(Text("A map file cannot have a DOCTYPE or define XML entities."))


def read_xml(data: bytes) -> Extract:
    reader = _Reader()
    data = data.lstrip()
    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, ValueError, LookupError):
        line = parser.CurrentLineNumber
        message = Text("The map file is damaged or cut short at line {line}.", line=line)
        if data[parser.ErrorByteIndex :][:1] >= b"\x80":
            message = Text("Line {line} is cut short or is in another encoding. Save the file as UTF-8.", line=line)
        raise bad_file(message) from None
    return reader.extract
