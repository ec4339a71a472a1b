"""The first page: straight to work where there is only one place to go, else the person's stations."""

from dataclasses import dataclass

from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts.layouts import layout_of
from operations.acts.models import ActVersion, Status
from operations.acts.taking_back import sent_back
from operations.console.first_steps import first_steps
from operations.journal.models import Head
from operations.orders.own import taking_part
from operations.people.access import signed_in, staff_page, stations_of
from operations.people.models import Station
from operations.people.second_factor import is_owed
from operations.rules.checks.shoes import SHOE_WORKERS
from operations.rules.orders.deadlines import TO_CHIEF
from operations.rules.roles import POWER_STAFF, Role
from operations.rules.station.changes import decode_state
from operations.rules.station.state import Order, State

_TAKE_ORDERS = {Role.DRIVER, Role.POINTSMAN}
_WORKPLACES = {
    "console": {Role.DISPATCHER, Role.POST_OFFICER},
    "track": {Role.DRIVER, Role.POINTSMAN, *POWER_STAFF},
}


@dataclass(frozen=True, slots=True)
class Summary:
    """`version` and `status` are those of the newest act, in force or not."""

    station: Station
    state: State
    version: int | None
    status: Status | None
    fingerprint: str = ""

    @property
    def electrified(self) -> bool:
        """Anyone may then need the page for the track, to demand that the power be switched off."""
        return bool(self.fingerprint and layout_of(self.fingerprint).power_sections)

    @property
    def escalated(self) -> list[Order]:
        return [order for order in self.state.open_orders() if order.escalation == TO_CHIEF]


@require_safe
@never_cache
@staff_page()
def home(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    newest = ActVersion.objects.filter(station=OuterRef("pk")).order_by("-version")
    stations = stations_of(user).annotate(
        state=Subquery(Head.objects.filter(pk=OuterRef("pk")).values("state")),
        fingerprint=Subquery(Head.objects.filter(pk=OuterRef("pk")).values("act_fingerprint")),
        version=Subquery(newest.values("version")[:1]),
        status=Subquery(newest.values("status")[:1]),
    )
    summaries = [
        Summary(
            station,
            decode_state(station.state or "{}"),
            station.version,
            Status(station.status) if station.status else None,
            station.fingerprint or "",
        )
        for station in stations.order_by("name", "code")
    ]
    if user.person.roles <= _TAKE_ORDERS and summaries:
        return redirect("own-orders")
    workplace = next((page for page, roles in _WORKPLACES.items() if user.person.roles <= roles), None)
    if workplace and len(summaries) == 1:
        return redirect(workplace, code=summaries[0].station.code)
    summaries.sort(key=lambda summary: (not summary.escalated, not summary.state.alarms))
    context = {
        "summaries": summaries,
        "sent_back": sent_back(stations_of(user)) if user.has_role(Role.STATION_CHIEF) else [],
        "writes": user.has_role(Role.STATION_CHIEF),
        "own": sum(user.login in taking_part(order) for one in summaries for order in one.state.open_orders()),
        "workplace": workplace or "console",
        "on_track": user.has_role(*SHOE_WORKERS, *POWER_STAFF),
    }
    if user.is_admin:
        unready = [summary.station for summary in summaries if not summary.state.act]
        context |= {"first_steps": first_steps(user, unready), "factor_is_owed": is_owed(user)}
    return render(request, "console/home.html", context)
