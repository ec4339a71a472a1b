from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from operations.night.duties.typed import PARTS
from operations.night.fleet.services import save_train
from operations.night.models import FleetTrain
from operations.night.sheets import save_sheet, sheet_of, tonight
from operations.people.services import issue_token
from tests.imports.feeds import feed

DAY = date(2030, 1, 7)
PAGE = f"/stations/north/nights/{DAY}/duties/"
ARRIVAL = {"at": "24:40:00", "track": "В", "train": "0102"}


@pytest.fixture
def desk(working, crew, client_of):
    for number in ("0101", "0102", "0110"):
        save_train(FleetTrain(), {"number": number, "length_m": 155})
    save_train(FleetTrain(), {"number": "1", "length_m": 14, "collectors": False})
    return client_of(crew.dispatcher)


def boxes(page):
    """The form as a browser would send it."""
    form = {"revision": page.context["revision"]}
    for part in page.context["parts"]:
        for box in (box for row in part["rows"] for box in row):
            form.setdefault(f"{part['name']}.{box.field}", []).append(box.text)
    return form


def test_typed_rows_are_saved_and_read_back_unchanged(desk, working):
    typed = {"arrivals.at": ["040", ""], "arrivals.train": ["102", ""], "arrivals.track": ["b", "В"]}
    typed |= {"jobs.train": "102", "jobs.job": "wash", "jobs.minutes": "7,5"}
    assert desk.post(PAGE, typed | {"revision": 0}).status_code == 302
    content = sheet_of(working, DAY).content
    assert (content["arrivals"], content["jobs"]) == ([ARRIVAL], [{"train": "0102", "job": "wash", "minutes": 7.5}])
    page = desk.get(PAGE)
    assert "no washer or pit for these jobs: wash" in page.text
    assert desk.post(PAGE, boxes(page)).status_code == 302
    assert sheet_of(working, DAY).revision == 1


def test_a_bad_box_is_marked_and_nothing_typed_is_lost(desk, working):
    typed = {"departures.at": ["5:30", "soon"], "departures.duty": ["1", "2"], "departures.track": ["В", "В"]}
    page = desk.post(PAGE, typed | {"revision": 0})
    assert (page.status_code, page.text.count('aria-invalid="true"')) == (400, 1)
    assert boxes(page)["departures.at"] == ["5:30", "soon", ""]
    assert sheet_of(working, DAY).pk is None


def test_a_stale_page_keeps_its_rows_and_saves_only_when_asked_again(desk, working, crew):
    save_sheet(working, crew.chief, DAY, {"arrivals": [ARRIVAL]}, 0)
    page = desk.post(PAGE, {"revision": 0, "arrivals.at": "23:00", "arrivals.track": "В"})
    assert (page.status_code, sheet_of(working, DAY).content["arrivals"]) == (409, [ARRIVAL])
    desk.post(PAGE, boxes(page))
    assert sheet_of(working, DAY).content["arrivals"] == [{"at": "23:00:00", "track": "В"}]


def test_a_spreadsheet_is_shown_first_and_replaces_only_its_own_lists(desk, working, crew):
    save_sheet(working, crew.chief, DAY, {"arrivals": [ARRIVAL]}, 0)
    file = SimpleUploadedFile("a.csv", "Маршрут;Выход\n7;5:30".encode())
    page = desk.post(PAGE, boxes(desk.get(PAGE)) | {"action": "spreadsheet", "file": file})
    assert sheet_of(working, DAY).content["departures"] == []
    desk.post(PAGE, boxes(page))
    content = sheet_of(working, DAY).content
    assert (content["arrivals"], content["departures"]) == ([ARRIVAL], [{"duty": "7", "at": "29:30:00", "track": "В"}])


def test_a_timetable_gives_tonights_arrivals_and_tomorrows_departures_and_the_fleet_their_trains(desk, working):
    address = f"/stations/north/nights/{tonight(working)}/duties/"
    asked = {"action": "timetable", "stop": "D", "day": DAY, "running": 10, "revision": 0}
    page = desk.post(address, asked | {"feed": SimpleUploadedFile("feed.zip", feed())})
    assert (boxes(page)["arrivals.at"], boxes(page)["departures.at"]) == (["23:30", "00:50", ""], ["05:20", ""])
    assert "Arrivals with no train: 2." in page.text
    page = desk.post(address, boxes(page) | {"action": "assign"})
    # 0101 stands at the station already.
    assert boxes(page)["arrivals.train"] == ["0102", "0110", ""]
    assert page.context["gaps"] == []
    # No train runs on Saturday morning.
    page = desk.post(address, asked | {"day": DAY + timedelta(4), "feed": SimpleUploadedFile("feed.zip", feed())})
    assert boxes(page)["departures.at"] == [""]


def test_a_train_that_another_station_expects_is_not_assigned(desk, south, crew):
    save_sheet(south, crew.chief, DAY, {"arrivals": [ARRIVAL]}, 0)
    typed = {"arrivals.at": ["23:00", "23:10", "23:20"], "arrivals.train": ["", "101", ""], "arrivals.track": ["В"] * 3}
    page = desk.post(PAGE, typed | {"action": "assign"})
    assert boxes(page)["arrivals.train"] == ["0110", "101", "", ""]
    assert "short of free trains by 1" in page.text


def test_last_week_is_copied_without_its_closures(desk, working, crew):
    assert "No duties were entered" in desk.post(PAGE, {"action": "copy"}).text
    closed = [{"track": "3", "from": "23:00", "until": "25:00"}]
    save_sheet(working, crew.chief, DAY - timedelta(7), {"arrivals": [ARRIVAL], "closed": closed}, 0)
    desk.post(PAGE, boxes(desk.post(PAGE, {"action": "copy", "revision": 0})))
    assert sheet_of(working, DAY).content == {part: [] for part in PARTS} | {"arrivals": [ARRIVAL]}


def test_others_only_read_and_a_station_with_no_act_is_told_why(station, crew, client_of):
    assert 'name="arrivals.at"' not in client_of(crew.driver).get(PAGE).text
    page = client_of(crew.chief).post(PAGE, {"revision": 0})
    assert (page.status_code, "need an act in force" in page.text) == (409, True)
    assert client_of(crew.chief).get("/stations/north/nights/2030-02-30/duties/").status_code == 404


def test_the_api_reads_and_replaces_a_night(desk, crew, client):
    def put(body):
        return client.put(f"/api/v1{PAGE}", body, "application/json", headers=headers)

    headers = {"Authorization": f"Bearer {issue_token(crew.dispatcher)[1]}", "Accept-Language": "en"}
    body = {"revision": 0, "arrivals": [{"at": "0:40", "track": "В", "train": "77"}]}
    saved = put(body).json()
    assert (saved["revision"], saved["arrivals"]) == (1, [ARRIVAL | {"train": "77"}])
    assert saved["missing"][0].endswith("“Stock outside the fleet”: 77.")
    assert client.get(f"/api/v1{PAGE}", headers=headers).json() == saved
    assert put(body).status_code == 409
    assert put(saved | {"trains": [{"id": "77", "length_m": 30}]}).json()["missing"] == []
    assert put({"revision": 2, "arrivals": [ARRIVAL | {"track": "3"}]}).status_code == 400
