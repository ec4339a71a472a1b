"""What the map's sites give when the wrong button is pressed."""

import gzip
import re

import pytest

from operations.imports.whole_acts import read_act
from operations.rules.errors import Malformed
from tests.imports.files import SIDING, zipped

DOWNLOADS = {
    "Overpass JSON": (b'{\n  "version": 0.6,\n  "generator": "Overpass API",\n  "elements": []}', "JSON"),
    "GeoJSON": (b'{"type": "FeatureCollection", "features": []}', "JSON"),
    "KML": (b'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"></kml>', "KML"),
    "GPX": (b'<?xml version="1.0"?>\n<gpx version="1.1"></gpx>', "GPX"),
    "changes": (b'<?xml version="1.0"?>\n<osmChange version="0.6"></osmChange>', "osmChange"),
    "zipped": (zipped({"map.osm": SIDING}), "Unpack"),
    "cut short": (gzip.compress(SIDING)[:-30], "cut short"),
    "too many nodes": (b"You requested too many nodes (limit is 50000). Either request a smaller area", "smaller area"),
    "shapes only": (re.sub(rb'ref="(\d)"', rb'lat="51.5" lon="0.00\1"', SIDING), "(._;>;); out;"),
    "ways only": (re.sub(rb"<node[^>]*>", b"", SIDING), "(._;>;); out;"),
}


@pytest.mark.parametrize("bbox", ["", "-1,51,1,52"])
@pytest.mark.parametrize("download", DOWNLOADS)
def test_a_map_that_cannot_be_read_is_refused_as_a_map(download, bbox):
    data, cause = DOWNLOADS[download]
    with pytest.raises(Malformed) as refusal:
        read_act(data, name="Yard", bbox=bbox, language="en")
    assert cause in refusal.value.fields["file"].say("en")
