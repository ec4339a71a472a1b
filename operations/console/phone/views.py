"""The page for people on the track. Its script asks for the panel alone; without the script, plain forms work."""

from dataclasses import replace
from hashlib import sha256
from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from operations.acts.commands import look
from operations.console.books.phone import books_on_phone
from operations.console.feeds import Feed
from operations.console.names import names_of
from operations.console.phone.actions import act
from operations.console.phone.cards import cards_of
from operations.console.phone.entries import Typed
from operations.console.scene import Scene
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.rules.duty.posts import sheet_owed
from operations.rules.errors import Forbidden, Malformed, Refused, Rule
from operations.rules.names import natural_order
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.station.desk import Desk
from operations.rules.text import Text
from operations.rules.words import LOCK_NAMES, SECURING_NAMES

PANEL_HEADER = "X-Panel-Only"
_PANEL = "console/phone/panel.html"
# In the station's language, since the one chosen goes into its journal.
CAUSES = (Text("cannot get there"), Text("the way is not clear"), Text("equipment is faulty"))


def _panel(scene: Scene) -> str:
    return render_to_string(_PANEL, panel_of(scene.station, scene.desk, Typed()))


@Feed(_panel, own_only=True)
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@station_page()
def track(request: HttpRequest, station: Station) -> HttpResponse:
    panel_only = PANEL_HEADER in request.headers
    typed, status = submit(request, station) if request.method == "POST" else (Typed(), HTTPStatus.OK)
    if request.method == "POST" and status == HTTPStatus.OK and not panel_only:
        return redirect("track", station.code)
    context = panel_of(station, look(station, signed_in(request)), typed)
    if panel_only:
        return HttpResponse(render_to_string(_PANEL, context), status=status)
    return render(request, "console/phone/page.html", context, status=status)


def panel_of(station: Station, desk: Desk, typed: Typed) -> dict[str, object]:
    cards = cards_of(station, desk, typed) if desk.act_layout else []
    at_work = [card.order for card in cards if card.order.is_open and card.mode != "passed"]
    restores = desk.person.has(Role.SIGNAL_ENGINEER)
    hand_worked = [
        (point, by_hand)
        for point, by_hand in desk.state.hand_worked.items()
        if restores or by_hand.worker.login == desk.person.login
    ]
    blocks = [*(card.order.id for card in cards), *(f"point:{point}" for point, _ in hand_worked if restores)]
    return {
        "typed": typed,
        # All that a kept block depends on besides its version.
        "reader": (station.pk, station.language, station.time_zone, desk.act_layout, desk.person),
        "restores": restores,
        "hand_worked": hand_worked,
        "station": station,
        "desk": desk,
        "cards": cards,
        "idle": not at_work,
        "electrified": bool(desk.act_layout and desk.layout.power_sections),
        "complaints": () if typed.block in blocks else typed.complaints,
        "causes": [(desk.say(cause), cause) for cause in CAUSES],
        "securings": tuple(SECURING_NAMES.items()),
        "locks": tuple(LOCK_NAMES.items()),
        "translated": get_language() != station.language,
        **(_workplace(desk) if desk.act_layout else {}),
        **(books_on_phone(station, desk, typed.block, typed.complaints, at_work) if desk.act_layout else {}),
    }


def submit(request: HttpRequest, station: Station) -> tuple[Typed, HTTPStatus]:
    typed = Typed(request.POST.get("block", ""), request.POST)
    try:
        act(station, signed_in(request), typed)
    except Refused as refusal:
        # The card itself lists what was wrong in a repeat.
        told = tuple(violation.message for violation in refusal.violations if violation.rule != Rule.REPEAT_MISMATCH)
        return replace(typed, complaints=told), HTTPStatus.CONFLICT
    except Malformed as error:
        return replace(typed, complaints=tuple(error.fields.values())), HTTPStatus.BAD_REQUEST
    except Forbidden as error:
        return replace(typed, complaints=(error.message,)), HTTPStatus.FORBIDDEN
    return typed, HTTPStatus.OK


def _workplace(desk: Desk) -> dict[str, object]:
    layout, state, person = desk.layout, desk.state, desk.person
    posts = [
        (post, state.posts.get(post.id))
        for post in layout.posts.values()
        if person.has(*POST_HOLDERS[post.kind]) or state.holder(post.id) == person.login
    ]
    keys = sorted((key for key, holder in state.keys.items() if holder.login == person.login), key=natural_order)
    owed = [bool(sheet_owed(desk, post)) for post, _ in posts]
    return {
        "posts": posts,
        "keys": keys,
        "needs_post": bool(posts) and not any(holder and holder.login == person.login for _, holder in posts),
        "workplace_version": sha256(repr((posts, keys, owed)).encode()).hexdigest(),
        "track_names": names_of(layout)["roads"] + names_of(layout)["links"],
        "has_exit": any(port.kind == "boundary" for port in layout.ports.values()),
    }
