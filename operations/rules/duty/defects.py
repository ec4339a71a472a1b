"""The defect book (17.11, 17.13): found, told, came, cleared."""

from dataclasses import replace

from operations.rules.act.layout import Layout
from operations.rules.duty.alarms import after_new_fact
from operations.rules.duty.record import forget_points
from operations.rules.duty.requests import DefectClearance, DefectProgress, DefectReport, DefectUse
from operations.rules.errors import Forbidden, Gone, Malformed
from operations.rules.roles import Person, Role
from operations.rules.station import sentences
from operations.rules.station.desk import Desk, not_in_act
from operations.rules.station.handover_sheet import defect_in_words
from operations.rules.station.shift_state import Defect, DefectiveKind, Service
from operations.rules.text import Joined, Text
from operations.rules.words import SERVICE_NAMES, element_name

SERVICE_ROLES: dict[Service, Role] = {"track": Role.TRACK_FOREMAN, "signalling": Role.SIGNAL_ENGINEER}
_SERVICES: dict[DefectiveKind, Service] = {"track": "track", "crossing": "track", "signal": "signalling"}


def spelling_of(layout: Layout, kind: str, name: str) -> str | None:
    spellings = {
        "point": layout.points.spelling,
        "signal": layout.signals.spelling,
        "track": layout.tracks.spelling,
        "crossing": layout.crossings.spelling,
    }
    return spellings[kind](name)


def report_defect(desk: Desk, request: DefectReport) -> Defect:
    """A defect is a fact, so anyone at the station may write it, and may take the element out of use."""
    kind, element = request.element_kind, spelling_of(desk.layout, request.element_kind, request.element)
    if element is None:
        raise Malformed({"element": not_in_act(request.element)})
    if (service := request.service or _SERVICES.get(kind)) is None:
        raise Malformed({"service": Text("Say whether the turnout (track) or its equipment (signalling) is at fault.")})
    defect = Defect(
        desk.next_seq, kind, element, request.text, service, desk.party(desk.person), desk.now, request.out_of_use
    )
    said = [defect_in_words(defect), Text("It is for {service}.", service=SERVICE_NAMES[service])]
    if kind == "point" and (owner := desk.layout.points[element].in_charge_of):
        said.append(Text("The point is in the charge of: {owner}.", owner=owner))
    _record(desk, "defect.found", defect, Joined(said, " "))
    if not desk.directs(desk.actor):
        desk.alarm("defect", defect_in_words(defect), (kind, element))
    after_new_fact(desk)
    return defect


def note_progress(desk: Desk, defect_id: int, request: DefectProgress) -> Defect:
    defect = _for_director_or_service(desk, defect_id)
    values = {"element": element_name(defect.element_kind, defect.element), "name": request.name}
    if request.step == "told":
        defect = replace(defect, told=request.name, told_at=desk.now)
        return _record(desk, "defect.told", defect, Text("{element}: the defect is reported. Told: {name}.", **values))
    defect = replace(defect, came=request.name, came_at=desk.now)
    return _record(desk, "defect.attended", defect, Text("{element}: {name} has come to mend the defect.", **values))


def set_use(desk: Desk, defect_id: int, request: DefectUse) -> Defect:
    """Only the service that mends an element puts it back into use while the defect stands."""
    defect = _for_director_or_service(desk, defect_id)
    if not request.out_of_use:
        _require_service(defect, desk.person)
    doubted = _forget_position(desk, defect) if defect.out_of_use and not request.out_of_use else []
    defect = replace(defect, out_of_use=request.out_of_use, was_out_of_use=defect.was_out_of_use or defect.out_of_use)
    _record(desk, "defect.use_changed", defect, Joined((defect_in_words(defect), *doubted), " "))
    after_new_fact(desk)
    return defect


def clear_defect(desk: Desk, defect_id: int, request: DefectClearance) -> Defect:
    defect = _for_director_or_service(desk, defect_id)
    if request.by and not desk.directs(desk.actor):
        raise Forbidden(Text("Only the director of shunting may do this."))
    mender = desk.staff(by=request.by).get("by", desk.person)
    _require_service(defect, mender)
    del desk.state.defects[str(defect.id)]
    element = element_name(defect.element_kind, defect.element)
    text = Text("{element}: the defect is cleared ({name}): {how}", element=element, name=mender.name, how=request.how)
    if defect.out_of_use or defect.was_out_of_use:
        text = Joined((text, *_forget_position(desk, defect)), " — ")
    data = {"defect": defect.id, "how": request.how}
    desk.log("defect.cleared", text, speaker=mender, subjects=_subjects(defect), data=data)
    after_new_fact(desk)
    return defect


def _forget_position(desk: Desk, defect: Defect) -> list[Text]:
    """Whoever mended a point may have left it either way."""
    if defect.element_kind != "point":
        return []
    forget_points(desk, [defect.element])
    return [sentences.points_doubted(desk.layout.gang(defect.element))]


def _for_director_or_service(desk: Desk, defect_id: int) -> Defect:
    if (defect := desk.state.defects.get(str(defect_id))) is None:
        raise Gone
    if not (desk.directs(desk.actor) or desk.person.has(Role.STATION_CHIEF, SERVICE_ROLES[defect.service])):
        raise Forbidden
    return defect


def _require_service(defect: Defect, person: Person) -> None:
    role = SERVICE_ROLES[defect.service]
    if not person.has(role):
        raise Forbidden(Text("This takes the word of: {role}.", role=role.title_text))


def _subjects(defect: Defect) -> list[tuple[str, str]]:
    return [(defect.element_kind, defect.element), ("defect", str(defect.id))]


def _record(desk: Desk, kind: str, defect: Defect, text: Text) -> Defect:
    desk.state.defects[str(defect.id)] = defect
    desk.log(kind, text, subjects=_subjects(defect), data={"defect": defect.id, "service": defect.service})
    return defect
