"""The page's forms: their fields for the templates, and what was typed in them as a service's request."""

from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict

from operations.console.shoe_lists import shoes_in, shoes_report
from operations.rules.errors import Malformed, Violation
from operations.rules.names import name_key, same_name
from operations.rules.orders.repeats import FACT_NAMES
from operations.rules.station.state import Move, Order, PointsJob
from operations.rules.text import Capitalised, Text

LEFT = "left"
_LONGEST_SPEED = 4
_LONGEST_VALUE = 2000
# A field named "action" would hide its form's own `action` from scripts.
_FIELD_OF = {"action": "work"}
# Made once, so that equal fields compare equal and a form that was drawn before is reused.
_LABELS = {fact: Capitalised(name) for fact, name in FACT_NAMES.items()}


@dataclass(frozen=True, slots=True)
class Typed:
    """A form as it was sent, and what stood against it. `block` is the part of the page that it came from."""

    block: str = ""
    form: QueryDict = field(default_factory=QueryDict)
    complaints: tuple[Text, ...] = ()

    def of(self, block: str) -> "Typed":
        return self if block == self.block else Typed()

    def text(self, name: str) -> str:
        return str(self.form.get(name, "")).strip()


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    value: str
    label: Text | None = None
    numeric: bool = True
    wrong: bool = False

    def __post_init__(self) -> None:
        """Drawn forms are kept, so what is shown again is no longer than a field could hold."""
        object.__setattr__(self, "value", self.value[:_LONGEST_VALUE])


@dataclass(frozen=True, slots=True)
class PointRow:
    point: Field
    position: Field
    lock: Field | None = None


def fact_fields(order: Order, typed: Typed, wrong: tuple[Violation, ...]) -> dict[str, Field]:
    marked = {violation.element for violation in wrong}
    fields = {}
    for fact, value in order.facts.items():
        name, label = _FIELD_OF.get(fact, fact), _LABELS[fact]
        fields[fact] = Field(name, typed.text(name), label, _is_number(str(value)), fact in marked)
    return fields


def points_repeat_rows(job: PointsJob, typed: Typed, wrong: tuple[Violation, ...]) -> list[PointRow]:
    numeric = all(_is_number(point) for point in job.points)
    rows = []
    for row in range(len(job.points)):
        name = typed.text(f"point.{row}")
        marked = any(same_name(name, violation.element or ":") for violation in wrong)
        rows.append(PointRow(Field(f"point.{row}", name, None, numeric, marked), _field(typed, f"position.{row}")))
    return rows


def move_report_fields(move: Move, typed: Typed) -> dict[str, Field]:
    track = Field("track", typed.text("track"), numeric=_is_number(move.to_track))
    return {"track": track, "secured": _field(typed, "secured")}


def shoes_report_fields(typed: Typed) -> dict[str, Field]:
    return {name: _field(typed, name) for name in ("under", "under_train", "secured")}


def points_report_rows(job: PointsJob, typed: Typed) -> list[PointRow]:
    """A row for each point of the order, and a last one for any other that was moved."""
    rows = [
        PointRow(
            Field("", point),
            _field(typed, f"lies.{row}"),
            None if job.locks[point] == "none" else _field(typed, f"lock.{row}"),
        )
        for row, point in enumerate(job.points)
    ]
    return [*rows, PointRow(_field(typed, "other"), _field(typed, "lies.other"), _field(typed, "lock.other"))]


def read_repeat(order: Order, typed: Typed) -> dict[str, Any]:
    """What is left blank was not repeated."""
    if order.job:
        return {"points": _points_repeated(order.job, typed)}
    said: dict[str, Any] = {fact: text for fact in order.facts if (text := typed.text(_FIELD_OF.get(fact, fact)))}
    if order.shoes and "shoes" in said:
        said["shoes"] = shoes_in(said["shoes"], order.shoes)
    if (speed := said.get("speed_kmh", "")).isdecimal() and len(speed) <= _LONGEST_SPEED:
        said["speed_kmh"] = int(speed)
    if "occupied" in said:
        said["occupied"] = {"yes": True, "no": False}.get(said["occupied"], said["occupied"])
    return said


def read_report(order: Order, typed: Typed) -> dict[str, Any]:
    """A blank is asked for again: a slip of the thumb must not be journalled as a fact."""
    if order.job:
        return {"points": _points_reported(order.job, typed)}
    if order.shoes:
        return shoes_report(order.shoes, typed.text("under_train"), typed.text("under"), typed.text("secured"))
    track, secured = typed.text("track"), typed.text("secured")
    if secured == LEFT:
        return {"left": True} | ({"track": track} if track else {})
    if not (track and secured):
        raise Malformed({"track": Text("Say which track the train is on, and how it is secured.")})
    return {"track": track, "secured": secured}


def _points_repeated(job: PointsJob, typed: Typed) -> dict[str, str]:
    said: dict[str, str] = {}
    for row in points_repeat_rows(job, typed, ()):
        point, position = row.point.value, row.position.value
        if bool(point) != bool(position):
            raise Malformed({row.point.name: Text("Give both the number and the position of each point.")})
        if point:
            _name_once(point, said)
            said[point] = position
    return said


def _points_reported(job: PointsJob, typed: Typed) -> dict[str, dict[str, str]]:
    said: dict[str, dict[str, str]] = {}
    for row in points_report_rows(job, typed):
        point, position = row.point.value, row.position.value
        if not point:
            if position:
                raise Malformed({row.point.name: Text("Give both the number and the position of each point.")})
            continue
        if not position:
            raise Malformed({row.position.name: Text("Say how point {point} lies.", point=point)})
        if row.lock and not row.lock.value and position != "unknown":
            raise Malformed({row.lock.name: Text("Say how point {point} is locked.", point=point)})
        _name_once(point, said)
        said[point] = {"position": position, "lock": (row.lock and row.lock.value) or "none"}
    return said


def _name_once(point: str, said: dict[str, Any]) -> None:
    if any(same_name(point, earlier) for earlier in said):
        raise Malformed({"points": Text("“{name}” is named twice.", name=point)})


def _field(typed: Typed, name: str) -> Field:
    return Field(name, typed.text(name))


def _is_number(name: str) -> bool:
    return name_key(name).isdecimal()
