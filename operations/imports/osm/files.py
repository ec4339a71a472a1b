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
    try:
        head = _unpacked(data, _HEAD_BYTES)
    except Malformed:
        return False
    return _is_pbf(head) or _is_xml(head)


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
    raise bad_file(Text("This is not an OpenStreetMap file. Expected .osm (XML) or .osm.pbf."))
