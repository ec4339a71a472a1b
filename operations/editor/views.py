"""The editor's pages: starting a draft, editing it, and fetching an appendix."""

import json
from collections import Counter
from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from operations.acts import attachments, drafts, services
from operations.acts.layouts import fingerprint_of, layout_of_version
from operations.acts.merging import differences
from operations.acts.models import ActVersion, Status
from operations.editor.actions import ACTIONS, Edit
from operations.editor.editing.outcome import effects
from operations.editor.editing.questions import disagreements
from operations.editor.fields import several
from operations.editor.joins import has_questions
from operations.editor.panels import MOST_LISTED, Context, panel_of
from operations.editor.place import Place
from operations.editor.recipes import RECIPES
from operations.people.access import signed_in, station_page
from operations.people.models import Station
from operations.plan.amending import drawn_like
from operations.plan.svg import render_plan
from operations.rules.act import Act, Content
from operations.rules.act.findings import findings_of
from operations.rules.act.layout import Layout
from operations.rules.act.parts import LISTS
from operations.rules.act.stored import readable
from operations.rules.act.unjoined import UNJOINED, folded
from operations.rules.errors import Malformed, Refused, Rule
from operations.rules.roles import Role
from operations.rules.shapes import parse
from operations.rules.text import Text

shown_or_sent = require_http_methods(["GET", "HEAD", "POST"])


@shown_or_sent
@never_cache
@station_page(Role.STATION_CHIEF)
def amend(request: HttpRequest, station: Station) -> HttpResponse:
    user = signed_in(request)
    begun = station.acts.filter(status=Status.DRAFT, editors__contains=[user.login]).defer("source")
    if request.method == "POST" and ("afresh" in request.POST or not begun):
        return redirect("act-edit", code=station.code, version=services.amend_act(station, user).version)
    return render(request, "editor/amend.html", {"station": station, "drafts": begun.order_by("-version")})


@require_safe
@station_page()
def appendix(request: HttpRequest, station: Station, version: int, sha256: str) -> HttpResponse:
    for listed in layout_of_version(services.find_act(station, version)).act.appendices:
        if listed.sha256 == sha256:
            return attachments.download(station, sha256, listed.file_name or listed.title)
    raise Http404


@shown_or_sent
@never_cache
@station_page(Role.STATION_CHIEF)
def edit(request: HttpRequest, station: Station, version: int) -> HttpResponse:
    place, act = Place.read(request.GET), services.find_act(station, version)
    if request.method != "POST":
        if act.status != Status.DRAFT:
            return redirect("act", code=station.code, version=version)
        return render(request, "editor/editor.html", _page(request, act, place))
    try:
        return _carry_out(request, act, place)
    except Malformed as error:
        errors = {_field(path): message for path, message in error.fields.items()}
        context, status = _page(request, act, place, errors), 400
    except Refused as refusal:
        act = services.find_act(station, version)
        context, status = _page(request, act, place, {}) | {"violations": refusal.violations[:MOST_LISTED]}, 409
        if set(refusal.rules) == {Rule.ACT_INVALID}:
            findings = folded(layout_of_version(act), services.findings(act))
            context["violations"] = [one for one in findings if one.severity == "error"][:MOST_LISTED]
        if Rule.EDIT_STALE in refusal.rules:
            seen = act.earlier.filter(revision=_number(request, "revision")).first()
            changes = differences(readable(json.loads(seen.source)), act.editable) if seen else []
            context["stale"] = True
            context["changes"] = [(one.subject, one.said(one.mine), one.said(one.theirs)) for one in changes[:30]]
    return render(request, "editor/editor.html", context, status=status)


def _carry_out(request: HttpRequest, act: ActVersion, place: Place) -> HttpResponse:
    station, user, version = act.station, signed_in(request), act.version
    action, revision = request.POST.get("action", ""), _number(request, "revision")
    if action == "submit":
        services.submit_act(station, user, version, revision)
        messages.success(request, gettext("The version is submitted for approval."))
        return redirect("act", code=station.code, version=version)
    if action == "discard":
        drafts.discard_draft(station, user, version, revision)
        messages.success(request, gettext("The draft is discarded."))
        return redirect("acts", code=station.code)
    if action == "undo":
        drafts.undo_edit(station, user, version, revision)
        place = Place(part=place.part) if place.name else place
    elif action == "carry":
        drafts.carry_draft(station, user, version, revision, _number(request, "onto"), _sides(request))
        place = Place()
    elif action in ACTIONS:
        services.check_editable(act, revision)
        content, store = act.editable, partial(attachments.store_attachment, station, user)
        with transaction.atomic():
            following = ACTIONS[action](Edit(content, place, request.POST, request.FILES.get("file"), store))
            # A form with `seen` saves only the very result that was shown.
            if "seen" in request.POST and request.POST["seen"] != fingerprint_of(content):
                return render(request, "editor/editor.html", _preview(request, act, place, content))
            services.save_draft(station, user, version, content, revision)
        place = following
    else:
        raise Malformed({"": Text("There is no such step.")})
    return redirect(request.path + place.url)


def _preview(request: HttpRequest, act: ActVersion, place: Place, content: Content) -> Context:
    before = layout_of_version(act)
    after = Layout(parse(Act, drawn_like(before, content)))
    done = list(effects(before, after))
    known = {(one.rule, one.element_kind, one.element, one.field) for one in findings_of(before)}
    # A free leg is plain to see, and is the next step's work.
    found = folded(after, findings_of(after))
    faults = [one for one in found if one.severity == "error" and one.rule not in ("loose-end", UNJOINED)]
    marks = {(one.kind, one.name): "preview" for one in done}
    return _page(request, act, place, {}) | {
        "plan": render_plan(after, marks=marks, interactive=True),
        "seen": fingerprint_of(content),
        "effects": [one.text for one in done[:MOST_LISTED]],
        "new_faults": [
            *(one.message for one in faults if (one.rule, one.element_kind, one.element, one.field) not in known),
            *disagreements(after),
        ][:MOST_LISTED],
    }


def _number(request: HttpRequest, name: str) -> int:
    text = request.POST.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def _sides(request: HttpRequest) -> dict[str, str]:
    return {key.removeprefix("keep."): request.POST.get(key, "") for key in request.POST if key.startswith("keep.")}


def _field(path: str) -> str:
    """A form shows one element, so "tracks.3.length_m" is its `length_m`."""
    part, *steps = path.split(".")
    return steps[1] if part in LISTS and len(steps) > 1 else path


def _page(request: HttpRequest, act: ActVersion, place: Place, errors: dict[str, Text] | None = None) -> Context:
    layout, findings = layout_of_version(act), services.findings(act)
    superseded = list(services.superseded_base(act))
    context = panel_of(place, layout, findings, get_language())
    findings = folded(layout, findings)
    if place.view == "carry" and superseded:
        sides = _sides(request)
        onto, _, conflicts = drafts.carried(act, sides)
        rows = [(one, one.said(one.mine), one.said(one.theirs), sides.get(one.key)) for one in conflicts]
        context = {"panel": "carry", "onto": onto, "conflicts": rows}
    if errors is not None:
        context |= {"failed": request.POST.get("action"), "ticked": set(several(request.POST, "chosen"))}
        context["typed_names"] = request.POST.get("names.chosen", "")
        for form in context.get("form"), context.get("split"):
            if form and form.action == context["failed"]:
                form.refill(request.POST, errors)
    # The page asks for the panel alone while the plan that it has is still that of this revision.
    if request.headers.get("Editor-Revision") != str(act.revision):
        marks = {(str(one.element_kind), one.element): str(one.severity) for one in reversed(findings) if one.element}
        context["plan"] = render_plan(layout, marks=marks, interactive=True)
    return context | {
        "station": act.station,
        "act": act,
        "place": place,
        "errors": list((errors or {}).values()),
        "superseded": superseded,
        "counts": Counter(finding.severity for finding in findings),
        "parts": [(part, len(getattr(layout.act, part.name))) for part in LISTS.values()],
        "recipes": {name: recipe for name, recipe in RECIPES.items() if layout.tracks or name == "track"},
        "has_tracks": bool(layout.tracks),
        "has_questions": has_questions(layout),
        "may_join": bool(layout.tracks or layout.points),
        "may_undo": act.earlier.exists(),
    }
