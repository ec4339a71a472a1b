"""Sheets of Excel 97-2003."""

import io
from dataclasses import replace
from typing import Any

import xlrd  # type: ignore[import-untyped]

from operations.imports import limits
from operations.imports.tables import grid
from operations.imports.tables.archive import LOCKED
from operations.imports.tables.grid import Cell, Grid, GridBuilder
from operations.rules.text import Text


def read_xls(data: bytes, builder: GridBuilder) -> None:
    # Old Word documents and encrypted new files come in the same container, under other stream names.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise limits.unreadable(LOCKED)
    if "WordDocument".encode("utf-16-le") in data:
        raise limits.unreadable(Text("This is an old Word document (.doc). Save it as .docx."))
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        raise (limits.unreadable(LOCKED) if "encrypted" in str(error) else limits.damaged()) from None
    for place in range(book.nsheets):
        sheet = book.sheet_by_index(place)
        builder.start(Grid(sheet.name, "sheet", hidden=bool(sheet.visibility)))
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    builder.put(row + 1, column, _cell(book, sheet.cell(row, column)))
            if row in sheet.rowinfo_map and sheet.rowinfo_map[row].hidden:
                builder.hide(row + 1)
        for top, bottom, left, right in sheet.merged_cells:
            builder.merge(top + 1, left, bottom, right - 1)
        book.unload_sheet(place)


def _cell(book: Any, entry: Any) -> Cell:
    style = book.xf_list[entry.xf_index]
    match entry.ctype:
        case xlrd.XL_CELL_DATE:
            return Cell(f"{entry.value:.15g}", fault=grid.DATE)
        case xlrd.XL_CELL_ERROR:
            return Cell(xlrd.error_text_from_code.get(entry.value, ""), fault=grid.ERROR)
        case xlrd.XL_CELL_BOOLEAN:
            cell = Cell("TRUE" if entry.value else "FALSE")
        case xlrd.XL_CELL_NUMBER:
            cell = grid.number_cell(entry.value, book.format_map[style.format_key].format_str or "General")
        case _:
            cell = Cell(entry.value)
    return replace(cell, fault=grid.STRUCK) if cell.text and book.font_list[style.font_index].struck_out else cell
