"""Small tables saved as people save them."""

import io
import zipfile

import docx
import openpyxl

from operations.imports.lists import read_list
from operations.imports.schemas import SCHEMAS

HEADER = ["Номер стрелки", "Управление", "Норм. положение", "Запирание", "№ ключа"]
ROWS = [
    ["7", "ручная", "минус", "навесной замок", "К7"],
    ["9Б", "ЭЦ", "плюс", "", ""],
    ["21", "ручн.", "плюс", "закладка", ""],
]
POINTS = [
    {"id": "7", "control": "hand", "normal": "minus", "lock": "padlock", "key": "К7"},
    {"id": "9Б", "control": "central", "normal": "plus"},
    {"id": "21", "control": "hand", "normal": "plus", "lock": "latch"},
]


SIDING = b"""<osm version="0.6"><node id="1" lat="51.5" lon="-0.002"/><node id="2" lat="51.5" lon="0.001"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="railway" v="subway"/></way></osm>"""


def text(rows, separator=";", encoding="utf-8"):
    return "".join(separator.join(row) + "\r\n" for row in rows).encode(encoding)


def saved(document):
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def xlsx(*sheets, merged=(), formats=None, hidden_rows=(), names=()):
    book = openpyxl.Workbook()
    for place, rows in enumerate(sheets):
        sheet = book.create_sheet(names[place] if names else f"Лист{place + 1}", place)
        for row in rows:
            sheet.append(row)
    first = book.worksheets[0]
    for cells in merged:
        first.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        first[cell].number_format = number_format
    for row in hidden_rows:
        first.row_dimensions[row].hidden = True
    return saved(book)


def word(*tables, merged=()):
    document = docx.Document()
    for rows in tables:
        table = document.add_table(len(rows), len(rows[0]))
        for row, values in zip(table.rows, rows, strict=True):
            for cell, value in zip(row.cells, values, strict=True):
                cell.text = value
    for first, last in merged:
        document.tables[0].cell(*first).merge(document.tables[0].cell(*last))
    return saved(document)


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(rows, tail="", prologue=""):
    """A cell that starts with "<" is taken as XML."""
    cells = (
        "".join(one if one.startswith("<") else f"<t:table-cell><x:p>{one}</x:p></t:table-cell>" for one in row)
        for row in rows
    )
    body = "".join(f"<t:table-row>{row}</t:table-row>" for row in cells)
    table = f'<t:table t:name="Лист1">{body}{tail}</t:table>'
    return zipped({"content.xml": f'{prologue}<o:document xmlns:o="o" xmlns:t="t" xmlns:x="x">{table}</o:document>'})


def read(data, name="points"):
    """The values, the faults and the notes."""
    listing = read_list(data.encode() if isinstance(data, str) else data, SCHEMAS.get(name))
    faults, notes = ([remark.text.say("en") for remark in remarks] for remarks in (listing.faults, listing.notes))
    return listing.values, faults, notes
