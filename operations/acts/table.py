"""The form of a table of the act, and the words that all its tables share."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import get_language

from operations.rules.act.parts import LISTS, ElementList, Item, in_words, value_of
from operations.rules.names import natural_order
from operations.rules.text import Capitalised, Joined, Text


class Row(NamedTuple):
    name: str
    cells: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Table:
    """`kind` is the kind of element that each row is about, if it is about one."""

    id: str
    title: str
    kind: str
    columns: tuple[str, ...]
    rows: list[Row]
    note: str = ""

    @property
    def is_drawn(self) -> bool:
        return self.kind in ("track", "point", "signal", "crossing")


def say(*parts: object) -> str:
    return Joined(part for part in parts if part).say(get_language())


def listed(names: Iterable[str]) -> str:
    return ", ".join(sorted(names, key=natural_order))


def by_name(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: natural_order(row.name))


def titled(text: Text) -> str:
    return say(Capitalised(text))


def cells_of(part: ElementList, element: Any, items: Iterable[Item]) -> tuple[str, ...]:
    values = ((item, value_of(element, item)) for item in items)
    return tuple("" if part.is_unset_flag(item.name, value) else say(in_words(item, value)) for item, value in values)


def plain_table(table_id: str, title: str, part: str, first: str, elements: Iterable[Any], *fields: str) -> Table:
    """One of the act's lists whole, or the named fields for the elements that have any of them."""
    items = [item for item in LISTS[part].items[1:] if not fields or item.name in fields]
    rows = [Row(one.id, cells_of(LISTS[part], one, items)) for one in elements]
    columns = (first, *(titled(item.label) for item in items))
    return Table(table_id, title, LISTS[part].kind, columns, by_name(r for r in rows if any(r.cells) or not fields))
