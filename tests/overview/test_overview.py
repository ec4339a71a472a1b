from datetime import UTC, datetime, timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from operations.acts import services as acts
from operations.acts.commands import look
from operations.journal import clock
from operations.journal.models import Head
from operations.orders import services as orders
from operations.overview.activity import activity_of
from operations.overview.models import HourCount, Tally
from operations.overview.tasks import count_entries
from operations.people.models import Staff, Station
from operations.rules.errors import Refused
from operations.shift import services as books
from tests import stations

URLS = ("/overview/", "/api/v1/overview/", "/api/v1/overview/activity/")


def refuse(station, crew, at):
    with clock.stopped_at(at), pytest.raises(Refused):
        orders.issue_order(station, crew.dispatcher, stations.shunt_order("none", "П", "1"))


def refusals(station, period, now):
    with clock.stopped_at(now):
        counts = activity_of([station], period).counts
    return {count.since.isoformat(timespec="minutes"): count.refusals for count in counts if count.refusals}


def test_each_person_sees_only_their_own_stations(working, crew, client_of):
    south = Station.objects.create(code="south", name="<b>South</b>")
    colleague = Staff.objects.create(login="chief-south", name="Chief", roles=["station_chief"], password="!")
    south.staff.add(colleague)
    refuse(working, crew, timezone.now())
    for person, codes in (crew.chief, {"north"}), (colleague, {"south"}), (crew.inspector, {"north", "south"}):
        client = client_of(person)
        assert {one["code"] for one in client.get(URLS[1]).json()["stations"]} == codes
        assert sum(count["refusals"] for count in client.get(URLS[2]).json()["counts"]) == ("north" in codes)
        page = client.get(URLS[0]).text
        assert ("Северное" in page, "&lt;b&gt;South" in page) == ("north" in codes, "south" in codes)
        assert 'href="/overview/"' in client.get("/").text
    assert [client_of(colleague).get(url, {"station": "north"}).status_code for url in URLS[::2]] == [404, 404]
    for person in crew.dispatcher, crew.outsider:
        assert [client_of(person).get(url).status_code for url in URLS] == [403] * 3


def test_a_wrong_period_is_named(working, crew, client_of):
    answer = client_of(crew.chief).get(URLS[2], {"period": "year"})
    assert (answer.status_code, "period" in answer.text) == (400, True)


def test_figures_follow_the_state_and_trouble_comes_first(station, open_station, crew, client_of):
    act = stations.depot()
    act["equipment"] = [
        {"id": name, "kind": kind, "kept_at": "Post"}
        for name, kind in (("L", "lamp"), ("D", "detonator"), ("F", "flag"))
    ]
    open_station(act)
    Station.objects.create(code="a", name="A")
    client, director = client_of(crew.admin), crew.dispatcher
    assert [one["code"] for one in client.get(URLS[1]).json()["stations"]] == ["a", "north"]

    hand = next(point for point in act["points"] if point["control"] == "hand")["id"]
    with clock.stopped_at(timezone.now() - timedelta(hours=1)):
        job = {"points": {hand: "minus"}, "purpose": "shunting", "channel": "radio"}
        orders.issue_order(station, director, {"kind": "points", "to": "pointsman", **job})
    orders.record_observation(station, director, {"points": {hand: {"position": "minus", "lock": "latch"}}})
    orders.issue_key(station, director, {"key": act["keys"][0]["id"], "to": "pointsman"})
    books.issue_item(station, director, {"item": "L", "to": "pointsman"})
    books.inspect_item(station, director, {"item": "D", "made_on": "2001-01-01"})
    books.lose_item(station, director, {"item": "F"})
    books.declare_site(station, director, {"track": "1", "manager": "chief", "reason": "sleepers"})
    fault = {"element_kind": "track", "element": "1", "text": "broken rail", "out_of_use": True}
    books.report_defect(station, crew.pointsman, fault)
    acts.submit_act(station, crew.chief, acts.draft_act(station, crew.chief, act | {"name": "New"}).version)

    first = client.get(URLS[1]).json()["stations"][0]
    ones = "overdue_orders points_off_normal keys_out kit_out kit_expired kit_lost sites defects defects_out_of_use"
    assert {name: first[name] for name in ones.split()} == dict.fromkeys(ones.split(), 1)
    assert (first["code"], first["acts_awaiting_approval"], first["review"]) == ("north", [2], "current")
    assert first["alarms"] == len(look(station).state.alarms) > 0
    page = client.get(URLS[0]).text
    assert 'href="/stations/north/acts/2/"' in page
    assert "out of use: 1" in page


def test_days_are_the_stations_own_even_after_its_zone_changes(working, crew):
    now = datetime(2030, 3, 10, 12, tzinfo=UTC)
    for minute in 29, 31:
        refuse(working, crew, datetime(2030, 3, 9, 18, minute, tzinfo=UTC))
    assert refusals(working, "7d", now) == {"2030-03-09T00:00+03:00": 2}
    working.time_zone = "Asia/Kolkata"
    assert refusals(working, "30d", now) == {"2030-03-09T00:00+05:30": 1, "2030-03-10T00:00+05:30": 1}


def test_an_hour_that_the_clocks_repeat_is_two_hours(working, crew):
    working.time_zone = "Europe/London"
    for hour in 0, 1:
        refuse(working, crew, datetime(2030, 10, 27, hour, 30, tzinfo=UTC))
    now = datetime(2030, 10, 27, 9, tzinfo=UTC)
    assert refusals(working, "24h", now) == {"2030-10-27T01:00+01:00": 1, "2030-10-27T01:00+00:00": 1}


def test_the_counts_are_a_cache_that_no_order_step_writes(working, crew):
    now = timezone.now()
    refuse(working, crew, now)
    assert not Tally.objects.exists()
    count_entries()
    assert HourCount.objects.get().refusals == 1
    refuse(working, crew, now)
    assert [list(refusals(working, "24h", now).values()) for _ in range(2)] == [[2], [2]]
    HourCount.objects.update(refusals=9)
    call_command("recount", stdout=StringIO())
    assert HourCount.objects.get().refusals == 2
    Tally.objects.all().delete()
    assert list(refusals(working, "24h", now).values()) == [2]


def test_sixty_stations_take_no_more_queries_than_one(working, crew, client_of):
    client, head = client_of(crew.admin), working.head

    def queries():
        Tally.objects.all().delete()
        with CaptureQueriesContext(connection) as captured:
            assert client.get(URLS[0]).status_code == 200
        return len(captured)

    one = queries()
    for other in Station.objects.bulk_create(Station(code=f"s{n}", name=f"S{n}") for n in range(59)):
        Head.objects.create(station=other, seq=head.seq, state=head.state, act_fingerprint=head.act_fingerprint)
    assert queries() == one
