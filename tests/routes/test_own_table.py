import io
import json
from dataclasses import replace
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.utils import translation
from openpyxl import Workbook

from operations.routes.importing.reader import read_table
from operations.routes.listing import routes_workbook
from operations.rules.act import Act
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.routes.checking import differences
from operations.rules.routes.generate import route_table
from operations.rules.routes.run_through import RunThrough
from tests import stations
from tests.route_layouts import crossover_ladder, siding_with_two_ways_out, through_station


def layout_of(content):
    return content if isinstance(content, Layout) else Layout(Act.model_validate(content))


DEPOT, SCISSORS = layout_of(stations.depot()), layout_of(stations.scissors())


def ours(layout):
    return read_table(routes_workbook(route_table(layout).routes.values()), layout).rows


def found(layout, rows):
    return [(one.kind, one.dangerous, one.route) for one in differences(layout, route_table(layout), rows)]


def workbook(*rows, merged=()):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def faults(data, layout=DEPOT):
    with pytest.raises(Malformed) as caught:
        read_table(data, layout)
    return {field.rpartition(".")[2]: why.say("en") for field, why in caught.value.fields.items()}


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize(
    "content",
    [stations.depot(), stations.scissors(), crossover_ladder(4), through_station(24, 20), siding_with_two_ways_out()],
)
def test_our_workbook_imports_back_with_no_difference(content, language):
    layout = layout_of(content)
    with translation.override(language):
        rows = ours(layout)
    assert len(rows) == len(route_table(layout).routes) > 0
    assert found(layout, rows) == []


@pytest.mark.parametrize(
    "text",
    [
        'Start,End,Points\nM2,2A,"+1, −3, (+5)"',
        "Таблица маршрутов\n\nНачало;Конец;Стрелки\nот М2;на путь 2А;1+ 3- 5 +",
        "От;До;Стрелки;Охранные стрелки\nМ2;2А;+ 1 – 3;5(+)",
        "Маршрут;Плюс;Минус\nМ2 – 2А;1, (5);3",
        "№;Маршрут;;Стрелки;;;\n;начало;конец;1;3;5;7\n1;2;3;4;5;6;7\nМаневровые\n1;М2;2А;+;−;(+);",
        "From\tTo\tPoints\t\n\t\t+\t-\nМ2\t[2А]\t1 5\t3",
        "Start;End;Points\nМ2;2А;1/5+ 3-",
    ],
)
def test_each_way_of_writing_points_reads_the_same(text):
    (row,) = read_table(text.encode(), DEPOT).rows
    assert (row.start, row.to_track, row.points) == ("М2", "2А", {"1": "plus", "3": "minus", "5": "plus"})


def test_merged_headings_are_read():
    rows = ["Начало", "Конец", "Стрелки"], [None, None, "11/14", "12/13"], ["А", "1Т", "+", "(+)"]
    (row,) = read_table(workbook(*rows, merged=("A1:A2", "B1:B2", "C1:D1")), SCISSORS).rows
    assert row.points == dict.fromkeys(("11", "12", "13", "14"), "plus")


def test_every_cell_that_a_spreadsheet_spoilt_or_that_is_ambiguous_is_named_at_once():
    points = [1, date(2026, 3, 1), 1.3, "+1-3", "+1 3", "+1, -1", "01.мар"]
    rows = [["М2", "2А", one] for one in points]
    named = faults(workbook(["Start", "End", "Points", "Conflicts"], *rows, [None, "2А", "+1", "М99"]))
    assert list(named) == ["C2", "C3", "C4", "C5", "C6", "C7", "C8", "A9", "D9"]
    assert "drops the plus" in named["C2"]
    assert "date" in named["C3"]
    assert "date" in named["C8"]


def test_conflicts_are_read_as_numbers_ranges_names_and_signals():
    text = "№;Start;End;Points;Conflicts\n1;М2;2А;+1;2-4\n2.0;М2;11;+1;М4\n3.;М4;2А;-1;М2-2А, 2\n4;М4;11;-1;нет"
    rows = read_table(text.encode(), DEPOT).rows
    assert [(row.conflicts, row.hostile_signals) for row in rows] == [
        ({1, 2, 3}, set()),
        (set(), {"М4"}),
        ({0, 1}, set()),
        (set(), set()),
    ]


def test_what_was_not_compared_is_said():
    notes = read_table("Start;End;Points;Speed\nМ2;2А;+1;15".encode(), DEPOT).notes
    assert [note.say("en")[:30] for note in notes][:2] == [
        "Column D (“Speed”) was not rea",
        "There is no column of conflict",
    ]


@pytest.mark.parametrize(
    ("change", "kind", "dangerous"),
    [
        ({"3": "plus"}, "wrong-point", True),
        ({"8": None}, "missing-point", True),
        ({"5": "plus"}, "needless-point", False),
    ],
)
def test_a_fault_in_a_point_is_found(change, kind, dangerous):
    rows = [
        replace(row, points={point: lie for point, lie in (row.points | change).items() if lie})
        if (row.start, row.to_track, row.points.get("7")) == ("М2", "9", "plus")
        else row
        for row in ours(DEPOT)
    ]
    assert found(DEPOT, rows) == [(kind, dangerous, "М2-[9]")]


def test_flank_protection_and_conflicts_are_demanded_and_danger_comes_first():
    text = "№;Start;End;Points;Conflicts\n1;А;2Т;-11/14;\n2;Б;1Т;-12/13;\n3;Б;1Г;+12;"
    assert found(SCISSORS, read_table(text.encode(), SCISSORS).rows) == [
        ("impossible-route", True, None),
        ("missing-flank", True, "А-[2Т]"),
        ("missing-flank", True, "Б-[1Т]"),
        ("missing-conflict", True, "А-[2Т]"),
        ("missing-conflict", True, "Б-[1Т]"),
        ("route-left-out", False, "А-[1Т]"),
        ("route-left-out", False, "Б-[2Т]"),
    ]


def test_a_one_way_conflict_that_points_rule_out_is_listed_but_is_no_danger():
    first, *rest = ours(SCISSORS)
    assert found(SCISSORS, [replace(first, conflicts=frozenset()), *rest]) == [("one-way-conflict", False, "А-[1Т]")]


def test_the_page_lists_differences_beside_the_plan(station, crew, enact, client_of):
    enact(stations.depot())
    client, url = client_of(crew.engineer), "/stations/north/acts/1/routes/"

    def send(data):
        return client.post(url + "check/", {"file": SimpleUploadedFile("table", data)})

    assert "Differences: 0" in send(client.get(url + "workbook/").content).text
    page = send("Start;End;Points\nМ2;2А;+1 -3 +5".encode()).text
    assert "Point 3 must lie in (+)" in page
    assert "mark-selected" in page
    assert "mark-selected" in client.get(url + "shown/", {"route": "М2-[2А]"}).text
    assert send(b"a;b\n1;2").status_code == 400


def test_the_command_needs_no_database_and_tells_danger_by_its_status(tmp_path, capsys):
    (tmp_path / "act").write_text(json.dumps(stations.depot()))
    (tmp_path / "table").write_bytes("Start;End;Points\nМ2;2А;+1 -3 +5".encode())
    with pytest.raises(SystemExit, match="3"):
        call_command("check_routes", tmp_path / "act", tmp_path / "table")
    assert capsys.readouterr().out.startswith("danger: wrong-point: М2-2А")


def test_a_table_that_holds_a_point_which_ours_leaves_free_is_not_called_dangerous(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(RunThrough, "resolve", lambda _: None)
        rows = ours(layout_of(siding_with_two_ways_out()))
    assert found(layout_of(siding_with_two_ways_out()), rows) == [("no-run-through", False, "N-R")]
