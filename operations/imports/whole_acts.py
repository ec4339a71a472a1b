"""A whole act from a workbook or from an OpenStreetMap file."""

from pathlib import PurePath
from typing import Any

from operations.imports import limits, osm
from operations.imports.remarks import Remark
from operations.imports.workbook_reading import read_workbook
from operations.rules.text import Text

# One byte past the largest limit is enough for the reader to refuse the file.
MOST_READ = max(limits.MOST_BYTES, osm.MOST_UPLOAD_BYTES) + 1


def read_act(data: bytes, *, name: str, bbox: str, language: str) -> tuple[dict[str, Any], list[Remark]]:
    """`name` titles an act made from a map."""
    if osm.looks_like_osm(data):
        box = osm.parse_bbox(bbox) if bbox.strip() else None
        return osm.read_osm(data, name=name, bbox=box, language=language), []
    if bbox.strip():
        raise limits.unreadable(Text("A bounding box applies only to an OpenStreetMap file."))
    return read_workbook(data)


def title_of(file_name: str) -> str:
    stem = PurePath(file_name).name.removesuffix(".pbf").removesuffix(".osm")
    return "".join(letter for letter in stem if letter.isprintable()).strip()[:200] or "OpenStreetMap"
