"""What a person sees before taking an import: the questions, the columns and the rows."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from operations.imports.answers import Question
from operations.imports.batch import Table
from operations.imports.columns import is_unexplained
from operations.imports.entries import Entry
from operations.imports.lists import Listing
from operations.imports.merging import Change
from operations.imports.remarks import column_name, rows_named, said_once, short
from operations.imports.values import tidy
from operations.rules.act.parts import Item, in_words
from operations.rules.text import Capitalised, Text

MOST_SHOWN = 2000
# A form takes only so many fields. The rest are shown once these are settled.
MOST_OPEN_ROWS = 40
MOST_QUESTIONS = 60
# In the order in which rows are shown.
_STATES = {
    "bad": ("danger", Text("needs settling")),
    "changed": ("warn", Text("to change")),
    "new": ("ok", Text("to add")),
    "same": ("", Text("unchanged")),
    "out": ("", Text("left out")),
}


@dataclass(frozen=True, slots=True)
class Shown:
    label: Text
    value: Text | str
    before: Text | str | None = None
    mark: str = ""


@dataclass(frozen=True, slots=True)
class Box:
    """A cell that can be typed over."""

    key: str
    label: Text | str
    text: str
    is_bad: bool


def preview_of(
    tables: Sequence[Table], given: Mapping[str, str], opened: str, posts: Mapping[str, str]
) -> list[dict[str, Any]]:
    """`opened` is the address of a row to correct, and `posts` has the names of the act's posts."""
    shown = [_table(table, given, opened, posts) for table in tables]
    # Two files may raise one question, and a form can take only one answer to it.
    asked: set[str] = set()
    for table in shown:
        for group in ("questions", "columns"):
            table[group] = [pair for pair in table[group] if pair[0].key not in asked]
            asked |= {question.key for question, _ in table[group]}
    return shown


def _table(table: Table, given: Mapping[str, str], opened: str, posts: Mapping[str, str]) -> dict[str, Any]:
    listing, kind = table.listing, table.kind
    notes = [*(listing.notes if listing else ()), *table.notes]
    about_columns = {key for section in (listing.sections if listing else ()) for key in section.asked.values()}
    columns = _columns(listing, {question.key: question for question in table.questions}) if listing else []
    questions: list[tuple[Question, Text | str]] = [(kind, "")] if kind and not listing else []
    questions += [(one, rows_named(one.rows)) for one in table.questions if one.key not in about_columns]
    questions += [(question, values) for question, values, unknown in columns if unknown]
    questions.sort(key=lambda pair: not pair[0].is_open)
    shown: dict[str, Any] = {
        "file": table.file,
        "kind": kind if listing else None,
        "faults": said_once(fault for fault in table.all_faults if not fault.asked),
        "notes": said_once(note for note in notes if not note.asked),
        "questions": questions[:MOST_QUESTIONS],
        "columns": [(question, values) for question, values, unknown in columns if not unknown],
        "columns_open": listing and bool(listing.table_faults),
        "counts": {},
    }
    return shown | _rows(listing, table.changes, given, opened, posts) if listing else shown


def _rows(
    listing: Listing, changes: Sequence[Change], given: Mapping[str, str], opened: str, posts: Mapping[str, str]
) -> dict[str, Any]:
    changes = [*changes, *(Change(entry, is_new=False) for entry in listing.left_out)]
    states = sorted(((_state(change), change) for change in changes), key=lambda pair: list(_STATES).index(pair[0]))
    items, rows, seen = _worth_showing(listing, changes), [], set[str]()
    room = MOST_OPEN_ROWS
    for state, change in states[:MOST_SHOWN]:
        entry = change.entry
        stuck = state == "bad" and room > 0 and not all(fault.asked for fault in entry.faults.values())
        boxes = _boxes(entry, given) if (stuck or entry.address == opened) and entry.address not in seen else []
        room -= bool(boxes)
        row = {"state": state, "tone": _STATES[state][0], "words": _STATES[state][1], "number": entry.row.number}
        row |= {"address": entry.address, "is_first": entry.address not in seen, "boxes": boxes}
        rows.append(
            row | {"cells": [_shown(change, one, posts) for one in items], "use": given.get(f"{entry.address}-use")}
        )
        seen.add(entry.address)
    counts = Counter(state for state, _ in states)
    return {
        "title": Capitalised(listing.schema.title),
        "headings": [Capitalised(item.label) for item in items],
        "rows": rows,
        "left_out": max(0, len(states) - MOST_SHOWN),
        "counts": dict(counts),
        "badges": [(*_STATES[state], count) for state, count in counts.items()],
    }


def _worth_showing(listing: Listing, changes: Sequence[Change]) -> list[Item]:
    """Not a column of dashes that clear nothing, nor a buffer stop that the track's extent tells of."""
    names = {listing.schema.key.name}
    for change in changes:
        values = change.entry.values
        told = {end for end in "ab" if change.is_new and "extent" in values and values.get(end) == "buffer"}
        names |= {*values, *change.before, *change.entry.faults} - told
    return [item for item in listing.schema.readable if item.name in names]


def _columns(listing: Listing, questions: Mapping[str, Question]) -> Sequence[tuple[Question, str, bool]]:
    """Each with a few of its values, and whether it is unknown."""
    found: dict[str, tuple[Question, str, bool]] = {}
    for section in listing.sections:
        rows = [entry.row for entry in listing.entries[:200] if entry.section is section] or section.rows[:200]
        for column, key in section.asked.items():
            values = [one for one in dict.fromkeys(short(row[column].text) for row in rows) if one][:3]
            if values or section.headings.get(column):
                found.setdefault(
                    key, (questions[key], " · ".join(values), bool(values) and is_unexplained(section, column))
                )
    return list(found.values())


def _state(change: Change) -> str:
    if change.entry.left_out:
        return "out"
    if change.entry.faults:
        return "bad"
    return "new" if change.is_new else "changed" if change.before else "same"


def _boxes(entry: Entry, given: Mapping[str, str]) -> list[Box]:
    section, bad = entry.section, {fault.column for fault in entry.faults.values()}
    boxes = []
    for column in sorted({*section.columns, *(one for one in entry.row.cells if "" in entry.faults)}):
        label = short(section.headings.get(column, "")) or Capitalised(column_name(section.grid, column, ""))
        cell = entry.row[column]
        boxes.append(Box(f"{entry.address}-{column}", label, "" if cell.fault else tidy(cell.text), column in bad))
    for item in section.schema.items:
        key = f"{entry.address}-{item.name}"
        if entry.column_of(item.name) is None and (item.name in entry.faults or given.get(key)):
            boxes.append(Box(key, Capitalised(item.label), given.get(key, ""), item.name in entry.faults))
    return boxes


def _shown(change: Change, item: Item, posts: Mapping[str, str]) -> Shown:
    entry, label = change.entry, Capitalised(item.label)
    if fault := entry.faults.get(item.name):
        return Shown(label, "" if fault.column is None else short(entry.row[fault.column].text), mark="is-bad")

    def said(value: Any) -> Text | str:
        return posts.get(value, value) if item.refers_to == "posts" and value else in_words(item, value)

    value = entry.values.get(item.name)
    if change.is_new or item.name not in change.before:
        return Shown(label, said(value), mark="is-long" if isinstance(value, str) and len(value) > 16 else "")
    old, new = ("—" if one is None else said(one) for one in (change.before[item.name], value))
    return Shown(label, new, old, "is-changed")
