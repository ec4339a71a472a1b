"""The fleet's page, and its import."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from operations.acts.views import shown_or_sent
from operations.imports.batch import one_list
from operations.imports.forms import TableForm
from operations.imports.importing import Importing
from operations.imports.workbook import blank_list
from operations.night.fleet.services import (
    FLEET,
    KEEPERS,
    check_fleet,
    details_of,
    import_trains,
    save_train,
    whole_fleet,
)
from operations.night.fleet.whereabouts import whereabouts
from operations.night.models import FleetTrain
from operations.people.access import require, signed_in, staff_page, stations_of
from operations.rules.errors import Malformed
from operations.web.forms import PlainForm
from operations.web.spreadsheets import workbook_response


class TrainForm(PlainForm):
    number = forms.CharField(label=_("Train number"), widget=forms.TextInput({"autocomplete": "off"}))
    type = forms.CharField(label=_("Type of train"), required=False)
    cars = forms.IntegerField(label=_("Cars"), required=False)
    length_m = forms.FloatField(label=_("Length, m"))
    collectors = forms.BooleanField(label=_("Has collectors"), required=False, initial=True)


@shown_or_sent
@never_cache
@staff_page()
def fleet(request: HttpRequest) -> HttpResponse:
    user, train = signed_in(request), _chosen(request, "train") or FleetTrain()
    # Trains are mostly added in runs of one type.
    like = _chosen(request, "like")
    form = TrainForm(initial=details_of(train) if train.pk else details_of(like) | {"number": ""} if like else {})
    if request.method == "POST":
        require(user, *KEEPERS)
        if "remove" in request.POST and train.pk:
            train.delete()
            messages.success(request, gettext("Train %(stock)s is taken out of the fleet.") % {"stock": train.number})
            return redirect("fleet")
        form, is_new = TrainForm(request.POST), not train.pk
        if form.is_valid() and _saved(train, form):
            messages.success(request, gettext("Train %(stock)s is saved.") % {"stock": train.number})
            return redirect(f"{request.path}?like={train.pk}" if is_new else request.path)
    if like or train.pk:
        form.fields["number"].widget.attrs["autofocus"] = True
    places, names = whereabouts(), dict(stations_of(user).values_list("pk", "name"))
    rows = [
        (one, [(names[pk], track) for pk, track in here.items() if pk in names], len(here) > 1)
        for one in whole_fleet()
        for here in [places.get(one.key, {})]
    ]
    context = {"rows": rows, "form": form, "editing": train.pk, "may_edit": user.has_role(*KEEPERS)}
    return render(request, "night/fleet.html", context, status=400 if form.errors else 200)


def _chosen(request: HttpRequest, name: str) -> FleetTrain | None:
    if not (pk := request.GET.get(name, "")):
        return None
    if not (pk.isdecimal() and len(pk) < 19):
        raise Http404
    return get_object_or_404(FleetTrain, pk=int(pk)) if name == "train" else FleetTrain.objects.filter(pk=pk).first()


def _saved(train: FleetTrain, form: TrainForm) -> bool:
    try:
        save_train(train, form.cleaned_data)
    except Malformed as error:
        for field, message in error.fields.items():
            form.add_error(field, message.say(get_language()))
    return not form.errors


@shown_or_sent
@never_cache
@staff_page(*KEEPERS)
def import_fleet(request: HttpRequest) -> HttpResponse:
    if "blank" in request.GET:
        return workbook_response(blank_list(FLEET, get_language()), "fleet.xlsx")

    def save(rows: list[dict[str, Any]]) -> HttpResponse:
        import_trains(rows)
        messages.success(request, gettext("The trains are imported."))
        return redirect("fleet")

    read = partial(one_list, schema=FLEET, check=check_fleet)
    return Importing(request, TableForm).page("night/fleet_import.html", read, save)
