"""The admin's pages for stations."""

from django.contrib import messages
from django.db.models import Count, Q
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from operations.people import services
from operations.people.access import staff_page, station_page
from operations.people.forms import NewStationForm, StationForm
from operations.people.models import Station
from operations.people.search import find_stations
from operations.people.shapes import StationChanges
from operations.people.views.listing import page_of, way_back
from operations.rules.roles import Role
from operations.rules.shapes import parse


@staff_page(Role.ADMIN)
def stations(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")
    found = find_stations(Station.objects.all(), query).order_by("name", "code")
    counted = found.annotate(staff_count=Count("staff", filter=Q(staff__is_active=True)))
    return render(request, "people/stations.html", {"page": page_of(request, counted), "query": query})


@staff_page(Role.ADMIN)
def new_station(request: HttpRequest) -> HttpResponse:
    form = NewStationForm(request.POST or None, initial={"language": get_language()})
    if form.is_valid():
        with form.showing_faults():
            station = services.create_station(**form.cleaned_data)
            if (page := way_back(request, "stations")) == "home":
                return redirect(page)
            done = _("The station “{name}” is created. Now give it a station chief, who will draw up its act.")
            messages.success(request, done.format(name=station.name))
            return redirect(page)
    return render(request, "people/station_form.html", {"form": form})


@station_page(Role.ADMIN)
def station_settings(request: HttpRequest, station: Station) -> HttpResponse:
    form = StationForm(request.POST or None, initial=model_to_dict(station))
    if form.is_valid():
        with form.showing_faults():
            services.change_station(station, parse(StationChanges, form.changes))
            messages.success(request, _("The changes are saved."))
            return redirect("stations")
    return render(request, "people/station_form.html", {"form": form, "station": station})
