"""The binary format, read by osmium once its size is known to be within bounds."""

from collections.abc import Iterator
from typing import Any

import osmium

from operations.imports.osm.extract import NODE_KEYS, WAY_KEYS, Extract, check_unpacked, damaged
from operations.imports.osm.geometry import Box

_HEADER_DATA_SIZE, _BLOB_RAW_SIZE = 3, 2
_MOST_FIELDS = 8
# A block costs time even when empty, so each counts for at least this much.
_LEAST_BLOCK_BYTES = 4096


def _varint(message: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for step, byte in enumerate(message[at : at + 10]):
        value |= (byte & 0x7F) << 7 * step
        if byte < 0x80:
            return value, at + step + 1
    raise damaged()


def _number(message: memoryview, wanted: int) -> int:
    """A numeric field of a protobuf message, or 0."""
    at = found = 0
    for _ in range(_MOST_FIELDS):
        if at == len(message):
            return found
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7:
            at += value
        elif key >> 3 == wanted:
            found = value
    raise damaged()


def _check_blocks(data: bytes) -> None:
    """Each block declares its unpacked size, and osmium holds it to that."""
    view, at, unpacked = memoryview(data), 0, 0
    while at < len(view):
        blob = at + 4 + int.from_bytes(view[at : at + 4], "big")
        at = blob + _number(view[at + 4 : blob], _HEADER_DATA_SIZE)
        if at > len(view) or at == blob:
            raise damaged()
        unpacked += max(_number(view[blob:at], _BLOB_RAW_SIZE), at - blob, _LEAST_BLOCK_BYTES)
        check_unpacked(unpacked)


def read_pbf(data: bytes) -> Extract:
    _check_blocks(data)
    try:
        return _read(osmium.io.FileBuffer(data, "pbf"))
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError):
        raise damaged() from None


def _objects(file: osmium.io.FileBuffer, kind: osmium.osm.osm_entity_bits, *filters: Any) -> Iterator[Any]:
    processor = osmium.FileProcessor(file, kind)
    for step in filters:
        processor.with_filter(step)
    return iter(processor)


def _read(file: osmium.io.FileBuffer) -> Extract:
    extract = Extract()
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        if (box := reader.header().box()).valid():
            extract.bounds.append(Box(box.bottom_left.lon, box.bottom_left.lat, box.top_right.lon, box.top_right.lat))

    # Nodes and ways are read in passes of their own, so their order in the file does not matter.
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("sparse_mem_array"))
    locations.ignore_errors()
    for node in _objects(file, osmium.osm.NODE, locations, osmium.filter.KeyFilter(*NODE_KEYS)):
        extract.node_tags[node.id] = dict(node.tags)
        if node.location.valid():
            extract.add_place(node.id, node.lon, node.lat)
    for way in _objects(file, osmium.osm.WAY, osmium.filter.KeyFilter(*WAY_KEYS), locations):
        extract.add_way(way.id, [node.ref for node in way.nodes], dict(way.tags))
        for node in way.nodes if way.id in extract.ways else ():
            if node.location.valid():
                extract.add_place(node.ref, node.lon, node.lat)

    # Osmium's index leaves out the negative ids of nodes drawn in an editor.
    if drawn := {node for way in extract.ways.values() for node in way.nodes if node < 0}:
        for node in _objects(file, osmium.osm.NODE):
            if node.id in drawn:
                extract.add_place(node.id, node.lon, node.lat)
    return extract
