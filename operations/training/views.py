"""The training panel's pages."""

from functools import lru_cache
from http import HTTPStatus
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Status
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.routes.generate import route_table
from operations.rules.text import Joined, Text
from operations.training.actions import TIMES, perform
from operations.training.exercises import find_exercise, open_exercise
from operations.training.interlocking.refusals import Interlocked
from operations.training.panel import elements_refused, panel_of, version_of
from operations.training.run import Run

MOST_REASONS_LOGGED = 5
_LABELS = TIMES | {"length_m": Text("Length, m")}


@lru_cache(maxsize=16)
def _obstacle(layout: Layout) -> tuple[str, list[Text]]:
    if any(finding.severity == "error" for finding in findings_of(layout)):
        return "errors", []
    if not layout.signals:
        return "no-signals", []
    try:
        table = route_table(layout)
    except Refused as refused:
        return "no-routes", [violation.message for violation in refused.violations]
    return ("", []) if table.routes else ("no-routes", [finding.message for finding in table.findings[:20]])


def _unfit(request: HttpRequest, station: Station, act: ActVersion | None) -> HttpResponse | None:
    """The page that says why there can be no panel on this version, if so."""
    obstacle, reasons = _obstacle(layout_of_version(act)) if act else ("no-act", [])
    if not obstacle:
        return None
    context = {"station": station, "act": act, "obstacle": obstacle, "reasons": reasons}
    return render(request, "training/unfit.html", context, status=HTTPStatus.GONE if _from_panel(request) else None)


def _from_panel(request: HttpRequest) -> bool:
    return "X-Panel" in request.headers


@require_safe
@station_page()
def training(request: HttpRequest, station: Station, version: int | None = None) -> HttpResponse:
    versions = ActVersion.objects.filter(station=station)
    act = (
        versions.filter(status=Status.IN_FORCE).first()
        if version is None
        else get_object_or_404(versions, version=version)
    )
    if unfit := _unfit(request, station, act):
        return unfit
    assert act
    return redirect(open_exercise(signed_in(request), act))


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@station_page()
def exercise(request: HttpRequest, station: Station, key: UUID) -> HttpResponse:
    user, pressed = signed_in(request), request.method == "POST"
    reasons: list[Text] = []
    refused: list[tuple[str, str]] | None = None
    status = HTTPStatus.OK
    with transaction.atomic():
        found = find_exercise(station, user, key, lock=pressed)
        if unfit := _unfit(request, station, found.act):
            return unfit
        run = Run(found, timezone.now())
        if pressed:
            status, reasons, refused = _press(request, run)
            run.save()
        else:
            run.checkpoint()
    if not pressed and _from_panel(request) and request.GET.get("seen") == version_of(run):
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    context = panel_of(run, user, request.GET.dict(), refused)
    context |= {"station": station, "reasons": reasons, "link": request.build_absolute_uri(request.path)}
    return render(request, f"training/{'_panel' if _from_panel(request) else 'exercise'}.html", context, status=status)


def _press(request: HttpRequest, run: Run) -> tuple[HTTPStatus, list[Text], list[tuple[str, str]]]:
    try:
        perform(run, signed_in(request), request.POST.dict())
    except Interlocked as error:
        reasons = [refusal.message for refusal in error.refusals]
        run.note(Text("Refused. {reasons}", reasons=Joined(reasons[:MOST_REASONS_LOGGED], " ")))
        return HTTPStatus.CONFLICT, reasons, list(elements_refused(run, error.refusals))
    except Malformed as error:
        complaints = error.fields.items()
        return (
            HTTPStatus.BAD_REQUEST,
            [Joined([_LABELS.get(name, name), why], ": ") if name else why for name, why in complaints],
            [],
        )
    except Forbidden as error:
        return HTTPStatus.FORBIDDEN, [error.message], []
    return HTTPStatus.OK, [], []
