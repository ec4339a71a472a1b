"""A night file as another program may have written it: with fields of its own, and names that are not ours."""

import math
from collections import defaultdict
from typing import Any

from pydantic import BaseModel

from operations.night.planning import night_file
from operations.night.planning.night_file import MOST_TRAINS, Night, Plan, read_night
from operations.rules.act.layout import Layout
from operations.rules.names import name_key
from operations.rules.shapes import LONGEST_NAME

_ROWS: dict[str, type[BaseModel]] = {
    "trains": night_file.Train,
    "arrivals": night_file.Arrival,
    "departures": night_file.Departure,
    "jobs": night_file.Job,
    "facilities": night_file.JobPlace,
    "closed": night_file.Closure,
}
# Longer lists are refused for their length, so there is no need to go through them.
_MOST_ROWS = night_file.MOST_CLOSURES
_MOST_IGNORED_NAMED = 20


class LooseNight:
    """Reads the file, or raises Malformed, and gives a plan back in the file's own names."""

    def __init__(self, layout: Layout, content: object) -> None:
        # By kind of name: ours for each of the file's.
        self._ours = defaultdict[str, dict[str | float, str]](dict)
        self._taken: set[tuple[str, str]] = set()
        self._ignored: dict[str, None] = {}
        self.night = read_night(layout, self._night(content) if isinstance(content, dict) else content)

    @property
    def ignored(self) -> list[str]:
        """Unknown fields, each named once."""
        return list(self._ignored)[:_MOST_IGNORED_NAMED]

    def as_written(self, plan: Plan) -> dict[str, list[dict[str, Any]]]:
        theirs = {kind: {ours: name for name, ours in names.items()} for kind, names in self._ours.items()}
        return {
            part: [{field: theirs[field][it] if field in theirs else it for field, it in row.items()} for row in rows]
            for part, rows in plan.model_dump(mode="json", exclude_none=True).items()
        }

    def _night(self, content: dict[str, Any]) -> dict[str, Any]:
        night: dict[str, Any] = {"format": 1} | self._known(content, Night, "")
        for part, shape in _ROWS.items():
            if _is_short_list(night.get(part)):
                night[part] = [self._row(row, shape, part) if isinstance(row, dict) else row for row in night[part]]
        if isinstance(standing := night.get("standing"), dict):
            night["standing"] = {
                track: [self._train(name) for name in row] if _is_short_list(row) else row
                for track, row in standing.items()
            }
        for field in ("order_s", "reverse_s"):
            if isinstance(seconds := night.get(field), float) and seconds >= 0:
                night[field] = math.ceil(seconds)
        return night | {"no_stabling": _tracks(night.get("no_stabling", []))}

    def _row(self, content: dict[str, Any], shape: type[BaseModel], part: str) -> dict[str, Any]:
        row = self._known(content, shape, f"{part}.*.")
        for field, value in row.items():
            if field in ("id", "duty", "job", "type"):
                row[field] = self._name("train" if field == "id" else field, value)
            elif field == "train":
                row[field] = self._train(value)
            elif field in ("track", "tracks"):
                row[field] = _tracks(value)
            elif field == "at_once" and _is_number(value):
                row[field] = min(int(value), MOST_TRAINS)
        return row

    def _known(self, content: dict[str, Any], shape: type[BaseModel], place: str) -> dict[str, Any]:
        fields = {field.alias or name for name, field in shape.model_fields.items()}
        self._ignored |= dict.fromkeys(place + _tidy(field, 80) for field in content if field not in fields)
        return {field: value for field, value in content.items() if field in fields and value is not None}

    def _name(self, kind: str, name: Any) -> object:
        """As near to the file's as our rules for names allow. Those that differ there stay different."""
        if not (_is_number(name) or (isinstance(name, str) and name.strip())):
            return name
        if name not in (names := self._ours[kind]):
            ours, count = _tidy(str(name), LONGEST_NAME), 1
            while not (key := name_key(ours)) or (kind, key) in self._taken:
                count += 1
                ours = f"{_tidy(str(name), LONGEST_NAME - 7)} ({count})"
            names[name] = ours
            self._taken.add((kind, key))
        return names[name]

    def _train(self, name: Any) -> object:
        """One that is not spelt as in the list is left for `read_night` to find or refuse."""
        if _is_number(name) or isinstance(name, str):
            return self._ours["train"].get(name, str(name))
        return name


def _tidy(name: str, longest: int) -> str:
    return "".join(letter if letter.isprintable() and letter != ":" else "_" for letter in name[:longest]).strip()


def _tracks(value: Any) -> object:
    if _is_short_list(value):
        return [str(name) if _is_number(name) else name for name in value]
    return str(value) if _is_number(value) else value


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_short_list(value: object) -> bool:
    return isinstance(value, list) and len(value) <= _MOST_ROWS
