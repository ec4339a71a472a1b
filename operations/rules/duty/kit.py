"""Keeping the register: issue and return, seals, loss, inspection and writing off (17.8, 17.12)."""

from dataclasses import replace

from operations.rules.duty.keys import issue_key, return_key
from operations.rules.duty.requests import ItemInspection, ItemIssue, ItemRequest, ItemSeal, ItemWriteOff
from operations.rules.errors import Malformed, Violation
from operations.rules.roles import Person, Role
from operations.rules.station.desk import Desk, named
from operations.rules.station.register import Line, line_of, out_of_reach, unfit
from operations.rules.station.requests import KeyIssue, KeyReturn
from operations.rules.station.shift_state import Upkeep
from operations.rules.text import Joined, Text


def issue_item(desk: Desk, request: ItemIssue) -> None:
    if request.kind == "key":
        return issue_key(desk, KeyIssue(key=_line(desk, request).id, to=request.to))
    line, person = _line(desk, request), desk.staff(to=request.to)["to"]
    desk.check(_attempt(line), (*desk.not_director(), *issue_violations(desk, line.id, person)))
    return give(desk, line.id, person, request.note)


def issue_violations(desk: Desk, item: str, person: Person) -> list[Violation]:
    return [*unfit(desk, "equipment", item), *out_of_reach(desk, item, person.login)]


def give(desk: Desk, item: str, person: Person, note: str | None = None) -> None:
    """A crank handle is kept sealed, so giving one out begins with breaking the seal."""
    line = line_of(desk.layout, desk.state, "equipment", item)
    upkeep = line.upkeep
    if line.sort == "crank_handle" and not upkeep.seal_broken:
        upkeep = replace(upkeep, seal_broken=True)
        _record(desk, "item.seal_broken", line, upkeep, Text("the seal is broken"), note)
    if upkeep.holder is None:
        issued = Text("issued: {name}", name=person.name)
        _record(desk, "item.issued", line, replace(upkeep, holder=desk.party(person)), issued, note, person.login)


def return_item(desk: Desk, request: ItemRequest) -> None:
    line = _line(desk, request)
    if line.kind == "key":
        return_key(desk, KeyReturn(key=line.id))
        return
    desk.check(_attempt(line), desk.not_director())
    if holder := line.holder:
        returned = Text("returned ({name})", name=holder.name)
        _record(desk, "item.returned", line, replace(line.upkeep, holder=None), returned, request.note, holder.login)


def break_seal(desk: Desk, request: ItemRequest) -> None:
    line = _kept_line(desk, request)
    _record(
        desk, "item.seal_broken", line, replace(line.upkeep, seal_broken=True), Text("the seal is broken"), request.note
    )


def seal_item(desk: Desk, request: ItemSeal) -> None:
    line = _kept_line(desk, request, Role.SIGNAL_ENGINEER)
    if line.holder or line.on_the_rail or line.upkeep.lost:
        raise Malformed({"item": Text("It must be back in its place before it is sealed.")})
    sealed = Text("sealed, seal {seal}", seal=request.seal) if request.seal else Text("sealed again")
    _record(desk, "item.sealed", line, replace(line.upkeep, seal_broken=False, seal=request.seal), sealed, request.note)


def lose_item(desk: Desk, request: ItemRequest) -> None:
    """A lost shoe stays recorded on the rail: it may be under a wheel."""
    line = _kept_line(desk, request)
    _take_from_holder(desk, line)
    _record(
        desk, "item.lost", line, replace(line.upkeep, holder=None, lost=True), Text("recorded as lost"), request.note
    )
    desk.alarm("item-lost", Joined((line.name, ": ", Text("recorded as lost"), "."), ""), (line.kind, line.id))


def find_item(desk: Desk, request: ItemRequest) -> None:
    """Found again, or a written-off number given to a new item."""
    line = _kept_line(desk, request)
    upkeep = Upkeep() if line.upkeep.written_off else replace(line.upkeep, lost=False)
    _record(desk, "item.found", line, upkeep, Text("back in the register"), request.note)


def inspect_item(desk: Desk, request: ItemInspection) -> None:
    line = _kept_line(desk, request)
    if request.made_on and (line.sort != "detonator" or request.made_on > desk.today):
        raise Malformed({"made_on": Text("Only a detonator has this date, and it cannot be in the future.")})
    made_on = request.made_on or line.upkeep.made_on
    upkeep = replace(line.upkeep, inspected_on=desk.today, expires_on=request.expires_on, made_on=made_on)
    until = min((day for day in (upkeep.expires_on, upkeep.end_of_life) if day), default=None)
    words = Text("inspected; fit until {day}", day=f"{until:%d.%m.%Y}") if until else Text("inspected and fit")
    _record(desk, "item.inspected", line, upkeep, words, request.note)


def write_off(desk: Desk, request: ItemWriteOff) -> None:
    """Worn out, destroyed or, for a detonator, used: the note is its write-up."""
    line = _kept_line(desk, request)
    if line.on_the_rail:
        raise Malformed({"item": Text("It is recorded on the rail. Have it lifted first.")})
    _take_from_holder(desk, line)
    upkeep = replace(line.upkeep, holder=None, written_off=True)
    _record(desk, "item.written_off", line, upkeep, Text("written off"), request.note)


def _line(desk: Desk, request: ItemRequest | ItemWriteOff) -> Line:
    layout, name = desk.layout, request.item
    item = named(layout.keys, name, "item").id if request.kind == "key" else named(layout.equipment, name, "item").id
    return line_of(layout, desk.state, request.kind, item)


def _kept_line(desk: Desk, request: ItemRequest | ItemWriteOff, *also: Role) -> Line:
    """The director keeps the register, and so may the station chief."""
    line = _line(desk, request)
    if not desk.person.has(Role.STATION_CHIEF, *also):
        desk.check(_attempt(line), desk.not_director())
    return line


def _attempt(line: Line) -> Text:
    return Text("an entry in the register ({item})", item=line.name)


def _take_from_holder(desk: Desk, line: Line) -> None:
    if line.kind == "key":
        desk.state.keys.pop(line.id, None)


def _record(
    desk: Desk, kind: str, line: Line, upkeep: Upkeep, what: Text, note: str | None, login: str | None = None
) -> None:
    desk.state.keep_up(line.kind, line.id, upkeep)
    text = Joined((line.name, ": ", what, ".", *((" ", Text("Note: {note}", note=note)) if note else ())), "")
    subjects = [(line.kind, line.id), *([("person", login)] if login else [])]
    desk.log(kind, text, subjects=subjects, data={"kind": line.kind, "item": line.id, "note": note})
