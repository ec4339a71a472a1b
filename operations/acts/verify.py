"""Checking that the stored acts are the ones that the journal says were approved."""

import hashlib

from operations.acts.attachments import absent_files
from operations.acts.layouts import fingerprint_of
from operations.acts.models import ActVersion, Status
from operations.journal.models import Entry, Head
from operations.journal.verify import Broken
from operations.people.models import Station


def verify_acts(station: Station, head: Head) -> None:
    """Raise Broken at the first difference. The journal itself must already have been found sound."""
    versions = ActVersion.objects.filter(station=station)
    approved: set[int] = set()
    in_force: Entry | None = None
    entries = Entry.objects.filter(station=station, kind__in=("act.approved", "act.in_force")).order_by("seq")
    for entry in entries.iterator():
        version = entry.details["version"]
        if entry.kind == "act.in_force":
            in_force = entry
            continue
        approved.add(version)
        act = versions.filter(version=version).first()
        if act is None:
            raise Broken(entry.seq, f"version {version} of the act, approved here, is missing")
        if not act.fingerprint == _fingerprint_now(act) == entry.details["fingerprint"]:
            raise Broken(entry.seq, f"version {version} of the act differs from what was approved here")

    for act in versions.exclude(version__in=approved).order_by("version").iterator(chunk_size=1):
        if act.status not in (Status.DRAFT, Status.SUBMITTED):
            raise Broken(None, f"no entry approves version {act.version} of the act")
        # A layout is loaded by fingerprint, so even a draft must not carry another's.
        if act.fingerprint != _fingerprint_now(act):
            raise Broken(None, f"version {act.version} of the act does not match its fingerprint")

    stored = list(versions.filter(status=Status.IN_FORCE).values_list("version", flat=True)), head.act_fingerprint
    journalled = ([in_force.details["version"]], in_force.details["fingerprint"]) if in_force else ([], "")
    if stored != journalled:
        raise Broken(in_force.seq if in_force else None, "the act in force is not the one that the journal names")
    _verify_steps_back(station)
    _verify_files(station)


def _verify_steps_back(station: Station) -> None:
    """Otherwise a version that was taken back could be approved, or come into force, after all."""
    steps = Entry.objects.filter(station=station, kind__in=("act.submitted", "act.recalled", "act.withdrawn"))
    last = {entry.details["version"]: entry for entry in steps.order_by("seq")}
    for version, status, reason in station.acts.order_by("version").values_list(
        "version", "status", "withdrawal_reason"
    ):
        entry = last.get(version)
        if entry and entry.kind == "act.withdrawn":
            if (status, reason) != (Status.WITHDRAWN, entry.details["reason"]):
                raise Broken(entry.seq, f"version {version} of the act is not stored as it was withdrawn here")
        elif status == Status.WITHDRAWN:
            raise Broken(None, f"no entry withdraws the approval of version {version} of the act")
        elif entry and entry.kind == "act.recalled" and status != Status.DRAFT:
            raise Broken(entry.seq, f"version {version} of the act, recalled here, is not a draft")


def _verify_files(station: Station) -> None:
    for attachment in station.attachments.iterator(chunk_size=1):
        if hashlib.sha256(attachment.content).hexdigest() != attachment.sha256:
            raise Broken(None, f"the stored file {attachment.sha256} does not match its hash")
    for act in station.acts.exclude(status=Status.DRAFT).iterator(chunk_size=1):
        for finding in absent_files(act):
            raise Broken(None, f"the file of appendix {finding.element} of version {act.version} is missing")


def _fingerprint_now(act: ActVersion) -> str | None:
    try:
        return fingerprint_of(act.content)
    except ValueError:
        return None
