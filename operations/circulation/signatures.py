"""Signing that one has read a version of the act, and who has yet to."""

from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from operations.acts.commands import run_command
from operations.acts.models import ActVersion, Status
from operations.acts.services import find_act, wrong_status
from operations.circulation.models import Signature
from operations.journal import clock
from operations.journal.models import Head
from operations.people.access import staff_of
from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden
from operations.rules.station.desk import Desk
from operations.rules.text import Text

TO_SIGN = (Status.IN_FORCE, Status.APPROVED)
WITHDRAWAL_TOLD_FOR = timedelta(days=7)


@dataclass(frozen=True, slots=True)
class Reader:
    staff: Staff
    signature: Signature | None


def in_circulation() -> QuerySet[ActVersion]:
    """In the order in which they come into force."""
    return ActVersion.objects.filter(status__in=TO_SIGN).defer("source").order_by("effective_from", "approved_at")


def unsigned_by(user: Staff) -> QuerySet[ActVersion]:
    signed = Signature.objects.filter(act=OuterRef("pk"), staff=user)
    return in_circulation().filter(~Exists(signed), station__staff=user).select_related("station")


def news_for(user: Staff) -> QuerySet[ActVersion]:
    """What the person has to sign, and what they signed for and still expect, though its approval is withdrawn."""
    theirs = Signature.objects.filter(staff=user)
    signed = Exists(theirs.filter(act=OuterRef("pk")))
    signed_since = Exists(theirs.filter(act__station=OuterRef("station"), at__gt=OuterRef("withdrawn_at")))
    withdrawn = Q(signed, ~signed_since, withdrawn_at__gt=clock.now() - WITHDRAWAL_TOLD_FOR)
    versions = ActVersion.objects.filter(Q(~signed, status__in=TO_SIGN) | withdrawn, station__staff=user)
    in_order = versions.order_by(F("withdrawn_at").desc(nulls_first=True), "effective_from", "approved_at")
    return in_order.defer("source").select_related("station")


def works_at(station: Station, user: Staff) -> bool:
    return staff_of(station).filter(pk=user.pk).exists()


def last_signed(user: Staff, act: ActVersion) -> ActVersion | None:
    """The latest of the versions before this one that the person has signed. Nobody has worked by a withdrawn one."""
    if act.effective_from is None:
        return None
    earlier = Q(effective_from__lt=act.effective_from)
    earlier |= Q(effective_from=act.effective_from, approved_at__lt=act.approved_at)
    signed = ActVersion.objects.filter(earlier, station=act.station_id, signatures__staff=user, withdrawn_at=None)
    return signed.order_by("-effective_from", "-approved_at").first()


def readers_of(station: Station, act: ActVersion) -> list[Reader]:
    """Today's staff who have not signed, then all who have, even if they have since left."""
    signatures = list(act.signatures.select_related("staff").order_by("staff__name", "staff__login"))
    owing = staff_of(station).exclude(pk__in=[signature.staff_id for signature in signatures])
    return [*(Reader(staff, None) for staff in owing), *(Reader(one.staff, one) for one in signatures)]


def sign_act(station: Station, user: Staff, version: int) -> Signature:
    """Signing again changes nothing."""
    if not works_at(station, user):
        raise Forbidden(Text("Only the station's own staff sign its act."))

    def sign(desk: Desk, _: Head) -> Signature:
        act = find_act(station, version)
        if signature := act.signatures.filter(staff=user).first():
            return signature
        if act.status not in TO_SIGN:
            attempt = Text("signing version {version} of the act", version=version)
            desk.check(attempt, wrong_status(act, Status.IN_FORCE))
        signature = Signature.objects.create(act=act, staff=user, at=desk.now, seq=desk.next_seq)
        text = Text("Signed as read: version {version} of the act.", version=version)
        desk.log("act.signed", text, data={"version": version, "fingerprint": act.fingerprint})
        return signature

    return run_command(station, user, sign)
