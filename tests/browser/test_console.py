import json
from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests import stations
from tests.browser.console import Site, button, on_plan
from tests.browser.screens import PHONE

SHARED = Path(__file__).parents[3] / "shared" / "stations"
COUNT_INPUTS = """() => {
    window.inputs = 0;
    for (const kind of ["pointerdown", "keydown"]) document.addEventListener(kind, () => window.inputs++, true);
}"""


def stands_on(page, stock, track):
    expect(page.locator(f'#plan [data-kind="stock"][data-id="{stock}"]')).to_have_attribute("data-track", track)


def test_a_routine_move_logged_by_voice_takes_six_clicks(site, window):
    page = site.console(window)
    page.evaluate(COUNT_INPUTS)
    on_plan(page, "stock", "0101").click()
    on_plan(page, "track", "2А").click()
    for name in "Brakes tested", "Repeated correctly", "Confirm: ", "Handbrake":
        button(page, name).click()
    stands_on(page, "0101", "2А")
    assert page.evaluate("inputs") == 6
    assert page.evaluate("[document.documentElement, content].every((part) => part.scrollHeight <= part.clientHeight)")


def test_a_move_over_hand_points_that_lie_wrong_takes_eight(site, window):
    page = site.console(window)
    page.evaluate(COUNT_INPUTS)
    on_plan(page, "stock", "0101").click()
    on_plan(page, "track", "4").click()
    for name in "Order the points set", "Correct, and confirm", "Reported as ordered":
        button(page, name).click()
    for name in "Brakes tested", "Correct, and confirm", "Brake shoes":
        button(page, name).click()
    stands_on(page, "0101", "4")
    assert page.evaluate("inputs") == 8


def test_a_move_is_worked_from_the_keyboard_alone(site, window):
    page = site.console(window)
    for key in "t", "ArrowDown", "Enter", "2":
        page.keyboard.press(key)
    expect(page.locator("#sentence")).to_contain_text("track 2А")
    page.keyboard.press("Enter")
    for name in "Brakes tested", "Repeated correctly", "Confirm: ", "Handbrake":
        expect(button(page, name)).to_be_focused()
        expect(button(page, name)).to_be_enabled()
        page.keyboard.press("Enter")
    stands_on(page, "0101", "2А")


def test_the_focus_goes_on_to_the_next_step_when_a_push_overtakes_the_answer(site, window):
    page = site.console(window)
    held = []
    page.route(
        "**/console/*/?*",
        lambda route: held.append((route, route.fetch())) if route.request.post_data else route.fallback(),
    )
    page.locator("#pick-stock").select_option("0101")
    page.locator("#pick-to").select_option("2А")
    button(page, "Brakes tested").focus()
    for name, following in pairwise(["Brakes tested", "Repeated correctly", "Confirm: ", "Handbrake"]):
        expect(button(page, name)).to_be_enabled()
        page.keyboard.press("Enter")
        expect(button(page, following)).to_be_visible()
        route, response = held.pop()
        route.fulfill(response=response)
        expect(button(page, following)).to_be_focused()


def test_a_button_that_has_only_moved_takes_the_key_that_was_meant_for_it(site, window):
    site.order(stations.shunt_order("0101", "П", "2А"))
    page = site.console(window)
    expect(page.locator("#live")).to_have_attribute("data-status", "live")
    expect(button(page, "Repeated correctly")).to_be_enabled()
    button(page, "Repeated correctly").focus()
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 0.5"))
    site.observe(tracks={"9": [stations.train("7", secured="none")]})
    expect(page.locator(".alarm")).to_be_visible()
    expect(button(page, "Repeated correctly")).to_have_attribute("aria-disabled", "true")
    page.keyboard.press("Enter")
    expect(button(page, "Confirm: ")).to_be_visible()


def test_a_double_click_takes_one_step(site, window):
    order = site.order(stations.shunt_order("0101", "П", "2А"))
    page = site.console(window)
    button(page, "Repeated correctly").click()
    expect(button(page, "Confirm: ")).to_be_enabled()
    box = button(page, "Confirm: ").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.up()
    button(page, "Handbrake").hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    page.wait_for_timeout(700)
    assert site.dispatcher.get(f"/orders/{order['id']}/")["state"] == "confirmed"


def test_news_from_elsewhere_disturbs_neither_typing_nor_zoom_nor_the_button_under_the_pointer(site, window):
    first = site.order(stations.points_order({"7": "minus"}))
    second = site.order(stations.shunt_order("0101", "П", "2А"))
    page = site.console(window)
    card = page.locator(f"#order-{second['id']}")
    page.locator("[data-plan-zoom=in]").click()
    view = page.locator("#plan svg").get_attribute("viewBox")
    card.get_by_text("Cancel or decline").click()
    card.get_by_label("Reason").press_sequentially("Not need")
    aimed_at = button(card, "Repeated correctly")
    aimed_at.hover()
    place = aimed_at.bounding_box()["y"]

    site.observe(tracks={"9": [stations.train("7", secured="none")]})
    expect(page.locator(".alarm")).to_contain_text("Train 7 is left unsecured")
    assert page.title().startswith("⚠ 1 alarm")
    assert aimed_at.bounding_box()["y"] == pytest.approx(place, abs=1.5)
    site.pointsman.post(f"/orders/{first['id']}/decline/", {"reason": "Snow"})
    expect(page.locator(".order-card")).to_have_count(1)
    assert aimed_at.bounding_box()["y"] == pytest.approx(place, abs=1.5)
    page.keyboard.type("ed")
    expect(card.get_by_label("Reason")).to_have_value("Not needed")
    assert page.locator("#plan svg").get_attribute("viewBox") == view


def test_a_composed_move_follows_the_station_and_keeps_its_choices(site, window):
    page = site.console(window)
    on_plan(page, "stock", "0101").click()
    on_plan(page, "track", "2А").click()
    page.get_by_label("Authority").select_option("calling_on")
    expect(page.locator("#sentence")).to_contain_text("calling-on")
    site.observe(tracks={"2А": [stations.train("7", 20)]})
    expect(button(page, "Brakes tested")).to_be_disabled()
    page.get_by_label("The driver is warned that the track is occupied").check()
    button(page, "Brakes tested").click()
    expect(page.locator(".order-card")).to_contain_text("to occupied track 2А on the calling-on signal")


def test_a_new_station_is_surveyed_and_worked_on_a_phone(served, window):
    site = Site(served, stations.depot())
    page = site.console(window, size=PHONE)
    button(page, "Take the post and direct").click()
    button(page, "All normal and locked").click()
    page.locator('[data-point="7"]').get_by_label("Position").select_option("minus")
    page.get_by_label("Usual length").fill("77,5")
    page.get_by_label("Usually secured").select_option("shoes")
    page.locator('[data-road="П"]').get_by_label("Train number").fill("15")
    page.keyboard.press("Enter")
    page.keyboard.type("16")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]
    button(page, "Record the survey").click()
    stands_on(page, "16", "Т")
    expect(page.locator('#plan [data-kind="point"][data-id="7"]')).to_have_attribute("data-position", "minus")
    page.locator("#pick-stock").select_option("15")
    page.locator("#pick-to").select_option("2А")
    button(page, "Brakes tested").click()
    expect(page.locator(".order-card")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]


@pytest.mark.parametrize(
    ("name", "origin", "to"),
    [("london-road", "L2", "7"), ("yard", "H", "4А"), ("terminus", "I", "4"), ("waterloo-city", "t34", "t14")],
)
def test_the_highlighted_button_always_leads_to_the_end_of_the_move(served, window, name, origin, to):
    if not SHARED.is_dir():
        pytest.skip("Needs the shared stations")
    site = Site(served, json.loads((SHARED / f"{name}.json").read_text())).open({origin: [stations.train(length_m=40)]})
    page = site.console(window)
    on_plan(page, "stock", "0101").click()
    on_plan(page, "track", to).click()
    expect(page.locator("#sentence")).to_be_visible()
    for _ in range(10):
        if not page.locator("#sentence, .order-card").count():
            break
        seq = page.locator("#board").get_attribute("data-seq")
        page.locator("[data-next]:not(:disabled)").last.click()
        expect(page.locator("#board")).not_to_have_attribute("data-seq", seq)
        expect(page.locator("#board [aria-disabled]")).to_have_count(0)
    stands_on(page, "0101", to)


def test_a_wrong_repeat_and_a_stop_are_brought_into_view(site, window):
    site.order(stations.shunt_order("0101", "П", "2А"))
    site.order(stations.points_order({"7": "minus"}))
    site.order(stations.points_order({"8": "minus"}, "driver"))
    page = site.console(window)
    move, last = page.locator(".order-card").first, page.locator(".order-card").last
    move.get_by_text("Wrong repeat").click()
    move.get_by_label("To track").fill("2")
    button(move, "Record what was heard").click()
    expect(move.get_by_text("Wrong repeat of order 1")).to_be_in_viewport()
    button(move, "Correct, and confirm").click()
    expect(move).to_have_attribute("data-state", "confirmed")
    last.get_by_text("Early report").click()
    button(last, "Record the report").hover()
    site.observe(points={"3": {"position": "unknown"}})
    expect(move.get_by_text("STOP", exact=True)).to_be_in_viewport()
