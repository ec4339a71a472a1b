"""The rows under one header, read as elements of a list."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from operations.imports import phrases
from operations.imports.answers import LEAVE_OUT, Asking, address_of
from operations.imports.columns import fits, is_unexplained, settle_columns
from operations.imports.entries import Entry, gather, read_or_ask
from operations.imports.headers import RUNNING_NUMBER, Section
from operations.imports.meanings import Source
from operations.imports.remarks import Remark, short
from operations.imports.tables.grid import DOUBTFUL_DASH, MORE_CELLS, Cell, Row
from operations.imports.values import MINUS, is_dash, is_ditto, is_signed, read_value, tidy
from operations.imports.vocabulary import word_key
from operations.rules.act.parts import Item
from operations.rules.errors import Malformed
from operations.rules.names import name_key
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
_SIGNED = re.compile(r"___|^\(?(?:подпись|расшифровка|м\. ?п\.|signature|signed)", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:примечани\w|прим\.|notes?\b|n\.?b\b|\*)[ .:–—-]*(.+)", re.IGNORECASE)
_MINUSES = (MINUS, "minus", "минус", "минусовое")

# Gives the values of a row that are known better than its cells can say.
Exact = Callable[[Section, Row], Mapping[str, Any]]


@dataclass(slots=True)
class _Lengths:
    count: int = 0
    metres: float = 0

    def add(self, length: float) -> None:
        self.count, self.metres = self.count + 1, self.metres + length

    def make(self, length: float) -> bool:
        return self.count > 1 and abs(self.metres - length) <= 0.5  # a total may be rounded


class SectionReader:
    """With `exact`, the sheet is the product's own, and every row of it is an element.

    With no `asking`, it is part of an act's workbook, where a cell gives its own field and nothing else.
    """

    def __init__(self, section: Section, exact: Exact | None = None, asking: Asking | None = None) -> None:
        self.section, self.schema, self._exact, self._asking = section, section.schema, exact, asking
        self.entries: list[Entry] = []
        self.notes: list[Remark] = []
        self._above: dict[int, Cell] = {}
        self._footnotes: list[tuple[Row, Remark]] = []
        if asking is None:
            section.columns = {at: item for at, item in section.columns.items() if item not in self.schema.aside}
        self.faults = settle_columns(section, asking)
        if self.faults:
            return
        self._key = section.key_columns[0]
        rows = section.rows if exact else [row for place, row in enumerate(section.rows) if self._is_element(place)]
        rows = [self._corrected(row) for row in rows]
        self._written = {column: {tidy(row[column].text).lower() for row in rows} for column in section.columns}
        self.entries = [self._entry(row) for row in rows]
        self._name_unread_columns()
        if not exact:
            self._name_totals()
        if asking:
            self._keep_footnotes()

    def _remark(self, message: Text, row: Row | None = None, column: int | None = None) -> Remark:
        heading = "" if column is None else self.section.headings.get(column, "")
        return Remark(message, self.section.grid, row, column, heading)

    def _given(self, row: Row, what: object) -> str | None:
        return self._asking.given.get(f"{address_of(self.section.grid, row)}-{what}") if self._asking else None

    def _corrected(self, row: Row) -> Row:
        """A cell that the file spoils is offered empty, so there an empty correction is none."""
        cells = dict(row.cells)
        for column in {*row.cells, *self.section.columns}:
            text, cell = self._given(row, column), row[column]
            if text is not None and tidy(text) != ("" if cell.fault else tidy(cell.text)):
                cells[column] = Cell(text)
        return Row(
            row.number, {column: cells[column] for column in sorted(cells) if not cells[column].blank}, row.hidden
        )

    def _fits(self, row: Row, column: int) -> bool:
        return fits(self.section, row, column)

    def _is_element(self, place: int) -> bool:
        rows, columns = self.section.rows, self.section.columns
        row = rows[place]
        texts = [tidy(cell.text) for cell in row.cells.values() if not cell.merged]
        if all(re.fullmatch(r"[-–—−=_:+*~ ]*|```\w*", text) for text in texts) and not row[self._key].fault:
            return False
        if self._numbers_columns(row, texts) or self._is_unused(row):
            return False
        telling = [column for column, item in columns.items() if item.form in ("choice", "choices", "port")]
        signed = [text for text in texts if _SIGNED.search(text)]
        fitting = [column for column in telling if self._fits(row, column) and row[column].merged != "across"]
        # Whoever signs has a job title, which is a value in a list of staff.
        if any(columns[column].form != "choices" or not signed for column in fitting):
            return True
        spread = row[self._key].merged == "across" or row[self._key + 1].merged == "across"
        apart = place > 0 and rows[place - 1].number < row.number - 1
        first = texts[0] if texts else ""
        worded = len(texts) == 1 and len(columns) > 1 and re.search(r"[^\W\d]{4}", first)
        caption = worded and (spread or bool(telling) or (apart and " " in first) or len(first) > 32)
        label = first if caption else next(filter(FOOTER.match, (first, tidy(row[self._key].text))), "")
        if signed and not re.search(r"\d", row[self._key].text) and not first.rstrip(".").isdecimal():
            label = first
        if label:
            message = Text("“{text}” is taken for a caption or a signature, and is left out.", text=short(label))
            self.notes.append(remark := self._remark(message, row))
            self._footnotes.append((row, remark))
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
        known = set(entry.values)
        # What "ДСП" means among those who work a point depends on its control.
        for column, item in sorted(self.section.columns.items(), key=lambda one: one[1].name not in ("id", "control")):
            if item.name not in known:
                try:
                    self._read_cell(entry, column, item)
                except Invalid as error:
                    entry.fault(item.name, error.message)
        if self._asking:
            self._read_added(entry)
            gather(entry)
        entry.left_out |= self._given(row, "use") == LEAVE_OUT
        try:
            parse(self.schema.shape, entry.values)
        except Malformed as error:
            for path, message in error.fields.items():
                if (name := path.partition(".")[0]) in entry.values:
                    entry.fault(name, message)
        if self.schema.key.name not in entry.values:
            entry.fault(self.schema.key.name, Text("The row has no number or name."))
        if entry.left_out:
            return entry
        if len(row.cells) == 1 < len(self.section.columns) and not self._exact and not entry.faults:
            self.notes.append(self._remark(Text("The row has only a name. If it is a caption, delete it."), row))
        rises = "gradient_permille" not in entry.faults and (entry.values.get("gradient_permille") or 0) > 0
        if self._asking and rises and entry.values.keys().isdisjoint(("extent", "a", "b")):
            message = Text("The list does not say which way the track falls. Check that in the act once it is joined.")
            self.notes.append(entry.remark("gradient_permille", message))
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
        if is_signed(item) and is_dash(text) and text != MINUS:
            cell = self._dash(entry.row, column, text)
        if self._asking:
            source = Source(self.schema.name, item, cell, self.section.headings[column], entry.values)
            read_or_ask(entry, source, self._asking)
        elif (value := read_value(self.schema.name, item, cell)) is not None or text:
            entry.take(item, {item.name: value})
        if item.form == "choice" and item.name in entry.values and entry.values[item.name] not in (item.choices or ()):
            message = Text("This is none of the usual kinds, and is kept as written.")
            self.notes.append(replace(self._remark(message, entry.row, column), asked=True))

    def _read_added(self, entry: Entry) -> None:
        """Values typed in the preview, for fields that the file has no column for."""
        for item in self.schema.items:
            if self._asking and (text := self._given(entry.row, item.name)) and entry.column_of(item.name) is None:
                try:
                    read_or_ask(entry, Source(self.schema.name, item, Cell(text), "", entry.values), self._asking)
                except Invalid as error:
                    entry.fault(item.name, error.message)

    def _dash(self, row: Row, column: int, dash: str) -> Cell:
        """The rest of the table must show which is meant: a point set the wrong way derails a train."""
        written = self._written[column]
        signs = "+" in written
        other_minus = not written.isdisjoint(_MINUSES)
        means_empty = any(dash in texts for other, texts in self._written.items() if other != column)
        if dash == "—" and (other_minus or not signs) and len(written) > 1 + ("" in written):
            return Cell(dash)
        if other_minus and means_empty and not signs:
            return Cell(dash)
        if dash in ("-", "–") and signs and not other_minus and not means_empty:
            self.notes.append(self._remark(Text("The dash is read as minus."), row, column))
            return Cell(MINUS)
        return Cell(dash, fault=DOUBTFUL_DASH)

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

    def _name_unread_columns(self) -> None:
        section = self.section
        unread: set[int] = set()
        for entry in self.entries:
            for column, cell in entry.row.cells.items():
                if column in section.columns or cell.merged == "across":
                    continue
                if section.grid.kind == "text" and column > max(section.headings) and column not in section.answered:
                    entry.faults[""] = self._remark(MORE_CELLS, entry.row, column)
                    break
                unread.add(column)
        for column in sorted(section.guessed & set(section.columns)):
            message = Text(
                "By its values, this column is taken for “{heading}”.", heading=section.columns[column].label
            )
            self.notes.append(self._remark(message, column=column))
        for column in sorted(unread):
            if is_unexplained(section, column):
                message = Text("The column is not known, and is left out.")
                self.notes.append(replace(self._remark(message, column=column), asked=True))

    def _keep_footnotes(self) -> None:
        """A note under the table goes to the elements that it names."""
        if self.schema.name not in ("tracks", "points", "signals"):
            return
        by_name = {name_key(entry.values.get("id", "")): entry for entry in self.entries}
        for row, remark in self._footnotes:
            found = _FOOTNOTE.fullmatch(" ".join(tidy(cell.text) for cell in row.cells.values() if not cell.merged))
            names = phrases.named_in(self.schema.name, found[1][: phrases.LONGEST_PHRASE]) if found else []
            entries = [by_name[key] for key in dict.fromkeys(map(name_key, names)) if key in by_name]
            room = phrases.LONGEST_PHRASE - max((len(one.values.get("note", "")) for one in entries), default=0)
            if found and entries and len(f"; {found[1]}") <= room:
                for entry in entries:
                    entry.take(self.schema.key, {"note": found[1]})
                    gather(entry)
                self.notes.remove(remark)
