"""An order to move stock, at the desk and on the phone. The form that gives it is the composer."""

from typing import NamedTuple

from django.http import QueryDict

from operations.console.desk.composer import answers_of
from operations.console.kinds.screens import Screens
from operations.console.kinds.shunt_line import read_line
from operations.console.phone.entries import Field, Typed, fact_fields, facts_typed, is_number, typed_field
from operations.console.scene import Scene, number_in
from operations.rules.checks.moves import standing_violations
from operations.rules.checks.swept import names_of, under_train
from operations.rules.errors import Malformed, Violation
from operations.rules.names import same_name
from operations.rules.orders.shunt import SHUNT
from operations.rules.station.changes import Json
from operations.rules.station.paths import far_end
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
    # Asked only where the order says to take the shoes out. It is not one of the order's facts.
    shoes_out: Field | None


class ReportFields(NamedTuple):
    track: Field
    secured: Field
    # "whole", "other" with the track in `tail_on`, or "on:" and one of `tail_tracks`.
    tail: Field
    tail_on: Field
    tail_tracks: tuple[tuple[str, str], ...]
    asks_tail: bool


def _read_desk_repeat(order: Order, move: Move, form: QueryDict) -> Json:
    heard: Json = {fact: said for fact in order.facts if (said := form.get(fact, "").strip())}
    if "speed_kmh" in heard:
        heard["speed_kmh"] = number_in(form.get("speed_kmh", ""))
    if "occupied" in heard:
        heard["occupied"] = heard["occupied"] == "yes"
    return heard


def _card_fields(scene: Scene, order: Order, move: Move) -> dict[str, object]:
    layout, state = scene.layout, scene.state
    under = names_of(under_train(layout, state, move.stock, move.from_track), "track")
    # Back from the destination, since a train that stops short is most often nearly there.
    way = tuple(dict.fromkeys((*reversed(move.path.tracks), *under)))
    runs_out = move.for_service and layout.ports[far_end(move.path)].kind == "boundary"
    may_overhang = (move.draws_up and len(under) > 1) or move.length_m > layout.tracks[move.to_track].length_m
    return {
        "way": way,
        "behind": way[1:],
        "asks_tail": bool(move.approach) or may_overhang,
        "runs_out": runs_out,
    }


def _read_desk_report(move: Move, form: QueryDict) -> Json:
    """`tail` is "whole", "unknown" or "track:NAME". Only the usual arrival goes without it."""
    if form.get("left") == "yes":
        return {"left": True}
    said: Json = {name: form.get(name) or None for name in ("track", "secured")}
    answer, _, tail = form.get("tail", "").partition(":")
    if not answer and ("tail" in form or move.approach or said["track"] != move.to_track):
        raise Malformed({"tail": Text("Ask the driver where the train's tail is.")})
    tail_on = said["track"] if answer == "whole" else tail
    return said | ({"tail_on": tail_on} if tail_on else {})


def _repeat_fields(order: Order, move: Move, typed: Typed, wrong: tuple[Violation, ...]) -> RepeatFields:
    shoes_out = typed_field(typed, "shoes_out") if move.shoes_out else None
    return RepeatFields(**fact_fields(order, typed, wrong), shoes_out=shoes_out)


def _report_fields(order: Order, move: Move, typed: Typed) -> ReportFields:
    track = Field("track", typed.text("track"), numeric=is_number(move.to_track))
    tail, tail_on = typed_field(typed, "tail"), Field("tail_on", typed.text("tail_on"), numeric=False)
    behind = tuple((f"on:{name}", name) for name in reversed(move.path.tracks[:-1]))
    asks = bool(tail.value or tail_on.value) or _tail_matters(order, move, track.value or move.to_track)
    return ReportFields(track, typed_field(typed, "secured"), tail, tail_on, behind, asks)


def _tail_matters(order: Order, move: Move, track: str) -> bool:
    """Only a train that has run its whole way is taken to be all on one track."""
    return order.state != "confirmed" or order.must_stop or bool(move.approach) or not same_name(track, move.to_track)


def _read_phone_repeat(order: Order, move: Move, typed: Typed) -> Json:
    if move.shoes_out and typed.text("shoes_out") != "yes":
        raise Malformed({"shoes_out": Text("The repeat is not sent. Take the brake shoes out first, and say so.")})
    said = facts_typed(order, typed)
    if (speed := said.get("speed_kmh", "")).isdecimal() and len(speed) <= _LONGEST_SPEED:
        said["speed_kmh"] = int(speed)
    if "occupied" in said:
        said["occupied"] = {"yes": True, "no": False}.get(said["occupied"], said["occupied"])
    return said


def _read_phone_report(order: Order, move: Move, typed: Typed) -> Json:
    track, secured = typed.text("track"), typed.text("secured")
    if secured == LEFT:
        return {"left": True} | ({"track": track} if track else {})
    if not (track and secured):
        raise Malformed({"track": Text("Say which track the train is on, and how it is secured.")})
    tail = _tail_said(track, typed)
    unanswered = tail is None and _report_fields(order, move, typed).asks_tail
    # A report that comes early or late raises an alarm, which must not wait for another answer.
    if unanswered and order.awaited_step == "report":
        raise Malformed({"tail": Text("The report is not sent yet. Say where the tail of the train is.")})
    return {"track": track, "secured": secured} | ({"tail_on": tail} if tail else {})


def _tail_said(track: str, typed: Typed) -> str | None:
    pick = typed.text("tail")
    if pick.startswith("on:"):
        return pick.removeprefix("on:")
    return track if pick == "whole" else typed.text("tail_on") or None


SCREENS: Screens[Move] = Screens(
    rules=SHUNT,
    card_fields=_card_fields,
    obstacles=standing_violations,
    reissue=answers_of,
    read_desk_repeat=_read_desk_repeat,
    read_desk_report=_read_desk_report,
    repeat_fields=lambda desk, order, job, typed, wrong: _repeat_fields(order, job, typed, wrong),
    report_fields=lambda desk, order, job, typed: _report_fields(order, job, typed),
    read_phone_repeat=_read_phone_repeat,
    read_phone_report=_read_phone_report,
    read_line=read_line,
)
