"""Which version was in force when, and which one a version is measured against."""

from datetime import datetime

from django.db.models import Q, QuerySet

from operations.acts.models import ActVersion, Status
from operations.journal import clock
from operations.people.models import Station
from operations.rules.errors import Malformed
from operations.rules.text import Text


def in_force_at(station: Station, moment: datetime) -> ActVersion | None:
    """By when it really came into force, which a wait may have made later than the approved time."""
    if moment > clock.now():
        raise Malformed({"time": Text("This time has not come yet.")})
    versions = station.acts.filter(Q(superseded_at=None) | Q(superseded_at__gt=moment), in_force_at__lte=moment)
    return _latest(versions)


def baseline_of(act: ActVersion) -> ActVersion | None:
    """The version that it replaced or, if it has replaced none yet, the one that it would."""
    others = ActVersion.objects.filter(station=act.station_id).exclude(pk=act.pk)
    if act.status not in (Status.IN_FORCE, Status.SUPERSEDED):
        return others.filter(status=Status.IN_FORCE).first()
    if act.in_force_at:
        return _latest(others.filter(in_force_at__isnull=False, superseded_at__lte=act.in_force_at))
    return _latest(others.filter(in_force_at__lt=act.superseded_at))


def compared_with(station: Station, act: ActVersion, asked: str) -> ActVersion | None:
    """The version that `?from=` names, or else the baseline."""
    if not asked:
        return baseline_of(act)
    found = station.acts.filter(version=int(asked)).first() if asked.isdecimal() and len(asked) < 10 else None
    if found is None:
        raise Malformed({"from": Text("The act has no such version.")})
    return found


def _latest(versions: QuerySet[ActVersion]) -> ActVersion | None:
    return versions.order_by("-in_force_at", "-version").first()
