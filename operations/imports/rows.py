"""The rows under one header, read as elements of a list."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from operations.imports.headers import RUNNING_NUMBER, Section
from operations.imports.remarks import Remark, short
from operations.imports.tables.grid import DOUBTFUL_DASH, MORE_CELLS, SELF_NUMBERED, Cell, Row
from operations.imports.values import MINUS, is_dash, is_ditto, is_signed, read_value, tidy
from operations.imports.vocabulary import NAME, word_key
from operations.rules.act.parts import Item
from operations.rules.errors import Malformed
from operations.rules.shapes import Invalid, parse
from operations.rules.text import Text

FOOTER = re.compile(
    r"(?:итого|всего|примечани|начальник|зам\.|заместитель|состави|провери|утвержд|согласова|исполнитель|подпись|"
    r"продолжение|окончание|страница|общ\w+ (?:итог|длин|полезн|протяж|вместим|колич|числ)|суммарн|"
    r"(?:дата|лист|м\.п|итог|сумма|в том числе|(?:grand |sub-?)?totals?|sum|overall|of which|notes?|signed|signature|"
    r"prepared|approved|checked|compiled|date|page|continued|station chief|source|generated|exported|end of)\b|"
    r"[#*] |__)",
    re.IGNORECASE,
)
_NAMING = re.compile(NAME, re.IGNORECASE)
_MINUSES = (MINUS, "minus", "минус", "минусовое")

# Gives the values of a row that are known better than its cells can say.
Exact = Callable[[Section, Row], Mapping[str, Any]]


@dataclass(slots=True)
class Entry:
    """One element. `cleared` names the fields whose cells say "nothing", as against being left blank."""

    section: Section
    row: Row
    values: dict[str, Any] = field(default_factory=dict)
    cleared: set[str] = field(default_factory=set)
    faults: dict[str, Remark] = field(default_factory=dict)

    def fault(self, name: str, message: Text) -> None:
        column = next((column for column, item in self.section.columns.items() if item.name == name), None)
        heading = "" if column is None else self.section.headings[column]
        self.faults.setdefault(name, Remark(message, self.section.grid, self.row, column, heading))


@dataclass(slots=True)
class _Lengths:
    count: int = 0
    metres: float = 0

    def add(self, length: float) -> None:
        self.count, self.metres = self.count + 1, self.metres + length

    def make(self, length: float) -> bool:
        return self.count > 1 and abs(self.metres - length) <= 0.5  # a total may be rounded


class SectionReader:
    """With `exact`, the sheet is the product's own, and every row of it is an element."""

    def __init__(self, section: Section, exact: Exact | None = None) -> None:
        self.section, self.schema, self._exact = section, section.schema, exact
        self.entries: list[Entry] = []
        self.faults: list[Remark] = []
        self.notes: list[Remark] = []
        self._above: dict[int, Cell] = {}
        if not self._settle_columns():
            return
        self._key = section.key_columns[0]
        rows = section.rows if exact else [row for place, row in enumerate(section.rows) if self._is_element(place)]
        self._written = {column: {tidy(row[column].text).lower() for row in rows} for column in section.columns}
        self.entries = [self._entry(row) for row in rows]
        self._name_unread_columns(rows)
        if not exact:
            self._name_totals()

    def _remark(self, message: Text, row: Row | None = None, column: int | None = None) -> Remark:
        heading = "" if column is None else self.section.headings.get(column, "")
        return Remark(message, self.section.grid, row, column, heading)

    def _settle_columns(self) -> bool:
        """Leave one column for each field."""
        section = self.section
        keys = section.key_columns
        own = [column for column in keys if section.has_own_heading(column)]
        real = own or keys
        # Tracks 1, 2, 3 look like a count of the rows, yet "Track No." outranks "Track name". Signals go by name.
        if self.schema.name != "signals":
            real = [column for column in own if not _NAMING.search(section.headings[column])] or real
        if len(real) > 1:
            real = [column for column in real if not self._counts_rows(column)] or real
        for column in set(keys) - set(real):
            del section.columns[column]
        if not keys:
            message = Text("The header has no column “{heading}”.", heading=self.schema.key.label)
            self.faults.append(self._remark(message, section.header[0]))
        seen = set()
        for column, item in section.columns.items():
            if item.name in seen:
                message = Text("An earlier column also gives “{heading}”. Keep one of them.", heading=item.label)
                self.faults.append(self._remark(message, column=column))
            seen.add(item.name)
        return not self.faults

    def _counts_rows(self, column: int) -> bool:
        if any(row[column].fault is SELF_NUMBERED for row in self.section.rows):
            return True
        texts = (tidy(row[column].text).rstrip(".") for row in self.section.rows)
        numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
        return bool(numbers) and list(dict.fromkeys(numbers)) == list(
            range(numbers[0], numbers[-1] + 1)[: len(numbers) + 1]
        )

    def _fits(self, row: Row, column: int) -> bool:
        with suppress(Invalid):
            return read_value(self.schema.name, self.section.columns[column], row[column]) is not None
        return False

    def _is_element(self, place: int) -> bool:
        rows, columns = self.section.rows, self.section.columns
        row = rows[place]
        texts = [tidy(cell.text) for cell in row.cells.values() if not cell.merged]
        if all(re.fullmatch(r"[-–—−=_:+*~ ]*|```\w*", text) for text in texts) and not row[self._key].fault:
            return False
        if self._numbers_columns(row, texts) or self._is_unused(row):
            return False
        telling = [column for column, item in columns.items() if item.form in ("choice", "choices", "port")]
        if any(self._fits(row, column) and row[column].merged != "across" for column in telling):
            return True
        spread = row[self._key].merged == "across" or row[self._key + 1].merged == "across"
        apart = place > 0 and rows[place - 1].number < row.number - 1
        first = texts[0] if texts else ""
        worded = len(texts) == 1 and len(columns) > 1 and re.search(r"[^\W\d]{4}", first)
        caption = worded and (spread or bool(telling) or (apart and " " in first) or len(first) > 32)
        label = first if caption else next(filter(FOOTER.match, (first, tidy(row[self._key].text))), "")
        if label:
            message = Text("“{text}” is taken for a caption or a signature, and is left out.", text=short(label))
            self.notes.append(self._remark(message, row))
            return False
        if apart and len(texts) > 1 and self._breaks_numbering(place):
            self.notes.append(
                self._remark(Text("This is read as a row. If it is no part of the list, delete it."), row)
            )
        return True

    def _is_unused(self, row: Row) -> bool:
        """A form's rows are often numbered beforehand."""
        return all(
            word_key(self.section.headings.get(column, "")) in RUNNING_NUMBER and cell.text.strip(". ").isdecimal()
            for column, cell in row.cells.items()
        )

    def _breaks_numbering(self, place: int) -> bool:
        above, here = (row[self._key].text for row in self.section.rows[place - 1 : place + 1])
        return any(map(str.isdigit, above)) and not any(map(str.isdigit, here))

    def _numbers_columns(self, row: Row, texts: list[str]) -> bool:
        numbers = [re.sub(r"[.,]0*$", "", text.strip("()")) for text in texts]
        if len(numbers) < 2 or numbers != [str(number) for number in range(1, len(numbers) + 1)]:
            return False
        columns = [column for column in self.section.columns if not row[column].blank]
        if len(columns) < len(self.section.columns) and len(numbers) < 3:
            return False
        if not all(self._fits(row, column) for column in columns):
            return True
        name = row[self._key].text
        if any(other is not row and other[self._key].text == name for other in self.section.rows):
            self.notes.append(self._remark(Text("This is taken for the columns' numbers, and is left out."), row))
            return True
        self.notes.append(self._remark(Text("This is read as a row. If it only numbers the columns, delete it."), row))
        return False

    def _entry(self, row: Row) -> Entry:
        entry = Entry(self.section, row, dict(self._exact(self.section, row)) if self._exact else {})
        for column, item in self.section.columns.items():
            if item.name not in entry.values:
                try:
                    self._read_cell(entry, column, item)
                except Invalid as error:
                    entry.fault(item.name, error.message)
        try:
            parse(self.schema.shape, entry.values)
        except Malformed as error:
            for path, message in error.fields.items():
                if (name := path.partition(".")[0]) in entry.values:
                    entry.fault(name, message)
        if self.schema.key.name not in entry.values:
            entry.fault(self.schema.key.name, Text("The row has no number or name."))
        if len(row.cells) == 1 < len(self.section.columns) and not self._exact and not entry.faults:
            self.notes.append(self._remark(Text("The row has only a name. If it is a caption, delete it."), row))
        if row.hidden:
            self.notes.append(self._remark(Text("The row is hidden, and is read like the others."), row))
        return entry

    def _read_cell(self, entry: Entry, column: int, item: Item) -> None:
        cell = entry.row[column]
        text = tidy(cell.text)
        if cell.merged == "across" and not is_dash(text):
            raise Invalid(Text("The cell is merged with the one to its left. Give each column its own value."))
        if is_ditto(text) and not self._exact:
            cell = self._above.get(column, Cell())
            if cell.blank or item is self.schema.key:
                raise Invalid(Text("The ditto mark has nothing above it that could be repeated."))
            text = tidy(cell.text)
        self._above[column] = cell
        if is_signed(item) and is_dash(text) and text != MINUS and self._dash_is_minus(entry.row, column, text):
            cell = Cell(MINUS)
        if (value := read_value(self.schema.name, item, cell)) is not None:
            entry.values[item.name] = value
            if item.form == "choice" and value not in (item.choices or ()):
                message = Text("This is none of the usual kinds, and is kept as written.")
                self.notes.append(self._remark(message, entry.row, column))
        elif text:
            entry.cleared.add(item.name)

    def _dash_is_minus(self, row: Row, column: int, dash: str) -> bool:
        """The rest of the table must show which is meant: a point set the wrong way derails a train."""
        written = self._written[column]
        signs = "+" in written
        other_minus = not written.isdisjoint(_MINUSES)
        means_empty = any(dash in texts for other, texts in self._written.items() if other != column)
        if dash == "—" and (other_minus or not signs) and len(written) > 1 + ("" in written):
            return False
        if other_minus and means_empty and not signs:
            return False
        if dash in ("-", "–") and signs and not other_minus and not means_empty:
            self.notes.append(self._remark(Text("The dash is read as minus."), row, column))
            return True
        raise Invalid(DOUBTFUL_DASH)

    def _name_totals(self) -> None:
        """A total may have any label, but a headshunt may well be as long as two roads: so it is read, and named."""
        in_all, in_group = _Lengths(), _Lengths()
        for entry in self.entries:
            if (length := entry.values.get("length_m")) is None or "length_m" in entry.faults:
                continue
            if re.search(r"[^\W\d]{4}", entry.row[self._key].text) and (in_all.make(length) or in_group.make(length)):
                message = Text("This length is the sum of those above it. If the row is a total, delete it.")
                self.notes.append(self._remark(message, entry.row))
                in_group = _Lengths()
            else:
                in_all.add(length)
                in_group.add(length)

    def _name_unread_columns(self, rows: list[Row]) -> None:
        section = self.section
        unread: set[int] = set()
        for row in rows:
            for column, cell in row.cells.items():
                if column in section.columns or cell.merged == "across":
                    continue
                if section.grid.kind == "text" and column > max(section.headings):
                    self.faults.append(self._remark(MORE_CELLS, row, column))
                    break
                unread.add(column)
        for column in sorted(unread):
            if word_key(section.headings.get(column, "")) not in RUNNING_NUMBER:
                self.notes.append(self._remark(Text("The column is not known, and is left out."), column=column))
