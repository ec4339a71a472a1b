"""One command, one transaction: lock the station, load its state, ask the rules, write the journal, commit."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar
from zoneinfo import ZoneInfo

from django.db import transaction

from operations.acts.layouts import layout_of
from operations.acts.models import ActVersion, Status
from operations.acts.route_books import approved_routes
from operations.acts.waiting import approved_versions, is_due
from operations.journal import clock
from operations.journal.models import Head
from operations.journal.services import append, lock_head, read_head
from operations.people.access import people_at
from operations.people.models import Staff, Station
from operations.rules.duty.attendance import attendants
from operations.rules.duty.new_act import put_in_force
from operations.rules.duty.waiting_act import waits_for
from operations.rules.errors import Refused
from operations.rules.station.changes import decode_state
from operations.rules.station.desk import Desk
from operations.rules.station.safety_points import times_due
from operations.rules.text import Text
from operations.web import prepared

T = TypeVar("T")


def look(station: Station, user: Staff | None = None) -> Desk:
    """The station as it stands, in one query and with no lock. Nothing done at this desk is kept."""
    return _desk(station, read_head(station), user)


def run_command(
    station: Station,
    user: Staff | None,
    command: Callable[[Desk, Head], T],
    also_store: Callable[[Desk], None] | None = None,
    also_write: Callable[[Desk], None] | None = None,
) -> T:
    """A refusal is committed, with its journal entry, before it is raised. Any other error undoes everything.

    What `also_write` gives to `prepared.write` goes in one statement with the entries. `also_store` runs after that.
    """
    refusal = None
    with transaction.atomic():
        head = lock_head(station)
        desk = _desk(station, head, user)
        # Before and after, so that a waiting act misses no moment with nothing to wait for, worker or no worker.
        _bring_due_act_into_force(station, head, desk)
        try:
            result = command(desk, head)
        except Refused as error:
            refusal = error
        else:
            _bring_due_act_into_force(station, head, desk)
        due_back = times_due(desk.act_layout, desk.logged_state) if desk.act_layout else {}
        head.point_due_at = min(due_back.values(), default=None)
        head.attendants = list(attendants(desk.logged_state))
        with prepared.as_one():
            append(station, head, desk)
            if also_write:
                also_write(desk)
        if also_store:
            also_store(desk)
    if refusal:
        raise refusal
    return result


def _desk(station: Station, head: Head, user: Staff | None) -> Desk:
    return Desk(
        state=decode_state(head.state),
        now=clock.now(),
        actor=user.person if user else None,
        act_layout=layout_of(head.act_fingerprint) if head.act_fingerprint else None,
        language=station.language,
        time_zone=ZoneInfo(station.time_zone),
        numbering="month" if station.numbering == "month" else "day",
        last_seq=head.seq,
        find_routes=approved_routes,
        find_staff=partial(people_at, station),
        next_act_at=head.next_act_at,
    )


def _bring_due_act_into_force(station: Station, head: Head, desk: Desk) -> None:
    if head.next_act_at is None or head.next_act_at > desk.now or desk.state.orders:
        return
    versions, approved = ActVersion.objects.filter(station=station), approved_versions(station)
    due = [act for act in approved if is_due(act, desk)]
    if due and waits_for(desk.state, layout_of(due[-1].fingerprint), desk.act_layout):
        return
    head.next_act_at = desk.next_act_at = next((act.effective_from for act in approved[len(due) :]), None)
    if not due:
        return
    *overtaken, latest = due
    versions.filter(status=Status.IN_FORCE).update(status=Status.SUPERSEDED, superseded_at=desk.now)
    for act in overtaken:
        versions.filter(pk=act.pk).update(status=Status.SUPERSEDED, superseded_at=desk.now)
        text = Text("Version {version} of the act is superseded before coming into force.", version=act.version)
        desk.log("act.superseded", text, data={"version": act.version}, by_system=True)
    versions.filter(pk=latest.pk).update(status=Status.IN_FORCE, in_force_at=desk.now)
    head.act_fingerprint = latest.fingerprint
    put_in_force(desk, latest.version, layout_of(latest.fingerprint), latest.fingerprint)
