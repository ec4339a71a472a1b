"""The contact rail on the phone and in the books. Section Г is the throat, and П the park beyond point 7."""

import re

import pytest

from operations.acts.commands import look
from operations.orders import services as orders
from operations.shift import services as shift
from tests.console.pages import Board, Console
from tests.console.phone.test_track_page import URL, Phone, record
from tests.console.stream.test_stream_news import confirmed, latest
from tests.stations import electrified, shunt_order, train

BOOKS = "/stations/north/shift/"


@pytest.fixture
def working(open_station, crew):
    station = open_station(electrified())
    orders.record_observation(station, crew.dispatcher, {"power": {"Г": "on", "П": "on"}, "tracks": {"П": [train()]}})
    return station


@pytest.fixture
def phone(working, crew, client_of):
    return lambda login: Phone(client_of(getattr(crew, login)), working)


@pytest.fixture
def see(working, crew):
    return lambda **seen: orders.record_observation(working, crew.dispatcher, seen)


def text(phone, url=URL):
    return Board(phone.client.get(url)).text


def switching_off(station, crew, **more):
    body = {"kind": "power", "to": "electrician", "channel": "radio", "section": "П", "action": "off", **more}
    return orders.issue_order(station, crew.dispatcher, body)


def close(station, crew, **site):
    return shift.declare_site(station, crew.dispatcher, {"manager": "foreman", "reason": "sleepers", **site})


def demand(phone, *sections):
    return phone.post({"do": "demand-power-off", "block": "books-emergency", "section": sections})


def test_links_are_ticked_and_their_absence_has_to_be_said(working, crew, phone):
    order, his = switching_off(working, crew, earth=True), phone("electrician")
    assert his.send("repeat", order, {"section": "Г", "work": "off"}).status_code == 409
    assert "Earth it" in his.page
    his.send("repeat", order, {"section": "П", "work": "off"})
    orders.confirm_order(record(order), crew.dispatcher)
    assert "Earth it" in his.page
    for slip in {"rail": "off"}, {"rail": "earthed", "no_links": "yes"}, {"rail": "off", "link": "З2", "no_links": "y"}:
        answer = his.send("report", order, slip)
        assert answer.status_code == 400
    assert 'value="З2" checked' in answer.text
    his.send("report", order, {"rail": "earthed", "link": ["З1", "З2"]})
    assert look(working).state.links == {"П": ("З1", "З2")}
    assert text(his, BOOKS + "register/").count("on power section П") == 2
    assert "Contact rail Power section П: off and earthed." in text(his, BOOKS)


def test_a_site_says_how_its_rail_is_and_warns_of_signing_on_early(working, crew, phone, see):
    site, his = close(working, crew, track="3", power_off=True), phone("foreman")
    assert "The contact rail is LIVE" in text(his)
    assert "Sign on, though the rail is NOT earthed" in text(his)
    his.post({"do": "sign-on", "number": site.id})
    see(power={"П": "off"})
    assert "NOT earthed: do not touch it You are signed on, but the rail is not earthed." in text(his)
    see(power={"П": "earthed"})
    assert "is-safe" in his.page
    see(tracks={"4": [train("0202") | {"tail_on": "3-7"}]})
    for url in URL, BOOKS + "sites/":
        assert "Treat the contact rail as LIVE" in text(his, url)
        assert "is-safe" not in his.client.get(url).text


def test_a_site_that_does_not_hold_the_power_off_is_never_shown_as_safe(working, crew, phone, see):
    site, his = close(working, crew, track="3"), phone("foreman")
    version = rf'books-site-{site.id}" data-version="(\w+)"'
    before = re.search(version, his.page)[1]
    see(power={"П": "earthed"})
    assert re.search(version, his.page)[1] != before
    assert "treat it as LIVE This site does not keep the power off." in text(his)
    assert "is-safe" not in his.page


@pytest.mark.parametrize(("track", "ticks"), [("3", 1), ("11", 0)])
def test_the_power_off_is_ticked_wherever_there_is_a_rail(working, crew, client_of, track, ticks):
    console = Console(client_of(crew.dispatcher), working)
    boxes = console.pick(show=f"track:{track}", site=f"track:{track}").find(name="power_off")
    assert sum("checked" in box for box in boxes) == ticks
    console.press("declare-site", manager="foreman", reason="rails", **{box["name"]: box["value"] for box in boxes})
    assert [site.power_sections for site in console.state.sites.values()] == [("П",) * ticks]


def test_an_inspector_demands_and_withdraws(working, phone, see):
    his = phone("inspector")
    assert URL in his.client.get("/").text
    assert "Tracks: 3, 4, 9 Points: 7, 8 Section П" in text(his)
    assert [demand(his, *sections).status_code for sections in ([], ["Я"], ["П"], ["П"])] == [400, 400, 200, 200]
    [made] = look(working).state.demands.values()
    assert made.reason == "опасность на путях"
    assert "STILL LIVE until it is reported off Call the director by radio too." in text(his)
    see(power={"П": "off"})
    assert "Your demand is recorded ⚠ The contact rail is off, but NOT earthed" in text(his)
    his.post({"do": "withdraw-demand", "number": made.id})
    assert not look(working).state.demands


def test_ones_own_site_comes_first_with_all_its_sections(working, crew, phone):
    close(working, crew, point="7")
    first = Board(phone("foreman").client.get(URL))
    own = next(form["fields"] for form in first.forms if form["fields"].get("do") == ["demand-power-off"])
    phone("foreman").post(own)
    assert {one.section for one in look(working).state.demands.values()} == {"Г", "П"}
    assert "My site" not in phone("driver").page


def test_only_the_chief_withdraws_anothers_demand_and_says_why(working, phone):
    demand(phone("driver"), "П")
    form = {"do": "withdraw-demand", "number": next(iter(look(working).state.demands))}
    assert "Withdraw the demand" not in phone("pointsman").page
    phone("pointsman").post(form | {"reason": "all clear"})
    phone("chief").post(form)
    assert "Withdraw the demand" in text(phone("chief"), BOOKS + "sites/")
    phone("chief").client.post(BOOKS + "sites/", form | {"reason": "he has gone home"})
    assert not look(working).state.demands


def test_every_phone_hears_of_a_switching_and_of_a_stopped_train(working, crew, phone):
    move = confirmed(working, crew, shunt_order("0101", "П", "2А"))
    assert "My move: П → 2А" in phone("driver").page
    demand(phone("driver"), "Г")
    orders.report_order(move, crew.driver, {"track": "2А", "secured": "handbrake"})
    assert latest(working, "order.reported").people is None
    order = switching_off(working, crew)
    orders.repeat_order(record(order), crew.electrician, order.facts)
    orders.confirm_order(record(order), crew.dispatcher)
    assert latest(working, "order.confirmed").people is None


def test_an_order_to_take_off_links_with_no_numbers_says_so(working, crew, phone, see):
    see(power={"П": "earthed"})
    switching_off(working, crew, earth=False)
    assert "Take the links off: not numbered. Leave the power off" in text(phone("electrician"))
