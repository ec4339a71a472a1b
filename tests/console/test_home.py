import re
from datetime import timedelta

import pytest
from django.utils import timezone

from operations.acts import services as acts
from operations.journal import clock
from operations.orders import services as orders
from operations.people.models import Staff, Station
from operations.people.password_codes import issue_codes
from operations.people.services import create_staff, create_station
from tests import stations
from tests.console.pages import Board


@pytest.mark.parametrize(("login", "page"), [("dispatcher", ""), ("officer", ""), ("electrician", "track/")])
def test_one_station_and_one_job_lead_straight_to_work(crew, client_of, login, page):
    assert client_of(getattr(crew, login)).get("/").url == f"/stations/north/{page}"


def test_several_stations_are_listed_and_nobody_elses(working, crew, client_of):
    crew.dispatcher.stations.add(Station.objects.create(code="south", name="Южное"))
    Station.objects.create(code="west", name="Западное")
    text = Board(client_of(crew.dispatcher).get("/")).text
    assert "Северное Act in force: version 1 0 open orders No alarms" in text
    assert "Южное No act in force" in text
    assert "Западное" not in text


def test_a_chief_sees_the_orders_referred_to_them(working, crew, client_of):
    orders.issue_order(working, crew.dispatcher, stations.points_order({"3": "minus"}))
    for seconds, referred in (61, False), (121, True):
        with clock.stopped_at(timezone.now() + timedelta(seconds=seconds)):
            orders.attend_to(working)
        assert ("Order 1: the repeat (Pointsman)" in Board(client_of(crew.chief).get("/")).text) == referred


def test_an_admin_with_no_stations_is_told_how_to_begin(db, client_of):
    admin = Staff.objects.create(login="admin", name="Admin", roles=["admin"])
    assert "How to begin" in client_of(admin).get("/").text


def test_the_first_steps_follow_what_has_been_done(db, client_of):
    admin = create_staff("admin", "Admin", ["admin", "station_chief"])

    def now():
        step = re.search(r'aria-current="step">\s*<b>([^<]+)', client_of(admin).get("/").text)
        return step and step[1]

    assert now() == "The station"
    station = create_station("north", "Северное")
    assert now() == "Its staff"
    driver = create_staff("driver", "Driver", ["driver"], [station])
    station.staff.add(admin)
    assert now() == "A station chief"
    chief = create_staff("chief", "Chief", ["station_chief"], [station])
    assert now() == "Passwords"
    issue_codes([driver, chief], admin)
    acts.draft_act(station, chief, stations.depot())
    assert now() == "The station's act"
    acts.submit_act(station, chief, 1)
    assert now() == "Your approval"
    acts.approve_act(station, admin, 1, {})
    assert now() is None
