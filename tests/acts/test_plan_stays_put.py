"""However an act is changed, and wherever it is shown, its plan keeps its order."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from operations.acts import drafts, services
from operations.acts.differences import changes_between
from operations.acts.layouts import fingerprint_of, layout_of_version
from operations.editor.editing import builders, elements
from operations.editor.editing.content import find
from operations.imports.workbook import act_workbook
from operations.plan.svg import drawing_of
from operations.printing.amendments import amendment_document
from operations.printing.plans import plan_section
from operations.rules.act import Act
from operations.rules.act.stored import readable
from tests import stations
from tests.layouts import layout_of
from tests.plan.drawing.edits import Edit, upsets

ACTS = "/stations/north/acts/"
SIDING = {"at": "2А:b", "roads": "0", "points": "20", "post": "ЭЦ"}


def amended():
    content = stations.depot()
    builders.siding(content, builders.Wishes(**SIDING))
    elements.rename(content, "tracks", find(content, "tracks", "3"), "30")
    return content


def upset(act):
    edit = Edit("", act.content, renamed={"track:3": "track:30"})
    before = stations.depot()
    return list(upsets(before, drawing_of(layout_of(before)), edit, drawing_of(layout_of_version(act))))


def send(client, version, query, **fields):
    revision = client.get(f"{ACTS}{version}/edit/").context["act"].revision
    answer = client.post(f"{ACTS}{version}/edit/{query}", {"revision": revision, **fields})
    assert answer.status_code == 302, answer.context["errors"]


@pytest.fixture
def chief(crew, enact, client_of):
    enact(stations.depot())
    return client_of(crew.chief)


def test_drawn_afresh_this_amendment_would_reorder_the_plan(station, crew):
    assert upset(services.draft_act(station, crew.chief, amended()))


@pytest.mark.parametrize("way", ["editor", "post", "put", "upload", "import"])
def test_it_does_not_whichever_way_it_is_made(way, station, crew, chief):
    file = SimpleUploadedFile("act.json", json.dumps(amended()).encode())
    if way == "editor":
        chief.post(f"{ACTS}amend/")
        wishes = {"kind": "park", "length_m": 160, "control": "central", "link_m": 25, "onward_m": 50}
        send(chief, 2, "?view=siding", action="build", **SIDING, **wishes)
        send(chief, 2, "?list=tracks&id=3", action="save", id="30")
    elif way == "post":
        chief.post(f"/api/v1{ACTS}", amended(), content_type="application/json")
    elif way == "put":
        chief.post(f"/api/v1{ACTS}amend/")
        chief.put(f"/api/v1{ACTS}2/", {"content": amended(), "revision": 1}, content_type="application/json")
    elif way == "upload":
        chief.post(ACTS, {"file": file})
    else:
        file = SimpleUploadedFile("act.xlsx", act_workbook(amended(), "ru"))
        preview = chief.post(f"{ACTS}import/", {"file": file})
        chief.post(f"{ACTS}import/", {"previewed": preview.context["previewed"]})
        assert bounds(preview.text) == bounds(chief.get(f"{ACTS}2/edit/").text)
    first, second = (services.find_act(station, version) for version in (1, 2))
    assert {"0", "30"} <= layout_of_version(second).tracks.keys()
    assert upset(second) == []
    assert (first.content, second.fingerprint) == (stations.depot(), fingerprint_of(second.content))
    assert "arrangement" not in [change.field for change in changes_between(first, second)]


def bounds(page):
    return re.findall(r'data-bounds="([^"]+)"', page)[0]


def test_a_draft_that_is_carried_over_takes_the_look_of_the_version_in_force(station, crew, chief, enact):
    draft = services.amend_act(station, crew.chief)
    content = draft.editable
    elements.rename(content, "tracks", find(content, "tracks", "4"), "0Б")
    services.save_draft(station, crew.chief, 2, content, 1)
    enact(amended())
    drafts.carry_draft(station, crew.chief, 2, 2, 3, {})
    assert upset(services.find_act(station, 2)) == []


def test_the_chief_mirrors_the_plan_and_it_is_so_everywhere_and_in_the_next_file(station, crew, chief, enact):
    def reads_rightwards(markup):
        """By where the names of the way in and of a road stand."""
        one, other = (float(re.findall(rf'<text[^>]* x="([-\d.]+)"[^>]*>{name}<', markup)[-1]) for name in ("В", "11"))
        return one < other

    assert reads_rightwards(chief.get("/stations/north/").text)
    chief.post(f"{ACTS}amend/")
    send(chief, 2, "?view=drawing", action="nudge", step="left_right")
    first, second = (services.find_act(station, version) for version in (1, 2))
    assert [(change.safety, change.text.say("en")) for change in changes_between(first, second)] == [
        (False, "Drawing of the plan: not mirrored → mirrored left to right")
    ]
    difference = chief.get(f"{ACTS}2/changes/").context["difference"]
    assert [reads_rightwards(plan) for plan in (difference.old_plan, difference.new_plan)] == [True, False]
    assert len([one for one in amendment_document(first, second, "en").sections if "Plan " in one.title]) == 2
    send(chief, 2, "", action="submit")
    services.approve_act(station, crew.admin, 2, {})
    third = enact(amended())
    for page in ("/stations/north/", "/stations/north/history/", f"{ACTS}3/"):
        assert not reads_rightwards(chief.get(page).text)
    assert not reads_rightwards(repr(plan_section("", layout_of_version(third))))


def test_laying_out_afresh_is_a_change_of_drawing_and_can_be_undone(station, chief, enact):
    kept = enact(amended())
    chief.post(f"{ACTS}amend/")
    send(chief, 3, "?view=drawing", action="nudge", step="afresh")
    draft = services.find_act(station, 3)
    assert draft.content == amended()
    assert [(change.field, change.safety) for change in changes_between(kept, draft)] == [("arrangement", False)]
    send(chief, 3, "", action="undo")
    assert services.find_act(station, 3).fingerprint == kept.fingerprint


def test_nudges_are_taken_over_until_they_are_put_back(station, chief, enact):
    enact(stations.depot(drawing={"end:11:b": [2, 0]}))
    assert enact(amended()).content["drawing"] == {"end:11:b": [2, 0]}
    chief.post(f"{ACTS}amend/")
    send(chief, 4, "?view=drawing", action="nudge", step="reset-all")
    assert not layout_of_version(services.find_act(station, 4)).act.drawing


def test_a_stored_act_that_used_these_names_for_something_else_still_opens():
    act = Act.model_validate(readable(stations.depot(mirrored=True, arrangement="by the river")))
    assert (act.mirror, act.model_extra) == ((1, 1), {"old_mirrored": True, "old_arrangement": "by the river"})
