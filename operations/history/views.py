"""The pages that are reached from the journal."""

from datetime import timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from operations.acts.commands import look
from operations.history import services
from operations.history.books import how_things_stood
from operations.history.downloads import BOOKS, FORMS, book_file
from operations.history.forms import LateOrderForm, MomentForm
from operations.history.past import changed_by, find_entry, moment_of
from operations.history.period import MOST_ENTRIES, MOST_ROWS, SHIFT_STARTS
from operations.journal.corrections import corrections_of
from operations.journal.kinds import kind_of
from operations.journal.search import Search
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.plan.svg import render_plan
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.act.parts import port_in_words
from operations.rules.duty.corrections import keeps_the_books, may_correct
from operations.rules.errors import Forbidden, Malformed, Refused
from operations.rules.orders.late_orders import elements_of
from operations.rules.roles import JOURNAL_EXPORTERS
from operations.web.problems import Problem

SHIFTS_OFFERED = 30


@require_safe
@never_cache
@station_page()
def history(request: HttpRequest, station: Station) -> HttpResponse:
    form = MomentForm(station, request.GET)
    if form.is_valid():
        return _moment_page(request, station, form.seq())
    faults = [str(fault) for errors in form.errors.values() for fault in errors]
    return _moment_page(request, station, 1, 400, faults=faults, typed_at=request.GET.get("at", ""))


@require_POST
@station_page()
def correct(request: HttpRequest, station: Station, seq: int) -> HttpResponse:
    text = request.POST.get("text", "")
    try:
        services.correct(station, signed_in(request), seq, {"text": text})
    except (Malformed, Forbidden) as error:
        status = 403 if isinstance(error, Forbidden) else 400
        return _moment_page(request, station, seq, status, faults=_faults(error), typed=text)
    return _to_entry(station, seq)


@require_POST
@station_page()
def record_outcome(request: HttpRequest, station: Station, seq: int) -> HttpResponse:
    body = {"despite": request.POST.get("despite", 0), "end": request.POST.get("end") or None}
    try:
        entry = services.record_outcome(station, signed_in(request), seq, body)
    except (Malformed, Refused, Problem) as error:
        return _moment_page(request, station, seq, 400 if isinstance(error, Malformed) else 409, faults=_faults(error))
    return _to_entry(station, entry.seq)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@station_page()
def late_order(request: HttpRequest, station: Station) -> HttpResponse:
    user = signed_in(request)
    desk = look(station, user)
    context: dict[str, Any] = {"station": station, "allowed": keeps_the_books(desk)}
    if desk.act_layout is None:
        return render(request, "history/late_order.html", context)
    posted = request.method == "POST"
    form = LateOrderForm(station, desk.layout, request.POST if posted else None, initial={"given_by": user.login})
    status = 400 if posted else 200
    if form.is_valid():
        try:
            return _to_entry(station, services.enter_late_order(station, user, form.body()).seq)
        except Malformed as error:
            form.complain(error)
        except Forbidden:
            status = 403
    return render(request, "history/late_order.html", context | {"form": form}, status=status)


@require_safe
@never_cache
@station_page()
def books(request: HttpRequest, station: Station) -> HttpResponse:
    faults = []
    if "file" in request.GET:
        book, _, form = request.GET["file"].partition(".")
        if book not in BOOKS or form not in FORMS:
            raise Http404
        try:
            return book_file(station, request.GET, book, form)
        except (Malformed, Problem) as error:
            faults = _faults(error)
    since = (timezone.now() - timedelta(hours=12)).astimezone(ZoneInfo(station.time_zone))
    context = {
        "station": station,
        "faults": faults,
        "since": request.GET.get("since", f"{since:%Y-%m-%dT%H:%M}"),
        "shifts": Search(station, kinds=SHIFT_STARTS).first(SHIFTS_OFFERED, newest=True),
        "may_export": signed_in(request).has_role(*JOURNAL_EXPORTERS),
        "books": [(name, title) for name, (title, _) in BOOKS.items()],
        "limit": gettext("A book covers at most {entries} entries and {rows} rows.").format(
            entries=MOST_ENTRIES, rows=MOST_ROWS
        ),
    }
    return render(request, "history/books.html", context, status=400 if faults else 200)


def _moment_page(request: HttpRequest, station: Station, seq: int, status: int = 200, **more: object) -> HttpResponse:
    moment, desk = moment_of(station, seq), look(station, signed_in(request))
    entry, layout = moment.entry, moment.layout
    context: dict[str, Any] = {
        "station": station,
        "entry": entry,
        "kind": kind_of(entry.kind),
        "last": desk.last_seq,
        "act": moment.state.act,
        "plan": layout and render_plan(layout, moment.state, dict.fromkeys(changed_by(entry), "changed")),
        "posts": moment.state.posts.values(),
        "standing": how_things_stood(moment),
        "corrections": corrections_of(station, [seq]).get(seq, ()),
        "cited": find_entry(station, entry.details["corrects"]) if entry.kind == "correction" else None,
        "may_correct": may_correct(desk, entry.actor),
    }
    if entry.kind == "order.late" and elements_of(late := services.late_order_in(entry)):
        alarms, track = services.alarms_of(entry), late.stock.track if late.stock else ""
        asks_end = desk.act_layout and track in desk.layout.tracks and services.lacks_an_end(desk.state, late)
        context["outcome"] = {
            "directs": desk.directs(desk.actor),
            "alarms": alarms,
            "contradicts": any(alarm.details["alarm"] == "deviation" for alarm in alarms),
            "ends": _ends(desk.layout, track) if asks_end else (),
            "newer": services.newer_than(station, desk.state, entry),
        }
    return render(request, "history/moment.html", context | more, status=status)


def _ends(layout: Layout, track: str) -> list[tuple[str, str]]:
    places = ((end, port_in_words(layout.ports[TrackEnd(track, end)]).say(get_language())) for end in ENDS)
    return [(end, gettext("on this side: {place}").format(place=place)) for end, place in places]


def _to_entry(station: Station, seq: int) -> HttpResponse:
    return redirect(f"{reverse('history', args=[station.code])}?entry={seq}")


def _faults(error: Malformed | Refused | Forbidden | Problem) -> list[str]:
    if isinstance(error, Malformed):
        texts = list(error.fields.values())
    elif isinstance(error, Refused):
        texts = [violation.message for violation in error.violations]
    else:
        texts = [error.message if isinstance(error, Forbidden) else error.detail]
    return [text.say(get_language()) for text in texts]
