"""A served demo and the system's Chromium, with one window for each person."""

import os
import random
import re
import shutil
from contextlib import suppress

import pytest
from playwright.sync_api import Error, Locator, expect, sync_playwright

from tests import stations
from tests.browser.console import Site
from tests.browser.screens import DESK
from tests.servers import Served

CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome"]
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_MS = 20_000
SLOW_LINE_MS = int(os.environ.get("SLOW_LINE_MS", "0"))
REPORT_POLICY_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) =>
    reportFault(`${event.violatedDirective} blocked ${event.blockedURI} at ${event.sourceFile}:${event.lineNumber}`));
"""

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def chromium_path():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if not path:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Browser tests need Chromium: install it, or name it in CHROMIUM")
    return path


@pytest.fixture(scope="session")
def served(chromium_path):
    """One `depot serve --demo` for all browser tests. A test that changes a station should make its own."""
    with Served() as server:
        yield server


@pytest.fixture
def site(served):
    """A depot of the test's own, at work, with train 0101 on track П."""
    return Site(served, stations.depot()).open({"П": [stations.train()]})


# Playwright keeps an event loop running in this thread, where Django then refuses queries: so never for a session.
@pytest.fixture(scope="module")
def browser(chromium_path):
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=chromium_path, args=CHROMIUM_FLAGS)
        yield chromium
        chromium.close()


def once_shown(action):
    def act(locator, *arguments, **options):
        locator.wait_for(state="attached")
        locator.page.wait_for_load_state("domcontentloaded")
        return action(locator, *arguments, **options)

    return act


@pytest.fixture(autouse=True)
def no_typing_before_the_page_shows(monkeypatch):
    """Playwright's clicks wait for the first paint, as a person must. Its keys and choices do not."""
    for name in "fill", "press", "press_sequentially", "select_option":
        monkeypatch.setattr(Locator, name, once_shown(getattr(Locator, name)))


@pytest.fixture
def window(served, browser):
    """`window("dispatcher")` gives a signed-in page; a script error or a policy violation in it fails the test.

    With no login the window is a visitor's. Someone who is not in the demo needs their `password`.
    """
    contexts, faults = [], []

    def open_window(login=None, *, password=None, size=DESK, language="ru", server=served, **options):
        width, height = size
        context = browser.new_context(
            base_url=server.url,
            viewport={"width": width, "height": height},
            locale=language,
            has_touch=width < 600,
            **options,
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.expose_function("reportFault", lambda fault: faults.append(f"{login}: {fault}"))
        context.add_init_script(REPORT_POLICY_VIOLATIONS)
        context.on("weberror", lambda event: faults.append(f"{login}: {event.error.stack or event.error}"))
        page = context.new_page()
        if SLOW_LINE_MS:
            slow_down(page)
        if login:
            sign_in(page, login, password or server.accounts[login]["password"])
        return page

    yield open_window
    for context in contexts:
        context.close()
    assert not faults


def slow_down(page):
    """Delays each request by chance, which brings out a test or a page that counts on their order."""
    chance = random.Random(SLOW_LINE_MS)

    def later(route):
        with suppress(Error):  # the page may have gone meanwhile
            page.wait_for_timeout(chance.randrange(SLOW_LINE_MS))
            route.fallback()

    page.route(re.compile(r"^(?!.*\.(css|svg|woff2)$)"), later)


def sign_in(page, login, password):
    page.goto("/")
    form = page.locator("form:has(input[type=password])")
    form.locator("input[autocomplete=username]").fill(login)
    form.locator("input[type=password]").fill(password)
    with page.expect_navigation():
        form.locator("input[type=password]").press("Enter")
    expect(page.locator("input[autocomplete=current-password]"), f"{login} could not sign in").to_have_count(0)
