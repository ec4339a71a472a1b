from typing import get_args
from xml.etree import ElementTree

import pytest

from operations.rules.act.rulebooks import Block
from operations.signalling import reference_forms
from operations.signalling.figures import figure_of, svg_of
from operations.signalling.rulebooks import aspect
from operations.signalling.rulebooks.appearance import Glow, Mast
from operations.signalling.rulebooks.reference import Group, entries


@pytest.fixture
def reader(crew, client_of):
    return client_of(crew.driver)


def test_the_reference_needs_a_sign_in(client, db):
    assert [client.get(f"/signals/{page}").status_code for page in ("", "lamps/", "finder/")] == [302] * 3


@pytest.mark.parametrize("book", ["ru", "kz"])
def test_every_entry_is_shown_under_its_book_and_the_metro_warning(reader, book):
    for group in Group:
        page = reader.get("/signals/", {"book": book, "group": group}).text
        assert {"ru": "appendix 7 of the 2010", "kz": "order 209 of 2011"}[book] in page
        assert "not metro signals" in page
        assert all(f'id="{entry.id}"' in page for entry in entries(book) if entry.group == group)


def test_every_figure_is_well_formed_and_described_in_words():
    for entry in {*entries("ru"), *entries("kz")}:
        if entry.figure:
            assert ElementTree.fromstring(figure_of(entry)).get("aria-label") in entry.seen.in_every_language().values()


def test_flashing_shows_without_animation():
    steady, flashing = (svg_of(Mast((Glow("yellow", flashes),)), "") for flashes in (False, True))
    assert ("<line" in steady, "<line" in flashing) == (False, True)


def test_the_chosen_book_is_remembered(reader):
    reader.get("/signals/?book=kz")
    assert 'id="kz-entry-red"' in reader.get("/signals/").text


def test_a_sound_found_by_words_can_be_played(reader):
    assert 'data-sound="..."' in reader.get("/signals/", {"q": "три коротких"}).text


def test_a_signal_of_the_other_book_is_pointed_to(reader):
    assert "found for the other" in reader.get("/signals/", {"book": "kz", "q": "raised arm at 135"}).text


def test_differences_leave_out_what_the_books_share(reader):
    page = reader.get("/signals/?book=ru&group=differences").text
    assert 'id="portable-slow-siding-ru"' in page
    assert 'id="sound-stop"' not in page


def test_bad_questions_are_refused_and_words_stay_text(reader):
    assert [reader.get(f"/signals/?{query}").status_code for query in ("book=xx", "group=xx")] == [404, 404]
    assert "at most 200 characters" in reader.get("/signals/", {"q": "x" * 201}).text
    assert "<b>x" not in reader.get("/signals/", {"q": '"><b>x'}).text
    assert "Select a valid choice" in reader.get("/signals/lamps/?first=pink&bars=9").text
    assert "Select a valid choice" in reader.get("/signals/finder/?signal=pink").text


def test_picked_lamps_find_their_signal(reader):
    page = reader.get("/signals/lamps/?first=yellow&second=yellow&bars=1").text
    assert 'id="ru-entry-two-yellows-bar"' in page
    assert 'id="ru-entry-two-yellows"' not in page


def test_the_finder_answers_or_says_that_the_book_does_not(reader):
    assert 'id="ru-entry-two-yellows"' in reader.get("/signals/finder/?route=diverging&next=stop").text
    page = reader.get("/signals/finder/?book=kz&signal=works").text
    assert "does not provide for this combination" in page
    assert "signal-card" not in page


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("SHOWS", aspect.Show),
        ("NEXTS", aspect.Next),
        ("BLOCKS", Block),
        ("LINES", aspect.Line),
        ("CAB_SHOWS", aspect.Cab),
    ],
)
def test_the_finder_has_words_for_every_situation(words, kind):
    assert set(getattr(reference_forms, words)) == set(get_args(kind))
