"""Small maps drawn in ASCII: a letter is a node, a column 10 m and a row 4 m."""

from xml.sax.saxutils import quoteattr

from operations.imports.osm import read_osm
from operations.imports.osm.geometry import METRES_PER_DEGREE
from operations.rules.act import Act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.shapes import parse

SWITCH = {"railway": "switch"}
BUFFER = {"railway": "buffer_stop"}


def degrees(*metres):
    return tuple(value / METRES_PER_DEGREE for value in metres)


def spots(drawing):
    rows = enumerate(drawing.splitlines())
    return {letter: (10 * x, -4 * y) for y, row in rows for x, letter in enumerate(row) if letter.isalpha()}


def _tags(tags):
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())


def elements(drawing, ways, nodes=None, at=None):
    """A way is its letters, or its letters and tags. `at` places more nodes, in metres."""
    for letter, spot in (spots(drawing) | (at or {})).items():
        lon, lat = degrees(*spot)
        yield f'<node id="{ord(letter)}" lon="{lon:.7f}" lat="{lat:.7f}">{_tags((nodes or {}).get(letter, {}))}</node>'
    for number, way in enumerate(ways, 1):
        letters, tags = (way, {}) if isinstance(way, str) else way
        refs = "".join(f'<nd ref="{ord(letter)}"/>' for letter in letters)
        yield f'<way id="{number}">{refs}{_tags({"railway": "subway", "service": "yard"} | tags)}</way>'


def document(parts):
    return "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *parts, "</osm>"]).encode()


def sound(data, bbox=None, language="en", tram=False):
    layout = Layout(parse(Act, read_osm(data, name="Yard", bbox=bbox, language=language, tram=tram)))
    assert [finding.message for finding in findings_of(layout) if finding.rule not in ("guess", "unreached")] == []
    return layout


def imported(drawing, ways, nodes=None, at=None, bbox=None):
    return sound(document(elements(drawing, ways, nodes, at)), bbox)


def named(*ways):
    """Ways that give their letters to their tracks."""
    return [(way, {"railway:track_ref": way}) for way in ways]


def moves(layout):
    """Each pair of roads that a train can pass between without reversing."""
    found = set()
    for start in layout.ports:
        pending = [] if layout.tracks[start.track].link else [start]
        while pending:
            for passage in layout.onward[pending.pop()]:
                if layout.tracks[passage.enters.track].link:
                    pending.append(passage.enters.opposite)
                else:
                    found.add(" ".join(sorted((start.track, passage.enters.track))))
    return found


def ends(layout, track):
    return sorted(layout.ports[TrackEnd(track, end)].kind for end in "ab")


def guessed(layout, what):
    return [guess.element for guess in layout.act.guesses if guess.what == what]
