"""One list, gathered from all the sheets or tables of a file that hold it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from operations.imports import limits
from operations.imports.answers import Asking
from operations.imports.columns import column_key
from operations.imports.entries import Entry
from operations.imports.headers import Section, plain_section, sections_of
from operations.imports.remarks import Remark
from operations.imports.rows import Exact, SectionReader
from operations.imports.schemas import FULL_LENGTH, SCHEMAS, Schema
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
    asking: Asking | None = None
    sections: list[Section] = field(default_factory=list)
    left_out: list[Entry] = field(default_factory=list)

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
            if entry.row[column].blank or item.name in entry.cleared
        ]

    @property
    def items(self) -> list[Item]:
        """The fields that the file gives."""
        given = {name for entry in self.entries for name in (*entry.values, *entry.cleared, *entry.faults)}
        return [item for item in self.schema.readable if item.name in given or item is self.schema.key]

    @property
    def values(self) -> list[dict[str, Any]]:
        return [{name: one for name, one in entry.values.items() if name != FULL_LENGTH.name} for entry in self.entries]

    def add(self, sections: Iterable[Section], exact: Exact | None = None) -> None:
        for section in sections:
            reader = SectionReader(section, exact, self.asking)
            self.sections.append(section)
            self.entries += [entry for entry in reader.entries if not entry.left_out]
            self.left_out += [entry for entry in reader.entries if entry.left_out]
            self.notes += reader.notes
            self.table_faults += reader.faults


def grids_of(data: bytes, schemas: Iterable[Schema] = SCHEMAS.values()) -> list[Grid]:
    known = {heading for schema in schemas for heading in schema.headings}
    return read_grids(data, lambda text: word_key(text) in known)


def ranked(*first: Schema) -> list[Schema]:
    """The commonest lists come first, and so win a header that fits several."""
    common = [SCHEMAS[name] for name in ("points", "tracks", "signals", "keys")]
    return list({schema.name: schema for schema in (*first, *common, *SCHEMAS.values())}.values())


def read_list(data: bytes, wanted: Schema | None = None) -> Listing:
    """The list asked for, or else the only one in the file. Bad cells are in `faults`; a bad file raises Malformed."""
    schemas = ranked(wanted) if wanted else ranked()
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
    listing = listing_of(wanted or next(iter(found.values()), schemas[0]), sections, Asking())
    listing.notes = [*notes, *listing.notes, *other_lists(sections, [listing.schema])]
    return listing


def listing_of(schema: Schema, sections: Iterable[Section], asking: Asking) -> Listing:
    listing = Listing(schema, asking=asking)
    listing.add(section for section in sections if section.schema is schema)
    if not listing.entries and not listing.faults and not listing.left_out:
        raise limits.unreadable(Text("There are no rows under the header."))
    mark_repeats(listing)
    return listing


def other_lists(sections: Iterable[Section], taken: Sequence[Schema]) -> list[Remark]:
    return [
        Remark(
            Text("Another list ({title}) starts here, and is left out.", title=one.schema.title),
            one.grid,
            one.header[0],
        )
        for one in sections
        if one.rows and one.schema not in taken
    ]


def sections_as(schema: Schema, grids: Sequence[Grid]) -> tuple[list[Section], list[Remark]]:
    """For a file that a person says is this list, whatever its headings."""
    sections, notes = find_sections(grids, [schema])
    if sections:
        return sections, notes
    largest = max(grids, key=lambda grid: (not grid.hidden, sum(len(row.cells) for row in grid.rows)))
    return [plain_section(largest, schema)], [note for note in notes if note.grid is not largest]


def taught_list(grids: Sequence[Grid], schemas: Iterable[Schema], asking: Asking) -> Schema | None:
    """The list whose columns were explained under these same headings before."""
    headings = [cell.text for grid in grids for row in grid.rows[:10] for cell in row.cells.values()]
    counts = [(sum(bool(asking.given.get(column_key(one.name, text))) for text in headings), one) for one in schemas]
    count, schema = max(counts, key=lambda pair: pair[0])
    return schema if count > 1 else None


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
            sections.append(replace(carried, columns=dict(carried.columns), asked={}, guessed=set()))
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


def mark_repeats(listing: Listing) -> None:
    key = listing.schema.items[0].name
    seen: dict[str, Entry] = {}
    for entry in listing.entries:
        if key in entry.values:
            name = entry.values[key]
            first = seen.setdefault(name_key(name) if key == "id" else name.upper(), entry)
            if first is not entry:
                entry.fault(key, Text("Row {row} has the same number or name.", row=first.row.number))
