"""The act speaks the railway's language, and states only what somebody has entered."""

import io
import re

import openpyxl
import pytest
from django.utils import translation

from operations.acts import services
from operations.acts.tables import tables_of
from operations.imports.workbook import KEPT_SHEET, act_workbook
from operations.imports.workbook_reading import read_workbook
from operations.plan.svg import render_plan
from operations.printing.act import act_document
from operations.printing.document import Grid, Prose
from operations.rules.act import Act
from operations.rules.act.comparison import compare
from operations.rules.act.guesses import DIRECTION, MADE_UP_LENGTH
from operations.rules.act.layout import Layout
from operations.rules.act.parts import LISTS
from operations.rules.words import DIRECTION_NAMES
from tests.stations import depot, edited

MADE_UP = depot(guesses=[{"about": "track", "element": "4", "what": MADE_UP_LENGTH, "detail": "200"}])


def row(content, table, name):
    with translation.override("en"):
        return dict(next(one.rows for one in tables_of(Layout(Act.model_validate(content))) if one.id == table))[name]


def changes(old, new):
    return compare(old and Act.model_validate(old), Act.model_validate(new))


def printed(station, chief, content, language="en"):
    with translation.override(language):
        return act_document(services.draft_act(station, chief, content), language).sections


def test_tracks_run_between_places_and_the_rest_face_them():
    content = edited(depot(), "tracks", "4", gradient_permille=-2.5, b="buffer")
    assert "from point 7 to the buffer stop" in row(content, "tracks", "4")
    assert "2.5 (falling towards the buffer stop)" in row(content, "securing", "4")
    assert "2.5" in row(edited(content, "tracks", "4", gradient_permille=2.5, extent="as listed"), "securing", "4")
    assert "towards point 1" in row(content, "signals", "М4")
    assert "minus, onto track 4" in row(edited(content, "points", "7", normal="minus"), "points", "7")
    (turned,) = changes(depot(), edited(depot(), "signals", "М4", end="a"))
    assert turned.text.say("en") == "Signal М4, governs moves: towards point 1 → towards the buffer stop"


@pytest.mark.parametrize("language", ["ru", "en"])
def test_no_end_is_named_by_a_letter(station, crew, language):
    blocks = [block for section in printed(station, crew.chief, depot(), language) for block in section.blocks]
    said = [str((block.columns, block.rows)) for block in blocks if isinstance(block, Grid)]
    said += [change.after.say(language) for change in changes(None, depot())]
    assert not re.findall(r"(?i)(?:end|конец|конца) [ab]\b", " ".join(said))


def test_links_and_timers_follow_the_numbered_sections(station, crew):
    sections = printed(station, crew.chief, depot())
    links, timers = (section for section in sections if section.is_appendix)
    assert sections[-2:] == [links, timers]
    assert {name for name, *_ in links.blocks[0].rows} == {one["id"] for one in depot()["tracks"] if one.get("link")}
    assert "Time for the repeat, s: 60" in [block.text for block in timers.blocks]
    with pytest.raises(KeyError):
        row(depot(), "tracks", links.blocks[0].rows[0][0])


def test_a_length_that_nobody_entered_is_no_fact_until_it_is(station, crew):
    assert "not entered" in row(MADE_UP, "tracks", "4")
    assert "200" not in row(MADE_UP, "tracks", "4")
    plans = (render_plan(Layout(Act.model_validate(content)), interactive=True) for content in (depot(), MADE_UP))
    assert [bool(re.search(r"(Track|Путь) 4\W+200", plan)) for plan in plans] == [True, False]
    warning = Prose("Nobody has entered the length of these tracks: 4.")
    assert [warning] in [section.blocks for section in printed(station, crew.chief, MADE_UP)]
    added = next(one for one in changes(None, MADE_UP) if (one.kind, one.element, one.field) == ("track", "4", None))
    assert "useful length, m: not entered" in added.after.say("en")

    entered = edited(MADE_UP, "tracks", "4", length_m=171.5)
    assert "171.5" in row(entered, "tracks", "4")
    assert "Not yet confirmed" not in [section.title for section in printed(station, crew.chief, entered)]
    assert changes(MADE_UP, entered)[0].text.say("en") == "Track 4, useful length, m: not entered → 171.5"


def test_a_length_measured_on_a_map_says_so():
    assert "200 by the map" in row(depot(guesses=[{"about": "act", "what": "lengths"}]), "tracks", "4")


def test_a_hint_is_shown_only_until_the_layout_answers_it():
    answered = edited(depot(), "tracks", "4", extent="HINT")
    answered = edited(edited(answered, "points", "7", normal_leads_to="HINT"), "signals", "М4", facing="HINT")
    waiting = edited(edited(answered, "tracks", "4", a="buffer", b="buffer"), "points", "7", normal=None)
    waiting |= {"guesses": [{"about": "signal", "element": "М4", "what": DIRECTION}]}
    for table, name, state in (("tracks", "4", "joined"), ("points", "7", "settled"), ("signals", "М4", "settled")):
        assert "HINT" not in str(row(answered, table, name))
        assert f"not {state}; the list says “HINT”" in row(waiting, table, name)


@pytest.mark.parametrize(
    ("language", "earlier"),
    [
        ("ru", ("Конец a", "Конец b", "Уклон от a к b, ‰", "У конца пути", "конец a", "конец b")),
        ("en", ("End a", "End b", "Gradient from a to b, ‰", "At the track's end", "end a", "end b")),
    ],
)
def test_a_workbook_that_names_ends_by_their_letters_is_still_read(language, earlier):
    items = {(part, item.name): item for part in ("tracks", "signals") for item in LISTS[part].items}
    fields = (("tracks", "a"), ("tracks", "b"), ("tracks", "gradient_permille"), ("signals", "end"))
    labels = [*(items[field].label for field in fields), *DIRECTION_NAMES.values()]
    renamed = {label.say(language): old for label, old in zip(labels, earlier, strict=True)}
    content, met = edited(depot(), "tracks", "4", gradient_permille=-2.5), set()
    book = openpyxl.load_workbook(io.BytesIO(act_workbook(content, language)))
    del book[KEPT_SHEET]
    for cell in (cell for sheet in book for cells in sheet.iter_rows() for cell in cells):
        if old := renamed.get(str(cell.value).lower()):
            cell.value = old
            met.add(old)
    assert met == set(earlier)
    book.save(file := io.BytesIO())
    assert changes(content, read_workbook(file.getvalue())[0]) == []
