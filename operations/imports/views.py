"""The pages that import a list, a whole act or staff, and those that give a workbook."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts import services
from operations.acts.models import ActVersion, Status
from operations.acts.views import shown_or_sent
from operations.imports import limits, osm
from operations.imports.forms import ListForm, TableForm, WholeActForm
from operations.imports.lists import read_list
from operations.imports.merging import merge
from operations.imports.preview import preview_of, seal, unseal
from operations.imports.schemas import SCHEMAS
from operations.imports.staff import STAFF, add_staff, read_staff
from operations.imports.whole_acts import read_act
from operations.imports.workbook import act_workbook, blank_list
from operations.people.access import signed_in, staff_page, station_page
from operations.people.models import Station
from operations.people.views.codes import code_sheet
from operations.plan.svg import render_plan
from operations.rules.act import Act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.act.omissions import omissions_of
from operations.rules.errors import Malformed, Refused, refuse_if_any
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.text import Capitalised
from operations.web.spreadsheets import workbook_response

MOST_FINDINGS = 200


@shown_or_sent
@never_cache
@station_page(Role.STATION_CHIEF)
def import_list(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    act = services.find_act(station, version)
    form = ListForm(*_upload(request), initial={"list": request.GET.get("list")})
    templates = [(name, Capitalised(schema.title)) for name, schema in SCHEMAS.items()]
    context: dict[str, Any] = {"station": station, "act": act, "form": form, "templates": templates}
    with _telling_why(context):
        refuse_if_any([*services.wrong_status(act, Status.DRAFT), *services.superseded_base(act)])
        if "previewed" in request.POST:
            services.save_draft(station, signed_in(request), version, **unseal(request))
            messages.success(request, gettext("The list is imported into the draft."))
            return redirect("act-edit", code=station.code, version=version)
        if form.is_valid():
            listing = read_list(form.read(), SCHEMAS.get(form.cleaned_data["list"]))
            content, changes = merge(act.editable, listing)
            context |= preview_of(listing, changes)
            if not listing.faults and any(change.is_new or change.before for change in changes):
                context["previewed"] = seal(request, {"content": content, "revision": act.revision})
    return _page(request, "imports/list.html", context)


@shown_or_sent
@never_cache
@station_page(Role.STATION_CHIEF)
def import_act(request: HttpRequest, station: Station) -> HttpResponse:
    form = WholeActForm(*_upload(request))
    context: dict[str, Any] = {"station": station, "form": form, "map_megabytes": osm.MOST_UPLOAD_BYTES // 2**20}
    with _telling_why(context):
        if "previewed" in request.POST:
            base = station.acts.filter(status=Status.IN_FORCE).first()
            draft = services.draft_act(station, signed_in(request), unseal(request), base)
            messages.success(request, gettext("The file is saved as a draft."))
            return redirect("act", code=station.code, version=draft.version)
        if form.is_valid():
            bbox = form.cleaned_data["bbox"]
            content, notes = read_act(form.read(), name=station.name, bbox=bbox, language=station.language)
            context |= _act_preview(services.as_next_version(station, content))
            context |= {"notes": [note.text for note in notes], "previewed": seal(request, content)}
    return _page(request, "imports/act.html", context)


@shown_or_sent
@never_cache
@staff_page(Role.ADMIN)
def import_staff(request: HttpRequest) -> HttpResponse:
    form = TableForm(*_upload(request))
    context: dict[str, Any] = {"form": form}
    with _telling_why(context):
        if "previewed" in request.POST:
            return code_sheet(request, add_staff(unseal(request), signed_in(request)), are_new=True)
        if form.is_valid():
            listing, changes = read_staff(form.read())
            context |= preview_of(listing, changes)
            if not listing.faults and (new := [change.entry.values for change in changes if change.is_new]):
                context["previewed"] = seal(request, new)
    return _page(request, "imports/staff.html", context)


@require_safe
@never_cache
@station_page()
def workbook(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    return workbook_of(station, services.find_act(station, version))


def workbook_of(station: Station, act: ActVersion) -> HttpResponse:
    return workbook_response(act_workbook(act.editable, get_language()), f"{station.code}-act-{act.version}.xlsx")


@require_safe
@staff_page()
def template(request: HttpRequest, name: str) -> HttpResponse:
    if not (schema := (SCHEMAS | {STAFF.name: STAFF}).get(name)):
        raise Http404
    return workbook_response(blank_list(schema, get_language()), f"{name}.xlsx")


def _upload(request: HttpRequest) -> tuple[Any, Any]:
    sent = request.method == "POST" and "previewed" not in request.POST
    return (request.POST, request.FILES) if sent else (None, None)


@contextmanager
def _telling_why(context: dict[str, Any]) -> Iterator[None]:
    try:
        yield
    except Malformed as error:
        context["faults"] = list(error.fields.values())
    except Refused as refusal:
        context |= {"faults": [violation.message for violation in refusal.violations], "refused": True}


def _page(request: HttpRequest, name: str, context: dict[str, Any]) -> HttpResponse:
    status = 409 if "refused" in context else 400 if context.get("faults") or context["form"].errors else 200
    context = {"megabytes": limits.MOST_MEGABYTES, "upload": request.FILES.get("file")} | context
    return render(request, name, context, status=status)


def _act_preview(content: dict[str, Any]) -> dict[str, Any]:
    layout = Layout(parse(Act, content))
    findings = [*findings_of(layout), *omissions_of(layout)]
    return {
        "title": layout.act.name,
        "credit": layout.act.credit,
        "sizes": [(Capitalised(part.title), len(content[name])) for name, part in SCHEMAS.items() if content.get(name)],
        "plan": render_plan(layout) if layout.tracks else "",
        "findings": findings[:MOST_FINDINGS],
        "left_out": max(0, len(findings) - MOST_FINDINGS),
    }
