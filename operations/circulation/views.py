"""The page on which staff read and sign, and the chief's page of signatures and the yearly review."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from operations.acts.differences import difference_of
from operations.acts.layouts import layout_of_version
from operations.acts.reading import text_of
from operations.acts.services import find_act
from operations.acts.views import shown_or_sent
from operations.circulation import signatures
from operations.circulation.reviews import record_review, review_statuses
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.rules.errors import Refused
from operations.rules.roles import OVERSEERS, Role


@shown_or_sent
@never_cache
@station_page()
def read(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    user = signed_in(request)
    if request.method == "POST":
        try:
            signatures.sign_act(station, user, version)
        except Refused as refusal:
            _tell(request, refusal)
            return redirect("acts", code=station.code)
        messages.success(request, gettext("You have signed for version %(version)s.") % {"version": version})
        if following := signatures.unsigned_by(user).filter(station=station).first():
            return redirect("act-read", code=station.code, version=following.version)
        return redirect("home")
    act = find_act(station, version)
    if act.status not in signatures.TO_SIGN:
        return redirect("act", code=station.code, version=version)
    context: dict[str, Any] = {
        "station": station,
        "act": act,
        "signature": act.signatures.filter(staff=user).first(),
        "may_sign": signatures.works_at(station, user),
    }
    if known := signatures.last_signed(user, act):
        context["difference"] = difference_of(known, act)
    else:
        context |= text_of(layout_of_version(act), {})
    return render(request, "circulation/read.html", context)


@require_safe
@never_cache
@station_page(*OVERSEERS)
def circulation(request: HttpRequest, station: Station) -> HttpResponse:
    sheets = []
    for act in signatures.in_circulation().filter(station=station):
        readers = signatures.readers_of(station, act)
        sheets.append((act, readers, sum(reader.signature is None for reader in readers)))
    context = {
        "station": station,
        "sheets": sheets,
        "review": review_statuses([station]).get(station.code),
        "may_review": signed_in(request).has_role(Role.STATION_CHIEF),
    }
    return render(request, "circulation/circulation.html", context)


@require_POST
@station_page(Role.STATION_CHIEF)
def review(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    try:
        record_review(station, signed_in(request), version)
    except Refused as refusal:
        _tell(request, refusal)
    else:
        messages.success(request, gettext("The review is recorded in the journal."))
    return redirect("circulation", code=station.code)


def _tell(request: HttpRequest, refusal: Refused) -> None:
    for violation in refusal.violations:
        messages.error(request, f"{gettext('Refused by the rules')}. {violation.message.say(get_language())}")
