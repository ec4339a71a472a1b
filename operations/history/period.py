"""The stretch of the journal that a book covers."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from django import forms
from django.http import QueryDict
from django.utils import timezone

from operations.history.past import last_before
from operations.journal.encoding import subject
from operations.journal.models import Entry
from operations.journal.search import Search
from operations.people.models import Station
from operations.rules.errors import Malformed
from operations.rules.text import Joined, Text
from operations.web.forms import StationTimeField

MOST_ENTRIES = 10_000
MOST_ROWS = 2000
SHIFT_STARTS = ("handover.accepted", "post.relieved", "post.taken")
SHIFT_ENDS = ("handover.accepted", "post.relieved", "post.left")


@dataclass(frozen=True, slots=True)
class Period:
    """The entries after `after`, up to and including `last`."""

    station: Station
    since: datetime
    until: datetime
    after: int
    last: int

    def entries(self) -> list[Entry]:
        if self.last - self.after > MOST_ENTRIES:
            raise too_long()
        return list(Entry.objects.filter(station=self.station, seq__gt=self.after, seq__lte=self.last).order_by("seq"))

    def time(self, at: datetime) -> str:
        return f"{at.astimezone(ZoneInfo(self.station.time_zone)):%d.%m.%Y %H:%M:%S}"


class PeriodForm(forms.Form):
    since = StationTimeField(required=False)
    until = StationTimeField(required=False)
    shift = forms.IntegerField(required=False, min_value=1, max_value=2**62)


def too_long() -> Malformed:
    text = Text(
        "A book covers at most {entries} entries and {rows} rows. Choose a shorter period.",
        entries=MOST_ENTRIES,
        rows=MOST_ROWS,
    )
    return Malformed({"since": text})


def period_asked(station: Station, query: QueryDict) -> Period:
    form = PeriodForm(query)
    with timezone.override(station.time_zone):
        if not form.is_valid():
            raise Malformed({field: Joined(errors, " ") for field, errors in form.errors.items()})
    asked = form.cleaned_data
    if asked["shift"]:
        return _shift(station, asked["shift"])
    for name in ("since", "until"):
        if asked[name] and not 1970 < asked[name].year < 9999:
            raise Malformed({name: Text("Check the year.")})
    until = min(asked["until"] or timezone.now(), timezone.now())
    since = asked["since"] or until - timedelta(hours=12)
    if until <= since:
        raise Malformed({"since": Text("The period must start before it ends, and in the past.")})
    return Period(station, since, until, last_before(station, since), last_before(station, until))


def _shift(station: Station, seq: int) -> Period:
    """From the entry at which someone took a post to the one at which it left them, or to now."""
    start = Entry.objects.filter(station=station, seq=seq, kind__in=SHIFT_STARTS).first()
    if start is None:
        raise Malformed({"shift": Text("No shift begins at entry {seq}.", seq=seq)})
    posts = [subject("post", post) for post in start.details.get("changes", {}).get("posts", ())]
    if ends := Search(station, kinds=SHIFT_ENDS, subjects=[posts]).first(1, after=seq):
        return Period(station, start.at, ends[0].at, seq - 1, ends[0].seq)
    now = timezone.now()
    return Period(station, start.at, now, seq - 1, max(seq, last_before(station, now)))
