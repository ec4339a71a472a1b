"""A draft act from an OpenStreetMap extract. See docs/import-formats.md."""

from typing import Any

from operations.imports.osm.draft import draft_act
from operations.imports.osm.extract import MOST_UPLOAD_BYTES
from operations.imports.osm.files import looks_like_osm, read_extract
from operations.imports.osm.geometry import Box, parse_bbox
from operations.imports.osm.network import Network

__all__ = ["MOST_UPLOAD_BYTES", "looks_like_osm", "parse_bbox", "read_osm"]


def read_osm(
    data: bytes, *, name: str, bbox: tuple[float, float, float, float] | None, language: str, tram: bool = False
) -> dict[str, Any]:
    """An act file with no errors, its made-up names in `language`. Raises Malformed on `file` or `bbox`."""
    box = Box(*bbox).checked() if bbox else None
    return draft_act(Network(read_extract(data), box, tram), name, language)
