"""Several files as one import: which lists each holds, read and put together."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from operations.imports.answers import LEAVE_OUT, Asking, Question, key_of
from operations.imports.lists import (
    Listing,
    find_sections,
    grids_of,
    listing_of,
    other_lists,
    ranked,
    sections_as,
    taught_list,
)
from operations.imports.merging import Change, merge
from operations.imports.remarks import Remark
from operations.imports.schemas import SCHEMAS, Schema
from operations.rules.errors import Malformed
from operations.rules.text import Capitalised, Joined, Text

# A list comes after those that it names.
_FIRST = ("posts", "keys", "crossings", "tracks", "points", "signals")


class File(NamedTuple):
    name: str
    data: bytes


@dataclass(slots=True)
class Table:
    """One list of one file, or the file itself while no list is read from it."""

    file: str
    notes: list[Remark] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    kind: Question | None = None
    listing: Listing | None = None
    changes: list[Change] = field(default_factory=list)

    @property
    def questions(self) -> list[Question]:
        return list(self.listing.asking.questions.values()) if self.listing and self.listing.asking else []

    @property
    def all_faults(self) -> list[Remark]:
        return [*self.faults, *(self.listing.faults if self.listing else ())]


@dataclass(slots=True)
class Outcome:
    """`result` is what taking the import would save, and is empty if that is nothing."""

    tables: list[Table]
    result: Any


def tables_in(
    files: Sequence[File], given: Mapping[str, str], wanted: Sequence[Schema], foreign: Sequence[Schema] = ()
) -> list[Table]:
    """`foreign` lists are known, so as not to be misread, but belong to another page."""
    tables = []
    for place, file in enumerate(files):
        try:
            tables += _tables_of(file, place, given, wanted, foreign)
        except Malformed as error:
            tables.append(table := Table(file.name, faults=[Remark(why) for why in error.fields.values()]))
            if len(files) > 1:
                table.notes, table.faults = [*table.faults, Remark(Text("The file is left out."))], []
    return tables


def _tables_of(
    file: File, place: int, given: Mapping[str, str], wanted: Sequence[Schema], foreign: Sequence[Schema]
) -> list[Table]:
    schemas = [*ranked(*wanted[: len(wanted) == 1]), *foreign]
    grids = grids_of(file.data, schemas)
    for number, grid in enumerate(grids):
        grid.place = f"{place}.{number}"
    sections, notes = find_sections(grids, schemas)
    found = [one for one in wanted if any(section.schema is one for section in sections)]
    found = [one for one in found if any(section.schema is one and section.rows for section in sections)] or found[:1]
    others = [section.schema for section in sections if section.schema in foreign]
    if (
        not found
        and not others
        and (one := wanted[0] if len(wanted) == 1 else taught_list(grids, wanted, Asking(given)))
    ):
        found, (sections, notes) = [one], sections_as(one, grids)
    asking, key = Asking(given), key_of("list", place)
    if len(wanted) > 1:
        options = {one.name: Capitalised(one.title) for one in wanted} | {LEAVE_OUT: Text("Leave the file out")}
        told = Capitalised(Joined(one.title for one in found)) if found else options[LEAVE_OUT] if others else None
        if answer := asking.ask(key, Text("What the file lists"), options, otherwise=told):
            found = [one for one in wanted if one.name == answer]
            if found and not any(section.schema is found[0] for section in sections):
                sections, notes = sections_as(found[0], grids)
    tables = [Table(file.name, listing=listing_of(one, sections, Asking(given))) for one in found] or [Table(file.name)]
    first = tables[0]
    first.kind, first.notes = asking.questions.get(key), [*notes, *other_lists(sections, found)] if found else []
    if first.kind and first.kind.is_open:
        first.faults.append(Remark(Text("Its headings do not tell which list this is."), asked=True))
    elif others and not found:
        first.notes.append(Remark(Text("This is a list of staff. An admin imports it on the page “Staff”.")))
    return tables


def into_act(content: Mapping[str, Any], files: Sequence[File], given: Mapping[str, str], staff: Schema) -> Outcome:
    tables = tables_in(files, given, list(SCHEMAS.values()), [staff])
    order = list(dict.fromkeys([*_FIRST, *SCHEMAS]))
    tables.sort(key=lambda table: order.index(table.listing.schema.name) if table.listing else -1)
    merged = dict(content)
    for table in tables:
        if table.listing:
            after, table.changes = merge(merged, table.listing)
            merged = merged if table.listing.table_faults else after
    return Outcome(tables, merged if _changes_anything(tables) else None)


def one_list(
    files: Sequence[File], given: Mapping[str, str], schema: Schema, check: Callable[[Listing], list[Change]]
) -> Outcome:
    """For staff and trains, whose result is the rows that add or change something."""
    tables = tables_in(files, given, [schema])
    for table in tables:
        table.changes = check(table.listing) if table.listing else []
    changes = [change for table in tables for change in table.changes]
    return Outcome(tables, [change.entry.values for change in changes if change.is_new or change.before])


def _changes_anything(tables: Sequence[Table]) -> bool:
    return any(change.is_new or change.before for table in tables for change in table.changes)
