"""The survey's page. A complaint comes back as a fragment, so the sheet stays as it was filled in."""

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from operations.console.clicks import Click, perform
from operations.console.desk.elements import usual_length
from operations.console.desk.survey import SurveySheet, read_sheet, row_mark
from operations.console.desk.tails import in_doubt, tails_from
from operations.console.desk.track_ends import ends_named
from operations.console.desk.views import go_to
from operations.console.obstacles import obstacles_of
from operations.console.outcome import Outcome
from operations.console.scene import Scene, digest, scene_of
from operations.night.fleet.services import whole_fleet
from operations.orders.services import record_observation
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.plan.svg import render_plan
from operations.rules.act import Track
from operations.rules.checks.points import as_worked
from operations.rules.errors import refuse_if_any
from operations.rules.names import natural_order
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.station.contact_rail import DEAD, rail_states
from operations.rules.text import Text
from operations.web.json_body import read_json


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page()
def survey(request: HttpRequest, station: Station) -> HttpResponse:
    if request.method == "POST":
        return _record(request, station)
    scene = scene_of(request, station, request.GET)
    if not scene.directs:
        return redirect("console", code=station.code)
    layout, state = scene.layout, scene.state
    points = [(as_worked(layout, state, name), state.point(name)) for name in sorted(layout.points, key=natural_order)]
    tracks = [_track_line(scene, name) for name in sorted(layout.tracks, key=natural_order)]
    attending = {one.attendant.login for row in state.tracks.values() for one in row if one.attendant}
    rails = rail_states(layout, state)
    context = {
        "attendants": tuple(one for one in scene.staff.values() if one.has(Role.DRIVER) or one.login in attending),
        "has_trains": bool(state.tracks),
        "station": station,
        "plan": render_plan(layout, state),
        "points": [(point, seen, digest(seen)) for point, seen in points],
        "sections": sorted(rails.items(), key=lambda rail: natural_order(rail[0])),
        "has_dead_rail": any(power in DEAD for power in rails.values()),
        "roads": [line for line in tracks if line[1] or not line[0].link],
        "links": [line for line in tracks if line[0].link and not line[1]],
        "fleet": whole_fleet(),
        "usual_length": usual_length(scene),
    }
    return render(request, "console/desk/survey.html", context)


def _track_line(scene: Scene, name: str) -> tuple[Track, object, str, Text, tuple[str, ...], list[str]]:
    layout, row = scene.layout, scene.state.standing(name)
    tails = tuple(dict.fromkeys((*tails_from(layout, name), *(one.tail_on for one in row if one.tail_on))))
    doubted = [one.stock for one in row if in_doubt(scene.state, one.stock)]
    return layout.tracks[name], row, row_mark(row), ends_named(layout, name)[0][1], tails, doubted


def _record(request: HttpRequest, station: Station) -> HttpResponse:
    context: dict[str, object] = {"station": station}

    def record(click: Click, form: QueryDict) -> Outcome:
        refuse_if_any(click.desk.not_director())
        sheet = parse(SurveySheet, read_json(form.get("sheet", "").encode()))
        findings = read_sheet(click, sheet)
        if findings.clashes and not (sheet.keep and sheet.settled == findings.mark):
            context["findings"] = findings
            return Outcome()
        if sheet.keep == "record":
            findings.give_way()
        if findings.points or findings.tracks or findings.power:
            correction = {"correction": True} if sheet.correction else {}
            record_observation.at(click.live, findings.observation | correction)
        return Outcome()

    outcome = perform(record, station, signed_in(request), request.GET, request.POST)
    if not outcome.failed and "findings" not in context:
        return go_to("console", station, "?show=")
    context |= {"outcome": outcome, "refusals": obstacles_of(outcome.violations)}
    return render(request, "console/desk/_survey_answer.html", context)
