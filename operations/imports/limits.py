"""How much an import takes. Each limit is far above what a yard of 500 points needs."""

from operations.rules.errors import Malformed
from operations.rules.text import Text

MOST_MEGABYTES = 20
MOST_BYTES = MOST_MEGABYTES * 2**20
MOST_UNPACKED_MEGABYTES = 50
MOST_XML_TAGS = 3_000_000
MOST_FILES = 20
MOST_SHEETS = 200
MOST_ROWS = 25_000
MOST_COLUMNS = 200
MOST_CELLS = 500_000


def unreadable(message: Text) -> Malformed:
    return Malformed({"file": message})


def damaged() -> Malformed:
    return unreadable(Text("The file is damaged. Open it in the program that made it and save it again."))


def too_large() -> Malformed:
    return unreadable(
        Text(
            "The table is too large: the limits are {rows} rows, {columns} columns, {cells} cells and {sheets} sheets. "
            "Look for a stray cell far below or to the right.",
            rows=MOST_ROWS,
            columns=MOST_COLUMNS,
            cells=MOST_CELLS,
            sheets=MOST_SHEETS,
        )
    )


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise unreadable(Text("The file is larger than {most} MB.", most=MOST_MEGABYTES))
