"""Tells a file's kind by its content, since its name often lies."""

from collections.abc import Callable

from operations.imports import limits
from operations.imports.tables.archive import LOCKED, Archive
from operations.imports.tables.delimited import NOT_A_TABLE, read_delimited
from operations.imports.tables.grid import Grid, GridBuilder
from operations.imports.tables.ods import read_ods
from operations.imports.tables.word import read_word
from operations.imports.tables.xls import read_xls
from operations.imports.tables.xlsx import read_xlsx
from operations.rules.errors import Malformed
from operations.rules.text import Text


def read_grids(data: bytes, is_heading: Callable[[str], bool] = lambda _: False) -> list[Grid]:
    """Every table in the file, or Malformed. `is_heading` helps to find a text file's separator."""
    limits.check_size(len(data))
    builder = GridBuilder()
    try:
        if data.startswith(b"PK\x03\x04"):
            _read_archive(Archive(data), builder)
        elif data.startswith(b"\xd0\xcf\x11\xe0"):
            read_xls(data, builder)
        elif data.startswith(b"%PDF"):
            raise limits.unreadable(Text("This is a PDF. Import the spreadsheet or Word file that it was made from."))
        elif data.startswith((b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"7z\xbc")):
            raise limits.unreadable(NOT_A_TABLE)
        else:
            read_delimited(data, is_heading, builder)
    except Malformed:
        raise
    except Exception as error:  # The zip, XML and XLS parsers raise nearly anything on a damaged file.
        raise limits.damaged() from error
    if not (grids := builder.finish()):
        raise limits.unreadable(Text("The file is empty or holds no table."))
    return grids


def _read_archive(archive: Archive, builder: GridBuilder) -> None:
    if "xl/workbook.xml" in archive.parts:
        read_xlsx(archive, builder)
    elif "content.xml" in archive.parts:
        read_ods(archive, builder)
    elif document := next((name for name in archive.parts if name.startswith("word/document")), None):
        read_word(archive, document, builder)
    else:
        raise limits.unreadable(LOCKED if "encrypted-package" in archive.parts else NOT_A_TABLE)
