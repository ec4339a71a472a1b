"""The night's two sheets, and its departures in the shift report and the overview."""

import io

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from operations.journal import clock
from operations.night.departures import run_outs_of
from operations.night.planning.night_file import Plan, clock_of
from tests import nights
from tests.printing import paper

WASH = [{"train": "101", "job": "wash", "minutes": 15}]


@pytest.fixture
def night(open_station, crew, monkeypatch):
    nights.enrol()
    night = nights.WorkedNight(open_station(nights.fan()), crew, monkeypatch)
    monkeypatch.setattr(timezone, "now", clock.now)
    return night


@pytest.fixture
def get(night, crew, client):
    def get(address, who=crew.dispatcher):
        client.force_login(who)
        return client.get(address, {"language": "en"}, headers={"Accept-Language": "en"})

    return get


def address(run, file):
    return f"/stations/{run.sheet.station.code}/nights/{nights.EVENING}/plans/{run.pk}/{file}"


def book(answer):
    assert answer.status_code == 200, answer.content
    return load_workbook(io.BytesIO(answer.content))


def rows(sheet):
    head, *rest = sheet.values
    return [dict(zip(head, row, strict=True)) for row in rest]


def on_the_wall(seconds):
    return clock_of(seconds % 86400)[:5]


def test_the_sheets_say_what_the_plan_says(night, get, crew, client_of):
    night.enter(nights.duties(jobs=WASH))
    for train in "101", "102":
        night.decide(train, road="2")
    run = night.accept(night.plan())
    moves = Plan.model_validate(run.plan).moves
    stabled = rows(book(get(address(run, "stabling.xlsx")))["Stabling sheet"])
    assert {row["Train"]: row["Road"] for row in stabled} == run.roads
    assert [row["Road"] for row in stabled] == sorted(run.roads.values())
    onto = [move.train for move in moves if move.tracks[-1] == "2"]
    assert [(row["Order"], row["Train"]) for row in stabled if row["Road"] == "2"] == [("1", onto[0]), ("2", onto[1])]
    washed, wash = next(row for row in stabled if row["Train"] == "101"), Plan.model_validate(run.plan).jobs[0]
    assert (washed["Comes"], washed["Jobs"]) == (
        "23:00",
        f"{on_the_wall(wash.start)}–{on_the_wall(wash.end)} wash, track М",
    )
    out = rows(book(client_of(crew.driver).get("/api/v1" + address(run, "run-out.xlsx?language=en"))).active)
    assert [(row["Leaves"], row["Duty"], row["Train"], row["Road"], row["Start at"]) for row in out] == [
        (f"05:{move.duty[1]}0", move.duty, move.train, move.tracks[0], on_the_wall(move.start))
        for move in moves
        if move.duty
    ]
    text = paper.text(get(address(run, "run-out.pdf")))
    assert f"05:10 Д1 {out[0]['Train']} {out[0]['Road']} {out[0]['Start at']}" in text
    assert "not accepted" not in text


def test_a_plan_that_is_not_worked_to_says_so(night, get):
    night.enter(nights.duties())
    first = night.plan()
    assert address(first, "run-out.xlsx") in get(f"/stations/{night.station.code}/nights/{nights.EVENING}/").text
    assert "Plan not accepted" in paper.text(get(address(first, "stabling.pdf")))
    sheet = book(get(address(first, "stabling.xlsx"))).active
    assert sheet.title == "Plan not accepted"
    assert sheet.oddHeader.center.text.startswith("Plan not accepted")
    night.accept(first)
    night.decide("101", road="5")
    assert book(get(address(first, "run-out.xlsx"))).active.title == "Duties have changed"
    night.accept(night.plan())
    assert book(get(address(first, "run-out.xlsx"))).active.title == "Plan replaced"


def test_a_plan_made_afresh_still_has_the_whole_night(night, get):
    first = night.begin(nights.duties(jobs=WASH))
    before = [rows(book(get(address(first, f"{name}.xlsx"))).active) for name in ("stabling", "run-out")]
    while not night.work_next().duty:
        pass
    again = night.accept(night.plan())
    assert (again.night["arrivals"], len(again.night["departures"])) == ([], 2)
    before[1][0]["Remarks"] = "left at 05:10"
    assert [rows(book(get(address(again, f"{name}.xlsx"))).active) for name in ("stabling", "run-out")] == before


def test_sixty_trains_keep_every_word_whole(night, client_of, crew):
    night.enter(nights.duties())
    trains = {f"81-7{n:02}": n for n in range(60)}
    duties = [{"duty": f"Кольцевая-{n}", "at": clock_of(104400 + 120 * n), "track": "В"} for n in trains.values()]
    roads, moves = {train: f"{n // 3 + 1}А" for train, n in trains.items()}, []
    for (train, n), duty in zip(trains.items(), duties, strict=True):
        moves += [
            {"train": train, "tracks": ["В", roads[train]], "start": clock_of(82800 + 120 * n), "end": "26:00"},
            {"train": train, "tracks": [roads[train], "Вытяжной"], "start": "28:00", "end": "28:02"},
            {"train": train, "tracks": ["Вытяжной", "В"], "start": "28:05", "end": "30:55", "duty": duty["duty"]},
        ]
    jobs = [{"train": train, "job": "техобслуживание", "start": "26:00", "end": "27:00"} for train in list(trains)[::4]]
    run = night.sheet.plans.create(
        revision=1,
        state="found",
        asked_at=clock.now(),
        night={"standing": {}, "arrivals": [], "departures": duties},
        plan={"moves": moves, "jobs": jobs},
        roads=roads,
    )
    for name, word in ("stabling", "техобслуживание,"), ("run-out", "Вытяжной"):
        pages = paper.pages(client_of(crew.driver).get("/api/v1" + address(run, f"{name}.pdf?language=ru")))
        assert all("Маршрут" in page and "План не принят" in page for page in pages)
        assert set(" ".join(pages).split()) >= {word, *trains, *roads.values(), *(duty["duty"] for duty in duties)}


def test_what_is_not_there_is_not_found(night, get):
    run = night.begin()
    good = address(run, "stabling.pdf")
    for wrong in (
        address(run, "stabling.doc"),
        address(run, "duties.pdf"),
        good.replace("2031-03-14", "2031-03-15"),
        good.replace("2031-03-14", "2031-02-30"),
        good.replace(f"/{run.pk}/", f"/{10**30}/"),
    ):
        assert get(wrong).status_code == 404


def test_departures_are_set_against_the_plan(night, get, crew, client_of):
    night.begin()
    while not (gone := night.work_next()).duty:
        pass
    night.at("29:24")
    late = night.work_next()
    night.at("29:40")
    # Back from its duty, which it has still worked.
    night.arrive(gone.train)
    report = rows(shift_report(night, client_of(crew.dispatcher))["Departures"])
    minutes = round((240 + late.end - late.start) / 60)
    assert [(row["Duty"], row["Train"], row["Late, min"]) for row in report] == [
        ("Д1", gone.train, None),
        ("Д2", late.train, str(minutes)),
        ("Д3", None, "10"),
    ]
    assert [row["Left"] for row in report[::2]] == ["15.03.2031 05:10:00", "not recorded"]
    figures = run_outs_of([night.station])[night.station.pk]
    assert (figures.duties, figures.left, figures.left_late, figures.overdue) == (3, 2, 1, 1)
    assert "Duties gone: 2 of 3" in get("/overview/", crew.admin).text


def test_a_station_with_no_accepted_plan_has_no_departures(night, crew, client_of, django_assert_num_queries):
    night.enter(nights.duties())
    night.plan()
    night.at("30:00")
    with django_assert_num_queries(1):
        assert run_outs_of([night.station]) == {}
    assert "Departures" not in shift_report(night, client_of(crew.dispatcher)).sheetnames


def shift_report(night, client):
    return book(client.get(f"/api/v1/stations/{night.station.code}/shift-report.xlsx?language=en"))
