"""The main job and STOP in the system's Firefox, over WebDriver BiDi: as it is, and without what version 115 lacks."""

import os
import shutil

import pytest
from playwright.sync_api import Locator, sync_playwright

from tests.browser.conftest import once_shown
from tests.browser.old import old_window, stop_fills_the_screen  # noqa: F401
from tests.browser.test_main_job import bring_a_train_in


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("FIREFOX") or shutil.which("firefox-esr")
    if not path:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("These tests need Firefox: install firefox-esr, or name it in FIREFOX")
    with sync_playwright() as playwright:
        firefox = playwright.firefox.launch(channel="moz-firefox", executable_path=path)
        yield firefox
        firefox.close()


@pytest.fixture(autouse=True)
def clicks(monkeypatch):
    """Firefox paints before a page's scripts have run, so clicks wait. On a desktop it makes no click of a tap."""
    click = once_shown(Locator.click)
    for name in "click", "tap":
        monkeypatch.setattr(Locator, name, click)


@pytest.mark.parametrize("kind", ["window", "old_window"])
def test_the_main_job(served, browser, request, kind):
    bring_a_train_in(served, request.getfixturevalue(kind), f"firefox-{kind[:3]}", "П", "4", "3", ["3", "7"])


def test_stop_needs_no_new_css(served, old_window):  # noqa: F811
    stop_fills_the_screen(served, old_window)
