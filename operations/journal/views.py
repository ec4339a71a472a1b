"""The journal's page: newest first, and paged by entry number so that no page counts or skips rows."""

from dataclasses import dataclass

from django import forms
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.journal.corrections import corrections_of
from operations.journal.filters import EntryFilter
from operations.journal.models import Entry
from operations.journal.rows import rows_of
from operations.journal.search import Search
from operations.people.access import station_page
from operations.people.models import Staff, Station
from operations.rules.roles import Role

ROWS = 100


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
        page = _page(form.search(), form.cleaned_data["before"], form.cleaned_data["after"])
    corrected = corrections_of(station, [entry.seq for entry in page.entries])
    context = {
        "station": station,
        "form": form,
        "page": page,
        "rows": rows_of(page.entries, station.time_zone, corrected),
        "is_filtered": any(request.GET.get(name) for name in EntryFilter.base_fields),
    }
    return render(request, "journal/journal.html", context, status=400 if form.errors else 200)


def _page(search: Search, before: int | None, after: int | None) -> Page:
    if after is not None:
        newer = search.first(ROWS + 1, after=after)
        if len(newer) > ROWS:
            return Page(newer[:ROWS][::-1], has_newer=True, has_older=after > 0)
        before = None
    found = search.first(ROWS + 1, before=before, newest=True)
    return Page(found[:ROWS], has_newer=before is not None, has_older=len(found) > ROWS)


def _people(station: Station, chosen: str) -> list[tuple[str, str]]:
    here = Q(pk__in=station.staff.values("pk")) | Q(roles__contains=[Role.ADMIN])
    names = {"": pgettext("journal", "anyone")} | dict(
        Staff.objects.filter(here).order_by("name").values_list("login", "name")
    )
    names.setdefault(chosen, chosen)
    return list(names.items())
