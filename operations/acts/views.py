"""The act's pages: its versions, one version, its file, and the admins' queue."""

import json
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.acts import services, taking_back
from operations.acts.differences import comment_subjects
from operations.acts.forms import ApprovalForm, MomentForm, ReturnForm, UploadForm, WithdrawalForm, complaints
from operations.acts.models import ActVersion, Status
from operations.acts.reading import reading_of
from operations.people.access import require, signed_in, staff_page, station_page
from operations.people.models import Staff, Station
from operations.rules.errors import Malformed, Refused
from operations.rules.roles import Role
from operations.web.json_body import MAX_MEGABYTES

VERSIONS_PER_PAGE = 25
_PEOPLE = ("author", "submitted_by", "returned_by", "recalled_by", "approved_by", "withdrawn_by")

shown_or_sent = require_http_methods(["GET", "HEAD", "POST"])


@shown_or_sent
@never_cache
@station_page()
def acts(request: HttpRequest, station: Station) -> HttpResponse:
    user = signed_in(request)
    form = UploadForm()
    if request.method == "POST":
        require(user, Role.STATION_CHIEF)
        form = UploadForm(request.POST, request.FILES)
        if form.is_valid():
            content = form.cleaned_data["file"]
            try:
                draft = services.draft_act(station, user, content)
            except Malformed as error:
                for line in complaints(error, content):
                    form.add_error("file", line)
            else:
                messages.success(request, gettext("The file is saved as a draft."))
                return redirect("act", code=station.code, version=draft.version)
    versions = station.acts.defer("source").select_related(*_PEOPLE).order_by("-version")
    in_force = versions.filter(status=Status.IN_FORCE).first()
    # A draft older than the act in force has been left behind.
    newer = versions.filter(version__gt=in_force.version if in_force else 0).exclude(base__status=Status.SUPERSEDED)
    context = {
        "station": station,
        "in_hand": newer.filter(status__in=(Status.DRAFT, Status.SUBMITTED)).first(),
        "withdrawn": [one for one in taking_back.sent_back(Station.objects.filter(pk=station.pk)) if one.withdrawn_at],
        "waiting": versions.filter(status=Status.APPROVED).order_by("effective_from"),
        "moment_form": MomentForm(),
        "page": Paginator(versions, VERSIONS_PER_PAGE).get_page(request.GET.get("page")),
        "in_force": in_force,
        "form": form if user.has_role(Role.STATION_CHIEF) else None,
        "megabytes": MAX_MEGABYTES,
    }
    return render(request, "acts/acts.html", context, status=400 if form.errors else 200)


@shown_or_sent
@never_cache
@station_page()
def act(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    user = signed_in(request)
    context: dict[str, Any] = {
        "return_form": ReturnForm(),
        "approval_form": ApprovalForm(),
        "withdrawal_form": WithdrawalForm(),
    }
    status = 200
    if request.method == "POST":
        step = request.POST.get("step")
        if step not in ("submit", "recall", "return", "approve", "withdraw", "redraft"):
            return HttpResponseBadRequest(gettext("There is no such step."), content_type="text/plain; charset=utf-8")
        try:
            if step == "submit":
                services.submit_act(station, user, version)
                done = gettext("The version is submitted for approval.")
            elif step == "recall":
                taking_back.recall_act(station, user, version)
                done = gettext("The version is recalled, and is a draft again.")
            elif step == "redraft":
                version = taking_back.redraft_act(station, user, version).version
                done = gettext("This new draft has the withdrawn version's text.")
            elif step == "withdraw":
                context["withdrawal_form"] = WithdrawalForm(request.POST)
                done = _decide(station, user, version, context["withdrawal_form"])
            elif step == "return":
                context["return_form"] = ReturnForm(request.POST, comment_subjects(station, version))
                done = _decide(station, user, version, context["return_form"])
            else:
                context["approval_form"] = ApprovalForm(request.POST)
                done = _decide(station, user, version, context["approval_form"])
        except Refused as refusal:
            context["violations"], status = refusal.violations, 409
        else:
            if done:
                messages.success(request, done)
                return redirect("act", code=station.code, version=version)
            status = 400
    context |= reading_of(station, services.find_act(station, version), user, context["return_form"].comments)
    return render(request, "acts/act.html", context, status=status)


def _decide(station: Station, user: Staff, version: int, form: ReturnForm | ApprovalForm | WithdrawalForm) -> str:
    """What was done, or nothing if the form now has errors."""
    require(user, Role.ADMIN)
    with timezone.override(station.time_zone):
        if not form.is_valid():
            return ""
    try:
        if isinstance(form, ReturnForm):
            services.return_act(station, user, version, form.body())
            return gettext("The version is returned to its author.")
        if isinstance(form, WithdrawalForm):
            taking_back.withdraw_approval(station, user, version, form.body())
            return gettext("The approval is withdrawn.")
        services.approve_act(station, user, version, form.body())
        return gettext("The version is approved.")
    except Malformed as error:
        for field, message in error.fields.items():
            form.add_error(field, message.say(get_language()))
        return ""


@require_safe
@never_cache
@station_page()
def act_file(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    text = json.dumps(services.find_act(station, version).content, ensure_ascii=False, indent=2)
    response = HttpResponse(text + "\n", content_type="application/json")
    response["Content-Disposition"] = content_disposition_header(True, f"{station.code}-act-{version}.json") or ""
    return response


@require_safe
@never_cache
@staff_page(Role.ADMIN)
def approvals(request: HttpRequest) -> HttpResponse:
    versions = ActVersion.objects.defer("source").select_related("station", *_PEOPLE)
    context = {
        "submitted": versions.filter(status=Status.SUBMITTED).order_by("submitted_at"),
        "approved": versions.filter(status=Status.APPROVED).order_by("effective_from"),
    }
    return render(request, "acts/approvals.html", context)
