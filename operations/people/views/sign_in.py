"""Signing in: the password, then the code of someone who has a second factor."""

import time
from datetime import timedelta
from typing import Any, cast

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from operations.people import password_codes, second_factor, security_log, throttle
from operations.people.models import Staff
from operations.people.sign_in_forms import CodeForm, FirstPasswordForm, SignInForm

AWAITED = "awaited_code"
CODE_WAIT_S = 600


class SignIn(LoginView):
    template_name = "people/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"is_empty": not Staff.objects.exists()}

    def form_valid(self, form: Any) -> HttpResponse:
        return _past_the_password(self.request, cast(Staff, form.get_user()), self.get_success_url())


@require_http_methods(["GET", "HEAD", "POST"])
@sensitive_post_parameters()
@never_cache
def first_password(request: HttpRequest) -> HttpResponse:
    form = FirstPasswordForm(request.POST or None, request)
    if form.is_valid():
        with form.showing_faults():
            staff = password_codes.set_password(*(form.cleaned_data[name] for name in ("staff", "code", "password")))
            # A session that this person had open here rests on the old password.
            auth.logout(request)
            response = _past_the_password(request, staff, reverse("home"))
            messages.success(request, _("Your password is set. Your login is {login}.").format(login=staff.login))
            return response
    return render(request, "people/first_password.html", {"form": form})


def _past_the_password(request: HttpRequest, staff: Staff, destination: str) -> HttpResponse:
    if not staff.has_second_factor:
        return _let_in(request, staff, destination)
    # Django's login waits for the code, so until then every page, call and stream sees a stranger.
    auth.logout(request)
    request.session[AWAITED] = {
        "staff": staff.pk,
        "hash": staff.get_session_auth_hash(),
        "until": time.time() + CODE_WAIT_S,
        "next": destination,
    }
    return redirect("sign-in-code")


@sensitive_post_parameters()
def ask_code(request: HttpRequest) -> HttpResponse:
    awaited = request.session.get(AWAITED)
    if awaited is None:
        return redirect("sign-in")
    staff = Staff.objects.get(pk=awaited["staff"])
    # The hash changes with the password, on dismissal and on a reset of the factor.
    if awaited["until"] < time.time() or not constant_time_compare(awaited["hash"], staff.get_session_auth_hash()):
        del request.session[AWAITED]
        messages.warning(request, _("This sign-in has lapsed. Start again."))
        return redirect("sign-in")
    form = CodeForm(request.POST or None, request, staff)
    if form.is_valid():
        del request.session[AWAITED]
        return _let_in(request, staff, awaited["next"])
    return render(request, "people/sign_in_code.html", {"form": form})


def _let_in(request: HttpRequest, staff: Staff, destination: str) -> HttpResponse:
    auth.login(request, staff)
    # A fixed moment, or each later write to the session would put its end off.
    request.session.set_expiry(timedelta(seconds=settings.SESSION_COOKIE_AGE))
    security_log.record("signed-in", staff.login, address=throttle.address_of(request))
    if second_factor.is_owed(staff):
        messages.warning(
            request, _("To approve documents or manage staff, set up a second factor on your profile page.")
        )
    return HttpResponseRedirect(destination)
