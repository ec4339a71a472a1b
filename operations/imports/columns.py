"""Which column gives which field: by the person's answer, or else by its heading."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace

from operations.imports import vocabulary
from operations.imports.answers import LEAVE_OUT, Asking, key_of
from operations.imports.headers import RUNNING_NUMBER, Section
from operations.imports.meanings import Source, meaning_of
from operations.imports.remarks import Remark, column_name
from operations.imports.schemas import FULL_LENGTH
from operations.imports.tables.grid import SELF_NUMBERED, Row
from operations.imports.values import tidy
from operations.imports.vocabulary import NAME, keys_of, word_key
from operations.rules.act.parts import Item
from operations.rules.shapes import Invalid
from operations.rules.text import Capitalised, Text

# Several columns may make one of these, as a surname and a first name do.
JOINED = {"note": "; ", "name": " "}
_TELLING = ("kind", "control", "lock", "turnout")
_NAMING = re.compile(NAME, re.IGNORECASE)
_STAFF_NUMBER = keys_of(vocabulary.STAFF_NUMBER)


def settle_columns(section: Section, asking: Asking | None) -> list[Remark]:
    """Leaves one column for each field, or says why it cannot."""
    _choose_key(section)
    for columns in _by_field(section).values():
        if len(columns) > 1:
            ranks = {column: _rank(section, column) for column in columns}
            for column in columns:
                if ranks[column] < max(ranks.values()):
                    is_length = section.columns.pop(column).name == "length_m" and FULL_LENGTH in section.schema.aside
                    if is_length and asking and FULL_LENGTH.name not in section.fields:
                        section.columns[column] = FULL_LENGTH
    if asking and section.key_columns:
        _tell_by_values(section)
    _ask(section, asking or Asking())
    faults = []
    if not section.key_columns:
        message = Text("The header has no column “{heading}”.", heading=section.schema.key.label)
        faults.append(Remark(message, section.grid, section.header[0]))
    for columns in _by_field(section).values():
        for column in columns[1:]:
            label = section.columns[column].label
            message = Text("An earlier column also gives “{heading}”. Keep one of them.", heading=label)
            faults.append(Remark(message, section.grid, None, column, section.headings[column]))
    return faults


def fits(section: Section, row: Row, column: int) -> bool:
    """Whether the cell is plainly a value of its column. A signal's kind in unusual words is not."""
    item = section.columns[column]
    with suppress(Invalid):
        value = meaning_of(Source(section.schema.name, item, row[column], section.headings[column], {})).get(item.name)
        return value is not None and (item.form != "choice" or value in (item.choices or ()))
    return False


def _by_field(section: Section) -> dict[str, list[int]]:
    """Of fields that take one column. A latch and a padlock may each have their own."""
    found = defaultdict(list)
    for column, item in sorted(section.columns.items()):
        if item.name not in (*JOINED, "lock"):
            found[item.name].append(column)
    return found


def _rank(section: Section, column: int) -> bool:
    """Of two columns for one field, one that ranks lower is about something else."""
    item, heading = section.columns[column], section.headings[column]
    if item.name == "length_m":
        return "useful" in vocabulary.lengths_named(heading)
    if item.name == "login":
        return word_key(heading) not in _STAFF_NUMBER
    return item.form != "choice" or any(fits(section, row, column) for row in section.rows[:50])


def _tell_by_values(section: Section) -> None:
    """A column of "ручная" and "централиз." is the control, whatever its heading. The preview says that it guessed."""
    for column in sorted(set(section.headings) - set(section.columns)):
        rows = [row for row in section.rows[:50] if not row[column].blank and not row[column].merged]
        telling = [row for row in rows if re.search(r"[^\W\d]{4}|1/\d", row[column].text[:100])]
        free = [item for item in section.schema.items if item.name in _TELLING and item.name not in section.fields]
        fitting = [
            item
            for item in free
            if 2 * sum(fits(replace(section, columns={column: item}), row, column) for row in telling) >= len(rows) > 0
        ]
        if len(fitting) == 1:
            section.columns[column] = fitting[0]
            section.guessed.add(column)


def _choose_key(section: Section) -> None:
    keys = section.key_columns
    if section.schema.key.name in JOINED:
        return
    own = [column for column in keys if section.has_own_heading(column)]
    real = own or keys
    # Tracks 1, 2, 3 look like a count of the rows, yet "Track No." outranks "Track name". Signals go by name.
    if section.schema.name != "signals":
        real = [column for column in own if not _NAMING.search(section.headings[column])] or real
    if len(real) > 1:
        real = [column for column in real if not _counts_rows(section, column)] or real
    for column in set(keys) - set(real):
        del section.columns[column]


def _counts_rows(section: Section, column: int) -> bool:
    if any(row[column].fault is SELF_NUMBERED for row in section.rows):
        return True
    texts = (tidy(row[column].text).rstrip(".") for row in section.rows)
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
    return bool(numbers) and list(dict.fromkeys(numbers)) == list(
        range(numbers[0], numbers[-1] + 1)[: len(numbers) + 1]
    )


def _ask(section: Section, asking: Asking) -> None:
    schema = section.schema
    items = {item.name: item for item in schema.readable}
    options: dict[str, Text] = {name: Capitalised(item.label) for name, item in items.items()}
    options[LEAVE_OUT] = Text("Leave it out")
    chosen: dict[int, Item | None] = {}
    seen: Counter[str] = Counter()
    filled = {column for row in section.rows for column, cell in row.cells.items() if cell.merged != "across"}
    for column in sorted({*section.headings, *filled}):
        heading = section.headings.get(column, "")
        seen[words := word_key(heading)] += 1
        key = column_key(schema.name, heading, seen[words]) if words else key_of("value", section.grid.place, column)
        found = section.columns.get(column)
        prompt = Capitalised(column_name(section.grid, column, heading))
        otherwise = options[found.name if found else LEAVE_OUT]
        if answer := asking.ask(key, prompt, options, otherwise=otherwise):
            chosen[column] = items.get(answer)
        section.asked[column] = key
    section.answered = set(chosen)
    section.guessed -= section.answered
    taken = {item.name for item in chosen.values() if item} - set(JOINED)
    kept = {column: item for column, item in section.columns.items() if item.name not in taken} | chosen
    section.columns = {column: item for column, item in sorted(kept.items()) if item}
    section.headings = dict.fromkeys(section.columns, "") | section.headings


def column_key(part: str, heading: str, count: int = 1) -> str:
    return key_of("column", part, word_key(heading), count)


def is_unexplained(section: Section, column: int) -> bool:
    """A column that is left out, though nobody said so and it does not just count the rows."""
    known = column in section.columns or column in section.answered
    return not known and word_key(section.headings.get(column, "")) not in RUNNING_NUMBER
