"""The console, its refresh, and its buttons. The last two answer with the fragment that is also pushed."""

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from operations.console.clicks import perform
from operations.console.desk.actions import ACTIONS
from operations.console.desk.board import board_of
from operations.console.desk.remedies import remedied
from operations.console.desk.survey import never_surveyed
from operations.console.feeds import Feed, Likeness
from operations.console.obstacles import blocked
from operations.console.outcome import Outcome
from operations.console.scene import Scene, scene_of
from operations.night import picks
from operations.people.access import signed_in, station_page
from operations.people.models import Staff, Station
from operations.rules.roles import POST_HOLDERS, Role

_BOARD = "console/desk/_board.html"
_HOLE = SafeString("<plan>")


@require_safe
@never_cache
@station_page()
def console(request: HttpRequest, station: Station) -> HttpResponse:
    # A link may pick things, but must not tick a safety statement.
    picked = QueryDict(mutable=True)
    picked.update({name: request.GET[name] for name in ("stock", "to", "via", "show") if name in request.GET})
    if picks.is_for_duty(picked):
        return redirect(f"{request.path}?{picks.without_duty(picked).urlencode()}")
    scene = scene_of(request, station, picked)
    if scene.desk.act_layout is None:
        latest = station.acts.defer("source").filter(withdrawn_at=None).order_by("-version").first()
        context = {"station": station, "latest": latest, "writes": scene.user.has_role(Role.STATION_CHIEF)}
        return render(request, "console/desk/no_act.html", context)
    if scene.directs and not request.GET and never_surveyed(scene):
        return redirect("survey", code=station.code)
    return render(request, "console/desk/console.html", board_of(scene, {}))


def _board(scene: Scene) -> tuple[str, ...] | None:
    if scene.desk.act_layout is None:
        return None
    marks = (mark.partition(":") for mark in scene.query.getlist("mark"))
    board = board_of(scene, {(kind, name): "blocked" for kind, _, name in marks})
    # The plan is most of the text, and every tag around it would copy it.
    before, _, after = render_to_string(_BOARD, board | {"plan_hole": _HOLE}).partition(_HOLE)
    return before, board["plan"], after


def _onlooker(scene: Scene, user: Staff) -> Likeness:
    """To those with no post and no order, the board differs only in the vacant posts that they may take."""
    state, layout = scene.state, scene.desk.act_layout
    recipients = (order.recipient for order in state.orders.values())
    named = (*state.posts.values(), *state.handovers.values(), *state.vacated.values(), *recipients)
    if layout is None or any(party.login == user.login for party in named):
        return None
    vacant = (post for post in layout.posts.values() if post.id not in state.posts)
    return frozenset(role for post in vacant for role in POST_HOLDERS[post.kind] if user.has_role(role))


@Feed(_board, _onlooker)
@require_safe
@never_cache
@station_page()
def refresh(request: HttpRequest, station: Station) -> HttpResponse:
    board = _board(scene_of(request, station, request.GET))
    return go_to("console", station) if board is None else HttpResponse("".join(board))


@require_POST
@station_page()
def act(request: HttpRequest, station: Station, action: str) -> HttpResponse:
    if action not in ACTIONS:
        raise Http404
    outcome: Outcome = perform(ACTIONS[action], station, signed_in(request), request.GET, request.POST)
    scene = scene_of(request, station, request.GET if outcome.query is None else outcome.query)
    if scene.desk.act_layout is None:
        return go_to("console", station)
    if action == "take-post" and scene.directs and never_surveyed(scene):
        return go_to("survey", station)
    marks = blocked(outcome.violations)
    context = {"outcome": outcome, "refusals": remedied(scene, outcome.violations), "refused_marks": list(marks)}
    # No other board has this outcome, so nothing of it is kept.
    return HttpResponse(render_to_string(_BOARD, board_of(scene, marks) | context | {"setting": None}))


def go_to(page: str, station: Station, query: str = "") -> HttpResponse:
    """Have the script leave the page."""
    return HttpResponse(headers={"HX-Redirect": reverse(page, kwargs={"code": station.code}) + query})
