"""Approved versions that are not yet in force, and what they wait for."""

from operations.acts.layouts import layout_of
from operations.acts.models import ActVersion, Status
from operations.people.models import Station
from operations.rules.duty.waiting_act import waits_for
from operations.rules.station.desk import Desk
from operations.rules.text import Text


def approved_versions(station: Station) -> list[ActVersion]:
    """In the order in which they take effect."""
    approved = ActVersion.objects.filter(station=station, status=Status.APPROVED)
    return list(approved.defer("source").order_by("effective_from", "approved_at"))


def is_due(act: ActVersion, desk: Desk) -> bool:
    return act.effective_from is None or act.effective_from <= desk.now


def due_version(station: Station, desk: Desk) -> ActVersion | None:
    """Of several whose time has come, only the last comes into force."""
    if desk.next_act_at is None or desk.next_act_at > desk.now:
        return None
    return next((act for act in reversed(approved_versions(station)) if is_due(act, desk)), None)


def held_up_by(act: ActVersion, desk: Desk) -> list[Text]:
    """Before its time, what would hold it up if that had come."""
    if is_due(act, desk) and (due := due_version(act.station, desk)) and due != act:
        return [Text("Version {version} is due too, and will come into force instead.", version=due.version)]
    return waits_for(desk.state, layout_of(act.fingerprint), desk.act_layout)
