"""The page that shows an act's table of routes beside its plan."""

from functools import lru_cache
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion
from operations.acts.route_books import stored_routes
from operations.acts.services import find_act
from operations.people.access import station_page
from operations.people.models import Station
from operations.plan.svg import render_plan
from operations.routes.showing import RouteFilter, findings_by_kind, marks_of, routes_let_past
from operations.routes.standing import approved_among, tables_for
from operations.rules.act.layout import Layout
from operations.rules.errors import Refused
from operations.rules.routes.soundness import sound_table
from operations.rules.routes.table import RouteTable

ROUTES_PER_PAGE = 50


@require_safe
@never_cache
@station_page()
def routes(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    act = find_act(station, version)
    layout = layout_of_version(act)
    context: dict[str, Any] = {"station": station, "act": act, "layout": layout}
    try:
        table = sound_table(layout)
    except Refused as refused:
        context["violations"] = refused.violations
    else:
        context |= _shown(request, layout, table) | _beside_approved(act, table)
    return render(request, "routes/routes.html", context)


def _beside_approved(act: ActVersion, table: RouteTable) -> dict[str, Any]:
    """A table approved earlier may hold other flank points than are worked out today, and it is the one in force."""
    if not (approved := approved_among(tables_for(act)).first()):
        return {}
    today = {route.id: (route.flank, route.flank_signals) for route in table.routes.values()}
    unlike = [name for name, flank in _approved_flanks(approved.book_id).items() if today.get(name) != flank]
    return {"approved": approved, "unlike_approved": unlike}


@lru_cache(maxsize=32)
def _approved_flanks(book: str) -> dict[str, object]:
    return {route.id: (route.flank, route.flank_signals) for route in stored_routes(book)}


def _shown(request: HttpRequest, layout: Layout, table: RouteTable) -> dict[str, Any]:
    wanted = RouteFilter.read(request.GET)
    listed = wanted.routes(layout, table)
    picked = table.routes.get(request.GET.get("route", "")) or (listed[0] if wanted.signal and listed else None)
    place = listed.index(picked) if picked in listed else 0
    marks = marks_of(layout, table, picked) if picked else {}
    return {
        "table": table,
        "findings": findings_by_kind(table),
        "filter": wanted,
        "signals": list(dict.fromkeys(route.from_signal for route in table.routes.values())),
        "page": Paginator(listed, ROUTES_PER_PAGE).get_page(request.GET.get("page", place // ROUTES_PER_PAGE + 1)),
        "picked": picked,
        "left_free": table.points_left_free(picked) if picked else [],
        "run_past": routes_let_past(table, picked) if picked else [],
        "plan": render_plan(layout, marks=marks, interactive=True) if table.routes else "",
    }
