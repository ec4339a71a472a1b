import pytest
from playwright.sync_api import expect

from tests.browser.old import COLOURS, old_window, stop_fills_the_screen  # noqa: F401

FIREFOX = "Object.defineProperty(navigator, 'userAgent', { value: 'Gecko/20100101 Firefox/%d.0' })"


def test_stop_needs_no_new_css(served, old_window):  # noqa: F811
    stop_fills_the_screen(served, old_window)


@pytest.mark.parametrize(
    ("ageing", "warned"),
    [("", False), (FIREFOX % 115, False), (FIREFOX % 102, True), ("delete AbortSignal.timeout", True)],
)
def test_an_older_browser_is_warned_before_anyone_signs_in(window, ageing, warned):
    page = window()
    page.add_init_script(f"{ageing};")
    page.goto("/")
    warning = page.get_by_text("Браузер устарел")
    expect(warning).to_have_count(1)
    expect(warning).to_be_visible(visible=warned)
    assert warning.evaluate(COLOURS) == ["rgb(255, 255, 255)", "rgb(179, 20, 15)"]
