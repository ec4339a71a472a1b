"""The strip above the console. The clock and the worker change it with no journal entry, so each answer says
for how many seconds it is good.
"""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts.commands import look
from operations.night.following import Due
from operations.night.outlook import Outlook, stamp_lasts_s, stamp_of
from operations.night.picks import picks_of
from operations.night.runs import OPEN
from operations.night.sheets import sheet_of, tonight
from operations.night.tonight import Tonight
from operations.people.access import station_page
from operations.people.models import Station

MOVES_OFFERED = 3
_WHILE_PLANNING_S = 2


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
    headers = {"X-Good-For": stamp_lasts_s(desk)}
    if sheet.pk is None or desk.act_layout is None:
        return HttpResponse(headers=headers)
    if sheet.plans.filter(state__in=OPEN).exists():
        headers["X-Good-For"] = _WHILE_PLANNING_S
    if request.GET.get("seen") == (stamp := stamp_of(sheet, desk)):
        return HttpResponse(status=204, headers=headers)
    outlook = Outlook(sheet, desk)
    if outlook.following is None:
        return HttpResponse(headers={**headers, "X-Stamp": stamp})
    if outlook.because:
        # The worker is about to begin a new plan.
        headers["X-Good-For"] = _WHILE_PLANNING_S
    due = outlook.following.due
    context = {
        "station": station,
        "outlook": outlook,
        "moves": [_offered(outlook.night, one) for one in due if not one.under_way][:MOVES_OFFERED],
        "late": outlook.late,
    }
    strip = render_to_string("night/_next_moves.html", context, request)
    return HttpResponse(strip, headers={**headers, "X-Stamp": stamp})


def _offered(night: Tonight, due: Due) -> NextMove:
    """For a train that has not come yet, a click opens the track that it comes by."""
    move = due.move
    first = next(one for one in night.plan.moves if one.train == move.train)
    if awaited := move is first and night.is_awaited(move.train):
        picks = urlencode({"stock": "", "to": "", "show": f"track:{move.tracks[0]}"})
    else:
        picks = picks_of(move) if due.can_start else ""
    return NextMove(due, picks, awaited, night.jobs[1].get(move.train))
