"""An order to move stock, at the desk and on the phone. The form that gives it is the composer."""

from typing import NamedTuple

from django.http import QueryDict

from operations.console.desk.composer import answers_of
from operations.console.kinds.screens import Screens
from operations.console.phone.entries import Field, Typed, fact_fields, facts_typed, is_number, typed_field
from operations.console.scene import number_in
from operations.rules.checks.moves import standing_violations
from operations.rules.errors import Malformed
from operations.rules.orders.shunt import SHUNT
from operations.rules.station.changes import Json
from operations.rules.station.state import Move, Order
from operations.rules.text import Text

LEFT = "left"
_LONGEST_SPEED = 4


class RepeatFields(NamedTuple):
    stock: Field
    from_track: Field
    to_track: Field
    speed_kmh: Field
    occupied: Field


class ReportFields(NamedTuple):
    track: Field
    secured: Field


def _read_desk_repeat(order: Order, move: Move, form: QueryDict) -> Json:
    heard: Json = {fact: said for fact in order.facts if (said := form.get(fact, "").strip())}
    if "speed_kmh" in heard:
        heard["speed_kmh"] = number_in(form.get("speed_kmh", ""))
    if "occupied" in heard:
        heard["occupied"] = heard["occupied"] == "yes"
    return heard


def _read_desk_report(move: Move, form: QueryDict) -> Json:
    if form.get("left") == "yes":
        return {"left": True}
    return {name: form.get(name) or None for name in ("track", "secured")}


def _report_fields(move: Move, typed: Typed) -> ReportFields:
    track = Field("track", typed.text("track"), numeric=is_number(move.to_track))
    return ReportFields(track, typed_field(typed, "secured"))


def _read_phone_repeat(order: Order, move: Move, typed: Typed) -> Json:
    said = facts_typed(order, typed)
    if (speed := said.get("speed_kmh", "")).isdecimal() and len(speed) <= _LONGEST_SPEED:
        said["speed_kmh"] = int(speed)
    if "occupied" in said:
        said["occupied"] = {"yes": True, "no": False}.get(said["occupied"], said["occupied"])
    return said


def _read_phone_report(move: Move, typed: Typed) -> Json:
    track, secured = typed.text("track"), typed.text("secured")
    if secured == LEFT:
        return {"left": True} | ({"track": track} if track else {})
    if not (track and secured):
        raise Malformed({"track": Text("Say which track the train is on, and how it is secured.")})
    return {"track": track, "secured": secured}


SCREENS: Screens[Move] = Screens(
    rules=SHUNT,
    card_fields=lambda move: {},
    obstacles=standing_violations,
    reissue=answers_of,
    read_desk_repeat=_read_desk_repeat,
    read_desk_report=_read_desk_report,
    repeat_fields=lambda order, move, typed, wrong: RepeatFields(**fact_fields(order, typed, wrong)),
    report_fields=_report_fields,
    read_phone_repeat=_read_phone_repeat,
    read_phone_report=_read_phone_report,
)
