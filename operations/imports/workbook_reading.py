"""A whole act from a workbook, whether the product wrote it or a person did."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from operations.imports import limits
from operations.imports.headers import Section, sections_of
from operations.imports.lists import Listing, find_sections, grids_of
from operations.imports.power import feed_tracks
from operations.imports.remarks import Remark, refuse_if_faulty
from operations.imports.schemas import FED_BY, SCHEMAS, spellings
from operations.imports.tables.grid import Cell, Grid, Row
from operations.imports.values import read_value
from operations.imports.vocabulary import word_key
from operations.imports.workbook import GENERAL_TITLE, KEPT_SHEET, mark_of, row_address
from operations.rules.act import Act
from operations.rules.act.parts import GENERAL
from operations.rules.errors import Malformed
from operations.rules.shapes import Invalid, parse
from operations.rules.text import Joined, Text

_Exact = dict[str, tuple[int | None, Any]]


class _Kept(BaseModel):
    rest: dict[str, Any] = {}
    general: _Exact = {}
    rows: dict[str, _Exact] = {}


def read_workbook(data: bytes) -> tuple[dict[str, Any], list[Remark]]:
    """The act, and notes on what was left out. Raises Malformed with every bad cell."""
    grids = grids_of(data)
    if (general := general_sheet(grids)) is None:
        message = Text(
            "This is not an act's workbook: it has no sheet “{title}”. Import a single list as a list.",
            title=GENERAL_TITLE,
        )
        raise limits.unreadable(message)
    hidden = next((grid for grid in grids if grid.name == KEPT_SHEET), None)
    kept = _read_kept(hidden) if hidden else _Kept()
    content = {"format": 1, "posts": [], "tracks": [], "points": []} | kept.rest
    faults, places = _read_general(general, kept.general, content)
    listings, notes = _read_lists([grid for grid in grids if grid not in (general, hidden)], kept if hidden else None)
    for name, listing in listings.items():
        if listing.entries:
            content[name] = [entry.values for entry in listing.entries]
        for entry in listing.entries:
            for item in listing.schema.items:
                if listing.schema.requires(item) and item.name not in entry.values:
                    entry.fault(item.name, Text("“{heading}” must be given.", heading=item.label))
    if FED_BY in (tracks := listings["tracks"]).items and not any(one.faults for one in listings.values()):
        feed_tracks(content, tracks, [(entry, entry.values) for entry in tracks.entries])
        for entry in tracks.entries:
            entry.values.pop(FED_BY.name, None)
    for listing in listings.values():
        faults += listing.faults
        notes += listing.notes
    try:
        parse(Act, content)
    except Malformed as error:
        labels = {item.name: item.label for item in GENERAL} | {name: part.title for name, part in SCHEMAS.items()}
        named = {fault.row.number for fault in faults if fault.grid is general and fault.row}
        for path, message in error.fields.items():
            row = places.get(path)
            in_list = "." in path and path.partition(".")[0] in SCHEMAS
            if not (in_list and faults) and not (row and row.number in named):
                faults.append(Remark(Joined((labels.get(path, path), message), ": "), general if row else None, row))
    refuse_if_faulty(faults)
    return content, notes


def general_sheet(grids: list[Grid]) -> Grid | None:
    return next((grid for grid in grids if word_key(grid.name) in spellings(GENERAL_TITLE)), None)


def stored_json(source: str | bytes) -> Any:
    """What the database cannot store must not come in by this door."""
    read = json.loads(source)
    if b"\\u0000" in json.dumps(read, ensure_ascii=False, allow_nan=False).replace("\\\\", "").encode():
        raise ValueError
    return read


def _read_kept(grid: Grid) -> _Kept:
    try:
        return _Kept.model_validate(stored_json("".join(row[0].text for row in grid.rows[1:])))
    except (ValueError, RecursionError):
        message = Text(
            "The hidden sheet “{name}” is damaged. Delete it, or download the workbook again.", name=grid.name
        )
        raise limits.unreadable(message) from None


def _read_general(grid: Grid, exact: _Exact, content: dict[str, Any]) -> tuple[list[Remark], dict[str, Row]]:
    items = {key: item for item in GENERAL for key in (word_key(item.name), *spellings(item.label))}
    faults: list[Remark] = []
    places: dict[str, Row] = {}
    for row in grid.rows:
        column = min(row.cells) + 1
        item, cell = items.get(word_key(row[column - 1].text)), row[column]
        if item is None or item.name in places:
            if places:
                faults.append(Remark(Text("The act has no such item, or it is given twice."), grid, row, column - 1))
            continue
        places[item.name] = row
        unchanged = item.name in exact and exact[item.name][0] == mark_of(cell)
        try:
            value = exact[item.name][1] if unchanged else read_value("", item, cell)
        except Invalid as error:
            faults.append(Remark(error.message, grid, row, column))
            continue
        group, _, name = item.name.rpartition(".")
        if unchanged or value is not None:
            if group and not isinstance(content.get(group), dict):
                content[group] = {}
            (content[group] if group else content)[name] = value
    return faults, places


def _read_lists(grids: list[Grid], kept: _Kept | None) -> tuple[dict[str, Listing], list[Remark]]:
    schemas = list(SCHEMAS.values())
    listings = {name: Listing(schema) for name, schema in SCHEMAS.items()}
    seen: Counter[str] = Counter()

    def exact(section: Section, row: Row) -> Mapping[str, Any]:
        cells = {item.name: row[column] for column, item in section.columns.items()}
        values = kept.rows.get(row_address(section.schema.name, cells["id"], seen), {}) if kept else {}
        return {
            name: value for name, (mark, value) in values.items() if mark in (None, mark_of(cells.get(name, Cell())))
        }

    others = []
    for grid in grids:
        if kept and (own := sections_of(grid, schemas, only_first=True)):
            listings[own[0].schema.name].add(own, exact)
        else:
            others.append(grid)
    sections, notes = find_sections(others, schemas)
    for section in sections:
        listings[section.schema.name].add([section])
    return listings, notes
