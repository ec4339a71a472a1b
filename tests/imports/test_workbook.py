import io
import json
import random

import openpyxl
import pytest

from operations.imports.workbook import KEPT_SHEET, act_workbook
from operations.imports.workbook_reading import read_workbook
from operations.rules.act import Act
from operations.rules.act.parts import GENERAL, LISTS, empty_act
from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from tests import stations
from tests.imports.files import saved
from tests.layouts import random_act

NAMES = [
    "=1+1",
    "@A1",
    "-",
    "—",
    " 7 ",
    "007",
    "1.0",
    "3-Jan",
    "Итого",
    "id",
    "№ 5",
    "a, b",
    '"',
    "#REF!",
    "_x000D_",
    "нет",
]
PROSE = [*NAMES, "one\ntwo", "one\r\n\ttwo\x0b ", "<b>&amp;</b>", "🚇\uffff", "_x0410_"]


def same(one, other):
    return json.dumps(one, sort_keys=True) == json.dumps(other, sort_keys=True)


def hostile_value(item, chance):
    if item.name == "turnout":
        return chance.choice(["1/5", "1/4.5", "1/11", None])
    name, choices = chance.choice(NAMES), [str(choice) for choice in item.choices or ()]
    return chance.choice(
        {
            "line": ["ab" * 32] if item.name == "sha256" else PROSE,
            "prose": [*PROSE, "", "я " * 10_000],
            "number": [1, 60.0, 1.234, 0.1 + 0.2],
            "whole": [1, 40],
            "flag": [True, False],
            "choice": choices,
            "choices": [[], choices[:3]],
            "references": [[], [name, "1"]],
            "port": ["buffer", f"joint:{name}", f"point:{name}:minus", f"crossing:{name}:b1"],
        }.get(item.form, NAMES)
    )


def hostile_act(chance):
    content = {"format": 1, "later": {"x": [None]}, "drawing": {"point:1": [1, -2]}, "raised_speed": {"later": 1}}
    for item in GENERAL:
        group, _, name = item.name.rpartition(".")
        (content.setdefault(group, {}) if group else content)[name] = hostile_value(item, chance)
    for name, part in LISTS.items():
        content[name] = [
            {item.name: hostile_value(item, chance) for item in part.items} | chance.choice([{}, {"later": "=1"}])
            for _ in range(chance.randrange(8))
        ]
    return content


@pytest.mark.parametrize("seed", range(8))
def test_a_workbook_imports_back_unchanged(seed):
    chance = random.Random(seed)
    for content in (random_act(chance, 12), hostile_act(chance)):
        parse(Act, content)
        data = act_workbook(content, ("ru", "en")[seed % 2])
        assert same(read_workbook(data)[0], content)


def test_nulls_and_empty_parts_import_back():
    content = empty_act("Act", "en") | {"raised_speed": None, "deadlines_s": {}, "keys": [], "credit": None}
    assert read_workbook(act_workbook(content, "en")) == (content, [])


def test_text_never_becomes_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(act_workbook(stations.depot(name="=1+1", credit="#REF!"), "en")))
    assert book.worksheets[0]["B2"].value == "=1+1"
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def edited(content, change):
    book = openpyxl.load_workbook(io.BytesIO(act_workbook(content, "ru")))
    change(book)
    return read_workbook(saved(book))[0]


def test_an_edited_cell_wins_over_what_the_hidden_sheet_keeps():
    content = stations.act([], [stations.hand("1", post=None)])
    assert edited(content, lambda book: book["Стрелки"].cell(2, 3, "СП"))["points"] == [stations.hand("1")]


def test_the_visible_sheets_hold_the_whole_station():
    content = stations.depot()
    assert parse(Act, edited(content, lambda book: book.remove(book[KEPT_SHEET]))) == parse(Act, content)


def test_bad_cells_on_every_sheet_are_named_at_once():
    def spoil(book):
        book.worksheets[0]["B3"], book["Пути"]["C2"], book["Стрелки"]["B2"] = "иногда", -5, None

    with pytest.raises(Malformed) as refusal:
        edited(stations.depot(), spoil)
    places = [message.say("en").split(", column")[0] for message in refusal.value.fields.values()]
    assert places == ["Sheet “Общие положения”, row 3", "Sheet “Пути”, row 2", "Sheet “Стрелки”, row 2"]
