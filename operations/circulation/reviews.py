"""The yearly review of the act in force. An overdue act stays in force."""

from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal
from zoneinfo import ZoneInfo

from django.db.models import Max

from operations.acts.commands import run_command
from operations.acts.models import ActVersion, Status
from operations.acts.services import find_act, wrong_status
from operations.circulation.models import Review
from operations.journal import clock
from operations.journal.models import Head
from operations.people.access import require
from operations.people.models import Staff, Station
from operations.rules.roles import Role
from operations.rules.station.desk import Desk
from operations.rules.text import Text

Standing = Literal["current", "due_soon", "overdue"]


@dataclass(frozen=True, slots=True)
class ReviewStatus:
    """`due_on` is a day by the station's clocks, and the last on which the review is in time."""

    station: Station
    version: int
    reviewed_at: datetime | None
    due_on: date
    standing: Standing


def review_statuses(stations: Iterable[Station]) -> dict[str, ReviewStatus]:
    """By station code, soonest due first, in one query. A station with no act in force is left out."""
    acts = ActVersion.objects.filter(station__in=stations, status=Status.IN_FORCE).select_related("station")
    found = [_status(act, act.reviewed_at) for act in acts.defer("source").annotate(reviewed_at=Max("reviews__at"))]
    return {status.station.code: status for status in sorted(found, key=lambda status: status.due_on)}


def record_review(station: Station, user: Staff, version: int) -> Review:
    require(user, Role.STATION_CHIEF)

    def review(desk: Desk, _: Head) -> Review:
        act = find_act(station, version)
        desk.check(Text("reviewing version {version} of the act", version=version), wrong_status(act, Status.IN_FORCE))
        review = Review.objects.create(act=act, staff=user, at=desk.now, seq=desk.next_seq)
        text = Text("Version {version} of the act is reviewed: no change is needed.", version=version)
        desk.log("act.reviewed", text, data={"version": version, "fingerprint": act.fingerprint})
        return review

    return run_command(station, user, review)


def _status(act: ActVersion, reviewed_at: datetime | None) -> ReviewStatus:
    zone = ZoneInfo(act.station.time_zone)
    since = (reviewed_at or act.in_force_at or act.created_at).astimezone(zone).date()
    today, due_on = clock.now().astimezone(zone).date(), _months_after(since, 12)
    standing: Standing = "overdue" if today > due_on else "due_soon" if today >= _months_after(since, 11) else "current"
    return ReviewStatus(act.station, act.version, reviewed_at, due_on, standing)


def _months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
