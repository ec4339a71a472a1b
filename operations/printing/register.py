"""Certifying, replacing and withdrawing copies of the act (17.2). Each is a journal entry."""

from typing import Annotated

from django.db.models import Max, QuerySet
from django.http import Http404
from pydantic import Field

from operations.acts.commands import run_command
from operations.acts.models import ActVersion, Status
from operations.journal.models import Head
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.printing.models import Copy, CopyKind
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.roles import Role
from operations.rules.shapes import Shape, Title, parse
from operations.rules.station.desk import Desk, no_act
from operations.rules.text import Text

FIRST_COPY = 1
CERTIFIABLE = (Status.IN_FORCE, Status.APPROVED)

VersionNumber = Annotated[int, Field(strict=True, ge=1, lt=2**31)]


class CopyReplacement(Shape):
    version: VersionNumber | None = Field(default=None, description="The version in force, if left out.")


class CopyCertification(CopyReplacement):
    kind: CopyKind
    kept_at: Title


def copies_of(station: Station) -> QuerySet[Copy]:
    return Copy.objects.filter(station=station).select_related("act").defer("act__source").order_by("number")


def find_copy(station: Station, number: int) -> Copy:
    try:
        return copies_of(station).get(number=number)
    except Copy.DoesNotExist:
        raise Http404 from None


def missing_kinds(station: Station) -> list[CopyKind]:
    """The rule book asks for one of each."""
    kept = set(Copy.objects.filter(station=station, withdrawn_at=None).values_list("kind", flat=True))
    return [kind for kind in CopyKind if kind not in kept]


def certify_copy(station: Station, user: Staff, body: object) -> Copy:
    require(user, Role.STATION_CHIEF)
    asked = parse(CopyCertification, body)

    def certify(desk: Desk, _: Head) -> int:
        copy = Copy(station=station, number=_next_number(station, asked.kind), kind=asked.kind, kept_at=asked.kept_at)
        _certify(desk, copy, _certifiable(desk, station, asked.version))
        text = Text(
            "Copy No. {number} of version {version} of the act is certified. It is kept at: {place}",
            number=copy.number,
            version=copy.act.version,
            place=copy.kept_at,
        )
        _log(desk, "copy.certified", text, copy)
        return copy.number

    return find_copy(station, run_command(station, user, certify))


def replace_copy(station: Station, user: Staff, number: int, body: object) -> Copy:
    """Also for a lost or worn copy, and to put a withdrawn one back."""
    require(user, Role.STATION_CHIEF)
    asked = parse(CopyReplacement, body)

    def replace(desk: Desk, _: Head) -> None:
        copy = find_copy(station, number)
        old = copy.act.version
        _certify(desk, copy, _certifiable(desk, station, asked.version))
        text = Text(
            "Copy No. {number} of version {old} of the act is replaced by a certified copy of version {version}.",
            number=number,
            old=old,
            version=copy.act.version,
        )
        _log(desk, "copy.replaced", text, copy)

    run_command(station, user, replace)
    return find_copy(station, number)


def withdraw_copy(station: Station, user: Staff, number: int) -> Copy:
    require(user, Role.STATION_CHIEF)

    def withdraw(desk: Desk, _: Head) -> Copy:
        copy = find_copy(station, number)
        if not copy.withdrawn_at:
            copy.withdrawn_at = desk.now
            copy.save()
            text = Text("Copy No. {number} of the act is withdrawn from: {place}", number=number, place=copy.kept_at)
            _log(desk, "copy.withdrawn", text, copy)
        return copy

    return run_command(station, user, withdraw)


def _next_number(station: Station, kind: CopyKind) -> int:
    """Number 1 is kept for the whole act, whose first copy lies at the interlocking post."""
    if kind == CopyKind.ACT and not Copy.objects.filter(station=station, number=FIRST_COPY).exists():
        return FIRST_COPY
    last: int = Copy.objects.filter(station=station).aggregate(last=Max("number", default=FIRST_COPY))["last"]
    return last + 1


def _certifiable(desk: Desk, station: Station, version: int | None) -> ActVersion:
    attempt = Text("certifying a copy of the act")
    versions = station.acts.defer("source")
    act = (versions.filter(version=version) if version else versions.filter(status=Status.IN_FORCE)).first()
    if act is None and version:
        raise Malformed({"version": Text("The act has no version {version}.", version=version)})
    if act is None:
        desk.refuse(attempt, [no_act()])
    if act.status not in CERTIFIABLE:
        message = Text("Only a version that is in force, or approved and waiting, can be certified.")
        desk.refuse(attempt, [Violation(Rule.ACT_STATUS, None, message)])
    return act


def _certify(desk: Desk, copy: Copy, act: ActVersion) -> None:
    copy.act, copy.certified_by, copy.certified_at, copy.withdrawn_at = act, desk.person.name, desk.now, None
    copy.save()


def _log(desk: Desk, kind: str, text: Text, copy: Copy) -> None:
    about = {"copy": copy.number, "kind": str(copy.kind), "kept_at": copy.kept_at}
    desk.log(kind, text, data={**about, "version": copy.act.version, "fingerprint": copy.act.fingerprint})
