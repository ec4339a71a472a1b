"""CSV and its kin, with any separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from operations.imports import limits
from operations.imports.tables.encodings import decode
from operations.imports.tables.grid import Cell, Grid, GridBuilder
from operations.rules.text import Text

_SEPARATORS = ("\t", ";", ",", "|", ":", "~", "^", " ")
NOT_A_TABLE = Text("This kind of file cannot be read. Save the table as CSV, XLSX, XLS, ODS or DOCX.")


def read_delimited(data: bytes, is_heading: Callable[[str], bool], builder: GridBuilder) -> None:
    text, warning = decode(data, is_heading)
    text = re.sub("\r+\n|\r", "\n", text.replace("\ufeff", "").replace("\x00", "").rstrip("\x1a"))
    if re.search("[\x01-\x08]", text) or re.match(r'\s*(\{|\[\s*[\[\]{"])', text):
        raise limits.unreadable(NOT_A_TABLE)
    if re.match(r"\s*(<[!?a-z]|MIME-Version)", text, re.IGNORECASE):
        message = Text("This is a web page or XML, whatever its name says. Open it and save it as XLSX.")
        raise limits.unreadable(message)
    if text.count("\n") > 4 * limits.MOST_ROWS or sum(map(text.count, "\t;,|")) > 8 * limits.MOST_CELLS:
        raise limits.too_large()
    if declared := re.match(r'"?sep=(.)"?[;,\t ]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda separator: _fit(text[:50_000], separator, is_heading))
    builder.start(Grid("", "text", notes=[warning] if warning else []))
    for number, row in enumerate(_records(text, separator), 1):
        if len(row) > 100 * limits.MOST_COLUMNS:
            raise limits.too_large()
        for column, value in enumerate(row):
            # ="007" is how programs keep a spreadsheet from reading text as a number.
            quoted = re.fullmatch(r'="([^"]*)"', value)
            builder.put(number, column, Cell(quoted[1] if quoted else value))


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    padded = separator != " "
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=padded, strict=strict)


def _records(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error, ValueError):
        rows.extend(_reader(text, separator, strict=True))
        return rows
    # A stray quotation mark does no harm unless it swallows the lines after it.
    with suppress(csv.Error, ValueError):
        loose = list(_reader(text + "\n", separator))
        if not any("\n" in value for row in loose[len(rows) :] for value in row):
            return loose
    raise limits.unreadable(Text("Row {row} opens a quotation mark that is not closed.", row=len(rows) + 1))


def _fit(text: str, separator: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """The most headings that it finds in one row; then the most rows of one width."""
    rows = list(islice(_reader(text, separator), 60))
    headings = max((len({value for value in row if is_heading(value)}) for row in rows), default=0)
    if separator not in "\t;,|":
        # Spaces would part "Train in, Time in" into more headings than its commas do.
        rows = [row for row in rows if not any(value.endswith((",", ";")) for value in row[:-1])]
        return (headings if any(len(row) == headings > 1 for row in rows) else 0), -1
    return headings, max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)
