"""Planned against actual departures, for the shift report and the overview."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from pydantic import BaseModel, Field

from operations.acts.commands import look
from operations.journal import clock
from operations.night.following import LATE_S
from operations.night.models import NightSheet
from operations.night.planning.night_file import seconds_of
from operations.night.sheets import planned_sheets, tonight
from operations.night.stays import moment_of, night_seconds
from operations.night.tonight import NEAR_A_DUTY_S, Tonight
from operations.people.models import Station
from operations.rules.names import name_key


@dataclass(frozen=True, slots=True)
class Departure:
    """`left` is when `train` reached the way out. Until it has, both are None."""

    duty: str
    due: datetime
    planned_train: str | None
    train: str | None
    left: datetime | None

    def late_s(self, now: datetime) -> int:
        """So far, if it has not left. Up to a minute is on time."""
        late = int((min(self.left or now, now) - self.due).total_seconds())
        return late if late > LATE_S else 0


class RunOut(BaseModel):
    night: date
    duties: int
    left: int = 0
    left_late: int = Field(default=0, description="By more than a minute.")
    overdue: int = Field(default=0, description="Due more than a minute ago, and not recorded as gone.")
    worst_delay_s: int = 0


def departures_of(sheet: NightSheet) -> list[Departure]:
    """In order of time. The planned train is that of the last accepted plan that had the duty."""
    station, plans = sheet.station, list(sheet.accepted_plans())
    night = Tonight(sheet, look(station))
    if sheet.date < tonight(station):
        night.moving = {}
    names = {name_key(train["id"]): train["id"] for one in plans for train in one.night["trains"]}
    departures = []
    for row in night.rows("departures"):
        key, at = night.gone.get(row["duty"], ("", None))
        due = moment_of(station, sheet.date, seconds_of(row["at"]))
        train, left = (None, None) if at is None else (names.get(key, key), moment_of(station, sheet.date, at))
        departures.append(Departure(row["duty"], due, night.planned_trains.get(row["duty"]), train, left))
    return departures


def departures_between(station: Station, since: datetime, until: datetime) -> Iterator[Departure]:
    """Those that were due, or left, in that time."""
    days = since.date() - timedelta(days=3), until.date() + timedelta(days=1)
    for sheet in planned_sheets().filter(station=station, date__range=days).order_by("date"):
        for one in departures_of(sheet):
            if any(at and since <= at <= until for at in (one.due, one.left)):
                yield one


def run_outs_of(stations: Sequence[Station]) -> dict[int, RunOut]:
    """Tonight's, by station. One query, and a look at the journal only where the run-out has begun."""
    now, found = clock.now(), {}
    for sheet in planned_sheets().filter(station__in=stations, date__gte=now.date() - timedelta(days=2)):
        duties = sheet.content.get("departures")
        if not duties or sheet.date != tonight(sheet.station):
            continue
        begun = night_seconds(sheet.station, sheet.date, now) >= seconds_of(duties[0]["at"]) - NEAR_A_DUTY_S
        departures = departures_of(sheet) if begun else []
        late = [one for one in departures if one.late_s(now)]
        found[sheet.station_id] = RunOut(
            night=sheet.date,
            duties=len(duties),
            left=sum(one.left is not None for one in departures),
            left_late=sum(one.left is not None for one in late),
            overdue=sum(one.left is None for one in late),
            worst_delay_s=max((one.late_s(now) for one in late), default=0),
        )
    return found
