"""Changes come by themselves, over one stream for all tabs, and a page that lacks them says so."""

import pytest
from playwright.sync_api import expect

from tests import stations
from tests.browser.conftest import sign_in
from tests.browser.console import PASSWORD, Site, button, on_plan

MOVE = stations.shunt_order("0101", "П", "2А")
# Each tab counts the streams that it has open.
COUNT_STREAMS = """
const signals = [], plainFetch = fetch;
window.fetch = (address, options) => {
  if (address.startsWith("/live/")) signals.push(options.signal);
  return plainFetch(address, options);
};
window.streams = () => signals.filter((signal) => !signal.aborted).length;
"""


def has_status(page, status):
    expect(page.locator("#live")).to_have_attribute("data-status", status)


def tab_beside(page, address):
    tab = page.context.new_page()
    tab.goto(address)
    has_status(tab, "live")
    return tab


def test_eight_tabs_share_one_stream_and_an_order_reaches_them_all(site, window):
    first = site.console(window)
    first.context.add_init_script(COUNT_STREAMS)
    first.reload()
    pages = [""] * 4 + ["track/", "shift/", "shift/register/"]
    tabs = [first, *(tab_beside(first, site.path + page) for page in pages)]
    assert sum(tab.evaluate("streams()") for tab in tabs) == 1
    fetched = []
    for tab in tabs[1:]:
        tab.on("request", lambda request: request.resource_type == "fetch" and fetched.append(request.url))

    on_plan(first, "stock", "0101").click()
    on_plan(first, "track", "2А").click()
    button(first, "Brakes tested").click()
    for tab in tabs[:5]:
        expect(tab.locator(".order-card")).to_have_attribute("data-state", "issued")
    expect(tabs[6].locator("#book")).to_contain_text("0101")
    assert [address for address in fetched if "/live/" not in address] == []

    next(tab for tab in tabs if tab.evaluate("streams()")).close()
    tabs = [tab for tab in tabs if not tab.is_closed()]
    button(tabs[1], "Correct, and confirm").click()
    for tab in tabs[:4]:
        expect(tab.locator(".order-card")).to_have_attribute("data-state", "confirmed")
        has_status(tab, "live")
    assert sum(tab.evaluate("streams()") for tab in tabs) == 1


def test_a_tab_that_holds_the_stream_and_passes_nothing_on_is_replaced(site, window):
    page = site.console(window)
    tab_beside(page, site.path).evaluate("BroadcastChannel.prototype.postMessage = () => {}; 0")
    site.order(MOVE)
    expect(page.locator(".order-card")).to_be_visible()
    has_status(page, "live")


def test_typing_focus_and_an_open_form_outlast_a_push(site, window):
    site.order(MOVE)
    page = site.console(window)
    page.get_by_text("Cancel or decline").click()
    page.get_by_label("Reason").press_sequentially("wrong")
    site.order(stations.points_order({"7": "minus"}))
    expect(page.locator(".order-card")).to_have_count(2)
    page.keyboard.type(" road")
    expect(page.get_by_label("Reason").first).to_have_value("wrong road")


def test_a_console_whose_fetch_is_stuck_says_so_until_its_board_has_caught_up(site, window):
    page = site.console(window)
    on_plan(page, "stock", "0101").click()
    expect(page.locator("#unpick")).to_be_enabled()
    held = []
    page.route("**/console/?*", lambda route: held.append(route))
    site.order(stations.points_order({"7": "minus"}))
    expect(page.get_by_text("This page has fallen behind.")).to_be_visible()
    expect(page.locator("body.is-stale")).to_be_attached()
    expect(page.locator(".order-card")).to_have_count(0)
    held[-1].continue_()
    has_status(page, "live")
    assert page.locator(".order-card").count() == 1


def test_a_page_is_not_live_again_until_it_shows_what_it_missed(site, window):
    page = site.console(window)
    has_status(page, "live")
    page.context.set_offline(True)
    has_status(page, "lost")
    site.order(MOVE)
    count_cards = "window.cards = document.querySelectorAll('.order-card').length"
    page.evaluate(f"addEventListener('station-live', () => {count_cards})")
    page.context.set_offline(False)
    has_status(page, "live")
    assert page.evaluate("cards") == 1


@pytest.mark.parametrize("same", [True, False])
def test_a_tab_works_on_after_a_new_sign_in_only_if_it_is_the_same_person(served, site, window, same):
    site.order(MOVE)
    page, other = site.console(window), site if same else Site(served, stations.depot())
    served.api("admin").call("PATCH", f"/staff/{other.login('dispatcher')}/", {"stations": [site.code]})
    tab = tab_beside(page, site.path)
    tab.evaluate("document.querySelector('form[action$=\"sign-out/\"]').submit()")
    has_status(page, "ended")
    sign_in(tab, other.login("dispatcher"), PASSWORD)
    tab.goto(site.path)
    has_status(tab, "live")
    has_status(page, "live" if same else "ended")
    button(page, "Correct, and confirm").click()
    if not same:
        expect(page.locator("#no-answer")).to_be_visible()
    expect(tab.locator(".order-card")).to_have_attribute("data-state", "confirmed" if same else "issued")
