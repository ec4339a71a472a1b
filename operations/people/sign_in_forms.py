"""Forms that check a password or a code. Every one of them is throttled."""

import unicodedata
from typing import Any, cast

from django import forms
from django.contrib.auth import forms as auth_forms
from django.http import HttpRequest, QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from operations.people import password_codes, second_factor, throttle
from operations.people.forms import VERBATIM, PasswordForm, ServiceForm
from operations.people.models import Staff
from operations.people.shapes import LONGEST_LOGIN


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("The login or the password is wrong. Check the keyboard layout and Caps Lock.")
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        self.fields["username"].label = _("Login")

    def clean(self) -> dict[str, Any]:
        request, login = cast(HttpRequest, self.request), self.cleaned_data.get("username", "")
        throttle.refuse_if_locked(request, login)
        try:
            return super().clean()
        except forms.ValidationError:
            throttle.refuse_if_locked(request, login)
            raise


class FirstPasswordForm(PasswordForm):
    field_order = ("username", "code")

    username = forms.CharField(
        label=_("Login"), max_length=LONGEST_LOGIN, widget=forms.TextInput(VERBATIM | {"autocomplete": "username"})
    )
    code = forms.CharField(
        label=_("One-time code"),
        help_text=_("The 16 digits on your slip."),
        max_length=64,
        widget=forms.TextInput(VERBATIM | {"inputmode": "numeric"}),
    )

    def __init__(self, data: QueryDict | None, request: HttpRequest) -> None:
        super().__init__(data)
        self.request = request

    def clean(self) -> dict[str, Any]:
        if {"username", "code"} <= self.cleaned_data.keys():
            login = unicodedata.normalize("NFKC", self.cleaned_data["username"])
            throttle.refuse_if_locked(self.request, login)
            self.cleaned_data["staff"] = password_codes.holder_of(login, self.cleaned_data["code"])
            if not self.cleaned_data["staff"]:
                throttle.count_failure(self.request, login)
                raise forms.ValidationError(password_codes.WRONG_CODE.say(get_language()))
        return self.cleaned_data


class ProofForm(ServiceForm):
    def __init__(self, data: QueryDict | None, request: HttpRequest, staff: Staff) -> None:
        super().__init__(data)
        self.request, self.staff = request, staff


class CurrentPasswordForm(ProofForm):
    field_order = ("current",)

    current = forms.CharField(
        label=_("Current password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def clean_current(self) -> None:
        throttle.refuse_if_locked(self.request, self.staff.login)
        if not self.staff.check_password(self.cleaned_data["current"]):
            throttle.count_failure(self.request, self.staff.login)
            raise forms.ValidationError(_("This is not your current password."))


class OwnPasswordForm(CurrentPasswordForm, PasswordForm):
    pass


class EnrolForm(CurrentPasswordForm):
    field_order = ("code",)

    code = forms.CharField(
        label=_("Code from the app"),
        max_length=32,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )


class CodeForm(ProofForm):
    code = forms.CharField(
        label=_("Code from the app"),
        help_text=_("Without the phone, type one of your recovery codes."),
        max_length=32,
        widget=forms.TextInput(VERBATIM | {"autocomplete": "one-time-code", "autofocus": True}),
    )

    def clean_code(self) -> None:
        throttle.refuse_if_locked(self.request, self.staff.login)
        if not second_factor.passes(self.staff, self.cleaned_data["code"]):
            throttle.count_failure(self.request, self.staff.login)
            raise forms.ValidationError(second_factor.WRONG_CODE.say(get_language()))
