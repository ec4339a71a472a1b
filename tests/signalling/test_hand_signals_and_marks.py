from xml.etree import ElementTree

import pytest
from django.utils import translation

from operations.signalling.figures import figure_of
from operations.signalling.figures.canvas import COLOURS
from operations.signalling.rulebooks.catalogue import hand_signals, signs, train_marks
from operations.signalling.rulebooks.reference import entries

ALL = {entry.id: entry for module in (hand_signals, signs, train_marks) for entry in module.ENTRIES}


def drawn(name):
    with translation.override("en"):
        return ElementTree.fromstring(figure_of(ALL[name]))


def red_at(name):
    return {float(part.get("cx")) for part in drawn(name).iter() if part.get("fill") == COLOURS["red"]}


def test_every_entry_is_drawn_and_worded_in_both_languages():
    for name, entry in ALL.items():
        assert drawn(name).get("aria-label") == entry.seen.say("en")
        assert all(text.say("ru") != text.say("en") for text in (entry.seen, entry.meaning, entry.topic)), name


def test_sides_are_the_trains_own_so_a_head_is_drawn_mirrored_and_a_tail_is_not():
    assert min(red_at("mark-head-wrong-line-ru")) > 0  # the train's left, on the viewer's right
    assert min(red_at("mark-tail-freight")) > 0  # the train's right, on the viewer's right


@pytest.mark.parametrize(("book", "lamps"), [("ru", 1), ("kz", 0)])
def test_only_the_russian_book_lights_the_headlight_by_day_ru_86_kz_103(book, lamps):
    head = next(entry for entry in entries(book) if entry.id == f"mark-head-{book}")
    assert len(head.figure.day) == lamps


@pytest.mark.parametrize("name", ["sign-pipeline", "mark-tail-passenger", "hand-shunt-forward"])
def test_a_look_that_the_text_does_not_give_is_marked_as_a_schematic(name):
    assert "schematic" in "".join(drawn(name).itertext()).lower()
