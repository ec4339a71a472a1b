"""One row as one element: its cells read, corrected and, where they cannot be read, asked about."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from operations.imports import phrases
from operations.imports.answers import EMPTY, LEAVE_OUT, Asking, Kind, Options, address_of, key_of
from operations.imports.columns import JOINED
from operations.imports.headers import Section
from operations.imports.meanings import IN_WORDS, Found, Source, meaning_of
from operations.imports.remarks import Remark, short
from operations.imports.tables.grid import Cell, Row
from operations.imports.values import CHOICES_PARTED_BY, pieces_of, tidy
from operations.rules.act import LOCK_STRENGTH
from operations.rules.act.parts import Item
from operations.rules.shapes import Invalid
from operations.rules.text import Capitalised, Joined, Text


@dataclass(slots=True)
class Entry:
    """One element. `cleared` names the fields whose cells say "nothing", as against being left blank."""

    section: Section
    row: Row
    values: dict[str, Any] = field(default_factory=dict)
    cleared: set[str] = field(default_factory=set)
    faults: dict[str, Remark] = field(default_factory=dict)
    left_out: bool = False

    @property
    def address(self) -> str:
        return address_of(self.section.grid, self.row)

    def column_of(self, name: str) -> int | None:
        return next((column for column, item in self.section.columns.items() if item.name == name), None)

    def remark(self, name: str, message: Text) -> Remark:
        column = self.column_of(name)
        heading = "" if column is None else self.section.headings[column]
        return Remark(message, self.section.grid, self.row, column, heading)

    def fault(self, name: str, message: Text, *, asked: bool = False) -> None:
        self.faults.setdefault(name, replace(self.remark(name, message), asked=asked))

    def take(self, item: Item, found: Found) -> None:
        """A field's own column outranks what another cell says in passing."""
        for name, value in found.items():
            if value is None:
                self.cleared.add(name)
            elif name in JOINED and name in self.values:
                self.values[name] += JOINED[name] + value
            elif name == "lock":
                self.values[name] = max(
                    [value, self.values.setdefault(name, value)], key=lambda lock: LOCK_STRENGTH[lock]
                )
            elif name == item.name or name not in self.values:
                self.values[name] = value


def options_of(item: Item) -> dict[str, Text]:
    if item.form == "flag":
        return {"yes": Text("yes"), "no": Text("no")}
    return {str(value): words for value, words in (item.choices or {}).items()}


def read_or_ask(entry: Entry, source: Source, asking: Asking) -> None:
    """Whatever is answered for a cell holds for every cell of that field with the same words."""
    item = source.item
    try:
        found = meaning_of(source)
    except Invalid as error:
        if item is entry.section.schema.key or not source.text:
            raise
        several = item.form == "choices" and not source.cell.fault
        pieces = [Cell(one) for one in pieces_of(source.cell, CHOICES_PARTED_BY)] if several else [source.cell]
        answers = [
            one.text if several and _reads(source, one) else _ask(entry, replace(source, cell=one), error, asking)
            for one in pieces
        ]
        entry.left_out |= LEAVE_OUT in answers
        if not all(answers):
            entry.fault(item.name, error.message, asked=True)
        if entry.left_out or not all(answers) or not (words := ", ".join(one for one in answers if one != EMPTY)):
            return
        found = meaning_of(replace(source, cell=Cell(words)))
    if item.form == "choice" and (own := found.get(item.name)) and own not in (item.choices or ()):
        as_written = Text("Keep it as written")
        key = key_of("word", source.part, item.name, source.text.casefold())
        found[item.name] = asking.ask(key, _meaning(source), options_of(item), [entry.row], as_written) or own
    if not source.cell.blank:
        entry.take(item, found)


def _reads(source: Source, cell: Cell) -> bool:
    try:
        source.plainly(cell.text)
    except Invalid:
        return False
    return True


def _meaning(source: Source) -> Text:
    heading = short(source.heading) or Capitalised(source.item.label)
    return Text("What does “{words}” mean under “{heading}”?", words=short(source.text), heading=heading)


def _ask(entry: Entry, source: Source, error: Invalid, asking: Asking) -> str:
    options: Options = options_of(source.item)
    is_word = options and not source.cell.fault and re.search(r"[^\W\d]", source.text)
    if options:
        empty = {} if source.item.form == "choice" and entry.section.schema.requires(source.item) else _EMPTY
        options = {**options, **empty, LEAVE_OUT: Text("Leave out these rows")}
    kind: Kind = "word" if is_word else "value"
    prompt = _meaning(source) if is_word else Joined((_meaning(source), error.message), " ")
    return asking.ask(key_of(kind, source.part, source.item.name, source.text.casefold()), prompt, options, [entry.row])


_EMPTY = {EMPTY: Text("Nothing: leave it unfilled")}


def gather(entry: Entry) -> None:
    """What only the row's cells together say."""
    values, section = entry.values, entry.section
    worded = [values.pop(f"{end} {IN_WORDS}", None) for end in "ab"]
    if any(worded):
        columns = [entry.column_of(end) for end in "ab"]
        texts = [
            words or (tidy(entry.row[column].text) if column is not None and end in values else "")
            for end, words, column in zip("ab", worded, columns, strict=True)
        ]
        heading = "".join(section.headings[column] for column in columns if column is not None)
        values.setdefault("extent", phrases.extent_of(texts[0], texts[1], heading))
    if section.schema.name == "points" and "paired_with" not in values and "id" in values:
        values |= {"paired_with": one} if (one := phrases.partner_in(values.get("note", ""), values["id"])) else {}
