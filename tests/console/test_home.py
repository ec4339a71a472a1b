from datetime import timedelta

import pytest
from django.utils import timezone

from operations.journal import clock
from operations.orders import services as orders
from operations.people.models import Staff, Station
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
