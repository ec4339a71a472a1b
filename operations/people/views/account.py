"""One person's page: their own profile, or anyone's as the admin sees it. Each form names its `action`."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from operations.people import second_factor, services, throttle
from operations.people.access import signed_in, staff_page
from operations.people.forms import PasswordForm, ServiceForm, StaffForm, TokenForm
from operations.people.models import PasswordCode, Staff
from operations.people.shapes import StaffChanges
from operations.people.sign_in_forms import OwnPasswordForm
from operations.people.views.codes import code_sheet
from operations.rules.roles import Role
from operations.rules.shapes import parse


@never_cache
@staff_page()
def profile(request: HttpRequest) -> HttpResponse:
    return _account(request, signed_in(request), "people/profile.html", {})


@never_cache
@staff_page(Role.ADMIN)
def person(request: HttpRequest, login: str) -> HttpResponse:
    staff = get_object_or_404(Staff, login=login)
    shown = {"name": staff.name, "roles": staff.roles, "stations": [station.code for station in staff.stations.all()]}
    form = StaffForm(_sent(request, "details"), initial=shown)
    if form.is_valid() and _change(request, staff, form, form.changes):
        messages.success(request, _("The changes are saved."))
        return redirect("staff" if signed_in(request).is_admin else "profile")
    activity = ServiceForm(_sent(request, "deactivate") or _sent(request, "activate"))
    is_active = request.POST.get("action") == "activate"
    if activity.is_valid() and _change(request, staff, activity, {"is_active": is_active}):
        done = _("Access is restored.") if is_active else _("Access is closed: sessions and tokens no longer work.")
        return _done(request, done)
    if _sent(request, "unlock"):
        second_factor.require_second_factor(signed_in(request))
        throttle.unlock(staff, signed_in(request))
        return _done(request, _("Signing in is unlocked."))
    if _sent(request, "reset-factor"):
        second_factor.reset(staff, signed_in(request))
        return _done(request, _("The second factor is off."))
    coding = ServiceForm(_sent(request, "code"))
    if coding.is_valid():
        with coding.showing_faults():
            return code_sheet(request, [staff])
    context = {
        "form": form,
        "activity_form": activity,
        "locks": throttle.locks_on(staff.login),
        "code_form": coding,
        "code": PasswordCode.objects.filter(staff=staff, expires_at__gt=timezone.now()).first(),
    }
    return _account(request, staff, "people/person.html", context)


def _account(request: HttpRequest, staff: Staff, template: str, context: dict[str, Any]) -> HttpResponse:
    """The password, the second factor and the tokens, which both pages have."""
    user, sent = signed_in(request), _sent(request, "password")
    password_form = OwnPasswordForm(sent, request, staff) if staff == user else PasswordForm(sent)
    if password_form.is_valid() and _change(
        request, staff, password_form, {"password": password_form.cleaned_data["password"]}
    ):
        return _done(request, _("The password is changed. Other sessions are signed out."))

    if _sent(request, "revoke"):
        token_id = request.POST.get("token", "")
        if not token_id.isdecimal() or len(token_id) > 18:
            raise Http404
        services.revoke_token(get_object_or_404(staff.tokens, pk=token_id), user)
        return _done(request, _("The token is revoked."))

    secret = None
    token_form = TokenForm(_sent(request, "token"))
    if token_form.is_valid():
        with token_form.showing_faults():
            # No redirect follows: the secret would have to wait somewhere readable.
            secret = services.issue_token(staff, token_form.cleaned_data["label"], token_form.expires_at, user)[1]
            token_form = TokenForm()

    context |= {
        "person": staff,
        "password_form": password_form,
        "token_form": token_form,
        "tokens": staff.tokens.valid(),
        "secret": secret,
        "codes_left": second_factor.recovery_codes_left(staff),
        "factor_is_owed": second_factor.is_owed(staff),
    }
    return render(request, template, context)


def _sent(request: HttpRequest, action: str) -> QueryDict | None:
    return request.POST if request.POST.get("action") == action else None


def _change(request: HttpRequest, staff: Staff, form: ServiceForm, changes: dict[str, Any]) -> bool:
    with form.showing_faults():
        changed = services.change_staff(staff, parse(StaffChanges, changes), signed_in(request))
        if changed == request.user:
            request.user = changed
            if "password" in changes:
                update_session_auth_hash(request, changed)
    return not form.errors


def _done(request: HttpRequest, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect(request.get_full_path())
