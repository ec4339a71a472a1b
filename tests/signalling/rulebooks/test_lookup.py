import pytest

from operations.signalling.rulebooks.appearance import CabLight, Glow, Mast, Sound
from operations.signalling.rulebooks.aspects import aspects_of
from operations.signalling.rulebooks.differences import comparisons
from operations.signalling.rulebooks.lookup import by_lamps, by_words
from operations.signalling.rulebooks.reference import Group, entries

BOOKS = ["ru", "kz"]


def exact(words, book="ru"):
    return [entry.id for entry in by_words(book, words).exact]


@pytest.mark.parametrize("book", BOOKS)
def test_every_aspect_is_in_the_reference_and_ids_are_unique(book):
    ids = [entry.id for entry in entries(book)]
    assert len(ids) == len(set(ids))
    assert {aspect.id for aspect in aspects_of(book)} <= set(ids)


def test_only_the_russian_book_has_semaphores():
    assert [any(entry.group == Group.SEMAPHORES for entry in entries(book)) for book in BOOKS] == [True, False]


@pytest.mark.parametrize(
    "words",
    [
        "two yellows, the upper flashing",
        "два жёлтых, верхний мигает",
        "МИГАЕТ ВЕРХНИЙ, желтых два",
        "2 yellow lights top blinking",
        "двумя жёлтыми огнями, из них верхний мигающий",
    ],
)
def test_a_signal_is_found_in_either_language_with_any_order_and_endings(words):
    found = by_words("ru", words).exact
    assert "ru-entry-two-yellows-flashing" in [entry.id for entry in found]
    assert {entry.figure for entry in found} == {Mast((Glow("yellow", True), Glow("yellow")))}


@pytest.mark.parametrize(
    "words",
    [
        "два жёлтых, нижний мигает",
        "green and flashing yellow with one green bar",
        "flashing red",
        "четыре зелёных",
        "?!",
    ],
)
def test_a_signal_that_does_not_exist_is_not_passed_off_as_a_near_one(words):
    assert exact(words) == []


def test_steady_lamps_do_not_find_flashing_ones():
    assert "ru-entry-two-yellows" in exact("два жёлтых")
    assert "ru-entry-two-yellows-flashing" not in exact("два жёлтых")


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("три коротких", "sound-stop"),
        ("коротких гудка три", "sound-stop"),
        ("one long, three short", "alarm-general"),
        ("три длинных и один короткий", "sound-incomplete"),
        ("короткий длинный", "sound-vigilance"),
        ("длинный короткий", "alarm-contamination"),
        ("пожарную тревогу", "alarm-fire"),
        ("п. 103", "alarm-general"),
    ],
)
def test_sounds_are_found_by_their_sequence_meaning_or_clause(words, found):
    assert exact(words) == [found]


@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_words_of_a_light_or_whistle_agree_with_its_figure(book, language):
    for entry in entries(book):
        figure = entry.figure
        lit = isinstance(figure, Mast | CabLight) and figure.lamps
        if lit or (isinstance(figure, Sound) and entry.group == Group.SOUNDS):
            assert entry.id in exact(entry.seen.say(language), book)


def test_picked_lamps_match_in_any_order_but_for_which_yellow_flashes():
    steady, flashing = Glow("yellow"), Glow("yellow", True)
    assert by_lamps("ru", [steady, Glow("green")]) == by_lamps("ru", [Glow("green"), steady]) != []
    assert {entry.figure.bars for entry in by_lamps("ru", [flashing, steady], 1)} == {1}
    assert by_lamps("ru", [steady, flashing]) == []


def test_the_books_are_compared_entry_by_entry():
    compared = comparisons("ru")
    assert compared["ru-entry-red"].same.id == "kz-entry-red"
    assert [entry.id for entry in compared["portable-slow-siding-ru"].otherwise] == ["portable-slow-siding-kz"]
    assert compared["semaphore-stop"] == (None, ())
