"""The practice pages."""

from http import HTTPStatus
from typing import Any, get_args
from uuid import UUID

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.acts.commands import look
from operations.people.access import signed_in, staff_page, station_page, stations_of
from operations.people.models import Station
from operations.practice import results
from operations.practice.drills import EXAMINERS, begin_drill, find_drill, mark
from operations.practice.models import Drill
from operations.rules.act.rulebooks import RULEBOOK_NAMES, Rulebook
from operations.rules.errors import Malformed
from operations.rules.text import Text
from operations.signalling.rulebooks.reference import entries

DRILLS_ON_A_PAGE = 20
STATION_ONLY = "none"
_BOOKS: dict[str, Rulebook] = {book: book for book in get_args(Rulebook)}
_look_or_answer = require_http_methods(["GET", "HEAD", "POST"])


@_look_or_answer
@staff_page()
def practice(request: HttpRequest) -> HttpResponse:
    """The way in from outside any station. Someone with just one practises there."""
    stations = list(stations_of(request.user))
    return _start(request, stations[0] if len(stations) == 1 else None, stations)


@_look_or_answer
@station_page()
def station_practice(request: HttpRequest, station: Station) -> HttpResponse:
    return _start(request, station, [])


def _start(request: HttpRequest, station: Station | None, stations: list[Station]) -> HttpResponse:
    user, book, problem = signed_in(request), request.POST.get("book") or request.GET.get("book", ""), None
    if request.method == "POST":
        try:
            if book not in _BOOKS and not (station and book == STATION_ONLY):
                raise Malformed({"book": Text("Pick a rule book.")})
            return redirect(begin_drill(user, station, _BOOKS.get(book)))
        except Malformed as error:
            problem = next(iter(error.fields.values()))
    layout = look(station).act_layout if station else None
    own = Drill.objects.filter(staff=user).exclude(station__in=Station.objects.exclude(pk__in=stations_of(user)))
    context = {
        "station": station,
        "stations": stations,
        "books": RULEBOOK_NAMES,
        "book": _BOOKS.get(book) or (layout and layout.act.rulebook) or "ru",
        "has_act": layout is not None,
        "examines": station and user.has_role(*EXAMINERS),
        "problem": problem,
        "page": Paginator(results.scored(own), DRILLS_ON_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "practice/start.html", context, status=HTTPStatus.BAD_REQUEST if problem else None)


@never_cache
@require_safe
@staff_page()
def drill(request: HttpRequest, key: UUID) -> HttpResponse:
    """The next question; after the last, or for an examiner, the result."""
    found = find_drill(signed_in(request), key)
    asked = list(found.asked.all())
    if found.staff_id == request.user.pk and (waiting := next((one for one in asked if one.given is None), None)):
        return redirect(waiting)
    context = {
        "station": found.station,
        "drill": found,
        "is_own": found.staff_id == request.user.pk,
        "answers": [one for one in asked if one.given is not None],
        "score": sum(one.is_right for one in asked),
        "length": len(asked),
    }
    return render(request, "practice/result.html", context)


@never_cache
@_look_or_answer
@staff_page()
def question(request: HttpRequest, key: UUID, number: int) -> HttpResponse:
    user, problem = signed_in(request), None
    found = find_drill(user, key)
    asked = get_object_or_404(found.asked, number=number)
    if request.method == "POST":
        try:
            mark(user, found, asked, request.POST.get("answer", ""))
            return redirect(asked)
        except Malformed as error:
            problem = error.fields["answer"]
    if asked.given is None and found.staff_id != user.pk:
        raise Http404
    figures = {entry.id: entry for entry in entries(_BOOKS[found.rulebook])} if found.rulebook else {}

    def with_entry(option: dict[str, Any]) -> dict[str, Any]:
        return option | {"entry": figures.get(option["figure"])}

    context = {
        "station": found.station,
        "drill": found,
        "is_own": found.staff_id == user.pk,
        "asked": asked,
        "all_asked": list(found.asked.defer("wording")),
        "shown": asked.wording["shown"] and with_entry(asked.wording["shown"]),
        "options": list(map(with_entry, asked.wording["options"])),
        "rulebook": RULEBOOK_NAMES.get(found.rulebook),
        "problem": problem,
    }
    return render(request, "practice/question.html", context, status=HTTPStatus.BAD_REQUEST if problem else None)


@require_safe
@station_page(*EXAMINERS)
def station_results(request: HttpRequest, station: Station) -> HttpResponse:
    drills = results.scored(Drill.objects.filter(station=station))
    context = {
        "station": station,
        "days": results.COUNTED_DAYS,
        "staff": results.staff_results(station),
        "mistakes": results.commonest_mistakes(station),
        "page": Paginator(drills, DRILLS_ON_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "practice/results.html", context)
