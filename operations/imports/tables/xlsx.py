"""XLSX sheets. Read from the XML, because openpyxl gives either a formula or its value, and fills in merged
ranges of any size before a limit can be checked."""

import posixpath
import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import coordinate_to_tuple

from operations.imports.tables import grid
from operations.imports.tables.archive import Archive, attributes, is_superscript, switched_on
from operations.imports.tables.grid import Cell, Grid, GridBuilder

# Dates in East Asian locales have built-in numbers that openpyxl does not list.
_FORMATS = dict.fromkeys((*range(27, 37), *range(50, 59)), "d-mmm") | dict(BUILTIN_FORMATS)


def read_xlsx(archive: Archive, builder: GridBuilder) -> None:
    links = list(archive.xml("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:] for link in links}
    by_kind = {link.get("Type", "").rpartition("/")[2]: paths[link.get("Id")] for link in links}
    shared = by_kind.get("sharedStrings", "").lower()
    strings = [_string(item) for item in archive.xml(shared)] if shared in archive.parts else []
    styles = _styles(archive.xml(by_kind["styles"])) if "styles" in by_kind else []
    for entry in archive.xml("xl/workbook.xml").iterfind("sheets/sheet"):
        builder.start(Grid(entry.get("name", ""), "sheet", hidden=entry.get("state", "visible") != "visible"))
        _read_sheet(archive.xml(paths[attributes(entry)["id"]]), strings, styles, builder)


def _read_sheet(sheet: Element, strings: list[Cell], styles: list[tuple[str, bool]], builder: GridBuilder) -> None:
    number = 0
    for row in sheet.iterfind("sheetData/row"):
        number, column = int(row.get("r", number + 1)), 0
        for entry in row.iterfind("c"):
            column = coordinate_to_tuple(place)[1] if (place := entry.get("r")) else column + 1
            if len(entry):
                style = int(entry.get("s", 0))
                number_format, struck = styles[style] if style < len(styles) else ("General", False)
                cell = _cell(entry, strings, number_format)
                builder.put(number, column - 1, replace(cell, fault=grid.STRUCK) if struck and cell.text else cell)
        if row.get("hidden") in ("1", "true"):
            builder.hide(number)
    for merged in sheet.iterfind("mergeCells/mergeCell"):
        corners = [coordinate_to_tuple(corner) for corner in merged.get("ref", "").split(":")]
        (top, left), (bottom, right) = corners[0], corners[-1]
        builder.merge(top, left - 1, bottom, right - 1)


def _cell(entry: Element, strings: list[Cell], number_format: str) -> Cell:
    kind, value, formula = entry.get("t", "n"), entry.findtext("v"), entry.findtext("f")
    if (inline := entry.find("is")) is not None:
        return _string(inline)
    if formula is not None and (value is None or (not value and kind != "str")):
        return Cell(f"={formula}", fault=grid.UNCALCULATED)
    if not value:
        return grid.BLANK
    match kind:
        case "s":
            return strings[int(value)]
        case "n":
            return grid.number_cell(float(value), number_format)
        case "b":
            return Cell("TRUE" if value in ("1", "true") else "FALSE")
    return Cell(value, fault={"e": grid.ERROR, "d": grid.DATE}.get(kind))


def _string(item: Element) -> Cell:
    text = item.findtext("t", "")
    for run in item.iterfind("r"):
        text += grid.raised(run.findtext("t", "")) if is_superscript(run) else run.findtext("t", "")
    text = re.sub("_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text)
    return Cell(text, fault=grid.STRUCK if any(map(switched_on, item.iterfind("r/rPr/strike"))) else None)


def _styles(root: Element) -> list[tuple[str, bool]]:
    """Each style's number format, and whether it strikes the text through."""
    own = {int(entry.get("numFmtId", 0)): entry.get("formatCode", "") for entry in root.iterfind("numFmts/numFmt")}
    formats = _FORMATS | own
    struck = {place for place, font in enumerate(root.iterfind("fonts/font")) if switched_on(font.find("strike"))}
    return [
        (formats.get(int(style.get("numFmtId", 0)), "General"), int(style.get("fontId", 0)) in struck)
        for style in root.iterfind("cellXfs/xf")
    ]
