"""The admin's list of staff, and adding to it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from operations.people import services
from operations.people.access import signed_in, staff_page
from operations.people.forms import NewStaffForm, role_choices
from operations.people.models import Station
from operations.people.search import find_staff
from operations.people.views.listing import page_of, way_back
from operations.rules.roles import Role


@staff_page(Role.ADMIN)
def staff(request: HttpRequest) -> HttpResponse:
    query, role, code = (request.GET.get(name, "") for name in ("q", "role", "station"))
    page = page_of(request, find_staff(query, role, code).order_by("-is_active", "name", "login"))
    context = {
        "page": page,
        "query": query,
        "chosen_role": role,
        "chosen_code": code,
        "all_roles": role_choices(),
        "all_stations": Station.objects.all(),
    }
    return render(request, "people/staff.html", context)


@staff_page(Role.ADMIN)
def new_staff(request: HttpRequest) -> HttpResponse:
    form = NewStaffForm(
        request.POST or None, initial={"stations": request.GET.getlist("station"), "roles": request.GET.getlist("role")}
    )
    if form.is_valid():
        with form.showing_faults():
            password = form.cleaned_data.pop("password") or None
            person = services.create_staff(**form.cleaned_data, password=password, by=signed_in(request))
            done = _("Added: {name}, with the login {login}.")
            messages.success(request, done.format(name=person.name, login=person.login))
            return redirect(way_back(request, "staff"))
    return render(request, "people/new_staff.html", {"form": form})
