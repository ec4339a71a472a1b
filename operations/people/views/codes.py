"""The sheet of one-time codes, and choosing whom to print it for."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlsplit

import segno
from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from operations.people import password_codes
from operations.people.access import signed_in, staff_page
from operations.people.models import Staff
from operations.rules.errors import Malformed
from operations.rules.roles import Role

MOST_SLIPS = 2000


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@staff_page(Role.ADMIN)
def codes(request: HttpRequest) -> HttpResponse:
    people, complaint = password_codes.without_password().exclude(pk=signed_in(request).pk), ""
    if code := request.GET.get("station"):
        people = people.filter(stations__code=code)
    if request.method == "POST":
        complaint = _("Tick at least one person.")
        if chosen := people.filter(login__in=request.POST.getlist("login")[:MOST_SLIPS]):
            try:
                return code_sheet(request, chosen)
            except Malformed as error:
                complaint = error.fields["login"].say(get_language())
    context = {
        "people": people.order_by("has_code", "name", "login").prefetch_related("stations")[:MOST_SLIPS],
        "complaint": complaint,
        "days": password_codes.VALID_DAYS,
    }
    return render(request, "people/codes.html", context, status=400 if complaint else 200)


def code_sheet(request: HttpRequest, people: Iterable[Staff], *, are_new: bool = False) -> HttpResponse:
    """Issues the codes. No redirect follows: they would have to wait somewhere readable."""
    issued = password_codes.issue_codes(people, signed_in(request))
    prefetch_related_objects([one.staff for one in issued], "stations")
    address = request.build_absolute_uri(reverse("first-password"))
    context = {
        "slips": [_slip(one) for one in issued],
        "are_new": are_new,
        "address": address,
        "is_local": urlsplit(address).hostname in ("localhost", "127.0.0.1", "::1"),
        "picture": segno.make_qr(address).svg_data_uri(border=2, light="#fff", omitsize=True),
    }
    return render(request, "people/code_sheet.html", context)


def _slip(issued: password_codes.Issued) -> dict[str, Any]:
    """In the language and the time of the person's station, whoever prints it."""
    station = next(iter(issued.staff.stations.all()), None)
    return {
        "person": issued.staff,
        "code": issued.code,
        "expires_at": issued.expires_at,
        "language": issued.staff.language or (station.language if station else get_language()),
        "time_zone": station.time_zone if station else "UTC",
    }
