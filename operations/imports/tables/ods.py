"""Sheets and text tables of OpenDocument files."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from operations.imports import limits
from operations.imports.tables import grid
from operations.imports.tables.archive import LOCKED, Archive, attributes
from operations.imports.tables.grid import Cell, Grid, GridBuilder


def read_ods(archive: Archive, builder: GridBuilder) -> None:
    if "meta-inf/manifest.xml" in archive.parts and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise limits.unreadable(LOCKED)
    root = archive.xml("content.xml")
    hidden, struck = (
        _styles_with(root, "table-properties", "display", "false"),
        _styles_with(root, "text-properties", "text-line-through-style", "solid"),
    )
    superscript = _styles_with(root, "text-properties", "text-position", r"super.*|[1-9].*")
    for span in root.iter("span") if superscript else ():
        if attributes(span).get("style-name") in superscript:
            span.text = grid.raised(span.text or "")
    for table in root.iter("table"):
        about = attributes(table)
        builder.start(Grid(about.get("name", ""), "sheet", hidden=about.get("style-name") in hidden))
        number = 1
        for row in _rows(table):
            about = attributes(row)
            repeats = _count(about, "number-rows-repeated")
            # Blank rows are repeated to the foot of the sheet, a million times.
            cells = list(_cells(row, struck))
            for line in range(number, number + repeats) if cells else ():
                for column, cell, height, width in cells:
                    builder.put(line, column, cell)
                    if height * width > 1:
                        builder.merge(line, column, line + height - 1, column + width - 1)
                if about.get("visibility", "visible") != "visible":
                    builder.hide(line)
            number += repeats


def _styles_with(root: Element, group: str, name: str, pattern: str) -> set[str]:
    return {
        attributes(style)["name"]
        for style in root.iterfind("automatic-styles/style")
        if re.fullmatch(pattern, attributes(style.find(group)).get(name, ""))
    }


def _count(about: dict[str, str], name: str) -> int:
    return max(1, int(about.get(name, 1)))


def _rows(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag == "table-row":
            yield child
        elif child.tag in ("table-header-rows", "table-row-group", "table-rows"):
            yield from _rows(child)


def _cells(row: Element, struck: set[str]) -> Iterator[tuple[int, Cell, int, int]]:
    column = 0
    for entry in row:
        about = attributes(entry)
        repeats = _count(about, "number-columns-repeated")
        if entry.tag == "table-cell" and not (cell := _cell(entry, about)).blank:
            if column + repeats > limits.MOST_COLUMNS:
                raise limits.too_large()
            if struck and any(attributes(part).get("style-name") in struck for part in _styled(entry)):
                cell = Cell(cell.text, fault=grid.STRUCK)
            for place in range(column, column + repeats):
                yield place, cell, _count(about, "number-rows-spanned"), _count(about, "number-columns-spanned")
        column += repeats


def _styled(entry: Element) -> Iterator[Element]:
    yield entry
    for paragraph in entry.iterfind("p"):
        yield from (part for part in paragraph.iter() if (part.text or "").strip())


def _cell(entry: Element, about: dict[str, str]) -> Cell:
    text, kind = "\n".join(map(_text, entry.iterfind("p"))), about.get("value-type")
    if kind in ("date", "time"):
        return Cell(text, fault=grid.DATE)
    if kind == "error":
        return Cell(text, fault=grid.ERROR)
    if kind == "boolean":
        return Cell(about.get("boolean-value", text))
    if kind in ("float", "currency") and "value" in about:
        shown = "0" * len(text) if text.isdecimal() else "?/?" if "/" in text else "General"
        if worded := re.fullmatch(r'([^\d"−-]{0,32})[−-]?\d(?:[\d\s.,]{0,32}\d)?([^\d"]{0,32})', text):
            shown = shown if text.isdecimal() else f'"{worded[1]}"0"{worded[2]}"'
        return grid.number_cell(float(about["value"]), shown)
    if "formula" in about and kind is None and entry.find("p") is None:
        return Cell(about["formula"], fault=grid.UNCALCULATED)
    return Cell(text or about.get("string-value", ""))


def _text(element: Element) -> str:
    if element.tag == "s":
        return " " * min(_count(attributes(element), "c"), 100)
    if element.tag in ("tab", "line-break", "annotation", "note"):
        return {"tab": "\t", "line-break": "\n"}.get(element.tag, "")
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
