"""Tables of routes laid out as they are on paper."""

import pytest

from operations.routes.importing.reader import read_table
from tests.imports.files import word, xlsx
from tests.routes.test_own_table import DEPOT, faults

HEADER = ["№", "Начало", "Конец", "Стрелки"]
FIRST, SECOND = ["1", "М2", "2А", "+1 -3"], ["2", "М2", "11", "-1"]
ROUTES = [("М2", "2А", {"1": "plus", "3": "minus"}), ("М2", "11", {"1": "minus"})]

FORMS = {
    "broken over pages": lambda: word([HEADER, FIRST], [list("1234"), SECOND], [["Лист", "1", "Листов", "2"]]),
    "ditto": lambda: xlsx([HEADER, FIRST, ["2", "-//-", "11", "-1"]]),
    "ditto in words": lambda: xlsx([HEADER, FIRST, ["2", "то же", "11", "-1"]]),
    "signed": lambda: xlsx([HEADER, FIRST, SECOND, [], [None, "Составил", "Фамилия"], ["Checked by", None, "Surname"]]),
    "columns numbered with stops": lambda: xlsx([HEADER, ["1.", "2.", "3.", "4."], FIRST, SECOND]),
    "named by its end": lambda: xlsx(
        [["Наименование маршрута", "Литер светофора", "1", "3"], ["На путь 2А", "М2", "+", "-"], ["М2-11", "М2", "-"]]
    ),
    "long dash for nothing": lambda: "Начало;Конец;1;3\nМ2;2А;+;−\nМ2;11;−;—".encode(),
    "normal and reverse": lambda: "From;To;Points\nМ2;2А;1N 3R\nМ2;11;1R".encode(),
    "N and R columns": lambda: "From;To;Points;\n;;N;R\nМ2;2А;1;3\nМ2;11;;1".encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_routes(form):
    assert [(row.start, row.to_track, row.points) for row in read_table(FORMS[form](), DEPOT).rows] == ROUTES


@pytest.mark.parametrize(
    ("text", "cell", "cause"),
    [
        ("Start,End,Plus,Minus\nМ2,2А,1,5,3", "E2", "more cells"),
        ("Start;End;1;3;5\nМ2;2А;+;−;\nМ2;11;−;—;", "D3", "minus or nothing"),
        ("Start;End;1;3\nМ2;2А;+;−\nМ2;11;−;-", "D3", "minus or nothing"),
        ("Start;End;Plus\nМ2;2А;1¹", "C2", "footnote"),
    ],
)
def test_a_cell_that_would_give_a_wrong_position_is_named(text, cell, cause):
    assert cause in faults(text.encode())[cell]


def test_a_subheading_is_read_with_the_heading_above_it():
    rows = [
        ["Начало", "Конец", "Стрелки", "Враждебные", None, "Охранные", None],
        [None, None, None, "маршруты", "светофоры", "стрелки", "светофоры"],
        ["М2", "2А", "+1", "М2-11", "М4", "-3", "Ч"],
        ["М2", "11", "-1"],
    ]
    for merged in ((), ("A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:G1")):
        row = read_table(xlsx(rows, merged=merged), DEPOT).rows[0]
        assert (row.conflicts, row.hostile_signals, row.flank_signals) == ({1}, {"М4"}, {"Ч"})
        assert row.points == ROUTES[0][2]


def test_conflicts_name_the_routes_numbers_and_not_the_running_ones():
    text = "№ п/п;№ маршрута;Начало;Конец;Стрелки;Враждебные маршруты\n1;2;М2;2А;+1;3\n2;3;М2;11;-1;2"
    rows = read_table(text.encode(), DEPOT).rows
    assert [(row.label[:3], row.conflicts) for row in rows] == [("№ 2", {1}), ("№ 3", {0})]
