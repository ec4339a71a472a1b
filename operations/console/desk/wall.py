"""The plan alone, for a screen on the wall: live, with what must not be missed, and nothing to press."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.console.desk.power import emergencies_of, rails_of
from operations.console.feeds import Feed
from operations.console.scene import Scene, scene_of
from operations.people.access import station_page
from operations.people.models import Station
from operations.plan.svg import render_plan

# More would take the plan's room. The rest are counted.
LATEST_ALARMS = 3


def _wall_of(scene: Scene) -> dict[str, Any]:
    state = scene.state
    alarms = sorted(state.alarms.values(), key=lambda alarm: -alarm.id)
    return {
        "station": scene.station,
        "seq": scene.desk.last_seq,
        "plan": render_plan(scene.layout, state),
        "emergencies": emergencies_of(rails_of(scene)),
        "stopped": [order for order in state.orders.values() if order.must_stop],
        "unprotected": [site for site in state.sites.values() if not site.protected],
        "alarms": alarms[:LATEST_ALARMS],
        "alarm_count": len(alarms),
    }


def _draw(scene: Scene) -> str | None:
    return render_to_string("console/desk/_wall.html", _wall_of(scene)) if scene.desk.act_layout else None


@Feed(_draw, lambda scene, user: frozenset())
@require_safe
@never_cache
@station_page()
def wall(request: HttpRequest, station: Station) -> HttpResponse:
    scene = scene_of(request, station, QueryDict())
    if scene.desk.act_layout is None:
        return redirect("console", station.code)
    return render(request, "console/desk/wall.html", _wall_of(scene))
