"""Writing XLSX files in which text stays text: nothing that a person typed becomes a formula, a date or an error."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LONGEST_CELL = 32_767

Value = str | int | float | None

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WRAPPED = Alignment(wrap_text=True, vertical="top")


@dataclass(frozen=True, slots=True)
class Column:
    """Unless `numeric`, the column is formatted as text, so that 1/3 typed into it later stays 1/3."""

    heading: str
    width: int = 18
    numeric: bool = False
    choices: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Sheet:
    title: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[Value]] = ()
    hidden: bool = False
    # Printed at the top of each page, which is then one page wide.
    caption: str = ""


def cell_text(text: str) -> str:
    """What a cell can hold of a text."""
    return _UNWRITABLE.sub(" ", re.sub("\r\n?", "\n", text))[:LONGEST_CELL]


def sheet_title(title: str) -> str:
    return re.sub(r"[\\/*?:\[\]']", " ", cell_text(title))[:31].strip() or "1"


def write_workbook(sheets: Iterable[Sheet]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for sheet in sheets:
        _write_sheet(book.create_sheet(sheet_title(sheet.title)), sheet)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def workbook_response(data: bytes, file_name: str) -> HttpResponse:
    disposition = content_disposition_header(True, file_name) or ""
    return HttpResponse(data, content_type=MEDIA_TYPE, headers={"Content-Disposition": disposition})


def _write_sheet(page: Worksheet, sheet: Sheet) -> None:
    for number, row in enumerate(([column.heading for column in sheet.columns], *sheet.rows), 1):
        for place, value in enumerate(row, 1):
            if value is not None:
                _write_cell(page, number, place, value)
    for place, column in enumerate(sheet.columns, 1):
        letter, heading = get_column_letter(place), page.cell(1, place)
        heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="E4E9F0")
        heading.alignment = _WRAPPED
        page.column_dimensions[letter].width = column.width
        page.column_dimensions[letter].number_format = "General" if column.numeric else "@"
        offered = ",".join(column.choices)
        if 0 < len(offered) < 255 and '"' not in offered:
            choice = DataValidation(type="list", formula1=f'"{offered}"', allow_blank=True)
            choice.add(f"{letter}2:{letter}10000")
            page.add_data_validation(choice)
    page.freeze_panes = "B2"
    page.print_title_rows = "1:1"
    page.page_setup.orientation = "landscape"
    if sheet.caption and page.oddHeader is not None:
        # A header holds 255 characters, and & begins a code in it.
        page.oddHeader.center.text = cell_text(sheet.caption)[:120].replace("&", "&&")
        page.sheet_properties.pageSetUpPr, page.page_setup.fitToHeight = PageSetupProperties(fitToPage=True), 0
    if sheet.hidden:
        page.sheet_state = "hidden"


def _write_cell(page: Worksheet, row: int, column: int, value: str | float) -> None:
    cell = page.cell(row, column)
    if not isinstance(value, str):
        cell.value = value
        return
    # A spreadsheet reads _x000D_ as the code of a character.
    cell.value = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", cell_text(value))
    cell.data_type, cell.number_format = "s", "@"
    if len(value) > 16 or "\n" in value:
        cell.alignment = _WRAPPED
