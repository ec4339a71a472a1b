"""The contact rail in the journal, the books and the overview."""

import io

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from operations.acts.commands import look
from operations.orders import services as orders
from operations.shift import services as shift
from tests.console.pages import Board
from tests.history.test_looking_back import CALL, PAGE, late
from tests.stations import electrified


@pytest.fixture
def earthed(open_station, crew):
    """Section П is earthed by order, after an emergency demand."""
    station = open_station(electrified())
    orders.record_observation(station, crew.dispatcher, {"power": {"Г": "on", "П": "on"}})
    shift.demand_power_off(station, crew.driver, {"section": "П", "reason": "=smoke"})
    body = {"kind": "power", "to": "electrician", "channel": "radio", "section": "П", "action": "off", "earth": True}
    order = orders.issue_order(station, crew.dispatcher, body)
    record = orders.find_order(crew.dispatcher, order.id)
    orders.repeat_order(record, crew.electrician, order.facts)
    orders.confirm_order(record, crew.dispatcher)
    orders.report_order(record, crew.electrician, {"state": "earthed", "links": ["З1"]})
    return station


def book(client, name):
    content = client.get(f"{CALL}{name}.xlsx", {"language": "en"}).content
    return {sheet.title: list(sheet.values)[1:] for sheet in load_workbook(io.BytesIO(content))}


def test_the_books_hold_the_switching_the_links_and_the_demand(earthed, crew, client_of):
    client = client_of(crew.inspector)
    report = book(client, "shift-report")
    assert [row[2] for row in report["Contact rail"]] == ["Observation", "Emergency demand", "Report"]
    assert {
        "Emergency: Driver demands that power section П be switched off (=smoke).",
        "Power section П: off and earthed. Shorting links on it: З1.",
        "Shorting link З1: on power section П.",
    } <= {row[0] for row in report["At the end"]}
    [order] = book(client, "order-book")["Orders"]
    assert "Установлены закоротки: З1" in order[5]
    assert client.get(f"{CALL}shift-report.pdf").content.startswith(b"%PDF")


def test_a_station_with_no_sections_has_no_word_of_them(working, crew, client_of):
    client = client_of(crew.chief)
    assert "Contact rail" not in book(client, "shift-report")
    assert "Power sections" not in client.get("/overview/").text
    assert "contact rail" not in client.get(PAGE + "late-orders/").text
    assert 'class="emergency"' not in client.get(PAGE + "track/").text


def test_the_journal_finds_a_section_and_the_past_plan_marks_it(earthed, crew, client_of):
    client = client_of(crew.inspector)
    found = client.get(PAGE + "journal/", {"element_kind": "power_section", "element": "г"}).text
    assert ("рельса Г" in found, "=smoke" in found) == (True, False)
    past = Board(client.get(PAGE + "history/", {"entry": look(earthed).last_seq}))
    assert past.marked("changed") == {("power_section", "П")}
    assert past.find(data_id="П", data_power="earthed")


def test_a_late_order_says_how_the_rail_was_left(earthed, crew, client_of):
    client, form = client_of(crew.dispatcher), late(stock="", given_at=timezone.now().isoformat(), section0="Г")
    for slip in {}, {"power0": "off", "section1": "Г", "power1": "on"}:
        assert client.post(PAGE + "late-orders/", form | slip).status_code == 400
    entry = client.post(PAGE + "late-orders/", form | {"power0": "off"}, follow=True)
    assert Board(entry).find(data_id="Г", data_power="unknown")


def test_the_overview_counts_sections_and_demands(earthed, crew, client_of):
    client = client_of(crew.inspector)
    [north] = client.get("/api/v1/overview/").json()["stations"]
    assert (north["power_sections_not_on"], north["power_demands"]) == (1, 1)
    [figure] = Board(client.get("/overview/")).find(id="demands-north")
    assert "danger" in figure["class"]
