"""The pages on which a table of routes is drawn up and signed."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from operations.acts.layouts import layout_of_version
from operations.acts.route_books import stored_routes
from operations.acts.services import find_act
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.plan.svg import render_plan
from operations.routes import approval, standing
from operations.routes.listing import points_text, route_columns, route_rows
from operations.routes.showing import findings_by_kind
from operations.rules.errors import Malformed, Refused
from operations.rules.roles import Role
from operations.rules.routes.soundness import sound_table
from operations.rules.text import Text

_REASON = "reason:"


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page(Role.SIGNAL_ENGINEER)
def draw_up(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    act = find_act(station, version)
    context: dict[str, Any] = {"station": station, "act": act}
    # What was struck out last time most likely still should be.
    last = standing.tables_of(station).first()
    struck, status = last.struck_out if last else {}, 200
    try:
        table = sound_table(layout_of_version(act))
    except Refused:
        return redirect("act-routes", code=station.code, version=version)
    if request.method == "POST":
        typed = {name: request.POST.get(name, "").strip() for name in request.POST if name.startswith(_REASON)}
        struck = {name.removeprefix(_REASON): reason for name, reason in typed.items() if reason}
        try:
            drawn = approval.draw_up_table(station, signed_in(request), {"version": version, "struck_out": struck})
        except (Malformed, Refused) as error:
            context["reasons"], status = _turned_down(error)
        else:
            messages.success(request, gettext("The table is drawn up and sent for agreement."))
            return redirect("route-table", code=station.code, number=drawn.number)
    context["rows"] = [(route, points_text(route), struck.get(route.id, "")) for route in table.routes.values()]
    context["findings"] = findings_by_kind(table)
    context["plan"] = render_plan(layout_of_version(act))
    return render(request, "routes/draw_up.html", context, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page()
def drawn_table(request: HttpRequest, station: Station, number: int) -> HttpResponse:
    user = signed_in(request)
    context: dict[str, Any] = {"station": station, "reason": request.POST.get("reason", "")}
    status = 200
    if request.method == "POST":
        try:
            messages.success(request, _take_step(request, station, number))
            return redirect("route-table", code=station.code, number=number)
        except (Malformed, Refused) as error:
            context["reasons"], status = _turned_down(error)
    table = standing.find_table(station, number)
    awaited, columns = standing.awaited_roles(table), [column.heading for column in route_columns()]
    if awaited:
        context["findings"] = findings_by_kind(sound_table(layout_of_version(table.act)))
    context |= {
        "table": table,
        "act": table.act,
        "struck_out": list(table.struck_out.items()),
        "standing": standing.standing_of(table),
        "signatures": [(role.title_text, table.signatures.get(role), role in awaited) for role in standing.SIGNATORIES],
        "may_sign": [role for role in awaited if user.has_role(role) and not standing.has_signed(table, user)],
        "may_return": awaited and user.has_role(*standing.SIGNATORIES),
        "columns": columns,
        "rows": [
            (row[0], row[1], list(zip(columns, row, strict=True))[2:])
            for row in route_rows(stored_routes(table.book_id))
        ],
        "plan": render_plan(layout_of_version(table.act)),
    }
    return render(request, "routes/drawn_table.html", context, status=status)


def _take_step(request: HttpRequest, station: Station, number: int) -> str:
    user, step = signed_in(request), request.POST.get("step")
    if step == "return":
        approval.return_table(station, user, number, {"reason": request.POST.get("reason", "")})
        return gettext("The table is returned.")
    if step == Role.METRO_HEAD:
        approval.approve_table(station, user, number)
        return gettext("The table is approved.")
    if step in standing.AGREEING:
        approval.agree_table(station, user, number, {"role": step})
        return gettext("You have agreed the table.")
    raise Malformed({"step": Text("There is no such step.")})


def _turned_down(error: Malformed | Refused) -> tuple[list[Text], int]:
    if isinstance(error, Refused):
        return [violation.message for violation in error.violations], 409
    return list(error.fields.values()), 400
