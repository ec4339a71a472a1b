"""A table as its author saw it, whatever it was saved as."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from openpyxl.styles.numbers import is_date_format

from operations.imports import limits
from operations.rules.text import Text

DATE = Text(
    "The spreadsheet has turned this into a date, as it does with 1/3 or 1-3. "
    "Format the column as text and type the value again."
)
ERROR = Text("The cell holds a formula's error in place of a value.")
UNCALCULATED = Text("The formula has no stored value. Open the file in a spreadsheet and save it again.")
STRUCK = Text("The text is struck through. Delete it, or remove the line through it.")
FRACTION = Text("The spreadsheet has turned this into a fraction. Format the column as text and type the value again.")
SELF_NUMBERED = Text("Word numbers this cell by itself, and the file does not hold the number. Type it as text.")
FOOTNOTE = Text("The number has a footnote mark. Remove the mark.")
MORE_CELLS = Text("The row has more cells than the header. Quote any value that holds the separator.")
DOUBTFUL_DASH = Text("This dash could mean minus or nothing. Write “minus”, or leave the cell empty.")
RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"


@dataclass(frozen=True, slots=True)
class Cell:
    """`number` is set where the file stores one. `merged` marks a copy of the first cell of a merged range."""

    text: str = ""
    number: float | None = None
    fault: Text | None = None
    merged: Literal["", "across", "down"] = ""

    @property
    def blank(self) -> bool:
        return not self.fault and not self.text.strip()


BLANK = Cell()


@dataclass(slots=True)
class Row:
    """Only cells that hold something are kept, by their column from 0. `number` counts from 1."""

    number: int
    cells: dict[int, Cell] = field(default_factory=dict)
    hidden: bool = False

    def __getitem__(self, column: int) -> Cell:
        return self.cells.get(column, BLANK)


@dataclass(slots=True)
class Grid:
    """A sheet, a Word table (named by its number) or a text file. Blank rows are left out.

    `place` tells it from the other grids of one import.
    """

    name: str
    kind: Literal["sheet", "table", "text"]
    rows: list[Row] = field(default_factory=list)
    hidden: bool = False
    notes: list[Text] = field(default_factory=list)
    place: str = ""


class GridBuilder:
    """Gathers one file's grids, and refuses as soon as the file passes a limit."""

    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self._rows: dict[int, Row] = {}
        self._cells = 0

    def start(self, grid: Grid) -> None:
        if len(self.grids) >= limits.MOST_SHEETS:
            raise limits.too_large()
        self.grids.append(grid)
        self._rows = {}

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell.blank:
            return
        self._cells += 1
        if row > limits.MOST_ROWS or column >= limits.MOST_COLUMNS or self._cells > limits.MOST_CELLS:
            raise limits.too_large()
        if row not in self._rows:
            self._rows[row] = Row(row)
            self.grids[-1].rows.append(self._rows[row])
        self._rows[row].cells[column] = cell

    def get(self, row: int, column: int) -> Cell:
        return self._rows[row][column] if row in self._rows else BLANK

    def hide(self, row: int) -> None:
        if row in self._rows:
            self._rows[row].hidden = True

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        if (first := self.get(top, left)).blank:
            return
        across, down = replace(first, merged="across"), replace(first, merged="down")
        # A title is often merged across the sheet's whole width.
        for row in range(top, bottom + 1):
            for column in range(left, min(right + 1, limits.MOST_COLUMNS)):
                if (row, column) != (top, left):
                    self.put(row, column, down if column == left else across)

    def finish(self) -> list[Grid]:
        for grid in self.grids:
            grid.rows.sort(key=lambda row: row.number)
            for row in grid.rows:
                row.cells = dict(sorted(row.cells.items()))
        return [grid for grid in self.grids if grid.rows]


def raised(text: str) -> str:
    """Text set as a superscript, so that point 7 with footnote 1 is not point 71."""
    return text.translate(str.maketrans("0123456789", RAISED_DIGITS))


def number_cell(number: float, number_format: str = "General") -> Cell:
    """A stored number, read as its format shows it where that changes its meaning."""
    digits = format(Decimal(f"{number:.15g}"), "f")
    if number_format == "General":
        return Cell(digits, number)
    pattern = re.sub(r'"[^"]*"|\\.|\[[^\]]*\]', "", number_format.split(";")[0])
    if is_date_format(number_format):
        return Cell(digits, fault=DATE)
    if "/" in pattern and not number.is_integer():
        return Cell(digits, fault=FRACTION)
    if "%" in pattern:
        return Cell(f"{number * 100:g}%")
    if re.fullmatch("0{2,32}", pattern) and number.is_integer():
        digits = digits.zfill(len(pattern))
    before, after = _words_around(number_format)
    return Cell(before + digits + after, number)


def _words_around(number_format: str) -> tuple[str, str]:
    """A format such as "М"0 or 0" km" shows letters that the cell does not store."""
    sides = [""]
    for token in re.findall(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|[Ee][-+]|.', number_format.split(";")[0]):
        if token in ("0", "#", "?", "General"):
            sides.append("")
        elif token[0] in '"\\' or len(token) == 1:
            sides[-1] += token.strip('"\\')
    before, after = (side if len(sides) > 1 and any(map(str.isalpha, side)) else "" for side in (sides[0], sides[-1]))
    return before, after
