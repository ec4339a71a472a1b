"""One page, and one call, for a person's orders at all their stations."""

import re

import pytest
from django.test import Client

from operations.orders import services
from operations.orders.models import OrderRecord
from operations.people.models import Station
from tests.console.pages import Board
from tests.stations import points_order, shunt_order

RIGHT = {"stock": "101", "from_track": "п", "to_track": "2a", "speed_kmh": "15", "occupied": "no"}


@pytest.fixture
def move(working, south, crew):
    """For the driver, at the second of his two stations."""
    return services.issue_order(south, crew.colleague, shunt_order("0101", "П", "2А", assistant="driver2"))


def modes(response):
    return re.findall(r'data-mode="(\w+)"', response.text)


@pytest.mark.parametrize("login", ["driver", "pointsman"])
def test_drivers_and_pointsmen_land_on_it_however_many_stations_they_have(crew, client_of, login):
    person = getattr(crew, login)
    assert client_of(person).get("/").url == "/my/"
    person.stations.add(Station.objects.create(code="west", name="Западное"))
    assert "Западное The station has no act in force." in Board(client_of(person).get("/", follow=True)).text


def test_it_shows_ones_own_orders_and_nobody_elses(move, working, crew, client_of):
    services.issue_order(working, crew.dispatcher, points_order({"7": "minus"}))
    page = client_of(crew.driver).get("/my/")
    assert modes(page) == ["repeat"]
    assert "Read and sign version 1" in page.text
    assert Board(page).find(data_block=move.id)
    assert "Южное Order no. 1" in Board(page).text
    assert all(f'href="/stations/{code}/track/"' in page.text for code in ("north", "south"))
    assert modes(client_of(crew.chief).get("/my/")) == []


def test_a_stations_part_takes_the_steps(move, crew, client_of):
    driver, step = client_of(crew.driver), {"do": "repeat", "block": move.id}
    wrong = driver.post("/stations/south/track/own/", step | RIGHT | {"to_track": "1"})
    assert (wrong.status_code, "The repeat is wrong" in wrong.text) == (409, True)
    assert modes(driver.post("/stations/south/track/own/", step | RIGHT)) == ["wait"]


def test_it_works_without_scripts(move, crew, client_of):
    driver = client_of(crew.driver)
    form = next(form["fields"] for form in Board(driver.get("/my/")).forms if form["fields"].get("do") == ["repeat"])
    assert "The repeat is wrong" in driver.post("/my/", form | RIGHT | {"speed_kmh": "35"}).text
    assert driver.post("/my/", form | RIGHT).url == "/my/"
    assert OrderRecord.objects.get().state == "repeated"
    assert client_of(crew.outsider).post("/my/", form | RIGHT).status_code == 404


def test_the_call_lists_open_orders_in_which_one_takes_part(move, south, crew, client_of):
    def listed(person):
        return [(one["station"], one["id"]) for one in client_of(person).get("/api/v1/me/orders/").json()["results"]]

    assert listed(crew.driver) == listed(crew.driver2) == [("south", move.id)]
    assert listed(crew.colleague) == listed(crew.admin) == []
    assert not OrderRecord.objects.get().order.seen
    south.staff.remove(crew.driver2)
    assert listed(crew.driver2) == []
    services.cancel_order(OrderRecord.objects.get(), crew.colleague, {"reason": "plan changed"})
    assert listed(crew.driver) == []


def test_the_home_page_counts_ones_own_orders_and_leads_to_them(move, crew, client_of):
    crew.driver.roles = ["driver", "station_chief"]
    crew.driver.save()
    home = Board(client_of(crew.driver).get("/"))
    assert re.search(r'href="/my/"><b>\s*1 open order for you', home.html)
    assert "for you" not in Board(client_of(crew.chief).get("/")).text


def test_what_the_phone_caches_is_the_same_for_everyone(move, crew, client_of):
    stranger = Client(headers={"Accept-Language": "en"})
    assert client_of(crew.driver).get("/my/offline/").text == stranger.get("/my/offline/").text
    assert stranger.get("/my/manifest.webmanifest").json()["start_url"] == "/my/"
