"""Tells a map file's format by its content."""

import bz2
import codecs
import gzip
import io
import re
import zlib

from operations.imports.osm import extract
from operations.imports.osm.extract import MEGABYTE, Extract, bad_file, check_unpacked, damaged, too_large
from operations.imports.osm.pbf import read_pbf
from operations.imports.osm.xml_file import read_xml
from operations.rules.errors import Malformed
from operations.rules.text import Text

_HEAD_BYTES = 8192


def _is_pbf(data: bytes) -> bool:
    return data[4:15] == b"\x0a\x09OSMHeader"


def _is_xml(data: bytes) -> bool:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    head = data[:_HEAD_BYTES].decode("utf-16" if wide else "utf-8-sig", "replace").lstrip()
    return head.startswith("<") and bool(re.search(r"<(!DOCTYPE\s+)?osm[\s>/\[]", head))


def _unpacked(data: bytes, most: int) -> bytes:
    try:
        if data.startswith(b"\x1f\x8b"):
            return gzip.GzipFile(fileobj=io.BytesIO(data)).read(most)
        if data.startswith(b"BZh"):
            return bz2.BZ2File(io.BytesIO(data)).read(most)
    except (OSError, EOFError, zlib.error):
        raise damaged() from None
    return data


def looks_like_osm(data: bytes) -> bool:
    """True also of a map that cannot be read, so that it is not refused as a workbook."""
    try:
        head = _unpacked(data, _HEAD_BYTES)
    except Malformed:
        return True
    return _is_pbf(head) or _is_xml(head) or _other_download(head) is not None


def _other_download(data: bytes) -> Text | None:
    """What the map's sites offer beside the two formats that are read."""
    head = data[:_HEAD_BYTES].removeprefix(codecs.BOM_UTF8).lstrip()
    if re.match(rb'\{\s*"', head) and re.search(rb'"(elements|FeatureCollection)"', head):
        kind = "JSON"
    elif head.startswith(b"<") and (root := re.search(rb"<(kml|gpx|osmChange)[\s>]", head)):
        kind = {b"kml": "KML", b"gpx": "GPX"}.get(root[1], "osmChange")
    elif head.startswith(b"You requested too many nodes"):
        return Text("{what} Export a smaller area.", what=Text("OpenStreetMap refused this download as too large."))
    elif head.startswith(b"PK\x03\x04") and _first_in_zip(head).endswith((b".osm", b".pbf")):
        return Text("The map is in a ZIP archive. Unpack it first.")
    else:
        return None
    return Text("The map is in the {kind} format. Download it as .osm (XML) or .osm.pbf.", kind=kind)


def _first_in_zip(data: bytes) -> bytes:
    return data[30 : 30 + int.from_bytes(data[26:28], "little")].lower()


def read_extract(data: bytes) -> Extract:
    if len(data) > extract.MOST_UPLOAD_BYTES:
        raise too_large(Text("The map file is larger than {most} MB.", most=extract.MOST_UPLOAD_BYTES // MEGABYTE))
    data = _unpacked(data, extract.MOST_UNPACKED_BYTES + 1)
    check_unpacked(len(data))
    if _is_pbf(data):
        return read_pbf(data)
    if _is_xml(data):
        return read_xml(data)
    if not data.strip():
        raise bad_file(Text("The file is empty."))
    raise bad_file(_other_download(data) or Text("This is not an OpenStreetMap file. Expected .osm (XML) or .osm.pbf."))
