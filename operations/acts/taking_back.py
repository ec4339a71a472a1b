"""Taking a step back: the chief's submission, or an approval that has not yet taken effect."""

from datetime import timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet

from operations.acts.models import ActVersion, Status
from operations.acts.services import ActReturn, change_version, draft_act, find_act, log_step, wrong_status
from operations.acts.waiting import approved_versions
from operations.journal import clock
from operations.journal.models import Head
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.people.second_factor import require_second_factor
from operations.rules.errors import refuse_if_any
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.station.desk import Desk
from operations.rules.text import Text

# A withdrawn version may need no successor, and the chief cannot discard it.
WITHDRAWAL_SHOWN_FOR = timedelta(days=30)


def recall_act(station: Station, user: Staff, version: int) -> ActVersion:
    require(user, Role.STATION_CHIEF)

    def recall(desk: Desk, _: Head, act: ActVersion) -> None:
        desk.check(Text("recalling version {version} of the act", version=version), wrong_status(act, Status.SUBMITTED))
        act.status, act.recalled_by, act.recalled_at = Status.DRAFT, user, desk.now
        log_step(desk, "act.recalled", Text("Version {version} of the act is recalled.", version=version), act)

    return change_version(station, user, version, recall)


def withdraw_approval(station: Station, user: Staff, version: int, body: object) -> ActVersion:
    """The version never changes again, since the journal, signatures and paper copies all name its text."""
    require(user, Role.ADMIN)
    require_second_factor(user)
    reason = parse(ActReturn, body).reason

    def withdraw(desk: Desk, head: Head, act: ActVersion) -> None:
        attempt = Text("withdrawing the approval of version {version} of the act", version=version)
        desk.check(attempt, wrong_status(act, Status.APPROVED))
        act.status, act.withdrawal_reason = Status.WITHDRAWN, reason
        act.withdrawn_by, act.withdrawn_at = user, desk.now
        others = (other.effective_from for other in approved_versions(station) if other != act)
        head.next_act_at = desk.next_act_at = next(others, None)
        text = Text(
            "The approval of version {version} of the act is withdrawn: {reason}", version=version, reason=reason
        )
        log_step(desk, "act.withdrawn", text, act, reason=reason)

    return change_version(station, user, version, withdraw)


def redraft_act(station: Station, user: Staff, version: int) -> ActVersion:
    """A new draft with a withdrawn version's text. Whoever wrote that cannot approve this."""
    require(user, Role.STATION_CHIEF)
    act = find_act(station, version)
    refuse_if_any(wrong_status(act, Status.WITHDRAWN))
    return draft_act(station, user, act.editable, act.base, act.editors)


def sent_back(stations: QuerySet[Station]) -> list[ActVersion]:
    """Returned drafts and withdrawn versions that the chief has not yet followed up."""
    alongside = ActVersion.objects.filter(station=OuterRef("station"))
    replaced = alongside.filter(version__gt=OuterRef("version"), in_force_at__gt=OuterRef("returned_at"))
    followed = alongside.filter(
        Q(created_at__gt=OuterRef("withdrawn_at")) | Q(submitted_at__gt=OuterRef("withdrawn_at"))
    )
    returned = Q(~Exists(replaced), status=Status.DRAFT, returned_at__isnull=False)
    withdrawn = Q(~Exists(followed), withdrawn_at__gt=clock.now() - WITHDRAWAL_SHOWN_FOR)
    versions = ActVersion.objects.filter(returned | withdrawn, station__in=stations).defer("source")
    found = versions.select_related("station", "returned_by", "withdrawn_by").order_by("station__name", "version")
    return [act for act in found if act.withdrawn_at or act.is_returned]
