"""A whole act from a workbook, an act file or an OpenStreetMap file."""

from contextlib import suppress
from pathlib import PurePath
from typing import Any

from operations.imports import limits, osm
from operations.imports.remarks import Remark
from operations.imports.tables.reader import read_grids
from operations.imports.workbook_reading import general_sheet, read_workbook, stored_json
from operations.rules.act import Act
from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from operations.rules.text import Text

# One byte past the largest limit is enough for the reader to refuse the file.
MOST_READ = max(limits.MOST_BYTES, osm.MOST_UPLOAD_BYTES) + 1


def read_act(
    data: bytes, *, name: str, bbox: str, language: str, tram: bool = False
) -> tuple[dict[str, Any], list[Remark]]:
    """`name` titles an act made from a map."""
    if act_file(data) is None and osm.looks_like_osm(data):
        box = osm.parse_bbox(bbox) if bbox.strip() else None
        return osm.read_osm(data, name=name, bbox=box, language=language, tram=tram), []
    if bbox.strip():
        raise limits.unreadable(Text("A bounding box applies only to an OpenStreetMap file."))
    if (content := act_file(data)) is not None:
        parse(Act, content)
        return content, []
    return read_workbook(data)


def act_file(data: bytes) -> dict[str, Any] | None:
    with suppress(ValueError, RecursionError):
        if isinstance(content := stored_json(data), dict) and "format" in content:
            return content
    return None


def is_whole_act(data: bytes) -> bool:
    """As against a file of lists, or one that cannot be read at all."""
    with suppress(Malformed):
        return osm.looks_like_osm(data) or act_file(data) is not None or bool(general_sheet(read_grids(data)))
    return False


def title_of(file_name: str) -> str:
    stem = PurePath(file_name).name.removesuffix(".pbf").removesuffix(".osm")
    return "".join(letter for letter in stem if letter.isprintable()).strip()[:200] or "OpenStreetMap"
