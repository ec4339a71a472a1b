"""On a slow line a page's scripts come after the page. Nothing pressed meanwhile may be lost or go unchecked."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.console import PASSWORD, button, on_plan

DELAY_MS = 700


def script(name):
    return re.compile(rf"/{name}\.(\w+\.)?js$")


def arrive_before(page, name, address):
    def later(route):
        page.wait_for_timeout(DELAY_MS)
        route.continue_()

    page.route(script(name), later)
    page.goto(address, wait_until="commit")


@pytest.mark.parametrize("late", ["base", "htmx.min"])
def test_the_first_click_opens_a_dialog(window, late):
    page = window("admin", language="en")
    arrive_before(page, late, "/staff/driver/")
    page.get_by_role("button", name="Deactivate").click()
    expect(page.get_by_role("dialog")).to_be_visible()


def test_the_first_click_picks_stock(site, window):
    page = site.console(window)
    arrive_before(page, "patch", page.url)
    on_plan(page, "stock", "0101").click()
    expect(page.locator("[data-picker=stock]")).to_have_value("0101")


def test_a_form_sent_early_waits_for_the_script_that_asks_first(served, site, window):
    chief, asked, held = f"{site.code}-author", [], []
    person = {"login": chief, "name": "Chief", "roles": ["station_chief"], "stations": [site.code]}
    served.api("admin").post("/staff/", person | {"password": PASSWORD})
    page = window(chief, password=PASSWORD, language="en")
    site.station_chief.post(site.path + "acts/", site.act)
    page.on("dialog", lambda question: (asked.append(question.message), question.dismiss()))
    page.route(script("editor"), lambda route: held.append(route))
    with page.expect_request(script("editor")):
        page.goto(site.path + "acts/2/edit/", wait_until="commit")
    # By script, as Chromium shows nothing to click yet. Firefox does.
    button(page, "Discard the draft").evaluate("button => button.click()")
    with page.expect_event("dialog"):
        held.pop().continue_()
    assert asked == ["Discard this draft for good?"]
    assert site.station_chief.get(site.path + "acts/2/")["status"] == "draft"
