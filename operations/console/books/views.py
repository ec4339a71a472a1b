"""The pages under the Shift tab. Each takes its own forms, and its script keeps it fresh."""

import json
from collections.abc import Callable
from http import HTTPStatus

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from operations.console.books.actions import BOOK_ACTIONS
from operations.console.books.defects import chapters_of, cleared, defects_for, parts_of
from operations.console.books.people import successors, writes
from operations.console.books.power import demand_cards
from operations.console.books.register import Row, counts_of, rows_of
from operations.console.books.sites import site_cards
from operations.console.clicks import perform
from operations.console.feeds import Feed, Likeness
from operations.console.obstacles import obstacles_of
from operations.console.outcome import Outcome
from operations.console.scene import Scene, number_in, scene_of
from operations.journal.encoding import subject
from operations.journal.search import Search
from operations.people.access import View, signed_in, station_page
from operations.people.models import Staff, Station
from operations.rules.errors import Rule
from operations.rules.names import natural_order
from operations.rules.roles import Role
from operations.rules.station.changes import encode_state
from operations.rules.station.handover_sheet import sheet
from operations.rules.station.register import line_of

LATEST_HANDOVERS = 5
HISTORY_ON_A_PAGE = 50

Values = dict[str, object]
Reader = Callable[[Scene, QueryDict], Values]


def _reader(scene: Scene, user: Staff) -> Likeness:
    """A book is the same to all of the same roles whom the state does not name."""
    return None if json.dumps(user.login, ensure_ascii=False) in encode_state(scene.state) else user.person.roles


def _reader_of_defects(scene: Scene, user: Staff) -> Likeness:
    """The forms of one's own service come with one's name."""
    return None if defects_for(scene.state, user.person) else _reader(scene, user)


def book(name: str, likeness: Callable[[Scene, Staff], Likeness] = _reader) -> Callable[[Reader], View]:
    """Make a page of a function that reads its values from the scene and the form just refused, if any."""
    template = f"console/books/{name}.html"

    def page_of(read: Reader) -> View:
        def draw(scene: Scene) -> str | None:
            if scene.desk.act_layout is None:
                return None
            try:
                values = {**_shared(scene, None), **read(scene, QueryDict())}
            except Http404:
                return None
            return render_to_string(template, values | {"book": name, "frame": "console/_bare.html"})

        @Feed(draw, likeness)
        @never_cache
        @require_http_methods(["GET", "HEAD", "POST"])
        @station_page()
        def page(request: HttpRequest, station: Station) -> HttpResponse:
            outcome = _press(request, station) if request.method == "POST" else None
            scene = scene_of(request, station, request.GET)
            if scene.desk.act_layout is None:
                return redirect("console", station.code)
            if outcome and not outcome.failed:
                return _onward(request, scene)
            context = {**_shared(scene, outcome), **read(scene, request.POST), "book": name}
            status = HTTPStatus.CONFLICT if outcome and outcome.violations else HTTPStatus.BAD_REQUEST
            return render(request, template, context, status=status if outcome else HTTPStatus.OK)

        return page

    return page_of


def _press(request: HttpRequest, station: Station) -> Outcome:
    if (action := BOOK_ACTIONS.get(request.POST.get("do", ""))) is None:
        raise Http404
    return perform(action, station, signed_in(request), QueryDict(), request.POST)


def _onward(request: HttpRequest, scene: Scene) -> HttpResponse:
    """Whoever has taken over goes straight to work, unless another post is waiting for them."""
    waiting = any(successor.login == scene.user.login for successor in scene.state.handovers.values())
    if request.POST["do"] != "accept-post" or waiting:
        return redirect(request.get_full_path())
    at_a_desk = scene.user.has_role(Role.DISPATCHER, Role.POST_OFFICER)
    return redirect("console" if at_a_desk else "track", scene.station.code)


def _shared(scene: Scene, outcome: Outcome | None) -> Values:
    violations = outcome.violations if outcome else ()
    return {
        "station": scene.station,
        "scene": scene,
        "directs": scene.directs,
        "is_chief": scene.user.has_role(Role.STATION_CHIEF),
        "writes": writes(scene.desk.person),
        "outcome": outcome,
        # The sheet itself shows which items are not acknowledged.
        "incomplete": sum(violation.rule == Rule.HANDOVER_INCOMPLETE for violation in violations),
        "refusals": obstacles_of(v for v in violations if v.rule != Rule.HANDOVER_INCOMPLETE),
    }


@book("handover")
def handover(scene: Scene, form: QueryDict) -> Values:
    layout, state = scene.layout, scene.state
    posts = [
        (post, state.posts.get(post.id), state.handovers.get(post.id), successors(scene.staff.values(), state, post))
        for post in layout.posts.values()
    ]
    past = Search(scene.station, kinds=("handover.accepted", "post.relieved"))
    handed = [post for post, _, successor, _ in posts if successor and successor.login == scene.user.login]
    vacant = [post for post in layout.posts.values() if post.id in state.vacated and scene.may_take(post)]
    return {
        "posts": posts,
        "offers": [*handed, *(post for post in vacant if state.vacated[post.id].login != scene.user.login)],
        "items": sheet(layout, state, scene.desk.today),
        "ticked": set(form.getlist("acknowledged")),
        "counts": counts_of(rows_of(scene.desk)),
        "past": [(entry, entry.details.get("items")) for entry in past.first(LATEST_HANDOVERS, newest=True)],
    }


@book("register")
def register(scene: Scene, form: QueryDict) -> Values:
    rows = rows_of(scene.desk)
    return {"rows": rows, "counts": counts_of(rows)}


@book("item")
def item(scene: Scene, form: QueryDict) -> Values:
    layout, is_key = scene.layout, scene.query.get("kind") == "key"
    if not (name := (layout.keys if is_key else layout.equipment).spelling(scene.query.get("item"))):
        raise Http404
    line = line_of(layout, scene.state, "key" if is_key else "equipment", name)
    history = Search(scene.station, subjects=[[subject(line.kind, line.id)]])
    found = history.first(HISTORY_ON_A_PAGE + 1, before=_before(scene) or None, newest=True)
    keeps = scene.directs or scene.user.has_role(Role.STATION_CHIEF)
    return {
        "row": Row(line, scene.desk.today),
        "line": line,
        "keeps": keeps,
        "seals": keeps or scene.user.has_role(Role.SIGNAL_ENGINEER),
        "staff": [person for person in scene.staff.values() if writes(person)],
        "history": found[:HISTORY_ON_A_PAGE],
        "older": found[-2].seq if len(found) > HISTORY_ON_A_PAGE else None,
    }


@book("sites")
def sites(scene: Scene, form: QueryDict) -> Values:
    return {
        "cards": site_cards(scene.desk),
        "demands": demand_cards(scene.desk),
        "restrictions": sorted(scene.state.restrictions.values(), key=lambda one: (natural_order(one.track), one.id)),
        "may_restrict": scene.directs or scene.user.has_role(Role.STATION_CHIEF, Role.TRACK_FOREMAN),
        "tracks": sorted(scene.layout.tracks, key=natural_order),
    }


@book("defects", _reader_of_defects)
def defects(scene: Scene, form: QueryDict) -> Values:
    layout = scene.layout
    stories, older = cleared(scene.station, _before(scene))
    names = {*layout.points, *layout.tracks, *layout.signals, *layout.crossings}
    return {
        "chapters": chapters_of(scene),
        "stories": stories,
        "older": older,
        "parts": parts_of(layout),
        "names": sorted(names, key=natural_order),
    }


def _before(scene: Scene) -> int | None:
    number = number_in(scene.query.get("before", ""))
    return number if isinstance(number, int) else None
