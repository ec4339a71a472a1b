"""An order is seen only once it has been in sight."""

from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site
from tests.browser.screens import PHONE

HIDE = "(hidden) => Object.defineProperty(document, 'hidden', {value: hidden, configurable: true})"


def test_a_tab_in_the_background_has_shown_nothing(served, window):
    site = Site(served, stations.depot(), on_phones=["driver"]).open({"П": [stations.train()]})
    console = site.console(window)
    phone = window(site.login("driver"), password=PASSWORD, size=PHONE)
    phone.evaluate(HIDE, True)
    order = site.order(stations.shunt_order("0101", "П", "2А"))
    expect(phone.locator("[data-mode=repeat]")).to_be_attached()
    expect(console.get_by_text("Not on any screen: use the radio")).to_be_visible()
    phone.wait_for_timeout(1000)
    assert not site.dispatcher.get(f"/orders/{order['id']}/")["seen"]
    phone.evaluate(HIDE, False)
    expect(console.get_by_text("On their screen")).to_be_visible()
