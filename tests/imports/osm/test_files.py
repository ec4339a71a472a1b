import bz2
import gzip
import re

import osmium
import pytest

from operations.imports.osm import extract, looks_like_osm, parse_bbox, read_osm
from operations.rules import act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from tests.imports.osm.maps import BUFFER, degrees, document, elements, ends, guessed, sound, spots

FORK = """
a-------b-------c
         `------d
"""
PARTS = list(elements(FORK, ["abc", "bd"], {"c": BUFFER}))
XML = document(PARTS)


def negative(data):
    return data.replace(b' id="', b' id="-').replace(b' ref="', b' ref="-')


def pbf(data, folder):
    with osmium.SimpleWriter(folder / "map.osm.pbf") as writer:
        for element in osmium.FileProcessor(osmium.io.FileBuffer(data, "osm")):
            writer.add(element)
    return (folder / "map.osm.pbf").read_bytes()


def refusal(data, bbox=None):
    with pytest.raises(Malformed) as raised:
        read_osm(data, name="Yard", bbox=bbox, language="en")
    (message,) = raised.value.fields.values()
    return message.say("en")


def with_geometry(match):
    lon, lat = degrees(*spots(FORK)[chr(int(match[1]))])
    return b'<nd ref="%s" lon="%.7f" lat="%.7f"/>' % (match[1], lon, lat)


FORMS = {
    "pbf": lambda folder: pbf(XML, folder),
    "pbf backwards": lambda folder: pbf(document(PARTS[::-1]), folder),
    "pbf negative": lambda folder: pbf(negative(XML), folder),
    "backwards": lambda _: document(PARTS[::-1]),
    "negative": lambda _: negative(XML),
    "gzip": lambda _: gzip.compress(XML),
    "bzip2": lambda _: bz2.compress(XML),
    "utf-16": lambda _: XML.decode().encode("utf-16"),
    "deleted": lambda _: document([*PARTS, PARTS[-1].replace('id="2"', 'id="9" action="delete"').replace("98", "97")]),
    "overpass": lambda _: re.sub(rb'<nd ref="(\d+)"/>', with_geometry, document(["<note>Data</note>", *PARTS[-2:]])),
    "razed": lambda _: document(
        [*PARTS, PARTS[-1].replace('"2"', '"9"').replace("98", "97").replace("subway", "razed")]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_map_gives_the_same_layout(form, tmp_path):
    data = FORMS[form](tmp_path)
    assert looks_like_osm(data)
    assert sound(data).act.tracks == sound(XML).act.tracks


def test_an_end_beyond_the_files_bounds_is_taken_as_a_boundary():
    layout = sound(document(['<bounds minlon="0.0001" minlat="-1" maxlon="1" maxlat="1"/>', *PARTS]))
    assert guessed(layout, "boundary") == ["L1"]
    assert ends(layout, "L1") == ["boundary", "point"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (XML.replace(b"yard", "парк".encode("cp1251")), "another encoding"),
        (b"id;kind\n1;park", "not an OpenStreetMap file"),
        (XML[:-40], "cut short at line 8"),
        (gzip.compress(XML)[:-20], "damaged"),
        (XML.replace(b'lon="0.0000000"', b'lon="east"'), "at line 3"),
        (XML.replace(b'lon="0.0000000"', b'lon="nan"'), "Node 97 has impossible coordinates"),
        (XML.replace(b'lon="0.0000000"', b'lon="37"'), "misplaced"),
        (XML.replace(b'"97"', b'"%s"' % (b"9" * 600)), "damaged"),
        (b'<!DOCTYPE osm [<!ENTITY a "b">]><osm>&a;</osm>', "entities"),
        (document(PARTS[:4]), "no ways tagged"),
        (document(PARTS[4:]), "nodes are missing"),
        (document([*PARTS, "<remark>runtime error</remark>"]), "Overpass did not finish"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data)


def test_a_binary_file_cut_anywhere_is_refused(tmp_path):
    data = pbf(XML, tmp_path)
    for length in range(15, len(data), 7):
        assert re.search("damaged|no ways tagged", refusal(data[:length]))
    assert "damaged" in refusal(data[:-12] + bytes(12))


@pytest.mark.parametrize(
    ("module", "limit", "most", "form", "advice"),
    [
        (extract, "MOST_UPLOAD_BYTES", 100, "gzip", "larger than"),
        (extract, "MOST_UNPACKED_BYTES", 500, "gzip", "unpacks to"),
        (extract, "MOST_UNPACKED_BYTES", 5000, "pbf", "unpacks to"),
        (extract, "MOST_TEXT_ELEMENTS", 5, "gzip", "smaller area"),
        (extract, "MOST_RAILWAY_NODES", 3, "pbf", "smaller area"),
        (extract, "MOST_CHOSEN_NODES", 3, "pbf", "bounding box"),
        (act, "MOST_TRACKS", 2, "pbf", "the map has 3, and an act holds 2. Give a bounding box"),
    ],
)
def test_a_map_past_a_limit_is_refused_with_advice(module, limit, most, form, advice, tmp_path, monkeypatch):
    monkeypatch.setattr(module, limit, most)
    assert advice in refusal(FORMS[form](tmp_path))


def test_a_box_that_misses_says_where_the_tracks_are():
    assert "0.0000,-0.0001,0.0014,-0.0000" in refusal(XML, (10, 10, 11, 11))


@pytest.mark.parametrize("text", ["-1.5,2,3,4", " −1.5, 2, 3, 4 ", "-1,5; 2; 3; 4", "-1,5 2 3 4", "[-1.5,2,3,4]"])
def test_a_box_is_read_as_people_type_it(text):
    assert parse_bbox(text) == (-1.5, 2, 3, 4)


@pytest.mark.parametrize("text", ["", "1,2,3", "1,5,2,3,4", "3,2,1,4", "1,2,3,95", "nan,2,3,4"])
def test_a_bad_box_is_refused(text):
    with pytest.raises(Malformed, match="bbox"):
        parse_bbox(text)


def test_every_guess_is_a_warning_even_one_of_an_unknown_kind():
    content = sound(XML).act
    strange = act.Guess(about="point", element="1", what="{gauge}", detail="{1520}")
    findings = findings_of(Layout(content.model_copy(update={"guesses": [*content.guesses, strange]})))
    said = [
        finding.message.say("en") for finding in findings if (finding.rule, finding.severity) == ("guess", "warning")
    ]
    assert len(said) == len(content.guesses) + 1
    assert "Point 1: seen from the toe, the left leg is taken as plus (node 98)." in said
    assert said[-1] == "Point 1: the import made a guess ({gauge}: {1520}). Check it."


def test_both_formats_tell_of_the_same_things_left_out(tmp_path):
    nodes = {"b": {"barrier": "gate"}, "s": {"railway": "signal", "ref": "M5"}}
    data = document(elements(FORK, ["abc", ("bd", {"railway": "tram"})], nodes, {"s": (40, -2)}))
    guesses = sound(data).act.guesses
    assert {"on-track", "off-track", "trams-left-out"} <= {guess.what for guess in guesses}
    assert sound(pbf(data, tmp_path)).act.guesses == guesses
