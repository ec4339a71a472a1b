"""The strip above the console. The clock and the worker change it with no journal entry, so it is asked for."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts.commands import look
from operations.night.following import Due
from operations.night.outlook import Outlook, stamp_of
from operations.night.picks import picks_of
from operations.night.sheets import sheet_of, tonight
from operations.night.tonight import Tonight
from operations.people.access import station_page
from operations.people.models import Station

MOVES_OFFERED = 3


@dataclass(frozen=True, slots=True)
class NextMove:
    due: Due
    picks: str
    awaited: bool
    # The job that is being done on its train, and when that ends.
    at_work: tuple[str, int] | None


@require_safe
@never_cache
@station_page()
def next_moves(request: HttpRequest, station: Station) -> HttpResponse:
    sheet, desk = sheet_of(station, tonight(station)), look(station)
    if sheet.pk is None or desk.act_layout is None:
        return HttpResponse()
    if request.GET.get("seen") == (stamp := stamp_of(sheet, desk)):
        return HttpResponse(status=204)
    outlook = Outlook(sheet, desk)
    if outlook.following is None:
        return HttpResponse(headers={"X-Stamp": stamp})
    due = outlook.following.due
    context = {
        "station": station,
        "outlook": outlook,
        "moves": [_offered(outlook.night, one) for one in due if not one.under_way][:MOVES_OFFERED],
        "late": outlook.late,
    }
    response = render(request, "night/_next_moves.html", context)
    response["X-Stamp"] = stamp
    return response


def _offered(night: Tonight, due: Due) -> NextMove:
    """For a train that has not come yet, a click opens the track that it comes by."""
    move = due.move
    first = next(one for one in night.plan.moves if one.train == move.train)
    if awaited := move is first and night.is_awaited(move.train):
        picks = urlencode({"stock": "", "to": "", "show": f"track:{move.tracks[0]}"})
    else:
        picks = picks_of(move) if due.can_start else ""
    return NextMove(due, picks, awaited, night.jobs[1].get(move.train))
