"""Bringing the hourly counts up to the journal's head. It takes no lock that an order step waits for."""

from collections.abc import Iterable
from zoneinfo import ZoneInfo

from django.db import connection, transaction
from django.utils import timezone

from operations.journal.models import Head
from operations.overview.models import HourCount, Tally
from operations.people.models import Station

KINDS = {"orders": "order.issued", "wrong_repeats": "order.repeat_mismatch", "refusals": "refused"}

# Entries are counted by their number, not their time, so none is missed or counted twice whatever the clock does.
_COUNT = """
    INSERT INTO overview_hourcount AS counted (tally_id, hour, orders, wrong_repeats, refusals)
    SELECT span.station, hours.*
    FROM unnest(%(stations)s::bigint[], %(after)s::bigint[], %(through)s::bigint[], %(minutes)s::int[])
        AS span (station, after, through, minute),
    LATERAL (
        SELECT date_bin('1 hour', at, timestamptz '2000-01-01 00:00+00' + make_interval(mins => span.minute)),
            count(*) FILTER (WHERE kind = %(orders)s),
            count(*) FILTER (WHERE kind = %(wrong_repeats)s),
            count(*) FILTER (WHERE kind = %(refusals)s)
        FROM journal_entry
        WHERE station_id = span.station AND seq > span.after AND seq <= span.through
            AND kind IN (%(orders)s, %(wrong_repeats)s, %(refusals)s)
        GROUP BY 1
    ) AS hours
    ON CONFLICT (tally_id, hour) DO UPDATE SET
        orders = counted.orders + excluded.orders,
        wrong_repeats = counted.wrong_repeats + excluded.wrong_repeats,
        refusals = counted.refusals + excluded.refusals
"""


@transaction.atomic
def catch_up(stations: Iterable[Station], *, afresh: bool = False) -> None:
    minutes = {station.pk: _minute(station) for station in stations}
    Tally.objects.bulk_create([Tally(pk, minute=minutes[pk]) for pk in sorted(minutes)], ignore_conflicts=True)
    tallies = list(Tally.objects.filter(pk__in=minutes).order_by("pk").select_for_update())
    heads = dict(Head.objects.filter(pk__in=minutes).values_list("pk", "seq"))
    void = [tally for tally in tallies if afresh or tally.minute != minutes[tally.pk]]
    HourCount.objects.filter(tally__in=void).delete()
    for tally in void:
        tally.seq, tally.minute = 0, minutes[tally.pk]
    behind = [tally for tally in tallies if tally.seq < heads.get(tally.pk, 0) or tally in void]
    if not behind:
        return
    spans = {
        "stations": [tally.pk for tally in behind],
        "after": [tally.seq for tally in behind],
        "through": [heads.get(tally.pk, 0) for tally in behind],
        "minutes": [tally.minute for tally in behind],
    }
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, {**spans, **KINDS})
    for tally in behind:
        tally.seq = heads.get(tally.pk, 0)
    Tally.objects.bulk_update(behind, ["seq", "minute"])


def _minute(station: Station) -> int:
    """Not every zone is a whole number of hours from UTC, and a station's day must begin with an hour."""
    return -timezone.now().replace(minute=0).astimezone(ZoneInfo(station.time_zone)).minute % 60
