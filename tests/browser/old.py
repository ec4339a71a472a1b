"""Makes a window as poor as the oldest supported browsers, and reads the colours that it paints."""

import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.contrib.staticfiles import finders
from playwright.sync_api import expect

from tests.browser.console import PASSWORD, Site
from tests.browser.screens import PHONE
from tests.stations import as_the_act_locks, depot, shunt_order, train

# A misspelt feature is dropped just as an unknown one is.
NEWER_CSS = re.compile(r":has\(|color-mix\(|dvh|subgrid")
OLDER_SCRIPTS = """
for (const name of Object.keys(Element.prototype)) if (/^aria[A-Z]/.test(name)) delete Element.prototype[name];
window.FormData = new Proxy(FormData, { construct: (Native, [form]) => new Native(form) });
"""
COLOURS = """(element) => {
    let behind = element;
    while (getComputedStyle(behind).backgroundColor === "rgba(0, 0, 0, 0)") behind = behind.parentElement;
    return [getComputedStyle(element).color, getComputedStyle(behind).backgroundColor];
}"""
WHITE_ON_RED = ["rgb(255, 255, 255)", "rgb(196, 18, 12)"]


def _strip(route):
    styles = Path(finders.find(urlsplit(route.request.url).path.removeprefix("/static/"))).read_text("utf-8")
    route.fulfill(content_type="text/css", body=NEWER_CSS.sub(lambda new: new[0].replace(new[0][1], "x"), styles))


@pytest.fixture
def old_window(window):
    def open_old(login, **more):
        page = window(login, **more)
        page.context.route("**/*.css", _strip)
        page.context.add_init_script(OLDER_SCRIPTS)
        page.reload()
        rules = page.evaluate("[...document.styleSheets].flatMap(s => [...s.cssRules]).map(rule => rule.cssText)")
        assert rules
        assert not NEWER_CSS.search("".join(rules))
        return page

    return open_old


def stop_fills_the_screen(served, open_window):
    site = Site(served, depot(), on_phones=["driver"]).open({"П": [train()]})
    site.observe(points=as_the_act_locks(site.act, {"3": "minus", "7": "minus"}))
    order = site.order(shunt_order("0101", "П", "4"))
    site.dispatcher.post(f"/orders/{order['id']}/repeat/", order["facts"])
    site.dispatcher.post(f"/orders/{order['id']}/confirm/")
    page = open_window(site.login("driver"), password=PASSWORD, size=PHONE, language="en")
    page.goto(site.path + "track/")
    expect(page.locator("[data-mode=go]")).to_be_visible()
    site.dispatcher.post(f"/orders/{order['id']}/cancel/", {"reason": "A man on the track"})
    for _ in "pushed", "opened afresh":
        stop = page.locator(".aspect-stop h2")
        expect(stop).to_be_in_viewport(ratio=1)
        assert stop.evaluate(COLOURS) == WHITE_ON_RED
        corner = page.evaluate_handle("document.elementFromPoint(2, 2)")
        assert corner.evaluate(COLOURS)[1] == WHITE_ON_RED[1]
        page.reload()
