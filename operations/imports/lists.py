"""One list, gathered from all the sheets or tables of a file that hold it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from operations.imports import limits
from operations.imports.headers import Section, sections_of
from operations.imports.remarks import Remark
from operations.imports.rows import Entry, Exact, SectionReader
from operations.imports.schemas import SCHEMAS, Schema
from operations.imports.tables.grid import Grid
from operations.imports.tables.reader import read_grids
from operations.imports.values import read_value
from operations.imports.vocabulary import word_key
from operations.rules.act.parts import Item
from operations.rules.names import name_key
from operations.rules.shapes import Invalid
from operations.rules.text import Joined, Text


@dataclass(slots=True)
class Listing:
    schema: Schema
    entries: list[Entry] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    table_faults: list[Remark] = field(default_factory=list)

    @property
    def faults(self) -> list[Remark]:
        return [*self.table_faults, *(fault for entry in self.entries for fault in entry.faults.values())]

    @property
    def gaps(self) -> list[Remark]:
        """Empty cells of fields that an act needs."""
        return [
            Remark(Text("The row gives no value here."), entry.section.grid, entry.row, column)
            for entry in self.entries
            for column, item in entry.section.columns.items()
            if self.schema.requires(item) and item.name not in entry.values and item.name not in entry.faults
        ]

    @property
    def items(self) -> list[Item]:
        """The fields that the file has columns for."""
        given = {item.name for entry in self.entries for item in entry.section.columns.values()}
        return [item for item in (*self.schema.items, *self.schema.borrowed) if item.name in given]

    @property
    def values(self) -> list[dict[str, Any]]:
        return [entry.values for entry in self.entries]

    def add(self, sections: Iterable[Section], exact: Exact | None = None) -> None:
        for section in sections:
            reader = SectionReader(section, exact)
            self.entries += reader.entries
            self.notes += reader.notes
            self.table_faults += reader.faults


def grids_of(data: bytes, schemas: Iterable[Schema] = SCHEMAS.values()) -> list[Grid]:
    known = {heading for schema in schemas for heading in schema.headings}
    return read_grids(data, lambda text: word_key(text) in known)


def read_list(data: bytes, wanted: Schema | None = None) -> Listing:
    """The list asked for, or else the only one in the file. Bad cells are in `faults`; a bad file raises Malformed."""
    # The commonest lists come first, and so win a header that fits several.
    ranked = [SCHEMAS[name] for name in ("points", "tracks", "signals", "keys")] + list(SCHEMAS.values())
    schemas = list({schema.name: schema for schema in ([wanted] if wanted else []) + ranked}.values())
    sections, notes = find_sections(grids_of(data, schemas), schemas)
    found = {section.schema.name: section.schema for section in sections if section.rows}
    titles = Joined(schema.title for schema in found.values())
    if not sections:
        labels = Joined((item.label for item in schemas[0].items[:4]), "; ")
        raise limits.unreadable(Text("No header is found. Above the list, name its columns: {labels}.", labels=labels))
    if wanted and found and wanted.name not in found:
        raise limits.unreadable(Text("The file holds another list: {titles}.", titles=titles))
    if not wanted and len(found) > 1:
        raise limits.unreadable(Text("The file holds several lists: {titles}. Choose one.", titles=titles))
    listing = Listing(wanted or next(iter(found.values()), schemas[0]), notes=notes)
    listing.add(section for section in sections if section.schema is listing.schema)
    if not listing.entries and not listing.faults:
        raise limits.unreadable(Text("There are no rows under the header."))
    for section in sections:
        if section.schema is not listing.schema and section.rows:
            message = Text("Another list ({title}) starts here, and is left out.", title=section.schema.title)
            listing.notes.append(Remark(message, section.grid, section.header[0]))
    _mark_repeats(listing)
    return listing


def find_sections(grids: Sequence[Grid], schemas: Sequence[Schema]) -> tuple[list[Section], list[Remark]]:
    sections: list[Section] = []
    notes = [Remark(note) for grid in grids for note in grid.notes]
    for grid in grids:
        if grid.hidden:
            notes.append(Remark(Text("The sheet is hidden, and is left out."), grid))
            continue
        found = sections_of(grid, schemas)
        above = [row for row in grid.rows if not found or row.number < found[0].header[0].number]
        if sections and _carries_on(carried := replace(sections[-1], grid=grid, rows=above)):
            sections.append(replace(carried, columns=dict(carried.columns)))
            notes.append(Remark(Text("It has no header, and is read as the rest of the table before it."), grid))
        elif not found:
            notes.append(Remark(Text("It has no known header, and is left out."), grid))
        elif any(_holds_elements(replace(found[0], rows=[row])) and len(row.cells) > 2 for row in above):
            # Sorting a sheet together with its header puts the header among the rows.
            found[0].rows[:0] = above
        sections += found
    return sections, notes


def _carries_on(section: Section) -> bool:
    """A table broken over pages often has its header only on the first."""
    width = max((column for row in section.rows for column in row.cells), default=-1)
    return _holds_elements(section) or (section.grid.kind == "table" and width == max(section.headings))


def _holds_elements(section: Section) -> bool:
    for row in section.rows[:5]:
        for column, item in section.columns.items():
            with suppress(Invalid):
                if item.choices and read_value(section.schema.name, item, row[column]) in list(item.choices):
                    return True
    return False


def _mark_repeats(listing: Listing) -> None:
    key = listing.schema.key.name
    seen: dict[str, Entry] = {}
    for entry in listing.entries:
        if key in entry.values:
            name = entry.values[key]
            first = seen.setdefault(name_key(name) if key == "id" else name.upper(), entry)
            if first is not entry:
                entry.fault(key, Text("Row {row} has the same number or name.", row=first.row.number))
