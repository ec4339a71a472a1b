"""Each field of the model reaches the page, the PDF, the editor, the workbook and the comparison.

A field reaches one of them if changing that field alone changes what it shows. See `docs/adding-a-part.md`.
"""

import io
import re
from copy import deepcopy

import openpyxl
import pytest
from django.utils import translation
from django.utils.html import escape

from operations.acts import services
from operations.acts.reading import text_of
from operations.editor.editing import builders, elements
from operations.imports.workbook import KEPT_SHEET, act_workbook
from operations.imports.workbook_reading import read_workbook
from operations.printing.act import act_document
from operations.printing.document import Grid, Prose
from operations.rules.act import Act
from operations.rules.act.comparison import compare
from operations.rules.act.findings import findings_of
from operations.rules.act.guesses import guess_message
from operations.rules.act.layout import Layout
from operations.rules.act.parts import KINDS, LISTS
from operations.rules.act.statements import HINTS
from operations.rules.errors import Malformed
from operations.rules.words import element_name
from tests import stations
from tests.acts.every_field import FIELDS, changed, full_act
from tests.printing import paper

ACTS = "/stations/north/acts/"
FULL = full_act()
REFERENCES = [field for field in FIELDS if field.item and field.item.refers_to]


@pytest.fixture
def draft(station, crew):
    return lambda content: services.draft_act(station, crew.chief, content)


@pytest.fixture
def chief(crew, client_of):
    return client_of(crew.chief)


def unseen_in(show):
    """Hints show only while they are unanswered: see test_wording.py."""
    before = show(FULL)
    assert show(FULL) == before, "It differs by itself, so a difference would prove nothing."
    return [str(field) for field in FIELDS if field.name not in HINTS and show(changed(FULL, field)) == before]


def faults(content, rule):
    found = findings_of(Layout(Act.model_validate(content)))
    return [(one.element_kind, one.field) for one in found if one.rule == rule]


def test_every_field_is_in_the_list_of_parts():
    assert [str(field) for field in FIELDS if not field.item] == []
    assert len(KINDS) == len(LISTS)
    assert len({element_name(kind, "1").say("ru") for kind in KINDS} - {"1"}) == len(LISTS)


def on_the_page(content):
    text = text_of(layout := Layout(Act.model_validate(content)), {})
    cells = [cell for table, _ in text["tables"] for row in table.rows for cell in (row.name, *row.cells)]
    return [layout.act.name, *cells, *(clause.text for section in text["sections"] for clause in section.clauses)]


def test_every_field_is_on_the_page(draft, chief):
    assert unseen_in(on_the_page) == []
    page = chief.get(f"{ACTS}{draft(FULL).version}/")
    with translation.override(page["Content-Language"]):
        assert [words for words in on_the_page(FULL) if escape(words) not in page.text] == []


def printed(act):
    with translation.override("en"):
        document = act_document(act, "en")
    blocks = [block for section in document.sections for block in section.blocks]
    cells = [cell for block in blocks if isinstance(block, Grid) for row in block.rows for cell in row]
    return [document.subtitle, *cells, *(block.text for block in blocks if isinstance(block, Prose))]


def test_every_field_is_in_the_pdf(draft, chief):
    assert unseen_in(lambda content: printed(draft(content))) == []
    act = draft(FULL)
    letters = re.sub(r"\W", "", paper.text(chief.get(f"{ACTS}{act.version}/pdf/?language=en")))
    assert [words for words in printed(act) if re.sub(r"\W", "", words) not in letters] == []


def test_every_field_is_shown_and_saved_in_the_editor(draft, chief):
    def is_edited(field):
        act, wanted = draft(FULL), field.value(changed(FULL, field))
        url = f"{ACTS}{act.version}/edit/" + (f"?list={field.part}&id=71" if field.part else "?view=general")
        if f'name="{field.name}"' not in chief.get(url).text:
            return False
        chief.post(url, {"action": "save", "revision": act.revision, field.name: wanted})
        act.refresh_from_db()
        return field.value(act.content) == wanted

    # Uploading the file sets these two.
    assert [str(field) for field in FIELDS if not is_edited(field)] == ["appendices.file_name", "appendices.sha256"]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_field_is_read_back_from_the_workbooks_own_cells(language):
    # The hidden sheet would carry even a field that has no column.
    book = openpyxl.load_workbook(io.BytesIO(act_workbook(FULL, language)))
    del book[KEPT_SHEET]
    book.save(file := io.BytesIO())
    assert read_workbook(file.getvalue())[0] == FULL


def test_every_field_is_compared_under_its_label():
    def is_compared(field):
        found = compare(Act.model_validate(FULL), Act.model_validate(changed(FULL, field)))
        if field.name == "id":
            return {change.action for change in found} == {"added", "removed"}
        label = field.item and field.item.label.say("en").lower()
        return label and any(one.field == field.name and label in one.heading.say("en").lower() for one in found)

    assert [str(field) for field in FIELDS if not is_compared(field)] == []


def test_a_guess_reaches_all_five(draft, chief):
    content = stations.depot(guesses=[{"about": "point", "element": "3", "what": "plus"}])
    act, parsed = draft(content), Act.model_validate(content)
    said = guess_message(parsed.guesses[0]).in_every_language()
    for address in ("", "edit/"):
        page = chief.get(f"{ACTS}{act.version}/{address}").text
        assert any(words in page for words in said.values())
    assert said["en"] in paper.text(chief.get(f"{ACTS}{act.version}/pdf/?language=en"))
    assert read_workbook(act_workbook(content, "ru"))[0] == content
    assert [change.field for change in compare(Act.model_validate(stations.depot()), parsed)] == ["guesses"]


def test_a_nudge_of_the_drawing_reaches_all_five(draft, chief):
    contents = stations.depot(), stations.depot(drawing={"point:3": [1, 1]})
    plain, nudged = acts = [draft(content) for content in contents]
    for address in ("", "edit/"):
        assert len({chief.get(f"{ACTS}{act.version}/{address}").context["plan"] for act in acts}) == 2
    assert act_document(plain, "en").sections != act_document(nudged, "en").sections
    assert read_workbook(act_workbook(contents[1], "ru"))[0] == contents[1]
    assert [change.field for change in compare(*map(Act.model_validate, contents))] == ["drawing"]


@pytest.mark.parametrize("part", LISTS)
def test_a_name_used_twice_is_found_in_every_list(part):
    once = FULL | {"power_sections": [one | {"tracks": [one["id"]]} for one in FULL["power_sections"]]}
    assert faults(once | {part: [*once[part], once[part][0]]}, "duplicate-id") == [(LISTS[part].kind, "id")]


@pytest.mark.parametrize("field", REFERENCES, ids=str)
def test_a_reference_to_nothing_is_found(field):
    holder, key = field.holder(content := deepcopy(FULL))
    holder[key] = ["99"] if field.item.form == "references" else "99"
    if str(field) == "points.key":
        holder["lock"] = "padlock"
        assert faults(content, "key-missing") == [("point", "key")]
    else:
        assert faults(content, "unknown-reference") == [(LISTS[field.part].kind if field.part else "act", field.name)]


@pytest.mark.parametrize("field", REFERENCES, ids=str)
def test_a_reference_follows_a_new_name(field):
    content, part = deepcopy(FULL), field.item.refers_to
    elements.rename(content, part, content[part][1], "99")
    assert field.value(content) in ("99", ["99"])


@pytest.mark.parametrize("part", LISTS)
def test_deleting_leaves_no_reference_behind_or_is_refused(part):
    content = deepcopy(FULL)
    try:
        elements.delete(content, part, content[part][1])
    except Malformed as refusal:
        assert "still in use" in refusal.fields[""].say("en")  # noqa: PT017
    else:
        assert faults(content, "unknown-reference") == []


def test_both_halves_of_a_split_track_stay_in_every_list_of_tracks():
    content = deepcopy(FULL)
    builders.split(content, content["tracks"][1], 10, "99")
    lists = [field for field in REFERENCES if (field.item.form, field.item.refers_to) == ("references", "tracks")]
    assert {tuple(field.value(content)) for field in lists} == {("72", "99")}
