"""Reads a repeat that was said in one line. The page names the kind of order, and never the order."""

from functools import lru_cache
from http import HTTPStatus

from django.http import HttpRequest, JsonResponse
from django.utils.translation import get_language
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts.commands import look
from operations.console.dictation.reading import LONGEST_LINE
from operations.console.dictation.spelling import Spellings, StationNames
from operations.console.kinds import read_line
from operations.people.access import station_page
from operations.people.models import Station
from operations.rules.act.layout import Layout
from operations.rules.orders.kinds import KINDS
from operations.rules.text import Text


@lru_cache(maxsize=256)
def station_names(layout: Layout) -> StationNames:
    shoes = (item.id for item in layout.equipment.values() if item.kind == "brake_shoe")
    return StationNames(
        Spellings(layout.tracks), Spellings(layout.points), Spellings(layout.power_sections), Spellings(shoes)
    )


@never_cache
@require_safe
@station_page()
def line(request: HttpRequest, station: Station) -> JsonResponse:
    kind, said, layout = request.GET.get("kind", ""), request.GET.get("line", ""), look(station).act_layout
    if layout is None or kind not in KINDS:
        return _refusal(Text("The page is out of date. Reload it."))
    if len(said) > LONGEST_LINE:
        return _refusal(Text("A repeat cannot be longer than {most} characters.", most=LONGEST_LINE))
    return JsonResponse({"fields": read_line(kind, said, station_names(layout))})


def _refusal(why: Text) -> JsonResponse:
    return JsonResponse({"detail": why.say(get_language())}, status=HTTPStatus.BAD_REQUEST)
