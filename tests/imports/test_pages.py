import pytest
from django.urls import reverse

from operations.acts.services import draft_act, save_draft
from operations.imports.lists import read_list
from operations.imports.merging import merge
from operations.people.models import Staff, Station
from tests import stations
from tests.imports.files import SIDING
from tests.imports.pages import preview, take


@pytest.fixture
def draft(station, crew):
    return draft_act(station, crew.chief, stations.depot())


def test_a_list_changes_the_draft_only_when_its_preview_is_taken(draft, crew, client_of):
    client, url = client_of(crew.chief), reverse("act-import", args=["north", 1])
    page = preview(client, url, "Стрелка;Управление;Норм. положение\n05;;минус\n<b>40;ЭЦ;плюс\n")
    assert page.context["counts"] == {"changed": 1, "new": 1}
    assert "<del>plus</del> → minus" in page.text
    assert "<b>40" not in page.text
    draft.refresh_from_db()
    assert draft.content == stations.depot()
    assert take(client, url, page).status_code == 302
    draft.refresh_from_db()
    points = stations.edited(stations.depot(), "points", "5", normal="minus")["points"]
    assert draft.content["points"] == [*points, {"id": "<b>40", "control": "central", "normal": "plus"}]


def test_one_bad_cell_stops_every_row(draft, crew, client_of):
    page = preview(
        client_of(crew.chief), reverse("act-import", args=["north", 1]), "id,lock\n5,latch\n8,rope\n40,latch\n"
    )
    assert (page.status_code, len(page.context["faults"])) == (400, 2)
    assert "is-bad" in page.text
    assert "import-take" not in page.text


def test_a_preview_does_not_undo_a_later_edit(draft, station, crew, client_of):
    client, url = client_of(crew.chief), reverse("act-import", args=["north", 1])
    page = preview(client, url, "id,lock\n5,latch\n")
    save_draft(station, crew.chief, 1, stations.depot(name="Later"), draft.revision)
    assert take(client, url, page).status_code == 409
    assert client.post(url, {"previewed": "stale"}).status_code == 400


def test_a_dash_clears_a_field_and_a_blank_leaves_it():
    content = stations.act([], [stations.hand("1", key="К1")])
    merged, _ = merge(content, read_list("id;key;lock\n1;—;\n".encode()))
    assert merged["points"] == [stations.hand("1")]


def test_a_new_track_without_ends_is_pointed_out():
    listing = read_list(b"id,kind,length_m\n40,park,100\n")
    assert merge(stations.depot(), listing)[0]["tracks"][-1] == stations.track("40", "buffer", "buffer", 100)
    assert "40" in listing.notes[0].text.say("en")


def test_a_workbook_or_a_map_becomes_a_new_draft(draft, station, crew, client_of):
    client, url = client_of(crew.chief), reverse("act-import-file", args=["north"])
    for address in (reverse("act-workbook", args=["north", 1]), "/api/v1/stations/north/acts/1/workbook/"):
        take(client, url, preview(client, url, client.get(address).content))
    assert [act.fingerprint for act in station.acts.all()] == [draft.fingerprint] * 3
    page = preview(client, url, SIDING, bbox="-1,51,1,52")
    assert "plan-frame" in page.text
    take(client, url, page)
    assert "OpenStreetMap" in station.acts.get(version=4).content["credit"]


def test_imports_keep_to_their_roles(draft, crew, client_of):
    client = client_of(crew.dispatcher)
    for url in (
        reverse("act-import", args=["north", 1]),
        reverse("act-import-file", args=["north"]),
        reverse("staff-import"),
    ):
        assert client.post(url).status_code == 403
    assert client_of(crew.outsider).get(reverse("act-workbook", args=["north", 1])).status_code == 404


def test_staff_are_added_all_or_none(station, crew, client_of):
    client, url = client_of(crew.admin), reverse("staff-import")
    table = "Логин;ФИО;Должность;Станция\nd2;Машинист 2;машинист;северное\nd3;Дежурный 3;ДСП, ДСЦП;north\n"
    bad = preview(client, url, table + "chief;Chief;admin;\nd 4;Машинист 4;машинист;south\n")
    assert len(bad.context["faults"]) == 3
    page = preview(client, url, table)
    late = Staff.objects.create(login="d3", name="Дежурный 3")
    assert take(client, url, page).status_code == 400
    assert not Staff.objects.filter(login="d2").exists()
    late.delete()
    assert [slip["person"].login for slip in take(client, url, page).context["slips"]] == ["d3", "d2"]
    assert station.staff.get(login="d3").roles == ["post_officer", "station_officer"]
    assert preview(client, url, table).context["counts"] == {"same": 2}


@pytest.mark.parametrize("name", ["points", "staff"])
def test_a_blank_table_has_headings_that_the_import_knows(draft, crew, client_of, name):
    client = client_of(crew.admin if name == "staff" else crew.chief, "ru")
    url = reverse("staff-import") if name == "staff" else reverse("act-import", args=["north", 1])
    page = preview(client, url, client.get(reverse("import-template", args=[name])).content)
    assert page.context["faults"][0].say("en") == "There are no rows under the header."


def test_staff_get_logins_and_a_station_where_the_list_gives_none(station, crew, client_of):
    Station.objects.create(code="south", name="Южное")
    client, url = client_of(crew.admin), reverse("staff-import") + "?station=north"
    table = (
        "Таб. №;ФИО;Должность;Станция\n"
        ";Сменный А. Б.;машинист;\n;Сменный А. Б.;ДСП;\n;Сменный А. Б.;машинист;Южное\n"
        "0077;Сменный А. Б.;машинист;\n;Ревизор;ревизор;\n"
    )
    slips = take(client, url, preview(client, url, table)).context["slips"]
    assert {slip["person"].login: [one.code for one in slip["person"].stations.all()] for slip in slips} == {
        "smennyy.ab": ["north"],
        "smennyy.ab-2": ["north"],
        "smennyy.ab-3": ["south"],
        "0077": ["north"],
        "revizor": [],
    }
    assert preview(client, url, table).context["counts"] == {"same": 5}


def test_a_list_of_names_and_jobs_is_enough_but_a_number_cannot_be_shared(station, crew, client_of):
    client, url = client_of(crew.admin), reverse("staff-import")
    assert preview(client, url, "Таб. №;ФИО;Должность\n7;Первый;машинист\n7;Второй;машинист\n").context["faults"]
    take(client, url, preview(client, url, "ФИО;Должность\nРаботник 1;машинист\n"))
    assert station.staff.get(login="rabotnik.1").roles == ["driver"]
