import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from operations.acts import services as acts
from operations.acts.taking_back import withdraw_approval
from operations.circulation.reviews import record_review, review_statuses
from operations.circulation.signatures import sign_act
from operations.journal import clock
from operations.journal.models import Entry
from operations.orders import services as orders
from operations.people.models import Staff
from tests.acts.conftest import tomorrow
from tests.printing.paper import pages
from tests.stations import depot, edited, points_order

STATION = "/stations/north/"
ACTS = STATION + "acts/"
CALLS = "/api/v1" + ACTS
SHORTER = edited(depot(), "tracks", "4", length_m=150)


def test_a_signature_is_one_journal_entry_with_the_fingerprint(enact, crew, client_of):
    act, driver = enact(depot()), client_of(crew.driver)
    assert 'id="tracks"' in driver.get(ACTS + "1/read/").text
    driver.post(ACTS + "1/read/")
    again = driver.post(CALLS + "1/sign/", {}, "application/json").json()
    entry = Entry.objects.get(kind="act.signed")
    assert (entry.actor, entry.seq) == ("driver", again["seq"])
    assert entry.details == {"version": 1, "fingerprint": act.fingerprint}


def test_each_reader_sees_all_that_changed_since_their_own_last_signature(enact, station, crew, client_of):
    enact(depot())
    sign_act(station, crew.driver, 1)
    enact(SHORTER)
    sign_act(station, crew.pointsman, 2)
    enact(edited(SHORTER, "points", "3", normal="minus"))
    driver, pointsman = (client_of(person).get(ACTS + "3/read/").text for person in (crew.driver, crew.pointsman))
    assert ("200 → 150" in driver, "plus → minus" in driver) == (True, True)
    assert ("200 → 150" in pointsman, "plus → minus" in pointsman) == (False, True)


def test_signing_ahead_does_not_stand_for_the_act_in_force(enact, crew, client_of):
    enact(depot())
    enact(SHORTER, effective_from=(timezone.now() + timedelta(1)).isoformat())
    driver = client_of(crew.driver)
    assert "not yet in force" in driver.get(ACTS + "2/read/").text
    assert driver.post(ACTS + "2/read/").url == ACTS + "1/read/"
    assert driver.get(CALLS + "unsigned/").json() == {"versions": [{"version": 1, "last_signed": None}]}


def test_only_the_stations_staff_sign_and_only_a_version_to_work_by(enact, station, crew, client_of):
    enact(depot())
    enact(SHORTER)
    acts.draft_act(station, crew.chief, depot())
    tries = ("driver", 1, 409), ("driver", 3, 409), ("driver", 4, 404), ("inspector", 2, 403), ("outsider", 2, 404)
    for login, version, status in tries:
        client = client_of(getattr(crew, login))
        assert client.post(f"{CALLS}{version}/sign/", {}, "application/json").status_code == status
        assert client.post(f"{ACTS}{version}/read/").status_code == (302 if status == 409 else status)
    assert not Entry.objects.filter(kind="act.signed").exists()


def test_the_chief_sees_who_has_not_signed(enact, station, crew, client_of):
    enact(depot())
    sign_act(station, crew.driver, 1)
    station.staff.remove(crew.foreman)
    chief = client_of(crew.chief)
    signed = {one["login"]: bool(one["signed_at"]) for one in chief.get(CALLS + "1/signatures/").json()["readers"]}
    assert (signed["driver"], signed["pointsman"], "foreman" in signed) == (True, False, False)
    assert all(f"not signed: {len(signed) - 1}" in chief.get(url).text for url in (ACTS, ACTS + "circulation/"))
    driver = client_of(crew.driver)
    assert {driver.get(url).status_code for url in (CALLS + "1/signatures/", ACTS + "circulation/")} == {403}


@pytest.mark.parametrize(("login", "url"), [("dispatcher", STATION), ("driver", STATION + "track/"), ("foreman", "/")])
def test_the_reminder_costs_one_query_and_goes_once_signed(working, crew, client_of, login, url):
    person = getattr(crew, login)
    client = client_of(person)
    for headers, cost in ({}, 1), ({"HX-Request": "true"}, 0):
        with CaptureQueriesContext(connection) as queries:
            page = client.get(url, headers=headers).text
        assert (sum("circulation_" in query["sql"] for query in queries), page.count("1/read/")) == (cost, cost)
    sign_act(working, person, 1)
    assert "1/read/" not in client.get(url).text


def test_neither_signatures_nor_an_overdue_review_ever_block_an_order(open_station, crew):
    with clock.stopped_at(timezone.now() - timedelta(800)):
        station = open_station(depot())
    assert review_statuses([station])["north"].standing == "overdue"
    with CaptureQueriesContext(connection) as queries:
        order = orders.issue_order(station, crew.dispatcher, points_order({"3": "minus"}))
    assert not any("circulation_" in query["sql"] for query in queries)
    sign_act(station, crew.driver, 1)
    orders.repeat_order(orders.find_order(crew.pointsman, order.id), crew.pointsman, {"points": {"3": "minus"}})
    record_review(station, crew.chief, 1)
    orders.confirm_order(orders.find_order(crew.dispatcher, order.id), crew.dispatcher)
    report = {"points": {"3": {"position": "minus", "lock": "latch"}}}
    assert orders.report_order(orders.find_order(crew.pointsman, order.id), crew.pointsman, report).state == "done"


def test_the_printed_sheet_has_signatures_and_blank_lines_and_is_for_overseers(station, enact, crew, client_of):
    enact(depot())
    signed = sign_act(station, crew.driver, 1)
    Staff.objects.filter(pk=crew.driver.pk).update(name="Renamed")
    chief, driver = client_of(crew.chief), client_of(crew.driver)
    assert ACTS + "1/signatures/pdf/" in chief.get(ACTS + "circulation/").text
    for address in ("1/signatures/pdf/", "1/pdf/"):
        sheet = pages(chief.get(f"{ACTS}{address}?language=en"))[-1]
        assert all(words in sheet for words in ("Signature sheet", crew.chief.name, f"journal entry {signed.seq}"))
        assert (len(re.findall(r"journal entry \d", sheet)), "Renamed" in sheet) == (1, False)
    assert driver.get(ACTS + "1/signatures/pdf/").status_code == 403
    assert "Signature sheet" not in " ".join(pages(driver.get(ACTS + "1/pdf/?language=en")))


def test_a_withdrawn_version_prints_as_such_and_invites_no_signature(station, enact, crew, client_of):
    enact(depot(), effective_from=tomorrow())
    sign_act(station, crew.driver, 1)
    withdraw_approval(station, crew.admin, 1, {"reason": "Too early"})
    printed = pages(client_of(crew.chief).get(ACTS + "1/pdf/?language=en"))
    assert all("Approval withdrawn on" in page for page in printed)
    assert (crew.driver.name in printed[-1], crew.foreman.name in printed[-1]) == (True, False)
