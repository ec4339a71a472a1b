"""Checking the station's own table against the layout, and our table as a workbook."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion
from operations.acts.services import find_act
from operations.imports.limits import MOST_BYTES, MOST_MEGABYTES, unreadable
from operations.people.access import station_page
from operations.people.models import Station
from operations.plan.svg import render_plan
from operations.routes.importing.reader import read_table
from operations.routes.listing import routes_workbook
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed, Refused
from operations.rules.routes.checking import differences
from operations.rules.routes.soundness import sound_table
from operations.rules.text import Text
from operations.web.spreadsheets import workbook_response

MOST_SHOWN = 1000


def workbook_of(act: ActVersion) -> HttpResponse:
    data = routes_workbook(sound_table(layout_of_version(act)).routes.values())
    return workbook_response(data, f"{act.station.code}-routes-{act.version}.xlsx")


@require_safe
@never_cache
@station_page()
def workbook(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    try:
        return workbook_of(find_act(station, version))
    except Refused:
        # That page says why there is no table.
        return redirect("act-routes", code=station.code, version=version)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page()
def check(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    act = find_act(station, version)
    context: dict[str, Any] = {"station": station, "act": act, "megabytes": MOST_MEGABYTES, "most": MOST_SHOWN}
    status = 200
    if request.method == "POST":
        try:
            if not (file := request.FILES.get("file")):
                raise unreadable(Text("Choose the file with the table."))
            context["file_name"] = file.name
            context |= _compared(layout_of_version(act), file.read(MOST_BYTES + 1))
        except Malformed as error:
            context["reasons"], status = list(error.fields.values()), 400
        except Refused as refusal:
            context["reasons"], status = [violation.message for violation in refusal.violations], 409
    return render(request, "routes/check.html", context, status=status)


@require_safe
@never_cache
@station_page()
def route_plan(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    layout = layout_of_version(find_act(station, version))
    try:
        return HttpResponse(_plan(layout, *(request.GET.get(name) for name in ("route", "point", "signal"))))
    except Refused:
        return HttpResponse(render_plan(layout))


def _compared(layout: Layout, data: bytes) -> dict[str, Any]:
    own = read_table(data, layout)
    found = differences(layout, sound_table(layout), own.rows)
    shown = [
        (one, None, None) if one.row is None else (one, own.rows[one.row], own.places[one.row])
        for one in found[:MOST_SHOWN]
    ]
    first, row, _ = shown[0] if shown else (None, None, None)
    return {
        "own": own,
        "shown": shown,
        "total": len(found),
        "dangerous": sum(one.dangerous for one in found),
        "plan": _plan(layout, first.route, first.point, row.start if row else None) if first else None,
    }


def _plan(layout: Layout, name: str | None, point: str | None, signal: str | None) -> str:
    marks: dict[Any, Any] = {}
    if route := sound_table(layout).routes.get(name or ""):
        marks = {("track", track): "selected" for track in route.path.tracks}
        marks["signal", route.from_signal] = "selected"
    elif signal in layout.signals:
        marks["signal", signal] = "error"
    if point in layout.points:
        marks["point", point] = "error"
    return render_plan(layout, marks=marks)
