"""What every document says of a version of the act: who signed it, and whether it is in force."""

from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.utils.translation import gettext, pgettext

from operations.acts.models import ActVersion, Status
from operations.acts.table import titled
from operations.journal import clock
from operations.people.models import Station
from operations.printing.document import Signature
from operations.rules.roles import Role


class Marking(NamedTuple):
    watermark: str = ""
    warning: str = ""


def moment(at: datetime | None, station: Station) -> str:
    return f"{at.astimezone(ZoneInfo(station.time_zone)):%d.%m.%Y %H:%M}" if at else ""


def marking_of(act: ActVersion) -> Marking:
    """Only the version in force is unmarked."""
    match act.status:
        case Status.DRAFT:
            return Marking(pgettext("print", "Draft"), gettext("Draft: not for use"))
        case Status.SUBMITTED:
            return Marking(pgettext("print", "Not approved"), gettext("Awaits approval: not for use"))
        case Status.APPROVED:
            warning = gettext("Not in force before {time}").format(time=moment(act.effective_from, act.station))
            return Marking(pgettext("print", "Not yet in force"), warning)
        case Status.SUPERSEDED:
            warning = gettext("Superseded on {time}").format(time=moment(act.superseded_at, act.station))
            return Marking(pgettext("print", "Superseded"), warning)
        case Status.WITHDRAWN:
            warning = gettext("Approval withdrawn on {time}").format(time=moment(act.withdrawn_at, act.station))
            return Marking(pgettext("print", "Not for use"), warning)
    return Marking()


def signatures_of(act: ActVersion) -> list[Signature]:
    """Names come from the journal, which keeps them as they were at the time."""
    steps = act.station.entries.filter(
        kind__in=("act.drafted", "act.submitted", "act.approved", "act.withdrawn"),
        at__in=[at for at in (act.created_at, act.submitted_at, act.approved_at, act.withdrawn_at) if at],
    )
    entries = {entry.kind: entry for entry in steps.order_by("seq") if entry.details["version"] == act.version}

    def signature(heading: str, role: Role, kind: str) -> Signature:
        if entry := entries.get(kind):
            note = gettext("{time}, journal entry {seq}").format(time=moment(entry.at, act.station), seq=entry.seq)
            return Signature(heading, titled(role.title_text), entry.actor_name, [note])
        return Signature(heading, titled(role.title_text))

    written = "act.drafted" if act.status == Status.DRAFT else "act.submitted"
    approval = pgettext("print", "Approved") if act.approved_at else pgettext("print", "To be approved by")
    if act.withdrawn_at:
        approval = pgettext("print", "Approval withdrawn")
    return [
        signature(pgettext("print", "Drawn up by"), Role.STATION_CHIEF, written),
        signature(approval, Role.ADMIN, "act.withdrawn" if act.withdrawn_at else "act.approved"),
    ]


def facts_of(act: ActVersion) -> list[tuple[str, str]]:
    station = act.station
    facts = [
        (pgettext("act", "Version"), f"{act.version} ({act.get_status_display()})"),
        (gettext("Approved with effect from"), moment(act.effective_from, station)),
        (pgettext("print", "In force from"), moment(act.in_force_at, station)),
        (pgettext("print", "Superseded on"), moment(act.superseded_at, station)),
        (pgettext("print", "Printed"), f"{moment(clock.now(), station)} ({station.time_zone})"),
    ]
    if act.in_force_at or act.withdrawn_at:
        del facts[1]
    return [(name, value) for name, value in facts if value]


def footer_of(act: ActVersion) -> str:
    return gettext("Version {version}, fingerprint").format(version=act.version)
