"""The admin's work with stations and staff, and the API's reference page."""

import pytest
from playwright.sync_api import expect

from tests.browser.screens import DESK

PASSWORD = "night-shift-route-14"


def test_an_admin_opens_a_station_and_lets_a_person_in_and_out(served, window):
    admin = window("admin", language="en")
    admin.goto("/new/station/")
    admin.get_by_label("Station name").fill("Harbour depot")
    admin.get_by_label("Code", exact=True).fill("harbour")
    admin.get_by_role("button", name="Add a station").click()
    admin.get_by_role("row", name="Harbour depot").get_by_role("link", name="Add a person").click()
    admin.get_by_label("Full name").fill("Harbour driver")
    admin.get_by_label("Login").fill("машинист-порт")
    admin.get_by_label("Password").fill(PASSWORD)
    admin.get_by_label("Driver", exact=True).check()
    admin.get_by_role("button", name="Add a person").click()
    expect(admin.get_by_role("row", name="Harbour driver")).to_contain_text("Harbour depot")

    driver = window("машинист-порт", password=PASSWORD, language="en")
    driver.goto("/profile/")
    driver.get_by_role("button", name="Make a token").click()
    api = served.api(token=driver.locator("#secret").inner_text())
    driver.wait_for_load_state()
    driver.reload()
    expect(driver.get_by_role("button", name="Revoke")).to_have_count(1)
    assert api.get("/me/")["stations"] == ["harbour"]

    admin.get_by_role("link", name="Harbour driver").click()
    admin.get_by_role("button", name="Deactivate").click()
    question = admin.get_by_role("dialog").bounding_box()
    assert question["y"] + question["height"] / 2 == pytest.approx(DESK[1] / 2, abs=1)
    admin.get_by_role("dialog").get_by_role("button", name="Deactivate").click()
    expect(admin.get_by_role("button", name="Restore access")).to_be_visible()
    driver.reload()
    expect(driver.get_by_role("button", name="Sign in")).to_be_visible()
    assert api.call("GET", "/me/").status == 401


def test_the_api_reference_makes_a_call_under_the_content_policy(window):
    page = window("driver")
    page.goto("/api/v1/docs/")
    page.get_by_text("Read yourself").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"login": "driver"')
