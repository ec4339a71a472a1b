"""No word is cut without a hyphen, whatever columns are in use."""

import json
import random
import re

import pytest
import typst
from django.utils import translation

from operations.acts import services as acts
from operations.printing import press
from operations.printing.act import act_document
from operations.printing.document import Document, Grid, Section
from operations.printing.fitting import fitted
from operations.printing.lettering import ems, hyphenated
from tests.acts.every_field import FIELDS, NAMES, full_act
from tests.printing.paper import text

LONG = ["электроцентрализованными", "высокопроизводительного", "Железнодорожников", "ШИРОКОКОЛЕЙНЫЙ", "вход/выход"]
TOO_LONG = "электрогидропневмосветосигнализационнораспорядительный"


def crowded_act():
    content = full_act()
    for field in FIELDS:
        for index in range(len(NAMES) if field.part else 1):
            holder, key = field.holder(content, index)
            if holder[key] is False and (key != "link" or index == 2):
                holder[key] = True
            elif str(holder[key]).startswith("Old ") and field.item.form in ("line", "prose"):
                holder[key] = " ".join(LONG[index:] + LONG[:index])
    return content


def cut_words(document):
    """Each word of a table must be read back at least as often as it was given, unless a hyphen marks the cut."""
    read = text(press.typeset(document))
    grids = [block for section in document.sections for block in section.blocks if isinstance(block, Grid)]
    given = [word for grid in grids for row in (grid.columns, *grid.rows) for cell in row for word in cell.split()]
    whole, mended = read.split(), re.sub(r"(?<=\w)- ", "", read).split()
    return {word for word in given if max(whole.count(word), mended.count(word)) < given.count(word)}, read


@pytest.mark.parametrize("language", ["ru", "en"])
def test_an_act_with_every_field_filled_has_every_word_whole(station, crew, language):
    with translation.override(language):
        cut, read = cut_words(act_document(acts.draft_act(station, crew.chief, crowded_act()), language))
    assert cut == set()
    assert not re.findall(r"[а-я]+- ", read.replace("Техническо- ", ""))


@pytest.mark.parametrize("seed", range(3))
def test_any_table_cuts_a_word_only_with_a_hyphen(seed):
    chance, words = random.Random(seed), [*LONG[:4], TOO_LONG, "на", "путь", "Ш" * 40, "12"]

    def grid(divisible):
        width = chance.randint(2, 12)
        head, *rows = ([" ".join(chance.sample(words, 2)) for _ in range(width)] for _ in range(2))
        return Grid(head, rows, for_a_wall=chance.random() < 0.3, divisible=divisible)

    sections = [Section("", [grid(divisible)], apart=True) for divisible in (True, False, True, False)]
    assert cut_words(Document("ru", "Title", sections))[0] == set()


def test_a_table_of_many_columns_is_divided_and_its_rows_stay_low():
    head = [
        "Стрелка",
        "Управление",
        "Нормальное положение",
        "Запирание",
        "Ключ",
        "Кто переводит",
        "Спарена",
        "Указатель",
    ]
    row = [
        "1",
        "нецентрализованная",
        "плюс, на путь 2",
        "навесной замок",
        "К33",
        "Пост централизации",
        "3",
        "освещаемый",
    ]
    rows = [[*row, "1/9", ""]] * 9 + [[*row, "1/9", "Переводить только по указанию дежурного поста централизации"]]
    parts = fitted(Grid([*head, "Марка крестовины", "Примечание"], rows, divisible=True), False)
    assert [part["head"]["cells"][0] for part in parts] == ["Стрелка"] * len(parts) != ["Стрелка"]
    for part in parts:
        for cells in (one["cells"] for one in part["rows"]):
            assert all(ems(cell) * 9 < 2 * width for cell, width in zip(cells, part["widths"], strict=True))
    assert len(fitted(Grid(head[:5], [row[:5]] * 10, divisible=True), False)) == 1


def test_a_long_word_is_cut_between_syllables_or_at_its_own_hyphen():
    assert hyphenated("у централизации", 5.5) == "у централи-\nзации"
    assert hyphenated("Техническо-распорядительный", 9) == "Техническо-\nраспорядительный"


def test_no_word_is_wider_on_paper_than_it_was_reckoned():
    letters = [chr(code) for code in (*range(33, 127), *range(0x410, 0x450))] + list("Ёё№«»‰–—→−ӘғҚңӨұҺі")
    words = [letter * 3 for letter in letters] + LONG
    source = b"""#set text(100pt, font: ("Libertinus Serif", "DejaVu Sans Mono"), features: (liga: 0))
    #let widths(word) = (word, strong(word)).map(it => measure(it).width.pt() / 100)
    #context [#metadata(json(bytes(sys.inputs.words)).map(widths)) <widths>]"""
    inputs = {"words": json.dumps(words)}
    found = typst.query(source, "<widths>", field="value", one=True, ignore_system_fonts=True, sys_inputs=inputs)
    pairs = zip(words, json.loads(found), strict=True)
    # The cell's padding takes up what kerning adds.
    assert [word for word, both in pairs for bold in (False, True) if both[bold] > ems(word, bold) + 0.1] == []
