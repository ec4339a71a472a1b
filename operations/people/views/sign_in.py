"""Signing in: the password, then the code of someone who has a second factor."""

import time
from datetime import timedelta
from typing import Any, cast

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters

from operations.people import second_factor, security_log, throttle
from operations.people.models import Staff
from operations.people.sign_in_forms import CodeForm, SignInForm

AWAITED = "awaited_code"
CODE_WAIT_S = 600


class SignIn(LoginView):
    template_name = "people/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: Any) -> HttpResponse:
        staff = cast(Staff, form.get_user())
        if not staff.has_second_factor:
            return _let_in(self.request, staff, self.get_success_url())
        # Django's login waits for the code, so until then every page, call and stream sees a stranger.
        auth.logout(self.request)
        self.request.session[AWAITED] = {
            "staff": staff.pk,
            "hash": staff.get_session_auth_hash(),
            "until": time.time() + CODE_WAIT_S,
            "next": self.get_success_url(),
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
