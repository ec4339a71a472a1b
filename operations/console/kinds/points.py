"""An order to set points, at the desk and on the phone."""

from dataclasses import dataclass
from typing import Any

from django.http import QueryDict

from operations.console.kinds.points_line import read_line
from operations.console.kinds.screens import Screens
from operations.console.phone.entries import Field, Typed, is_number, typed_field
from operations.rules.errors import Malformed, Violation
from operations.rules.names import same_name
from operations.rules.orders.points import POINTS
from operations.rules.station.changes import Json
from operations.rules.station.state import PointsJob
from operations.rules.text import Text


@dataclass(frozen=True, slots=True)
class PointRow:
    point: Field
    position: Field
    lock: Field | None = None


def _repeat_rows(job: PointsJob, typed: Typed, wrong: tuple[Violation, ...]) -> tuple[PointRow, ...]:
    numeric = all(is_number(point) for point in job.points)
    rows = []
    for row in range(len(job.points)):
        name = typed.text(f"point.{row}")
        marked = any(same_name(name, violation.element or ":") for violation in wrong)
        rows.append(PointRow(Field(f"point.{row}", name, None, numeric, marked), typed_field(typed, f"position.{row}")))
    return tuple(rows)


def _report_rows(job: PointsJob, typed: Typed) -> tuple[PointRow, ...]:
    """A row for each point of the order, and a last one for any other that was moved."""
    rows = [
        PointRow(
            Field("", point),
            typed_field(typed, f"lies.{row}"),
            None if job.locks[point] == "none" else typed_field(typed, f"lock.{row}"),
        )
        for row, point in enumerate(job.points)
    ]
    return (*rows, PointRow(*(typed_field(typed, name) for name in ("other", "lies.other", "lock.other"))))


def _points_repeated(job: PointsJob, typed: Typed) -> dict[str, str]:
    said: dict[str, str] = {}
    for row in _repeat_rows(job, typed, ()):
        point, position = row.point.value, row.position.value
        if bool(point) != bool(position):
            raise Malformed({row.point.name: Text("Give both the number and the position of each point.")})
        if point:
            _name_once(point, said)
            said[point] = position
    return said


def _points_reported(job: PointsJob, typed: Typed) -> dict[str, dict[str, str]]:
    said: dict[str, dict[str, str]] = {}
    for row in _report_rows(job, typed):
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


def _rows_heard(form: QueryDict) -> list[tuple[str, str, str]]:
    rows = enumerate(form.getlist("point"))
    said = [(point, form.get(f"position.{i}", ""), form.get(f"lock.{i}", "none")) for i, point in rows]
    return [(point, position, lock) for point, position, lock in said if point.strip() and position]


def _read_desk_report(job: PointsJob, form: QueryDict) -> Json:
    return {"points": {point: {"position": lie, "lock": lock} for point, lie, lock in _rows_heard(form)}}


SCREENS: Screens[PointsJob] = Screens(
    rules=POINTS,
    card_fields=lambda scene, order, job: {
        "points": [(point, lie, job.locks[point]) for point, lie in job.points.items()]
    },
    obstacles=lambda layout, state, order, job: (),
    reissue=lambda order, job: None,
    read_desk_repeat=lambda order, job, form: {"points": {point: lie for point, lie, _ in _rows_heard(form)}},
    read_desk_report=_read_desk_report,
    repeat_fields=lambda desk, order, job, typed, wrong: _repeat_rows(job, typed, wrong),
    report_fields=lambda desk, order, job, typed: _report_rows(job, typed),
    read_phone_repeat=lambda order, job, typed: {"points": _points_repeated(job, typed)},
    read_phone_report=lambda order, job, typed: {"points": _points_reported(job, typed)},
    read_line=read_line,
)
