"""Pages that look back: any two versions compared, and the act in force at a past moment."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts.differences import difference_of
from operations.acts.forms import MomentForm
from operations.acts.history import compared_with, in_force_at
from operations.acts.services import find_act
from operations.people.access import station_page
from operations.people.models import Station
from operations.rules.errors import Malformed


@require_safe
@never_cache
@station_page()
def act_compare(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    act, old, complaint = find_act(station, version), None, None
    try:
        old = compared_with(station, act, request.GET.get("from", ""))
    except Malformed as error:
        complaint = error.fields["from"]
    context = {
        "station": station,
        "act": act,
        "old": old,
        "complaint": complaint,
        "others": station.acts.defer("source").exclude(pk=act.pk).order_by("-version"),
        "difference": old and difference_of(old, act),
    }
    return render(request, "acts/compare.html", context, status=400 if complaint else 200)


@require_safe
@never_cache
@station_page()
def act_at(request: HttpRequest, station: Station) -> HttpResponse:
    form = MomentForm(request.GET)
    with timezone.override(station.time_zone):
        if form.is_valid():
            moment = form.cleaned_data["time"]
            try:
                act = in_force_at(station, moment)
            except Malformed as error:
                form.add_error("time", error.fields["time"].say(get_language()))
            else:
                if act:
                    time = f"{timezone.localtime(moment):%d.%m.%Y %H:%M}"
                    messages.info(request, gettext("This version was in force on %(time)s.") % {"time": time})
                    return redirect("act", code=station.code, version=act.version)
                form.add_error("time", gettext("No act was in force at that time."))
    return render(request, "acts/moment.html", {"station": station, "moment_form": form}, status=400)
