"""Orders, wrong repeats and refusals over time."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

from django.db.models import Sum
from pydantic import BaseModel, Field

from operations.journal import clock
from operations.overview.counting import KINDS, catch_up
from operations.overview.models import HourCount
from operations.people.models import Station
from operations.rules.shapes import Shape

Period = Literal["24h", "7d", "30d"]
_DAYS = {"7d": 7, "30d": 30}


class ActivityQuery(Shape):
    period: Period = "7d"
    station: str = Field(default="", max_length=64)


class ActivityCounts(BaseModel):
    since: datetime
    orders: int = 0
    wrong_repeats: int = 0
    refusals: int = 0


class Activity(BaseModel):
    period: Period
    time_zone: str = Field(description="The station's; for several, the one that most of them keep.")
    counts: list[ActivityCounts] = Field(description="By hour for `24h`, else by day. The last is still running.")


def activity_of(stations: Sequence[Station], period: Period) -> Activity:
    zones = Counter(sorted(station.time_zone for station in stations))
    zone = ZoneInfo(zones.most_common(1)[0][0] if zones else "UTC")
    *starts, end = _boundaries(period, zone)
    counts = [ActivityCounts(since=start.astimezone(zone)) for start in starts]
    catch_up(stations)
    hours = HourCount.objects.filter(tally__in=[station.pk for station in stations], hour__gte=starts[0], hour__lt=end)
    for hour, orders, wrong_repeats, refusals in hours.values_list("hour").annotate(*map(Sum, KINDS)):
        count = counts[bisect_right(starts, hour) - 1]
        count.orders += orders
        count.wrong_repeats += wrong_repeats
        count.refusals += refusals
    return Activity(period=period, time_zone=zone.key, counts=counts)


def _boundaries(period: Period, zone: ZoneInfo) -> list[datetime]:
    """In UTC, where an hour that the clocks repeat is two different hours."""
    now = clock.now().astimezone(zone)
    if period == "24h":
        this_hour = now.replace(minute=0, second=0, microsecond=0).astimezone(UTC)
        return [this_hour + timedelta(hours=step) for step in range(-23, 2)]
    days = (now.date() + timedelta(days=step) for step in range(1 - _DAYS[period], 2))
    return [datetime.combine(day, time(), zone).astimezone(UTC) for day in days]
