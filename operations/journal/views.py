"""The journal's page: newest first, and paged by entry number so that no page counts or skips rows."""

from dataclasses import dataclass

from django import forms
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.journal.filters import EntryFilter
from operations.journal.kinds import kind_of
from operations.journal.models import Entry
from operations.journal.services import read_head
from operations.people.access import station_page
from operations.people.models import Staff, Station
from operations.rules.roles import Role

ROWS = 100
NEARBY = 20_000


class PageFilter(EntryFilter):
    before = forms.IntegerField(required=False, min_value=0, max_value=2**62, widget=forms.HiddenInput)
    after = forms.IntegerField(required=False, min_value=0, max_value=2**62, widget=forms.HiddenInput)


@dataclass(frozen=True, slots=True)
class Page:
    entries: list[Entry]
    has_newer: bool = False
    has_older: bool = False


@require_safe
@never_cache
@station_page()
def journal(request: HttpRequest, station: Station) -> HttpResponse:
    form = PageFilter(station, request.GET)
    form.fields["person"].widget.choices = _people(station, request.GET.get("person", ""))
    page = Page([])
    if form.is_valid():
        page = _page(form.entries(), read_head(station).seq, form.cleaned_data["before"], form.cleaned_data["after"])
    context = {
        "station": station,
        "form": form,
        "page": page,
        "rows": [(entry, kind_of(entry.kind)) for entry in page.entries],
        "is_filtered": any(request.GET.get(name) for name in EntryFilter.base_fields),
    }
    return render(request, "journal/journal.html", context, status=400 if form.errors else 200)


def _page(entries: QuerySet[Entry], last: int, before: int | None, after: int | None) -> Page:
    if after is not None:
        near, far = entries.filter(seq__gt=after, seq__lte=after + NEARBY), entries.filter(seq__gt=after + NEARBY)
        newer = _first_rows(near, far, descending=False)
        if len(newer) > ROWS:
            return Page(newer[:ROWS][::-1], has_newer=True, has_older=after > 0)
        before = None
    if before is not None:
        entries, last = entries.filter(seq__lt=before), min(before, last)
    found = _first_rows(entries.filter(seq__gt=last - NEARBY), entries.filter(seq__lte=last - NEARBY), descending=True)
    return Page(found[:ROWS], has_newer=before is not None, has_older=len(found) > ROWS)


def _first_rows(near: QuerySet[Entry], far: QuerySet[Entry], *, descending: bool) -> list[Entry]:
    """A page and one more. Walking the numbers finds what is common; the filters' own indexes find what is rare."""
    found = list(near.order_by("-seq" if descending else "seq")[: ROWS + 1])
    if missing := ROWS + 1 - len(found):
        # Sorting by an expression stops PostgreSQL from walking the whole journal in hope of a match.
        found += far.order_by(F("seq") * (-1 if descending else 1))[:missing]
    return found


def _people(station: Station, chosen: str) -> list[tuple[str, str]]:
    here = Q(pk__in=station.staff.values("pk")) | Q(roles__contains=[Role.ADMIN])
    names = {"": pgettext("journal", "anyone")} | dict(
        Staff.objects.filter(here).order_by("name").values_list("login", "name")
    )
    names.setdefault(chosen, chosen)
    return list(names.items())
