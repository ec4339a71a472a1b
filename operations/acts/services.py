"""Drafting, submitting, returning and approving an act (17.2). Each checks the person's role itself."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import cast

from django.db import transaction
from django.db.models import Max
from django.http import Http404
from pydantic import Field

from operations.acts.attachments import absent_files
from operations.acts.commands import run_command
from operations.acts.layouts import fingerprint_of, layout_of_version
from operations.acts.models import ActVersion, Status
from operations.journal.models import Entry, Head
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.people.second_factor import require_second_factor
from operations.plan.amending import drawn_like
from operations.rules.act import Act, Content
from operations.rules.act.findings import Finding, findings_of
from operations.rules.act.omissions import omissions_of
from operations.rules.act.parts import empty_act
from operations.rules.errors import Malformed, Rule, Violation, refuse_if_any
from operations.rules.instants import Instant
from operations.rules.roles import Role
from operations.rules.shapes import Reason, Shape, parse
from operations.rules.station.desk import Desk
from operations.rules.text import Text

LONGEST_WAIT_DAYS = 3660
UNDO_DEPTH = 20

_STATUS_PHRASES = {
    "draft": Text("Version {version} is a draft."),
    "submitted": Text("Version {version} awaits approval."),
    "approved": Text("Version {version} is already approved."),
    "in_force": Text("Version {version} is already in force."),
    "superseded": Text("Version {version} is superseded."),
    "withdrawn": Text("The approval of version {version} is withdrawn."),
}


class ActReturn(Shape):
    reason: Reason


class ActApproval(Shape):
    effective_from: Instant | None = Field(default=None, description="Now, if left out or past.")
    fingerprint: str | None = Field(default=None, description="Of the text that was read. Any other is refused.")


def find_act(station: Station, version: int, *, lock: bool = False) -> ActVersion:
    versions = ActVersion.objects.select_for_update(no_key=True) if lock else ActVersion.objects.all()
    try:
        return versions.get(station=station, version=version)
    except ActVersion.DoesNotExist:
        raise Http404 from None


def findings(act: ActVersion) -> list[Finding]:
    layout = layout_of_version(act)
    return [*absent_files(act), *findings_of(layout), *omissions_of(layout)]


def as_next_version(station: Station, content: object, base: ActVersion | None = None) -> Content:
    """The content with the look of the plan that staff know: that of the version in force, or else of the latest."""
    earlier = base or station.acts.filter(status=Status.IN_FORCE).first() or station.acts.order_by("version").last()
    return drawn_like(layout_of_version(earlier), content) if earlier else cast(Content, content)


def draft_act(
    station: Station, user: Staff, content: object, base: ActVersion | None = None, editors: Sequence[str] = ()
) -> ActVersion:
    """A draft is kept whatever its findings. `editors` have worked on this text before, so it has its look."""
    require(user, Role.STATION_CHIEF)
    content = content if editors else as_next_version(station, content, base)
    name, fingerprint = parse(Act, content).name, fingerprint_of(content)

    def draft(desk: Desk, _: Head) -> ActVersion:
        last = ActVersion.objects.filter(station=station).aggregate(last=Max("version", default=0))["last"]
        discarded = Entry.objects.filter(station=station, kind="act.discarded")
        last = max([last, *(entry.details["version"] for entry in discarded)])
        act = ActVersion.objects.create(
            station=station,
            version=last + 1,
            name=name,
            source=json.dumps(content, ensure_ascii=False),
            fingerprint=fingerprint,
            base=base,
            author=user,
            editors=list(dict.fromkeys([*editors, user.login])),
            created_at=desk.now,
        )
        log_step(desk, "act.drafted", Text("Version {version} of the act is drafted.", version=act.version), act)
        return act

    return run_command(station, user, draft)


def amend_act(station: Station, user: Staff) -> ActVersion:
    """A new draft that starts as the version in force, or as an empty act where there is none."""
    base = station.acts.filter(status=Status.IN_FORCE).first()
    return draft_act(station, user, base.editable if base else empty_act(station.name, station.language), base)


def save_draft(
    station: Station, user: Staff, version: int, content: object, revision: int, *, verbatim: bool = False
) -> ActVersion:
    """Replace a draft's content. `revision` is the one that the edit was made on.

    Unless it is saved `verbatim`, it takes over the look of the draft's plan.
    """
    require(user, Role.STATION_CHIEF)
    name = parse(Act, content).name
    # The row's lock is enough: an edit is no journal entry, and must not hold up the station's orders.
    with transaction.atomic():
        act = find_act(station, version, lock=True)
        check_editable(act, revision)
        content = content if verbatim else drawn_like(layout_of_version(act), content)
        if (fingerprint := fingerprint_of(content)) != act.fingerprint:
            act.earlier.create(revision=act.revision, source=act.source)
            act.earlier.filter(pk__in=act.earlier.order_by("-revision").values("pk")[UNDO_DEPTH:]).delete()
            act.name, act.source, act.fingerprint = name, json.dumps(content, ensure_ascii=False), fingerprint
            act.revision += 1
            act.editors = list(dict.fromkeys([*act.editors, user.login]))
            act.save()
    return act


def check_editable(act: ActVersion, revision: int) -> None:
    refuse_if_any((*wrong_status(act, Status.DRAFT), *superseded_base(act), *stale_edit(act, revision)))


def stale_edit(act: ActVersion, revision: int | None) -> Iterator[Violation]:
    if revision not in (None, act.revision):
        yield Violation(Rule.EDIT_STALE, None, Text("The draft has been changed since you opened it."))


def submit_act(station: Station, user: Staff, version: int, revision: int | None = None) -> ActVersion:
    """With `revision`, only the text that the person has seen is submitted."""
    require(user, Role.STATION_CHIEF)

    def submit(desk: Desk, _: Head, act: ActVersion) -> None:
        errors = [finding.as_violation(Rule.ACT_INVALID) for finding in findings(act) if finding.severity == "error"]
        attempt = Text("submitting version {version} of the act", version=version)
        desk.check(
            attempt, (*wrong_status(act, Status.DRAFT), *superseded_base(act), *stale_edit(act, revision), *errors)
        )
        act.earlier.all().delete()
        act.status, act.submitted_by, act.submitted_at = Status.SUBMITTED, user, desk.now
        log_step(desk, "act.submitted", Text("Version {version} of the act is submitted.", version=version), act)

    return change_version(station, user, version, submit)


def return_act(station: Station, user: Staff, version: int, body: object) -> ActVersion:
    require(user, Role.ADMIN)
    reason = parse(ActReturn, body).reason

    def send_back(desk: Desk, _: Head, act: ActVersion) -> None:
        desk.check(Text("returning version {version} of the act", version=version), wrong_status(act, Status.SUBMITTED))
        act.status, act.returned_by, act.returned_at, act.return_reason = Status.DRAFT, user, desk.now, reason
        text = Text("Version {version} of the act is returned: {reason}", version=version, reason=reason)
        log_step(desk, "act.returned", text, act, reason=reason)

    return change_version(station, user, version, send_back)


def approve_act(station: Station, user: Staff, version: int, body: object) -> ActVersion:
    require(user, Role.ADMIN)
    require_second_factor(user)
    approval = parse(ActApproval, body)
    asked = approval.effective_from

    def approve(desk: Desk, head: Head, act: ActVersion) -> None:
        if asked and (asked - desk.now).days > LONGEST_WAIT_DAYS:
            raise Malformed({"effective_from": Text("This is more than ten years away.")})
        violations = [*wrong_status(act, Status.SUBMITTED), *superseded_base(act)]
        # While it was being read, the version may have been returned, changed and submitted again.
        if approval.fingerprint not in (None, act.fingerprint):
            changed = Text("This version has been changed since you opened it. Read it again.")
            violations.append(Violation(Rule.EDIT_STALE, None, changed))
        if user.login in act.editors:
            violations.append(
                Violation(Rule.SELF_APPROVAL, None, Text("Nobody approves an act that they wrote or edited."))
            )
        desk.check(Text("approving version {version} of the act", version=version), violations)
        effective = max(asked or desk.now, desk.now)
        act.status, act.approved_by, act.approved_at, act.effective_from = Status.APPROVED, user, desk.now, effective
        head.next_act_at = min(effective, head.next_act_at or effective)
        text = Text(
            "Version {version} of the act is approved, with effect from {time}.",
            version=version,
            time=f"{effective.astimezone(desk.time_zone):%d.%m.%Y %H:%M}",
        )
        log_step(desk, "act.approved", text, act, effective_from=effective.isoformat())

    return change_version(station, user, version, approve)


def wrong_status(act: ActVersion, needed: Status) -> Iterator[Violation]:
    if act.status != needed:
        yield Violation(Rule.ACT_STATUS, None, Text(_STATUS_PHRASES[act.status].message, version=act.version))


def superseded_base(act: ActVersion) -> Iterator[Violation]:
    """Such a version would silently undo whatever the newer one changed."""
    if act.status in (Status.DRAFT, Status.SUBMITTED) and act.base and act.base.status == Status.SUPERSEDED:
        message = Text("This was begun from version {version}, which is no longer in force.", version=act.base.version)
        yield Violation(Rule.BASE_SUPERSEDED, None, message)


def change_version(
    station: Station, user: Staff, version: int, step: Callable[[Desk, Head, ActVersion], None]
) -> ActVersion:
    """Under the station's lock, so that of two steps sent at once the second sees what the first did."""

    def command(desk: Desk, head: Head) -> None:
        act = find_act(station, version, lock=True)
        step(desk, head, act)
        act.save()

    run_command(station, user, command)
    # Read again: it may have come into force as the command ended.
    return find_act(station, version)


def log_step(desk: Desk, kind: str, text: Text, act: ActVersion, **data: str) -> None:
    desk.log(kind, text, data={"version": act.version, "fingerprint": act.fingerprint, **data})
