"""The pages that import a list, a whole act or staff, and those that give a workbook."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from operations.acts import services
from operations.acts.models import ActVersion, Status
from operations.acts.views import shown_or_sent
from operations.imports import osm
from operations.imports.batch import File, Outcome, into_act, one_list
from operations.imports.forms import ListsForm, TableForm, WholeActForm
from operations.imports.importing import Importing
from operations.imports.remarks import said_once
from operations.imports.schemas import SCHEMAS
from operations.imports.staff import STAFF, add_staff, check_staff
from operations.imports.whole_acts import act_file
from operations.imports.workbook import act_workbook, blank_list
from operations.people.access import signed_in, staff_page, station_page
from operations.people.models import Station
from operations.people.views.codes import code_sheet
from operations.plan.svg import render_plan
from operations.rules.act import Act
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.act.omissions import omissions_of
from operations.rules.act.parts import empty_act
from operations.rules.act.unjoined import folded
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.text import Capitalised
from operations.web.spreadsheets import workbook_response

MOST_FINDINGS = 200
_TEMPLATES = [(name, Capitalised(schema.title)) for name, schema in SCHEMAS.items()]


@shown_or_sent
@never_cache
@station_page(Role.STATION_CHIEF)
def import_list(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    act = services.find_act(station, version)
    importing = Importing(request, ListsForm, station)
    importing.context |= {"act": act, "templates": _TEMPLATES}
    if obstacles := [*services.wrong_status(act, Status.DRAFT), *services.superseded_base(act)]:
        importing.refuse([violation.message for violation in obstacles], 409)
        return importing.render("imports/list.html")

    def save(content: dict[str, Any]) -> HttpResponse:
        services.save_draft(station, signed_in(request), version, content, act.revision)
        messages.success(request, gettext("The list is imported into the draft."))
        return redirect("act-edit", code=station.code, version=version)

    return importing.page("imports/list.html", partial(into_act, act.editable, staff=STAFF), save)


@shown_or_sent
@never_cache
@station_page(Role.STATION_CHIEF)
def import_act(request: HttpRequest, station: Station) -> HttpResponse:
    """Lists go into the map or workbook that comes with them, or else into a copy of the act in force."""
    importing, base = Importing(request, WholeActForm, station), station.acts.filter(status=Status.IN_FORCE).first()
    context = importing.context
    context |= {"map_megabytes": osm.MOST_UPLOAD_BYTES // 2**20, "base": base, "templates": _TEMPLATES}

    def read(files: Sequence[File], given: Mapping[str, str]) -> Outcome:
        for file in files:
            if whole := act_file(file.data):
                outcome = into_act(whole, [other for other in files if other is not file], given, STAFF)
                outcome.result = outcome.result or whole
                notes = said_once(importing.form.notes)
                shown = _act_preview(services.as_next_version(station, outcome.result))
                context["whole"] = shown | {"file": file.name, "notes": notes}
                return outcome
        return into_act(base.editable if base else empty_act(station.name, station.language), files, given, STAFF)

    def save(content: dict[str, Any]) -> HttpResponse:
        draft = services.draft_act(station, signed_in(request), content, base)
        messages.success(request, gettext("The file is saved as a draft."))
        return redirect("act" if "whole" in context else "act-edit", code=station.code, version=draft.version)

    return importing.page("imports/act.html", read, save)


@shown_or_sent
@never_cache
@staff_page(Role.ADMIN)
def import_staff(request: HttpRequest) -> HttpResponse:
    def save(rows: list[dict[str, Any]]) -> HttpResponse:
        return code_sheet(request, add_staff(rows, signed_in(request)), are_new=True)

    read = partial(one_list, schema=STAFF, check=partial(check_staff, station=request.GET.get("station", "")))
    return Importing(request, TableForm).page("imports/staff.html", read, save)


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


def _act_preview(content: dict[str, Any]) -> dict[str, Any]:
    layout = Layout(parse(Act, content))
    findings = folded(layout, [*findings_of(layout), *omissions_of(layout)])
    return {
        "title": layout.act.name,
        "credit": layout.act.credit,
        "sizes": [(Capitalised(part.title), len(content[name])) for name, part in SCHEMAS.items() if content.get(name)],
        "plan": render_plan(layout) if layout.tracks else "",
        "findings": findings[:MOST_FINDINGS],
        "left_out": max(0, len(findings) - MOST_FINDINGS),
    }
