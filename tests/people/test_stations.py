import pytest

from operations.people.models import Station
from tests.people.cast import bad_fields, browsing, calling

EAST = {"code": "east", "name": "Восточное"}
FORM = EAST | {"time_zone": "Asia/Almaty", "language": "en", "numbering": "month"}


def test_an_admin_creates_a_station(cast):
    response = calling(cast.admin).post("/api/v1/stations/", EAST)
    assert response.status_code == 201
    assert response.json() == EAST | {"time_zone": "UTC", "language": "ru", "numbering": "day"}


@pytest.mark.parametrize("who", ["owner", "inspector", "outsider"])
def test_nobody_else_creates_a_station(cast, who):
    assert calling(getattr(cast, who)).post("/api/v1/stations/", EAST).status_code == 403
    assert browsing(getattr(cast, who)).post("/new/station/", FORM).status_code == 403
    assert not Station.objects.filter(code="east").exists()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("code", "north"),
        ("code", "NORTH"),
        ("code", "a/b"),
        ("code", "east\n"),
        ("code", "депо"),
        ("code", "x" * 33),
        ("name", " "),
        ("name", "two\nlines"),
        ("time_zone", "../../etc/passwd"),
        ("time_zone", "Europe"),
        ("language", "fr"),
    ],
)
def test_a_bad_station_is_refused_by_field(cast, field, value):
    assert bad_fields(calling(cast.admin).post("/api/v1/stations/", EAST | {field: value})) == {field}


@pytest.mark.parametrize(("who", "codes"), [("owner", ["north"]), ("inspector", ["north", "south"])])
def test_the_list_holds_only_ones_own_stations(cast, who, codes):
    assert [row["code"] for row in calling(getattr(cast, who)).get("/api/v1/stations/").json()["results"]] == codes


@pytest.mark.parametrize(("who", "read", "change"), [("admin", 200, 200), ("owner", 200, 403), ("outsider", 404, 404)])
def test_a_station_is_read_by_its_staff_and_changed_by_an_admin(cast, who, read, change):
    client = calling(getattr(cast, who))
    assert client.get("/api/v1/stations/north/").status_code == read
    assert client.get("/api/v1/stations/north/staff/").status_code == read
    assert client.patch("/api/v1/stations/north/", {"numbering": "month"}).status_code == change
    assert browsing(getattr(cast, who)).get("/stations/north/settings/").status_code == change
    cast.north.refresh_from_db()
    assert (cast.north.numbering, cast.north.name) == ("month" if change == 200 else "day", "Северное депо")


def test_an_empty_change_changes_nothing(cast):
    assert calling(cast.admin).patch("/api/v1/stations/north/", {}).json()["name"] == "Северное депо"


def test_an_admin_creates_and_edits_a_station_in_the_browser(cast):
    browser = browsing(cast.admin)
    assert browser.post("/new/station/", FORM).status_code == 302
    assert browser.post("/stations/east/settings/", FORM | {"name": "Восток"}).status_code == 302
    assert Station.objects.values_list("name", "time_zone").get(code="east") == ("Восток", "Asia/Almaty")


def test_a_taken_code_keeps_what_was_typed(cast):
    page = browsing(cast.admin).post("/new/station/", FORM | {"code": "north"}).text
    assert "Another station has this code." in page
    assert 'value="Восточное"' in page


def test_search_ignores_the_case_of_cyrillic(cast):
    assert list(browsing(cast.admin).get("/stations/", {"q": "ДЕПО север"}).context["page"]) == [cast.north]
