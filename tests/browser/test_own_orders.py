"""A driver of two stations on one page, with and without a network."""

import re

import pytest
from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site
from tests.browser.screens import PHONE


@pytest.fixture
def both(served):
    """The first station's driver works at the second too."""
    first, second = (
        Site(served, stations.depot() | {"name": name}, on_phones=["driver"]).open({"П": [stations.train()]})
        for name in ("Alder", "Birch")
    )
    postings = {"stations": [first.code, second.code]}
    assert served.api("admin").call("PATCH", f"/staff/{first.login('driver')}/", postings).status == 200
    return first, second


def give(site, driver):
    body = stations.shunt_order("0101", "П", "2А") | {"to": driver}
    return site.dispatcher.post(site.path + "orders/", body)


def step(site, order, name, body=None):
    site.dispatcher.post(f"/orders/{order['id']}/{name}/", body or {})


def heading(page, name):
    return page.get_by_role("heading", name=name, exact=True)


def test_an_order_at_the_second_station_comes_by_itself_and_is_seen_through(both, window):
    first, second = both
    page = window(first.login("driver"), password=PASSWORD, size=PHONE, language="en")
    expect(page).to_have_url(re.compile("/my/$"))
    expect(heading(page, "No orders for you now")).to_be_visible()
    order = give(second, first.login("driver"))
    expect(page.locator("[data-mode=repeat] .station-name")).to_have_text("Birch")
    expect(heading(page, "No orders for you now")).to_be_hidden()
    page.locator("[name=line]").fill("101 from P to two a, clear, fifteen")
    expect(page.get_by_text("Check the fields, then send.")).to_be_visible()
    page.get_by_role("button", name="Send the repeat").tap()
    expect(heading(page, "Do not start")).to_be_visible()
    step(second, order, "confirm")
    expect(heading(page, "Confirmed: carry on")).to_be_visible()
    step(second, order, "cancel", {"reason": "a person on the track"})
    expect(heading(page, "STOP")).to_be_in_viewport()
    assert page.locator(".mode-stop").bounding_box()["y"] < heading(page, "Alder").bounding_box()["y"]
    page.locator("[name=track]").fill("П")
    page.locator("[name=secured][value=attended]").tap()
    page.locator("[name=tail][value=whole]").tap()
    page.get_by_role("button", name="Send the report").tap()
    expect(heading(page, "No orders for you now")).to_be_visible()
    assert second.dispatcher.get(f"/orders/{order['id']}/")["state"] == "cancelled"


def test_with_no_network_it_shows_the_last_confirmed_order_to_its_owner_alone(both, window):
    first, second = both
    order = give(second, first.login("driver"))
    page = window(first.login("driver"), password=PASSWORD, size=PHONE, language="en")
    page.evaluate("navigator.serviceWorker.ready.then(() => true)")
    manifest = page.context.new_cdp_session(page).send("Page.getAppManifest")
    assert (manifest["errors"], manifest["url"].endswith(".webmanifest")) == ([], True)
    step(second, order, "repeat", order["facts"])
    step(second, order, "confirm")
    expect(heading(page, "Confirmed: carry on")).to_be_visible()

    page.context.set_offline(True)
    page.goto("/my/")
    expect(heading(page, "May be out of date")).to_be_visible()
    expect(page.locator("article")).to_contain_text(
        re.compile(r"Last heard of: .*\d\d:\d\d.*Birch.*track 2А", re.DOTALL)
    )
    expect(page.locator("form, input")).to_have_count(0)
    step(second, order, "cancel", {"reason": "a person on the track"})
    page.context.set_offline(False)
    expect(page.locator("#track .aspect-stop")).to_be_visible()

    page.context.set_offline(True)
    page.goto(first.path + "track/")
    expect(page.locator("article .stop")).to_have_text("STOP")
    page.context.set_offline(False)
    page.locator(".top-person summary").tap()
    page.get_by_role("button", name="Sign out").tap()
    expect(page.locator("input[type=password]")).to_be_visible()
    assert page.evaluate("localStorage.getItem('kept-orders')") is None
    page.context.set_offline(True)
    page.goto("/my/")
    expect(page.get_by_text("No confirmed order is kept on this phone.")).to_be_visible()
    expect(page.locator("article")).to_have_count(0)


def test_what_was_kept_goes_when_the_sign_in_has_lapsed(both, window):
    first, _ = both
    page = window(first.login("driver"), password=PASSWORD, size=PHONE, language="en")
    expect(page.locator("#live")).to_have_attribute("data-status", "live")
    assert "Birch" in page.evaluate("localStorage.getItem('kept-orders')")
    page.context.clear_cookies()
    page.reload()
    expect(page.locator("input[type=password]")).to_be_visible()
    assert page.evaluate("localStorage.getItem('kept-orders')") is None
