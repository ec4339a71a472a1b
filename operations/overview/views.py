"""The overview page."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.overview.activity import ActivityQuery, activity_of
from operations.overview.figures import figures_of
from operations.overview.plot import plot_of
from operations.overview.standing import standings_of
from operations.people.access import staff_page, stations_of
from operations.rules.errors import Malformed
from operations.rules.roles import OVERSEERS
from operations.rules.shapes import parse


@require_safe
@never_cache
@staff_page(*OVERSEERS)
def overview(request: HttpRequest) -> HttpResponse:
    try:
        query = parse(ActivityQuery, {name: request.GET[name] for name in ("period", "station") if name in request.GET})
    except Malformed:
        raise Http404 from None
    stations = list(stations_of(request.user).order_by("name", "code"))
    plotted = [station for station in stations if query.station in ("", station.code)]
    if query.station and not plotted:
        raise Http404
    activity = activity_of(plotted, query.period)
    context = {
        "rows": [(standing, figures_of(standing)) for standing in standings_of(stations)],
        "choices": stations,
        "query": query,
        "periods": {
            "24h": pgettext("overview", "24 hours"),
            "7d": pgettext("overview", "7 days"),
            "30d": pgettext("overview", "30 days"),
        },
        "plotted": plotted[0] if len(plotted) == 1 else None,
        "since": activity.counts[0].since.strftime("%Y-%m-%dT%H:%M"),
        "time_zone": activity.time_zone,
        "plot": plot_of(activity),
    }
    return render(request, "overview/overview.html", context)
