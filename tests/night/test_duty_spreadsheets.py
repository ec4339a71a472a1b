import io
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from operations.night.duties.spreadsheet import read_duties
from operations.night.duties.times import shown_time, typed_time
from operations.rules.errors import Malformed
from operations.rules.shapes import Invalid

BOTH = {"arrivals": [{"at": "24:40:00", "duty": "7"}], "departures": [{"at": "29:30:00", "duty": "7"}]}
APART = {"arrivals": [{"at": "24:40:00", "train": "0101"}], "departures": [{"at": "29:30:00", "duty": "7"}]}


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("text", ["5:30", "05.30", "530", "0530", "5-30", "5 30", "29:30", "5:30 AM", "5 ч 30 мин"])
def test_half_past_five_is_the_next_morning(text):
    assert typed_time(text) == "29:30:00"


@pytest.mark.parametrize("text", ["", "5", "15", "5.3", "5:60", "72:00", "13:00 pm", "23:05-23:10", "1.2.2030", "٥:٣٠"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(Invalid):
        typed_time(text)


@pytest.mark.parametrize(
    ("clock", "shown"), [("12:00:00", "12:00"), ("24:00:00", "00:00"), ("29:30:15", "05:30:15"), ("36:10:00", "36:10")]
)
def test_a_time_is_shown_so_that_it_reads_back(clock, shown):
    assert (shown_time(clock), typed_time(shown)) == (shown, clock)


@pytest.mark.parametrize(
    "text",
    [
        "Маршрут;Выход;Заход\n7;5:30;0:40",
        "Наряд на выходные\n\n№ п/п;№ маршрута;Время выхода из депо;Время захода в депо\n1;7;5.30;00.40\nИтого;1",
        "Duty,Pull-out,Pull-in\n7,5:30 AM,12:40 AM",
        "Block\tArrival time\tDeparture time\n7\t24:40:00\t0.229166667",
        "Маршрут;Время;\n;выхода;захода\n7;5:30;0:40",
        "Маршрут;Заход/выход;Время\n7;заход;0:40\n7;выход;5:30",
    ],
)
def test_one_row_for_each_duty(text):
    assert read_duties(text.encode("cp1251")).lists == BOTH


@pytest.mark.parametrize(
    "data",
    [
        "Заходы\nСостав;Время\n0101;0:40\n\nВыходы\nМаршрут;Время\n7;5:30".encode(),
        "Заход;;Выход;\nСостав;Время;Маршрут;Время\n0101;0:40;7;5:30".encode(),
        workbook(Arrivals=[["Train", "Time"], ["0101", time(0, 40)]], Departures=[["Duty", "Time"], [7, time(5, 30)]]),
    ],
    ids=["captions", "side by side", "sheets"],
)
def test_separate_lists(data):
    assert read_duties(data).lists == APART


@pytest.mark.parametrize(
    "back", [time(0, 40), timedelta(hours=24, minutes=40), datetime.fromisoformat("2030-02-01T00:40"), "0:40"]
)
def test_times_as_excel_stores_them(back):
    assert read_duties(workbook(Наряд=[["Маршрут", "Выход", "Заход"], [7, 530, back]])).lists == BOTH


def test_jobs_and_closures():
    jobs = [["Состав", "Работа", "Минут"], [101, "мойка", "20 мин"], [102, "ТО-1", time(1, 30)]]
    assert read_duties(workbook(a=jobs, b=[["Путь", "С", "До"], ["2А", "23:00", "2:00"]])).lists == {
        "jobs": [{"train": "101", "job": "мойка", "minutes": 20}, {"train": "102", "job": "ТО-1", "minutes": 90}],
        "closed": [{"track": "2А", "from": "23:00:00", "until": "26:00:00"}],
    }


def test_whatever_is_left_out_is_named():
    reading = read_duties("Маршрут;Выход;Заход;Машинист\n7;5:30;0:40;А\n8;—;;Б".encode())
    assert reading.lists == BOTH
    assert [note.say("en") for note in reading.notes] == [
        "Row 3: The row has no time, and is left out.",
        "Column D (Машинист): The column is not known, and is left out.",
    ]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["Duty", "Out"], [7, 5.3]], "row 2, column B .*took this time for a number"),
        ([["Duty", "Out"], [7, datetime.fromisoformat("2030-10-05")]], "a date and no time"),
        ([["Duty", "Out"], [7, "reserve"]], "Expected a time"),
        ([["Duty", "Out"], [None, "5:30"]], "“Duty” must be given"),
        ([["Duty", "Time"], [7, "5:30"]], "comes or goes"),
        ([["Duty", "Out", "Out"], [7, "5:30", "16:00"]], "means the same"),
        ([[6, "5:20"], ["Duty", "Out"], [7, "5:30"]], "above the header"),
        ([["Duty", "Train", "Start"], [7, 101, "5:30"]], "no column of times"),
        ([["a", "b"], [1, 2]], "No duties are found"),
    ],
)
def test_what_could_be_misread_is_refused(rows, cause):
    with pytest.raises(Malformed, match=cause):
        read_duties(workbook(a=rows))


def test_spaces_after_commas_do_not_part_a_heading():
    text = "Маршрут, Состав захода, Заход, Выход, Путь выхода\n7, 101, 0:40, 5:30, В\n"
    assert read_duties(text.encode()).lists == {
        "arrivals": [{"at": "24:40:00", "duty": "7", "train": "101"}],
        "departures": [{"at": "29:30:00", "duty": "7", "track": "В"}],
    }
