"""The act as a workbook: a sheet of general fields, and a sheet for each list.

A hidden sheet keeps what cells cannot say: the drawing, unknown fields, and values that would read back otherwise
(a name that looks like a date, an explicit null). Such a value counts only while its cell is unchanged.
"""

import json
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from typing import Any

from operations.imports.schemas import SCHEMAS, Schema
from operations.imports.tables.grid import Cell, number_cell
from operations.imports.values import read_value, tidy
from operations.rules.act.parts import GENERAL, Item, in_words
from operations.rules.shapes import Invalid
from operations.rules.text import Capitalised, Text
from operations.web.spreadsheets import Column, Sheet, Value, cell_text, write_workbook

KEPT_SHEET = "metro-depot"
GENERAL_TITLE = Text("General provisions")

_WIDTHS = {"name": 12, "line": 36, "prose": 60, "port": 36, "choices": 30, "choice": 24}
_PIECE = 20_000


def act_workbook(content: Mapping[str, Any], language: str) -> bytes:
    rest = deepcopy(dict(content))
    general: dict[str, Any] = {}
    values = _row("", GENERAL, _take_general(rest), language, general)
    columns = (Column(Text("Item of the act").say(language), 46), Column(Text("Content").say(language), 90))
    rows = [(Capitalised(item.label).say(language), value) for item, value in zip(GENERAL, values, strict=True)]
    sheets = [Sheet(GENERAL_TITLE.say(language), columns, rows)]
    exact: dict[str, Any] = {}
    for name, schema in SCHEMAS.items():
        sheets.append(_sheet(schema, language, list(_rows(schema, content.get(name, []), language, exact))))
        if name in rest:
            rest[name] = []
    # Without spaces or underscores, which a spreadsheet may trim or read as a character's code.
    kept = json.dumps({"rest": rest, "general": general, "rows": exact}, separators=(",", ":"))
    kept = kept.replace(" ", "\\u0020").replace("_x", "\\u005fx")
    pieces = [(kept[start : start + _PIECE],) for start in range(0, len(kept), _PIECE)]
    return write_workbook([*sheets, Sheet(KEPT_SHEET, [Column(KEPT_SHEET)], pieces, hidden=True)])


def blank_list(schema: Schema, language: str) -> bytes:
    return write_workbook([_sheet(schema, language, [])])


def mark_of(cell: Cell) -> int:
    return zlib.crc32(tidy(cell.text).encode())


def row_address(part: str, name: Cell, seen: Counter[str]) -> str:
    """A faulty draft may repeat a name, so repeats are counted."""
    address = f"{part}:{tidy(name.text)}"
    seen[address] += 1
    return f"{address}:{seen[address]}"


def _take_general(rest: dict[str, Any]) -> dict[str, Any]:
    taken = {}
    for item in GENERAL:
        group, _, name = item.name.rpartition(".")
        holder = rest.get(group) if group else rest
        if holder and name in holder:
            taken[item.name] = holder.pop(name)
            if group and not holder:
                del rest[group]
    return taken


def _sheet(schema: Schema, language: str, rows: list[list[Value]]) -> Sheet:
    columns = [
        Column(
            Capitalised(item.label).say(language),
            _WIDTHS.get(item.form, 16),
            numeric=item.form in ("number", "whole"),
            choices=[in_words(item, value).say(language) for value in _offered(item)],
        )
        for item in schema.items
    ]
    return Sheet(Capitalised(schema.title).say(language), columns, rows)


def _offered(item: Item) -> list[Any]:
    return {"flag": [True, False], "choice": list(item.choices or ())}.get(item.form, [])


def _rows(
    schema: Schema, elements: list[dict[str, Any]], language: str, exact: dict[str, Any]
) -> Iterator[list[Value]]:
    seen: Counter[str] = Counter()
    known = {item.name for item in schema.items}
    for element in elements:
        kept = {name: [None, value] for name, value in element.items() if name not in known}
        row = _row(schema.name, schema.items, element, language, kept)
        address = row_address(schema.name, _cell(row[0]), seen)
        if kept:
            exact[address] = kept
        yield row


def _row(
    part: str, items: Sequence[Item], element: Mapping[str, Any], language: str, kept: dict[str, Any]
) -> list[Value]:
    row: list[Value] = []
    for item in items:
        value = element.get(item.name)
        numeric = value is not None and item.form in ("number", "whole")
        row.append(value if numeric else cell_text(in_words(item, value).say(language)) or None)
        if item.name in element and not _reads_back(part, item, cell := _cell(row[-1]), value):
            kept[item.name] = [mark_of(cell), value]
    return row


def _cell(value: Value) -> Cell:
    return number_cell(float(value)) if isinstance(value, int | float) else Cell(value or "")


def _reads_back(part: str, item: Item, cell: Cell, value: Any) -> bool:
    # A spreadsheet keeps 15 digits of a number.
    cell = cell if cell.number is None else number_cell(float(cell.text))
    with suppress(Invalid):
        return value is not None and repr(read_value(part, item, cell)) == repr(value)
    return False
