import hashlib
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection, transaction

from operations.acts import services
from operations.acts.models import Attachment
from operations.acts.verify import verify_acts
from operations.editor.editing.content import find
from operations.editor.place import VIEWS
from operations.journal.services import read_head
from operations.journal.verify import Broken
from operations.plan.svg import drawing_of
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.act.parts import LISTS
from operations.rules.errors import Refused
from tests import stations

ACTS = "/stations/north/acts/"
FILE = b"<script>plan</script>"
SHA = hashlib.sha256(FILE).hexdigest()


class Editor:
    def __init__(self, client, act):
        self.client, self.act, self.url = client, act, f"{ACTS}{act.version}/edit/"

    def send(self, query, action, status=302, **fields):
        answer = self.client.post(self.url + query, {"action": action, "revision": self.act.revision, **fields})
        assert answer.status_code == status, answer.text
        if action != "discard":
            self.act.refresh_from_db()
        return answer.text

    def find(self, part, name):
        return find(self.act.content, part, name)


@pytest.fixture
def editor(station, crew, enact, client_of):
    guesses = [{"about": "point", "element": name, "what": "plus"} for name in "357"]
    enact(stations.edited(stations.depot(), "tracks", "9", colour="red"))
    act = services.amend_act(station, crew.chief)
    return Editor(
        client_of(crew.chief), services.save_draft(station, crew.chief, 2, act.content | {"guesses": guesses}, 1)
    )


def test_every_place_opens_for_the_chief_alone(editor, crew, client_of):
    places = [f"?view={view}" for view in VIEWS if view != "new"] + ["?list=points&field=post", "?list=keys&id=gone"]
    for part in LISTS:
        places += [f"?list={part}", f"?view=new&list={part}"]
        places += [f"?list={part}&id={one['id']}" for one in editor.act.content.get(part, [])[:1]]
    assert {editor.client.get(editor.url + place).status_code for place in places} == {200}
    assert client_of(crew.dispatcher).get(editor.url).status_code == 403
    assert editor.url in editor.client.post(ACTS + "amend/").text


def test_an_edit_takes_a_decimal_comma_keeps_unknown_fields_and_can_be_undone(editor):
    before = editor.act.content
    editor.send("?list=tracks&id=9", "save", length_m="155,5", gradient_permille="−2")
    assert [editor.find("tracks", "9")[f] for f in ("length_m", "gradient_permille", "colour")] == [155.5, -2, "red"]
    editor.send("", "undo")
    assert editor.act.content == before


def test_a_bad_value_comes_back_with_its_cause(editor):
    page = editor.send("?list=tracks&id=9", "save", 400, length_m="-4", securing_note="two shoes")
    assert 'id="fault-length_m"' in page
    assert 'value="two shoes"' in page
    assert "already used" in editor.send("?list=tracks&id=9", "save", 400, id="2a")


def test_one_field_is_set_on_many_points(editor):
    editor.send("?list=points&field=post", "set-many", chosen=["3:5", "7"], post="ЭЦ")
    assert [point["post"] for point in editor.act.content["points"]] == ["ЭЦ"] * 4 + [None]


def test_guesses_are_confirmed_singly_or_by_kind(editor):
    editor.send("", "confirm", guess="point:5:plus")
    assert [guess["element"] for guess in editor.act.content["guesses"]] == ["3", "7"]
    editor.send("", "confirm", guess="::plus")
    assert "guesses" not in editor.act.content


def test_a_stale_edit_keeps_its_typing_and_does_not_undo_the_other(editor):
    form = {"length_m": "160", "was.length_m": "160", "max_kmh": "7", "was.max_kmh": ""}
    seen = editor.act.revision
    editor.send("?list=tracks&id=9", "save", length_m="99")
    page = editor.send("?list=tracks&id=9", "save", 409, revision=seen, **form)
    assert "160 → 99" in page
    assert 'value="7"' in page
    editor.send("?list=tracks&id=9", "save", **form)
    assert [editor.find("tracks", "9")[field] for field in ("length_m", "max_kmh")] == [99, 7]
    editor.send("", "submit", 409, revision=seen)


def test_a_superseded_draft_is_carried_over_once_its_conflicts_are_settled(editor, enact):
    editor.send("?list=tracks&id=9", "save", length_m="99")
    enact(stations.edited(stations.depot(als=True), "tracks", "9", length_m=88))
    assert 'value="7"' in editor.send("?list=tracks&id=9", "save", 409, max_kmh="7")
    assert "Track 9, useful length" in editor.send("?view=carry", "carry", 400, onto=3)
    editor.send("?view=carry", "carry", onto=3, **{"keep.tracks:9:length_m": "mine"})
    assert (editor.find("tracks", "9")["length_m"], editor.act.content["als"]) == (99, True)
    editor.send("", "undo", 400)
    editor.send("", "submit")


def test_a_discarded_number_is_never_given_again(editor, station, crew):
    editor.send("", "discard")
    assert services.amend_act(station, crew.chief).version == 3
    verify_acts(station, read_head(station))


def test_an_appendix_is_only_ever_downloaded_and_never_changes(editor, station):
    upload = SimpleUploadedFile("Схема.html", FILE)
    editor.send("?view=new&list=appendices", "save", id="1", title="Схема", file=upload)
    answer = editor.client.get(f"{ACTS}2/appendices/{SHA}/")
    assert (answer.content, answer["Content-Type"]) == (FILE, "application/octet-stream")
    assert answer["Content-Disposition"].startswith("attachment; filename*=utf-8''%D0%A1")
    with pytest.raises(IntegrityError), transaction.atomic():
        Attachment.objects.update(content=b"other")
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE acts_attachment DISABLE TRIGGER USER")
    Attachment.objects.update(content=b"other")
    with pytest.raises(Broken, match="does not match its hash"):
        verify_acts(station, read_head(station))


def test_over_the_api_a_draft_is_submitted_only_with_its_files(editor, station, crew):
    def put(path, body, kind="application/json"):
        return editor.client.put(f"/api/v1{ACTS}{path}/", body, kind)

    draft = editor.client.post(f"/api/v1{ACTS}amend/", {}, "application/json").json()
    assert (draft["version"], draft["base"], draft["revision"]) == (3, 1, 1)
    body = {"revision": 1, "content": draft["content"] | {"appendices": [{"id": "1", "title": "Plan", "sha256": SHA}]}}
    assert put(3, body).json()["findings"][0]["rule"] == "file-missing"
    assert put(3, body).json()["violations"][0]["rule"] == "edit-stale"
    with pytest.raises(Refused):
        services.submit_act(station, crew.chief, 3)
    for data, status in (b"other", 400), (bytes(20 * 2**20 + 1), 413), (FILE, 200):
        assert put(f"attachments/{SHA}", data, "application/octet-stream").status_code == status
    assert services.submit_act(station, crew.chief, 3).status == "submitted"


def test_the_plan_is_laid_out_again_only_when_its_shape_changes():
    def drawn(content):
        return drawing_of(Layout(Act.model_validate(content)))

    assert drawn(stations.depot()) is drawn(stations.edited(stations.depot(), "points", "3", post="ЭЦ"))
    assert drawn(stations.depot()).nodes != drawn(stations.depot(drawing={"point:3": [1, 1]})).nodes


def test_a_builder_lays_only_the_result_that_was_shown(editor):
    def shown(**fields):
        page = editor.send("?view=fan", "build", 200, **form, **fields)
        return page, re.search(r'name="seen" value="(\w+)"', page)[1]

    before, form = editor.act.content, {"at": "9:b", "kind": "park", "control": "central", "post": "ЭЦ"}
    page, seen = shown(roads="21-23", seen="")
    assert 'data-kind="track" data-id="23"' in page
    assert "length not entered" in page
    shown(roads="21-24", seen=seen)
    assert editor.act.content == before
    editor.send("?view=fan", "build", **form, roads="21-23", seen=seen)
    assert "nobody has entered: 4" in editor.client.get(editor.url).text
    editor.send("?view=lengths", "lengths", **{"length-21": "160", "length-22": "140,5"})
    assert editor.find("tracks", "22")["length_m"] == 140.5
    assert "nobody has entered: 2" in editor.client.get(editor.url).text


def test_a_points_form_makes_its_key(editor):
    assert "Only a padlock" in editor.send("?list=points&id=3", "save", 400, lock="latch", key_kept_at="In the safe")
    editor.send("?list=points&id=3", "save", lock="padlock", key_kept_at="In the safe")
    assert editor.find("keys", editor.find("points", "3")["key"])["kept_at"] == "In the safe"
    editor.send("?list=points&id=5", "save", lock="padlock", new_key="К-55", key_kept_at="At the post")
    assert (editor.find("points", "5")["key"], editor.find("keys", "К-55")["kept_at"]) == ("К-55", "At the post")


def test_a_typed_range_counts_as_ticks(editor):
    editor.send("?list=points&field=post", "set-many", post="ЭЦ", **{"names.chosen": "3-7"})
    assert [point["post"] for point in editor.act.content["points"]] == ["ЭЦ"] * 4 + [None]
    area = {"id": "1", "limits": "All", "was.tracks": "", "tracks": "П"}
    editor.send("?view=new&list=shunting_limits", "save", **area, **{"names.tracks": "3–4"})
    assert editor.find("shunting_limits", "1")["tracks"] == ["П", "3", "4"]
    assert 'value="77"' in editor.send("?list=shunting_limits&id=1", "save", 400, **{"names.tracks": "77"})


@pytest.mark.parametrize(
    ("view", "action", "fields"),
    [
        ("join", "join", {"one": "end:9:b", "other": "point:3:toe", "kind": "park"}),
        ("join", "join", {"one": "buffer", "other": "end:9:b", "kind": "park"}),
        ("join", "join", {"one": "end:9:b", "other": "end:4:b", "kind": "park", "length_m": "0"}),
        ("questions", "answer", {"point-3": "plus"}),
        ("fan", "build", {"at": "9:b", "kind": "park", "control": "hand", "roads": "100-400"}),
        ("fan", "build", {"at": "9:b", "kind": "park", "control": "hand", "branch": "toe"}),
    ],
)
def test_a_join_that_cannot_be_made_changes_nothing(editor, view, action, fields):
    before = editor.act.content
    assert 'role="alert">' in editor.send(f"?view={view}", action, 400, **fields)
    assert editor.act.content == before
