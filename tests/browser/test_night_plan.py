"""A night from its spreadsheet to its second plan, with the real broker and worker."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests import nights
from tests.browser.console import PASSWORD, Site, button, on_plan

TRAINS = ("Н1", "Н2", "Н3", "Н4")


def evening_zone():
    """One in which it is now past eight in the evening, so that the test can run at any hour."""
    ahead = (20 - datetime.now(UTC).hour + 11) % 24 - 11
    return f"Etc/GMT{-ahead:+d}", datetime.now(UTC) + timedelta(hours=ahead)


def work_arrival(page, site, train, by_its_move=True):
    first = page.locator("#night button").first
    expect(first).to_contain_text(train)
    expect(first).to_contain_text("awaited")
    (first if by_its_move else on_plan(page, "track", "В")).click()
    page.locator("#due-arrivals button", has_text=train).click()
    expect(first).not_to_contain_text("awaited")
    (came,) = site.dispatcher.get(site.path + "state/")["tracks"]["В"]
    assert (came["stock"], came["length_m"], came["secured"]) == (train, 78, "attended")
    first.click()
    expect(page.locator("#sentence")).to_contain_text(train)
    if page.locator("#set-points").count():
        page.locator("#set-points button").click()
    expect(page.locator("#way-set")).to_be_visible()
    assert site.dispatcher.get(site.path + "state/")["open_orders"] == []
    page.locator("#issue button").click()
    expect(page.locator(".order-card")).to_have_count(1)
    (given,) = site.dispatcher.get(site.path + "state/")["open_orders"]
    order = site.dispatcher.get(f"/orders/{given}/")
    site.driver.post(f"/orders/{order['id']}/repeat/", order["facts"])
    site.dispatcher.post(f"/orders/{order['id']}/confirm/")
    site.driver.post(f"/orders/{order['id']}/report/", {"track": order["facts"]["to_track"], "secured": "handbrake"})
    return order["facts"]["to_track"]


def test_duties_are_imported_planned_worked_swapped_and_planned_again(served, window, tmp_path):
    site, admin = Site(served, nights.fan()).open({}), served.api("admin")
    zone, now = evening_zone()
    assert admin.call("PATCH", site.path, {"time_zone": zone}).status == 200
    for train in TRAINS:
        admin.post("/fleet/", {"number": train, "length_m": 78})
    rows = [f"{n};{train};{now + timedelta(minutes=10 * n):%H:%M};5:{n}0" for n, train in enumerate(TRAINS, 1)]
    (sheet := tmp_path / "duties.csv").write_text("\n".join(["Duty;Train;In;Out", *rows]), encoding="utf-8")

    page = window(site.login("dispatcher"), password=PASSWORD, language="en")
    page.get_by_role("link", name="Night", exact=True).click()
    page.get_by_role("link", name="Enter the duties").click()
    page.locator("#duty-file").set_input_files(sheet)
    button(page, "Read the spreadsheet").click()
    expect(page.locator("#duty-notes")).to_be_visible()
    button(page, "Save").click()
    expect(page.locator(".messages")).to_contain_text("saved")
    page.get_by_role("link", name="To the night's plan").click()
    button(page, "Plan the night").click()
    expect(page.locator(".chart-move")).to_have_count(8)

    page.locator(".chart-stay", has_text="Н1").click()
    page.locator("#decide-road").select_option("4")
    button(page, "Save").click()
    button(page, "Plan again").click()
    button(page, "Accept the plan").click()
    expect(page.locator("#night-accepted")).to_be_visible()
    expect(page.locator('#night-station [data-kind="stock"]')).to_have_count(0)
    page.locator("#night-slider").fill(str(26 * 3600))
    expect(page.locator("#night-moment")).to_contain_text("02:00")
    expect(page.locator('#night-station [data-kind="stock"]')).to_have_count(4)

    console = site.console(window)
    assert work_arrival(console, site, "Н1") == "4"
    second = work_arrival(console, site, "Н2", by_its_move=False)
    expect(console.locator("#night button").first).to_contain_text("Н3")
    asked = []
    console.on("request", lambda request: "next-moves" in request.url and asked.append(request))
    console.wait_for_timeout(4000)
    assert len(asked) <= 2

    button(page, "Swap two arrivals").click()
    page.locator("#swap-first").select_option("Н3")
    page.locator("#swap-second").select_option("Н4")
    page.locator("#swap button.primary").click()
    expect(page.locator("#night-offer")).to_be_visible()
    console.evaluate("dispatchEvent(new Event('focus'))")
    expect(console.locator(".night-news")).to_contain_text("A new plan is on offer")
    expect(page.locator("#night-offer")).to_contain_text("A new plan is on offer")
    button(page, "Accept the plan").click()
    expect(console.locator(".night-news")).to_have_count(0)
    work_arrival(console, site, "Н4")
    roads = site.dispatcher.get(f"{site.path}nights/{now:%Y-%m-%d}/")["accepted"]["roads"]
    assert (roads["Н1"], roads["Н2"]) == ("4", second)
