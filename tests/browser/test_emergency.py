"""The emergency demand, on the phone."""

from playwright.sync_api import expect

from tests.browser.console import PASSWORD, Site
from tests.browser.screens import PHONE
from tests.stations import electrified


def test_a_demand_takes_two_taps_and_with_no_network_says_that_nothing_was_sent(served, window):
    site = Site(served, electrified()).open({})
    site.observe(power={"Г": "on", "П": "on"})
    work = {"track": "9", "manager": site.login("dispatcher"), "reason": "rails", "power_off": True}
    site.dispatcher.post(site.path + "sites/", work)
    page = window(site.login("dispatcher"), password=PASSWORD, size=PHONE, language="en")
    page.goto(site.path + "track/")
    park = page.get_by_role("button", name="Tracks: 3, 4, 9")

    page.get_by_text("Emergency: cut the power").tap()
    page.context.set_offline(True)
    park.tap()
    expect(page.get_by_text("NOTHING WAS SENT")).to_be_in_viewport()
    page.context.set_offline(False)
    page.reload()
    expect(page.locator("#live")).to_have_attribute("data-status", "live")
    expect(page.locator(".demand-card")).to_have_count(0)

    page.get_by_text("Emergency: cut the power").tap()
    park.tap()
    expect(park).to_be_hidden()
    expect(page.get_by_role("heading", name="The rail is STILL LIVE until it is reported off")).to_be_in_viewport()
    site.observe(power={"П": "off"})
    expect(page.get_by_role("heading", name="off, but NOT earthed")).to_be_in_viewport()
    page.get_by_text("Withdraw the demand").tap()
    page.get_by_role("button", name="Everyone is clear").tap()
    expect(page.locator(".demand-card")).to_have_count(0)
