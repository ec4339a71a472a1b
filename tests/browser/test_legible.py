"""A full depot of twenty roads on a small screen."""

import re

import pytest
from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site, button, on_plan
from tests.browser.screens import PHONE
from tests.layouts import fan_depot

LAPTOP = (1366, 768)
# The same screen, less the browser's own bars.
WINDOW = (1366, 650)
ROADS = [f"{shed}{road}" for road in range(1, 21) for shed in ("", "D")]
# The size as painted is the font's, times the lesser of the two scales.
NUMBERS = """() => Object.fromEntries([...document.querySelectorAll("#plan .plan-stock-name")].map((text) => {
    const { a, d } = text.getScreenCTM();
    return [text.textContent, Math.min(a, d) * parseFloat(getComputedStyle(text).fontSize)];
}))"""
ROADS_IN_SIGHT = """() => [...document.querySelectorAll("#plan .is-road")].filter((road) => {
    const box = road.querySelector(".plan-grip").getBoundingClientRect();
    const corners = [[box.left + 1, box.top + 1], [box.right - 1, box.bottom - 1]];
    const seen = document.getElementById("plan").getBoundingClientRect(), bottom = Math.min(seen.bottom, innerHeight);
    return corners.every(([x, y]) => seen.left < x && x < seen.right && seen.top < y && y < bottom);
}).map((road) => road.dataset.id)"""


@pytest.fixture
def full(served):
    trains = {road: [stations.train(f"{800 + at:04}", 155)] for at, road in enumerate(ROADS[2:])}
    return Site(served, fan_depot()).open(trains | {"IN": []})


def assert_legible(page):
    numbers = page.evaluate(NUMBERS)
    assert sorted(numbers) == [f"{800 + at:04}" for at in range(38)]
    assert min(numbers.values()) >= 11
    assert sorted(page.evaluate(ROADS_IN_SIGHT)) == sorted([*ROADS, "IN", "OUT", "N", "W"])


def test_all_roads_and_numbers_can_be_read_and_stay_put_while_a_move_is_ordered(full, window):
    page = full.console(window, size=LAPTOP, language="ru")
    for width, height in WINDOW, (1920, 1080), LAPTOP:
        page.set_viewport_size({"width": width, "height": height})
        page.reload()
        assert_legible(page)
    before = on_plan(page, "track", "N").bounding_box()
    on_plan(page, "stock", "0810").click()
    expect(page.locator("#element-title")).to_contain_text("0810")
    assert on_plan(page, "track", "N").bounding_box() == before
    on_plan(page, "track", "N").click()
    expect(page.locator("#set-points button")).to_be_in_viewport(ratio=1)
    page.locator("#set-points button").click()
    expect(page.locator(".order-card h3")).to_be_in_viewport(ratio=1)
    assert_legible(page)
    button(page, "Верно, и подтвердить").click()
    page.locator(".order-card [data-next]").filter(has_not_text="Верно").first.click()
    expect(page.locator(".order-card")).to_have_count(0)
    expect(button(page, "Тормоза опробованы")).to_be_in_viewport(ratio=1)
    assert_legible(page)


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_what_is_out_of_sight_is_announced_and_one_click_away(site, window, size):
    site.observe(tracks={road: [stations.train(f"7{road}", secured="none")] for road in ("1", "3", "4", "9", "11")})
    site.order(stations.points_order({"7": "minus"}))
    last = site.order(stations.shunt_order("0101", "П", "2А"))
    page = site.console(window, size=size)
    site.driver.post(f"/orders/{last['id']}/repeat/", last["facts"])
    expect(button(page, "To confirm: 1")).to_be_in_viewport(ratio=1)
    expect(button(page, "Confirm: “")).not_to_be_in_viewport(ratio=1)
    button(page, "To confirm: 1").click()
    expect(button(page, "Confirm: “")).to_be_in_viewport(ratio=0.9)
    expect(button(page, "To confirm: ")).to_have_count(0)
    expect(button(page, "More alarms: ")).to_be_in_viewport(ratio=1)
    button(page, "More alarms: ").click()
    expect(page.locator(".alarm:focus p").first).to_be_in_viewport(ratio=0.9)


def test_the_wall_follows_the_station_and_says_when_it_cannot(full, window):
    page = window(full.login("dispatcher"), password=PASSWORD, size=LAPTOP, language="en")
    page.get_by_role("link", name="Wall view").click()
    expect(page.locator("#live")).to_have_attribute("data-status", "live")
    assert_legible(page)
    expect(page.locator("#wall :is(form, button, [role=button]), #wall-alarms li")).to_have_count(0)

    full.observe(tracks={"1": [stations.train("0999", secured="none")]})
    expect(page.locator('#plan [data-id="0999"]')).to_have_attribute("data-track", "1")
    expect(page.locator("#wall-alarms li").first).to_contain_text("0999")

    page.context.set_offline(True)
    expect(page.locator("body")).to_have_class(re.compile("is-stale"))
    expect(page.get_by_text("No connection")).to_be_in_viewport()
    expect(page.locator("#wall-plan")).to_have_css("filter", "grayscale(1)")
