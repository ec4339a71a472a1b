"""The plan in Chromium, on a page of its own that needs no server."""

import json
from pathlib import Path
from random import Random

import pytest
from django.template.loader import render_to_string

import operations.plan
from operations import demo
from operations.plan.svg import render_plan
from operations.rules.station.state import Standing, State
from tests.browser.conftest import browser, chromium_path  # noqa: F401
from tests.browser.screens import DESK, PHONE
from tests.layouts import big_yard, depot, double_ended, fan_depot, layout_of, random_act
from tests.plan.drawing.shapes import tangle
from tests.plan.drawing.test_draw import SHARED_STATIONS
from tests.plan.scene import night

STATIC = Path(operations.plan.__file__).parent / "static" / "plan"
LISTEN = """
window.picked = [];
document.addEventListener("click", (event) => {
    const element = event.target.closest("[data-kind]");
    if (element) picked.push(`${element.dataset.kind} ${element.dataset.id}`);
});
"""
MISSED = """[...document.querySelectorAll("[data-kind]")].filter((element) => {
    const box = element.getBoundingClientRect();
    const hit = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
    return hit?.closest("[data-kind]") !== element;
}).map((element) => `${element.dataset.kind} ${element.dataset.id}`)"""


@pytest.fixture
def show(browser):  # noqa: F811
    page = browser.new_page()

    def show_plan(layout, state=None, size=DESK):
        page.goto("about:blank")
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.set_content(render_to_string("plan/viewer.html", {"plan": render_plan(layout, state, interactive=True)}))
        page.add_style_tag(content=":root { --ink: #000; --muted: #555; --surface: #fff; --accent: blue; }")
        for name in ("plan.css", "viewer.css"):
            page.add_style_tag(path=STATIC / name)
        page.add_script_tag(path=STATIC / "viewer.js")
        page.evaluate(LISTEN)
        return page

    yield show_plan
    page.close()


def view(page):
    return [float(figure) for figure in page.locator("svg.plan").get_attribute("viewBox").split()]


def element(page, kind, name):
    return page.locator(f'[data-kind="{kind}"][data-id="{name}"]')


def full(act):
    layout = layout_of(act)
    roads = [track for track in layout.tracks.values() if not track.link]
    return layout, State(tracks={road.id: (Standing(f"T{road.id}", road.length_m, "handbrake"),) for road in roads})


@pytest.mark.parametrize(
    "scene", [night(), full(depot(4, 6, sheds=True)), full(random_act(Random(2), 25)), full(tangle(Random(8), 9))]
)
def test_a_click_in_the_middle_of_any_element_hits_it_however_full_the_roads(show, scene):
    page = show(*scene)
    page.locator("[data-plan-zoom=fit]").click()
    assert page.evaluate(MISSED) == []


def test_the_keyboard_moves_between_elements_and_picks_them(show):
    page = show(*night())
    element(page, "point", "2").focus()
    for key in ("Enter", "ArrowDown", "Space"):
        page.keyboard.press(key)
    first, second = page.evaluate("picked")
    assert first == "point 2" != second


def test_zoom_and_focus_outlive_a_new_plan(show):
    page = show(*night())
    whole = view(page)
    element(page, "track", "3").focus()
    page.keyboard.press("+")
    zoomed = view(page)
    assert zoomed[2] < whole[2]
    page.evaluate("svg => { plan.innerHTML = svg }", render_plan(*night("cancelling"), interactive=True))
    assert view(page) == pytest.approx(zoomed)
    assert page.evaluate("document.activeElement.dataset.id") == "3"
    page.keyboard.press("0")
    assert view(page) == pytest.approx(whole)


def test_a_drag_pans_and_picks_nothing(show):
    page = show(*night())
    element(page, "track", "3").hover()
    page.mouse.wheel(0, -300)
    page.wait_for_selector(".plan-frame.is-deep")
    before, box = view(page), element(page, "track", "3").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] - 40, steps=3)
    page.mouse.up()
    assert view(page)[1] > before[1]
    assert page.evaluate("picked") == []
    element(page, "track", "3").click()
    assert page.evaluate("picked") == ["track 3"]


def test_a_phone_opens_a_large_plan_at_a_legible_size_and_pinches(show):
    page = show(layout_of(depot(4, 6)), size=PHONE)
    opened = view(page)[2]
    assert page.locator("#plan").bounding_box()["width"] / opened > 0.75
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 2})
    for kind, spread in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90)):
        fingers = [{"x": 180 + side * spread, "y": 200} for side in (-1, 1)]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert view(page)[2] < opened / 2


DEMO_ACTS = sorted((Path(demo.__file__).parent / "acts").glob("*.json"))
ACTS = {"fan": fan_depot(), "big": big_yard(70), "double-ended": double_ended(30)}
ACTS |= {f"{path.parent.name}-{path.stem}": json.loads(path.read_bytes()) for path in DEMO_ACTS + SHARED_STATIONS}
NAMES_IN_SIGHT = """[...document.querySelectorAll("#plan .plan-name")].map((name) => {
    const box = name.getBoundingClientRect(), seen = plan.getBoundingClientRect();
    return box.left >= seen.left && box.right <= seen.right && box.top >= seen.top && box.bottom <= seen.bottom;
})"""
OVERLAPS = """() => {
    const parts = ".plan-plate, .plan-body, .plan-notice, .plan-tag, .plan-number, .plan-signal-name, .plan-lamp";
    const all = [...document.querySelectorAll(`#plan :is(${parts})`)].map((part) => {
        const { left, right, top, bottom } = part.getBoundingClientRect();
        // A text's box has air above and below its figures.
        const air = part.matches("text") ? (bottom - top) / 6 : 0;
        return { left, right, top: top + air, bottom: bottom - air, owner: part.parentNode };
    });
    const cut = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 1.5;
    return all.flatMap((a, at) => all.slice(0, at)
        .filter((b) => a.owner !== b.owner && cut(a, b, "left", "right") && cut(a, b, "top", "bottom"))
        .map((b) => `${a.owner.textContent} / ${b.owner.textContent}`));
}"""


@pytest.mark.parametrize("name", ACTS)
def test_a_plan_opens_whole_or_on_its_roads(show, name):
    for size in PHONE, (700, 400):
        seen = show(layout_of(ACTS[name]), size=size).evaluate(NAMES_IN_SIGHT)
        assert all(seen) or sum(seen) >= 3, size


@pytest.mark.parametrize("name", ACTS)
def test_on_a_full_plan_no_label_covers_another_or_a_signal_or_a_train(show, name):
    page = show(*full(ACTS[name]))
    assert page.evaluate(OVERLAPS) == []


def test_nor_do_the_plates_and_tags_of_a_busy_night(show):
    assert show(*night()).evaluate(OVERLAPS) == []


@pytest.mark.parametrize("live", [False, True])
def test_a_section_s_plate_takes_no_click_from_a_track_and_loses_none(show, live):
    layout, state = full(ACTS["acts-depot"])
    page = show(layout, state if live else None)
    assert page.locator("[data-kind=power_section]").count() == len(layout.power_sections) > 0
    assert (page.evaluate(MISSED), page.evaluate(OVERLAPS)) == ([], [])
