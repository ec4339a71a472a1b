"""Forms for stations, staff and tokens. The services judge the values, as they do for the API."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from operations.people import shapes
from operations.people.models import TOKEN_DAYS, Language, Numbering, Station
from operations.rules.errors import Malformed
from operations.rules.roles import Role
from operations.rules.text import Capitalised
from operations.web.forms import PlainForm

VERBATIM = {"autocapitalize": "none", "autocomplete": "off", "spellcheck": "false"}


def role_choices() -> list[tuple[str, str]]:
    return [(role.value, Capitalised(role.title_text).say(get_language())) for role in Role]


def _station_choices() -> list[tuple[str, str]]:
    return [(code, f"{name} ({code})") for code, name in Station.objects.values_list("code", "name")]


def _zone_choices() -> list[tuple[str, str]]:
    return [(zone, zone) for zone in sorted(shapes.time_zones())]


class ServiceForm(PlainForm):
    def add_error(self, field: str | None, error: Any) -> None:
        super().add_error(field, error)
        if field:
            # On a phone the field at fault may be a screen or two down.
            self.fields[field].widget.attrs["autofocus"] = True

    @contextmanager
    def showing_faults(self) -> Iterator[None]:
        """Put what a service finds wrong beside the fields it names."""
        try:
            yield
        except Malformed as error:
            for path, message in error.fields.items():
                field = path.partition(".")[0]
                self.add_error(field if field in self.fields else None, message.say(get_language()))

    @property
    def changes(self) -> dict[str, Any]:
        """Only what differs from the page as it was shown, so that a stale page undoes nobody's edit."""
        return {name: self.cleaned_data[name] for name in self.changed_data}


class StationForm(ServiceForm):
    name = forms.CharField(label=_("Station name"), max_length=200, show_hidden_initial=True)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_zone_choices, initial="UTC", show_hidden_initial=True)
    language = forms.ChoiceField(
        label=_("Language of orders and the journal"), choices=Language, show_hidden_initial=True
    )
    numbering = forms.ChoiceField(label=_("Order numbers"), choices=Numbering, show_hidden_initial=True)


class NewStationForm(StationForm):
    field_order = ("name", "code")

    code = forms.CharField(
        label=_("Code"),
        max_length=shapes.LONGEST_CODE,
        help_text=_("Latin letters and digits, such as north-depot. It goes into addresses and cannot be changed."),
        widget=forms.TextInput(VERBATIM),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_bound:
            zone = self.fields["time_zone"]
            zone.widget.attrs["data-zone-of-browser"] = True
            zone.help_text = _("This browser's zone is offered. Change it if the station keeps other time.")


class StaffForm(ServiceForm):
    name = forms.CharField(
        label=_("Full name"),
        max_length=200,
        help_text=_("As it will stand in orders and the journal."),
        show_hidden_initial=True,
    )
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        choices=role_choices,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The head of the traffic service is the admin, who manages stations and staff."),
        error_messages={"required": _("Choose at least one role.")},
        show_hidden_initial=True,
    )
    stations = forms.MultipleChoiceField(
        label=_("Stations"),
        choices=_station_choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The head of the traffic service, the inspector and the head of the metro see every station."),
        show_hidden_initial=True,
    )


def _new_password(label: Any, help_text: Any = "", *, required: bool = True) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=required,
        strip=False,
        max_length=shapes.LONGEST_PASSWORD,
        widget=widget,
    )


class NewStaffForm(StaffForm):
    field_order = ("name", "login", "password")

    login = forms.CharField(
        label=_("Login"),
        max_length=shapes.LONGEST_LOGIN,
        help_text=_("No spaces. It cannot be changed."),
        widget=forms.TextInput(VERBATIM),
    )
    password = _new_password(
        _("Password"),
        _("At least 8 characters. Leave it empty, and print the person a one-time code to set their own."),
        required=False,
    )


class PasswordForm(ServiceForm):
    password = _new_password(_("New password"), _("At least 8 characters."))
    password_again = _new_password(_("New password again"))

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class TokenForm(ServiceForm):
    label = forms.CharField(label=_("What it is for"), max_length=shapes.LONGEST_LABEL, required=False)
    days = forms.TypedChoiceField(
        label=_("Valid for"),
        choices=[(1, _("One day")), (30, _("30 days")), (90, _("90 days")), (365, _("One year"))],
        initial=TOKEN_DAYS,
        coerce=int,
        empty_value=None,
        required=False,
    )

    @property
    def expires_at(self) -> datetime | None:
        days = self.cleaned_data["days"]
        return timezone.now() + timedelta(days=days) if days else None
