"""The site's header at the two window sizes."""

from tests.browser.screens import PHONE


def test_a_lone_link_shares_the_first_row_on_a_phone(window):
    page = window("dispatcher", size=PHONE)
    page.goto("/profile/")
    assert page.locator("header.top").bounding_box()["height"] < 60


def test_an_admin_at_a_station_sees_every_link_at_a_desk(window):
    page = window("admin")
    page.goto("/stations/depot/acts/")
    assert page.locator(".top-links").evaluate("links => links.scrollWidth - links.clientWidth") == 0
