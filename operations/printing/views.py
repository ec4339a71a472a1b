"""The downloads, and the register of copies."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.people.access import View, require, signed_in, station_page
from operations.people.models import Station
from operations.printing import register
from operations.printing.forms import CopyForm
from operations.rules.errors import Malformed, Refused
from operations.rules.roles import Role
from operations.rules.text import Text
from operations.web.problems import Problem


def download(document: Callable[..., HttpResponse], *roles: Role, personal: bool = False) -> View:
    """The page for a function `(station, query, ...)` that answers with a file. A `personal` one gets `user` too."""

    @require_safe
    @station_page(*roles)
    def page(request: HttpRequest, station: Station, **which: int | str) -> HttpResponse:
        try:
            return document(station, request.GET, **which, **({"user": signed_in(request)} if personal else {}))
        except Malformed as error:
            reasons, status = list(error.fields.values()), 400
        except Problem as error:
            reasons, status = [error.detail], error.status
        context = {"station": station, "reasons": reasons, "status": status}
        return render(request, "printing/not_printed.html", context, status=status)

    return page


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page()
def copies(request: HttpRequest, station: Station) -> HttpResponse:
    user = signed_in(request)
    # "in_force" sorts after "approved", and is the one to offer first.
    versions = list(station.acts.filter(status__in=register.CERTIFIABLE).defer("source").order_by("-status", "version"))
    missing = register.missing_kinds(station)
    form = CopyForm(versions, initial={"kind": next(iter(missing), None)})
    reasons: list[Text] = []
    status = 200
    if request.method == "POST":
        require(user, Role.STATION_CHIEF)
        status = 400
        try:
            if request.POST.get("step") != "certify":
                return _done(request, station, _change(request, station))
            form = CopyForm(versions, request.POST)
            if form.is_valid():
                copy = register.certify_copy(station, user, form.cleaned_data)
                done = gettext("Copy No. {number} is certified. Print it, sign it and put it in its place.")
                return _done(request, station, done.format(number=copy.number))
        except Malformed as error:
            reasons = list(error.fields.values())
        except Refused as refusal:
            reasons, status = [violation.message for violation in refusal.violations], 409
    kept = list(register.copies_of(station))
    context: dict[str, Any] = {
        "station": station,
        "copies": sorted(kept, key=lambda copy: copy.standing == "withdrawn"),
        "out_of_date": sum(copy.standing == "out_of_date" for copy in kept),
        "missing": missing,
        "versions": versions,
        "is_chief": user.has_role(Role.STATION_CHIEF),
        "form": form,
        "reasons": reasons,
    }
    return render(request, "printing/copies.html", context, status=status)


def _change(request: HttpRequest, station: Station) -> str:
    user, step, number = signed_in(request), request.POST.get("step"), _whole(request, "number")
    if step == "withdraw":
        register.withdraw_copy(station, user, number)
        return gettext("Copy No. {number} is withdrawn. Take the paper away from its place.").format(number=number)
    if step == "replace":
        register.replace_copy(station, user, number, {"version": _whole(request, "version")})
        return gettext("Copy No. {number} is certified anew. Print it and take the old paper away.").format(
            number=number
        )
    raise Malformed({"step": Text("There is no such step.")})


def _whole(request: HttpRequest, name: str) -> int:
    try:
        return int(request.POST.get(name, ""))
    except ValueError:
        raise Malformed({name: Text("Expected a whole number.")}) from None


def _done(request: HttpRequest, station: Station, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("act-copies", code=station.code)
