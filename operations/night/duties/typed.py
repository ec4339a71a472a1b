"""A sheet as the texts in its page's boxes, and back."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django.http import QueryDict

from operations.night.duties.spreadsheet import LABELS
from operations.night.duties.times import shown_time, typed_time
from operations.night.sheet_content import Content
from operations.night.sheets import checked_for
from operations.people.models import Station
from operations.rules.errors import Malformed
from operations.rules.shapes import Invalid
from operations.rules.text import Text

Typed = dict[str, list[dict[str, str]]]

TIMES = ("at", "from", "until")
PARTS = {
    "arrivals": (Text("Arrivals"), ("at", "train", "duty", "track")),
    "departures": (Text("Departures"), ("at", "duty", "train", "type", "track")),
    "jobs": (Text("Jobs on trains"), ("train", "job", "minutes")),
    "closed": (Text("Closed tracks"), ("track", "from", "until")),
    "trains": (Text("Stock outside the fleet"), ("id", "length_m", "type")),
}


@dataclass(frozen=True, slots=True)
class Box:
    field: str
    label: Text
    text: str
    fault: Text | None


def typed_in(form: QueryDict) -> Typed:
    """Without the rows that are left blank. An arrival's or departure's track is filled in unasked, so says nothing."""
    typed: Typed = {}
    for part, (_, fields) in PARTS.items():
        columns = zip_longest(*(form.getlist(f"{part}.{field}") for field in fields), fillvalue="")
        rows = [{field: text.strip() for field, text in zip(fields, row, strict=True)} for row in columns]
        typed[part] = [row for row in rows if any(row[one] for one in row if one != "track" or part == "closed")]
    return typed


def as_typed(content: Content) -> Typed:
    return {
        part: [{field: _text(field, row.get(field, "")) for field in PARTS[part][1]} for row in rows]
        for part, rows in content.items()
    }


def _text(field: str, value: object) -> str:
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return shown_time(str(value)) if field in TIMES and value else str(value)


def content_of(station: Station, typed: Typed) -> Content:
    """Raises Malformed with each box that is wrong."""
    faults: dict[str, Text] = {}

    def value(path: str, field: str, text: str) -> Any:
        try:
            if field in ("minutes", "length_m"):
                return float(text.replace(",", "."))
            return typed_time(text) if field in TIMES else text
        except ValueError as error:
            faults[path] = error.message if isinstance(error, Invalid) else Text("Expected a number.")
            return text

    content = {
        part: [
            {field: value(f"{part}.{i}.{field}", field, text) for field, text in row.items() if text}
            for i, row in enumerate(rows)
        ]
        for part, rows in typed.items()
    }
    try:
        return checked_for(station, content)
    except Malformed as error:
        raise Malformed(error.fields | faults) from None


def boxes_of(part: str, rows: list[dict[str, str]], faults: Mapping[str, Text]) -> list[list[Box]]:
    return [
        [Box(field, LABELS[field], row.get(field, ""), faults.get(f"{part}.{i}.{field}")) for field in PARTS[part][1]]
        for i, row in enumerate(rows)
    ]
