"""Finding the tables in a file: where each header is, which list it heads, and which rows are under it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from operations.imports import vocabulary
from operations.imports.schemas import Schema
from operations.imports.tables.grid import Grid, Row
from operations.imports.values import tidy
from operations.imports.vocabulary import keys_of, word_key
from operations.rules.act.parts import Item

RUNNING_NUMBER = keys_of(vocabulary.RUNNING_NUMBER)
_KINDS = keys_of(vocabulary.HEADINGS["kind"])
_NO = word_key("no")


@dataclass(slots=True)
class Section:
    """A header and its rows. `headings` has every column's words; `columns`, those that are understood.

    `asked` has the key of the question about each column, and `answered` the columns that a person has explained.
    Those in `guessed` are known only by their values.
    """

    schema: Schema
    grid: Grid
    header: list[Row]
    headings: dict[int, str]
    columns: dict[int, Item]
    rows: list[Row] = field(default_factory=list)
    asked: dict[int, str] = field(default_factory=dict)
    answered: set[int] = field(default_factory=set)
    guessed: set[int] = field(default_factory=set)

    @property
    def fields(self) -> set[str]:
        return {item.name for item in self.columns.values()}

    @property
    def key_columns(self) -> list[int]:
        return [column for column, item in self.columns.items() if item is self.schema.key]

    def has_own_heading(self, column: int) -> bool:
        return word_key(self.headings[column]) in self.schema.own_headings


def sections_of(grid: Grid, schemas: Sequence[Schema], *, only_first: bool = False) -> list[Section]:
    """Of lists that fit a header equally, the earlier in `schemas` is taken.

    `only_first` is for the product's own sheets, which are named for their list and have one header of one row.
    """
    schemas = [schema for schema in schemas if schema.is_named(grid.name)][:1] if only_first else schemas
    known = {heading for schema in schemas for heading in schema.headings}
    # A lone heading is as likely to be a title, so it counts only where nothing better is found.
    for least in (2, 1):
        found: list[Section] = []
        place = 0
        while place < len(grid.rows):
            row, section = grid.rows[place], None
            hits = [key for cell in row.cells.values() if (key := word_key(cell.text)) in known]
            # "Закладка" is a heading and a value too, but no header starts with an element's number.
            hits = [] if hits and _is_number(next(iter(row.cells.values())).text) else hits
            if hits and (not found or (not only_first and _may_head_again(row, hits, found[-1]))):
                section = _best(_readings(grid, place, schemas, one_row=only_first), least)
            if section and found and not section.key_columns:
                section = None
            if section:
                found.append(section)
            elif found:
                found[-1].rows.append(row)
            place += len(section.header) if section else 1
        if found:
            return found
    return []


def plain_section(grid: Grid, schema: Schema) -> Section:
    """For a table with no known heading: its first full row is the header, unless that holds numbers."""
    widths = [sum(cell.merged != "across" for cell in row.cells.values()) for row in grid.rows]
    place = next(place for place, width in enumerate(widths) if 2 * width > max(widths))
    first = grid.rows[place]
    if any(_is_number(cell.text) for cell in first.cells.values()):
        return Section(schema, grid, [Row(first.number)], dict.fromkeys(range(_width(grid)), ""), {}, grid.rows[place:])
    section = next(_readings(grid, place, [schema], one_row=True))
    section.rows = grid.rows[place + 1 :]
    return section


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d]{0,2}\d[\d.,/]{0,20}\w?", tidy(text)))


def _width(grid: Grid) -> int:
    return 1 + max(column for row in grid.rows for column in row.cells)


def _may_head_again(row: Row, hits: list[str], above: Section) -> bool:
    """Values may be headings too: signal N at end a of its track is no header of a list of tracks."""
    if hits == [word_key(cell.text) for cell in above.header[0].cells.values()]:
        return True
    # One "no" may be short for "number". Several are a row's flags.
    hits = [key for key in hits if key != _NO] if hits.count(_NO) > 1 else hits
    return 2 * len(hits) >= len(row.cells) and sum(len(key) > 1 or key == "#" for key in hits) > 1


def _best(readings: Iterable[Section], least: int) -> Section | None:
    def fit(section: Section) -> tuple[float, bool, bool]:
        own = [column for column in section.key_columns if section.has_own_heading(column)]
        first = bool(own) and own[0] == min(section.columns)
        fields = section.fields - {item.name for item in section.schema.aside}
        return len(fields) + 0.5 * first, section.schema.is_named(section.grid.name), bool(section.key_columns)

    enough = (one for one in readings if len(one.fields) >= least and (least > 1 or one.key_columns))
    return max(enough, key=fit, default=None)


def _readings(grid: Grid, place: int, schemas: Sequence[Schema], *, one_row: bool) -> Iterator[Section]:
    upper = grid.rows[place]
    lower = next((row for row in grid.rows[place + 1 : place + 2] if row.number == upper.number + 1), None)
    headings = {column: tidy(cell.text) for column, cell in upper.cells.items() if cell.merged != "across"}
    for schema in schemas:
        columns = {column: item for column, text in headings.items() if (item := schema.item_under(text))}
        both = lower and not one_row and len(headings) > 1 and _two_rows(schema, grid, upper, lower, columns)
        yield both or Section(schema, grid, [upper], headings, columns)


def _two_rows(schema: Schema, grid: Grid, upper: Row, lower: Row, alone: dict[int, Item]) -> Section | None:
    """The lower row is part of the header only if it names no element, and adds to the headings."""
    if any(_is_number(cell.text) and not cell.merged for cell in lower.cells.values()):
        return None
    for column in (column for column, item in alone.items() if item is schema.key):
        below = lower[column]
        readings = (schema.headings.get(word_key(text)) for text in (below.text, upper[column].text + below.text))
        if not (below.blank or below.merged or (schema.key in readings and below.text.strip() not in ("N", "n"))):
            return None
    section, group, adds = Section(schema, grid, [upper, lower], {}, {}), "", False
    for column in sorted({*upper.cells, *lower.cells}):
        # Saved as CSV, a merged heading stays only above its first column.
        group = tidy(upper[column].text) or group
        own = "" if lower[column].merged else tidy(lower[column].text)
        if not own and upper[column].merged == "across":
            continue
        tries = (f"{group} {own}", f"{own} {group}", own) if own else (group,)
        if not upper[column].blank and word_key(own) in _KINDS and word_key(group) in schema.headings:
            tries = (group,)  # "Locking" over "kind" is the locking.
        words = next((words for words in tries if schema.item_under(words)), None)
        section.headings[column] = (words or tries[0]).strip()
        if words and (item := schema.item_under(words)):
            section.columns[column] = item
            adds = adds or bool(word_key(own))
    spanned = any(lower[column].merged == "down" for column in section.key_columns)
    return section if adds or spanned or all(cell.merged for cell in lower.cells.values()) else None
