"""A spreadsheet's rows as a night's lists. Whatever could be read in two ways is a fault."""

import re
from dataclasses import dataclass, field
from typing import Any

from operations.imports import limits
from operations.imports.headers import RUNNING_NUMBER
from operations.imports.remarks import Remark, refuse_if_faulty, short
from operations.imports.rows import FOOTER
from operations.imports.tables.grid import MORE_CELLS, Cell, Row
from operations.imports.tables.reader import read_grids
from operations.imports.values import is_dash, is_ditto, read_value, tidy
from operations.imports.vocabulary import word_key
from operations.night.duties.headings import Column, Table, column_of, tables_in, way_in
from operations.night.duties.times import DAY_S, cell_time, stored_days
from operations.night.sheet_content import Content
from operations.rules.act.parts import Item
from operations.rules.shapes import MOST_COMPLAINTS, Invalid
from operations.rules.text import Text

MOST_ROWS = 2500

# Each list's fields, and how many of the first are required.
_LISTS = {
    "arrivals": (("at", "train", "duty", "track"), 1),
    "departures": (("at", "duty", "train", "type", "track"), 2),
    "jobs": (("train", "job", "minutes"), 3),
    "closed": (("track", "from", "until"), 3),
}
_WAYS = ("arrivals", "departures")


@dataclass(slots=True)
class Reading:
    """Only the lists that the source has. A row has no track where the source names none."""

    lists: Content = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)


def read_duties(data: bytes) -> Reading:
    """Raises Malformed with each cell that cannot be read."""
    grids, reading, faults = read_grids(data, lambda text: bool(column_of(text))), Reading(), list[Remark]()
    if sum(len(grid.rows) for grid in grids if not grid.hidden) > MOST_ROWS:
        raise limits.unreadable(Text("A file of duties may have up to {most} rows.", most=MOST_ROWS))
    notes = [Remark(note) for grid in grids for note in grid.notes]
    for grid in grids:
        tables = [] if grid.hidden else list(tables_in(grid))
        if grid.hidden:
            notes.append(Remark(Text("The sheet is hidden, and is left out."), grid))
        elif not tables:
            notes.append(Remark(Text("It has no known header, and is left out."), grid))
        for row in (row for row in grid.rows if tables and row.number < tables[0].header.number):
            if len(row.cells) > 1 and any(map(_looks_like_a_time, row.cells.values())):
                faults.append(Remark(Text("This row has a time, but stands above the header."), grid, row))
        for table in tables:
            _TableReader(table, reading.lists, notes, faults).read()
    refuse_if_faulty(faults[:MOST_COMPLAINTS])
    if not reading.lists:
        raise limits.unreadable(Text("No duties are found. Above the list, name its columns: Duty, Out, In."))
    reading.notes = [note.text for note in notes[:MOST_COMPLAINTS]]
    return reading


def _looks_like_a_time(cell: Cell) -> bool:
    return 0 < (stored_days(cell) or 0) < 2 or bool(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", tidy(cell.text)))


class _TableReader:
    def __init__(self, table: Table, lists: Content, notes: list[Remark], faults: list[Remark]) -> None:
        self.table, self.lists, self.notes, self.faults = table, lists, notes, faults
        self.places = {column: place for place, column in table.columns.items()}
        self.names = {column.name for column in self.places}
        self.above: dict[int, Cell] = {}

    def remark(self, message: Text, row: Row | None = None, place: int | None = None) -> Remark:
        return Remark(message, self.table.grid, row, place, "" if place is None else self.table.headings.get(place, ""))

    def read(self) -> None:
        table = self.table
        if twice := [place for place, column in table.columns.items() if self.places[column] != place]:
            message = Text("A later column means the same. Keep one, or add “in” and “out” to their headings.")
            self.faults.append(self.remark(message, table.header, twice[0]))
            return
        if self.names.isdisjoint({"at", "job", "until"}):
            message = Text("The header has no column of times. Name it “In” or “Out”.")
            self.faults.append(self.remark(message, table.header))
            return
        unknown = set()
        for row, way in table.rows:
            if self._is_data(row):
                unknown |= {place for place, cell in row.cells.items() if not cell.merged} - table.columns.keys()
                self._read_row(row, way)
        for place in sorted(unknown):
            if word_key(table.headings.get(place, "")) not in RUNNING_NUMBER:
                self.notes.append(self.remark(Text("The column is not known, and is left out."), place=place))
        if {Column("at", way) for way in _WAYS} | {Column("train")} <= self.places.keys():
            message = Text("A row's train is taken both for its arrival and for its departure.")
            self.notes.append(self.remark(message, place=self.places[Column("train")]))

    def _is_data(self, row: Row) -> bool:
        texts = [tidy(cell.text) for cell in row.cells.values() if not cell.merged]
        if all(re.fullmatch(r"[-–—=_:+* ]*|```\w*", text) for text in texts):
            return any(cell.fault for cell in row.cells.values())
        if any(map(_looks_like_a_time, row.cells.values())):
            return True
        numbers_columns = texts == [str(number) for number in range(1, len(self.table.headings) + 1)]
        if numbers_columns or FOOTER.match(texts[0]) or (len(texts) == 1 and re.search(r"[^\W\d]{4}", texts[0])):
            message = Text("“{text}” is taken for a caption or a signature, and is left out.", text=short(texts[0]))
            self.notes.append(self.remark(message, row))
            return False
        return True

    def _read_row(self, row: Row, way: str) -> None:
        if self.table.grid.kind == "text" and max(row.cells) > max(self.table.headings):
            self.faults.append(self.remark(MORE_CELLS, row, max(row.cells)))
            return
        if row.hidden:
            self.notes.append(self.remark(Text("The row is hidden, and is read like the others."), row))
        for place in self.table.columns:
            if not is_ditto(tidy(row[place].text)) or self.above.get(place, Cell()).blank:
                self.above[place] = row[place]
        wanted = [one for one in _WAYS if self._says(Column("at", one))]
        if self._says(Column("at")):
            way = way_in(self.above[self.places[Column("way")]].text) if Column("way") in self.places else way
            if not way or wanted:
                message = Text("Nothing says whether this train comes or goes. Name the column “In” or “Out”.")
                self.faults.append(self.remark(message, row, self.places[Column("at")]))
                return
            wanted = [way]
        wanted += ["jobs"] if self._says(Column("job")) else []
        wanted += ["closed"] if "at" not in self.names and "until" in self.names else []
        for part in wanted:
            self.lists.setdefault(part, []).append(self._values(row, part))
        if not wanted:
            self.notes.append(self.remark(Text("The row has no time, and is left out."), row))

    def _says(self, column: Column) -> bool:
        cell = self.above[self.places[column]] if column in self.places else Cell()
        return not cell.blank and not is_dash(tidy(cell.text))

    def _values(self, row: Row, part: str) -> dict[str, Any]:
        (names, required), values = _LISTS[part], {}
        for name in names:
            column = Column(name, part) if Column(name, part) in self.places else Column(name)
            try:
                if self._says(column):
                    values[name] = _value(name, self.above[self.places[column]])
                elif name in names[:required]:
                    raise Invalid(Text("“{heading}” must be given.", heading=LABELS[name]))
            except Invalid as error:
                if (fault := self.remark(error.message, row, self.places.get(column))) not in self.faults[-5:]:
                    self.faults.append(fault)
        return {name: value for name, value in values.items() if value is not None}


LABELS = {
    "at": Text("Time"),
    "duty": Text("Duty"),
    "train": Text("Train number"),
    "id": Text("Train number"),
    "type": Text("Type of train"),
    "track": Text("Track"),
    "job": Text("Job on the train"),
    "minutes": Text("Minutes"),
    "length_m": Text("Length, m"),
    "from": Text("Closed from"),
    "until": Text("Closed until"),
}


def _value(name: str, cell: Cell) -> Any:
    if cell.merged == "across":
        raise Invalid(Text("The cell is merged with the one to its left. Give each column its own value."))
    if is_ditto(tidy(cell.text)):
        raise Invalid(Text("The ditto mark has nothing above it that could be repeated."))
    if name in ("at", "from", "until"):
        return cell_time(cell)
    if name == "minutes":
        if (days := stored_days(cell)) is not None and days <= 1 and cell.fault:
            return round(days * DAY_S / 60)
        text = re.sub(r" ?(?:мин|min)\w*\.?$", "", tidy(cell.text), flags=re.IGNORECASE)
        return read_value("duties", Item(name, LABELS[name], "number"), Cell(text, cell.number, cell.fault))
    return read_value("duties", Item(name, LABELS[name], "line" if name in ("type", "job") else "name"), cell)
