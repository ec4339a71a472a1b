from playwright.sync_api import expect

from tests import stations
from tests.browser.console import Site


def test_a_console_that_drops_off_says_so_and_catches_up_on_return(served, window):
    site = Site(served, stations.depot()).open({"П": [stations.train()]})
    ended = site.order(stations.points_order({"7": "minus"}))
    page = site.console(window)
    notice, train = page.locator("#live").get_by_text("No connection"), page.locator('#plan [data-kind="stock"]')
    expect(page.locator("#live")).to_have_attribute("data-status", "live")

    page.context.set_offline(True)
    expect(notice).to_be_visible()
    site.pointsman.post(f"/orders/{ended['id']}/decline/", {"reason": "Snow"})
    site.observe(tracks={"9": [stations.train()]})
    given = site.order(stations.points_order({"3": "minus"}))
    expect(notice).to_be_visible()
    expect(page.locator(f"#order-{ended['id']}.order-card")).to_be_visible()
    expect(train).to_have_attribute("data-track", "П")

    page.context.set_offline(False)
    expect(page.locator(f"#order-{given['id']}.order-card")).to_be_visible()
    expect(page.locator(".order-card")).to_have_count(1)
    expect(train).to_have_attribute("data-track", "9")
    expect(notice).to_be_hidden()
