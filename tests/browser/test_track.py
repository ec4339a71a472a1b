"""The phone page, with the director working through the API."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.screens import PHONE
from tests.servers import Served
from tests.stations import points_order, shunt_order

DEPOT = "/stations/depot"


@pytest.fixture(scope="module")
def served(chromium_path):
    """These tests move the demo's trains and stop its parts, so they have a server to themselves."""
    with Served() as server:
        yield server


@pytest.fixture
def director(served):
    return served.api("dispatcher")


@pytest.fixture
def phone(window):
    def open_phone(login):
        page = window(login, size=PHONE, language="en")
        page.goto(f"{DEPOT}/track/")
        expect(page.locator("#live")).to_have_attribute("data-status", "live")
        return page

    return open_phone


def heading(page, name):
    return page.get_by_role("heading", name=name, exact=True)


def confirmed_move(director, **more):
    order = director.post(f"{DEPOT}/orders/", shunt_order("115", "П", "4", **more))
    director.post(f"/orders/{order['id']}/repeat/", order["facts"])
    return director.post(f"/orders/{order['id']}/confirm/")


def test_a_pointsman_corrects_a_wrong_repeat_and_no_refresh_loses_his_typing(phone, director):
    page = phone("pointsman")
    order = director.post(f"{DEPOT}/orders/", points_order({"21": "minus", "22": "minus"}))
    rows = page.locator("[data-row]")
    rows.nth(0).get_by_role("textbox").fill("21")
    rows.nth(0).get_by_label("minus").tap()
    page.keyboard.type("2")
    director.post(f"{DEPOT}/keys/issue/", {"key": "К33", "to": "pointsman"})
    expect(page.get_by_text("Keys you hold")).to_be_visible()
    page.keyboard.type("2")
    rows.nth(1).get_by_label("plus").tap()
    page.get_by_role("button", name="Send the repeat").dblclick()
    expect(page.get_by_text("Point 22: repeated as “plus”, but the order says “minus”.")).to_be_visible()
    rows.nth(1).get_by_label("minus").tap()
    page.get_by_role("button", name="Send the repeat").tap()
    expect(heading(page, "Do not start")).to_be_visible()

    director.post(f"/orders/{order['id']}/confirm/")
    expect(heading(page, "Confirmed: carry on")).to_be_visible()
    for point in "21", "22":
        page.get_by_role("group", name=f"Point {point}").get_by_label("minus").tap()
        page.get_by_role("group", name=f"Point {point}").get_by_label("latch").tap()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]
    asked = []
    page.on("request", lambda request: request.url.endswith("/track/") and asked.append(request.method))
    page.get_by_role("button", name="Send the report").tap()
    expect(heading(page, "No orders for you now")).to_be_visible()
    assert director.get(f"/orders/{order['id']}/")["state"] == "done"
    director.post(f"{DEPOT}/keys/return/", {"key": "К33"})
    expect(page.get_by_text("Keys you hold")).to_be_hidden()
    assert asked == ["POST"], "all but the answer to one's own step is pushed"
    journal = director.get(f"{DEPOT}/journal/?order={order['id']}")["results"]
    assert [entry["kind"] for entry in journal].count("order.repeat_mismatch") == 1


def test_stop_fills_the_screen_and_keeps_the_half_written_report(phone, director):
    page = phone("driver")
    order = confirmed_move(director)
    page.get_by_label("The train is on track").fill("П")
    director.post(f"/orders/{order['id']}/cancel/", {"reason": "people on the track"})
    expect(heading(page, "STOP")).to_be_in_viewport()
    assert page.locator("#track").bounding_box() == {"x": 0, "y": 0, "width": PHONE[0], "height": PHONE[1]}
    expect(page.get_by_label("The train is on track")).to_have_value("П")
    page.get_by_label("attended").tap()
    page.get_by_label("On the same track as the head").tap()
    page.get_by_role("button", name="Send the report").tap()
    expect(heading(page, "STOP")).to_have_count(0)
    assert director.get(f"/orders/{order['id']}/")["state"] == "cancelled"


def test_a_page_that_hears_nothing_stops_showing_go(phone, director, served):
    page = phone("driver")
    order = confirmed_move(director)
    expect(heading(page, "Confirmed: carry on")).to_be_visible()
    expect(page.locator("[data-mode=go] [data-since]")).to_have_text(re.compile(r"0:(0[2-9]|[1-5]\d)"))
    served.pause("web")
    try:
        expect(page.locator("#live").get_by_text("No connection")).to_be_visible()
        expect(heading(page, "Confirmed: carry on")).to_be_hidden()
        expect(heading(page, "Ask the director")).to_be_visible()
    finally:
        served.resume("web")
    expect(heading(page, "Confirmed: carry on")).to_be_visible()
    expect(page.locator("#live").get_by_text("No connection")).to_be_hidden()
    director.post(f"/orders/{order['id']}/report/", {"track": "4", "secured": "handbrake"})


def test_the_page_says_when_reminders_are_delayed_and_when_the_session_has_ended(phone, served):
    page = phone("driver2")
    served.pause("worker")
    try:
        expect(page.get_by_text("Reminders are delayed.")).to_be_visible()
    finally:
        served.resume("worker")
    expect(page.get_by_text("Reminders are delayed.")).to_be_hidden()
    served.api("admin").call("PATCH", "/staff/driver2/", {"is_active": False})
    expect(page.get_by_text("Your session has ended.")).to_be_visible()
