"""One page of a person's own orders at all their stations. Each station is a live part with an address of its own."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from operations.acts.commands import look
from operations.console.feeds import Feed
from operations.console.phone.entries import Typed
from operations.console.phone.views import panel_of, submit
from operations.console.scene import Scene
from operations.orders.own import postings_of
from operations.people.access import signed_in, staff_page, station_for, station_page
from operations.people.models import Station

_PART = "console/own/station.html"


def _part(scene: Scene) -> str:
    return render_to_string(_PART, panel_of(scene.station, scene.desk, Typed()))


@Feed(_part, own_only=True)
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@station_page()
def at_station(request: HttpRequest, station: Station) -> HttpResponse:
    typed, status = submit(request, station) if request.method == "POST" else (Typed(), HTTPStatus.OK)
    context = panel_of(station, look(station, signed_in(request)), typed)
    return HttpResponse(render_to_string(_PART, context), status=status)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@staff_page()
def own_orders(request: HttpRequest) -> HttpResponse:
    """Only a browser without scripts sends its forms here."""
    user, typed, status = signed_in(request), Typed(), HTTPStatus.OK
    if answered := request.POST.get("station"):
        typed, status = submit(request, station_for(user, answered))
        if status == HTTPStatus.OK:
            return redirect("own-orders")
    stations = list(postings_of(user))
    panels = [panel_of(one, look(one, user), typed if one.code == answered else Typed()) for one in stations]
    context = {
        "parts": [render_to_string(_PART, panel, request) for panel in panels],
        "idle": all(panel["idle"] for panel in panels),
        "electrified": [one for one, panel in zip(stations, panels, strict=True) if panel["electrified"]],
    }
    return render(request, "console/own/page.html", context, status=status)
