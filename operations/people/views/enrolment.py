"""Turning one's own second factor on and off."""

import base64
import textwrap

import segno
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from operations.people import second_factor
from operations.people.access import signed_in, staff_page
from operations.people.models import Staff
from operations.people.sign_in_forms import CodeForm, EnrolForm

OFFERED_KEY = "offered_key"


@require_http_methods(["GET", "HEAD", "POST"])
@sensitive_post_parameters()
@staff_page()
def enrolment(request: HttpRequest) -> HttpResponse:
    staff = signed_in(request)
    return _turn_off(request, staff) if staff.has_second_factor else _turn_on(request, staff)


def _turn_on(request: HttpRequest, staff: Staff) -> HttpResponse:
    # Kept in the session: a reload shows the same picture, and no other browser ever sees it.
    key = request.session.setdefault(OFFERED_KEY, second_factor.new_key())
    form = EnrolForm(request.POST or None, request, staff)
    if form.is_valid():
        with form.showing_faults():
            codes = second_factor.enrol(staff, key, form.cleaned_data["code"])
            del request.session[OFFERED_KEY]
            update_session_auth_hash(request, staff)
            return render(request, "people/recovery_codes.html", {"codes": codes})
    app = second_factor.app_for(staff, key)
    context = {
        "form": form,
        "picture": segno.make_qr(app.config_url).svg_data_uri(scale=5, light="#fff"),
        "key": " ".join(textwrap.wrap(base64.b32encode(app.bin_key).decode(), 4)),
    }
    return render(request, "people/enrol.html", context)


def _turn_off(request: HttpRequest, staff: Staff) -> HttpResponse:
    # Named, so that the enrolment form sent again by a reload cannot turn the factor off.
    form = CodeForm(request.POST if request.POST.get("action") == "off" else None, request, staff)
    if form.is_valid():
        second_factor.remove(staff, staff)
        update_session_auth_hash(request, staff)
        messages.success(request, _("The second factor is off."))
        return redirect("profile")
    return render(request, "people/enrolled.html", {"form": form})
