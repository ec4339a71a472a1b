"""From an empty station to a train on its road, with a window for each person."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, button, on_plan
from tests.browser.screens import PHONE

LONDON_ROAD = Path(__file__).parents[3] / "shared" / "stations" / "london-road.json"


@pytest.mark.parametrize(
    ("code", "origin", "road", "wrong_road", "points"),
    [
        ("own-depot", "П", "4", "3", ["3", "7"]),
        pytest.param(
            "london-road",
            "L1",
            "7",
            "8",
            ["4", "7", "9", "12"],
            marks=pytest.mark.skipif(not LONDON_ROAD.exists(), reason="The shared stations are not here"),
        ),
    ],
)
def test_an_act_is_approved_and_a_train_brought_onto_its_road(served, window, code, origin, road, wrong_road, points):
    bring_a_train_in(served, window, code, origin, road, wrong_road, points)


def bring_a_train_in(served, window, code, origin, road, wrong_road, points):
    content = LONDON_ROAD.read_bytes() if code == "london-road" else json.dumps(stations.depot()).encode()
    api, home = served.api("admin"), f"/stations/{code}/"
    api.post("/stations/", {"code": code, "name": code, "language": "en"})

    def person(role, **more):
        login = f"{code}-{role}"
        api.post("/staff/", {"login": login, "name": role, "roles": [role], "stations": [code], "password": PASSWORD})
        return window(login, password=PASSWORD, language="en", **more)

    chief = person("station_chief")
    chief.goto(home + "acts/")
    chief.locator("input[type=file][accept*=json]").set_input_files(
        {"name": "act.json", "mimeType": "application/json", "buffer": content}
    )
    button(chief, "Upload").click()
    button(chief, "Submit for approval").click()
    expect(chief.locator("h1 .badge")).to_have_text("submitted")

    admin = window("admin", language="en")
    admin.goto("/approvals/")
    admin.locator(f"a[href^='{home}acts/1/']", has_text="Review").click()
    admin.get_by_role("button", name="Approve", exact=True).click()
    expect(admin.locator("h1 .badge")).to_have_text("in force")

    pointsman, driver, dispatcher = person("pointsman", size=PHONE), person("driver", size=PHONE), person("dispatcher")
    button(pointsman, "Take the post").tap()
    button(dispatcher, "Take the post and direct").click()
    button(dispatcher, "All normal and locked").click()
    row = dispatcher.locator(f'[data-road="{origin}"]')
    row.get_by_label("Train number").fill("3231")
    row.get_by_label("Length").fill("96")
    row.get_by_label("How it is secured").select_option("attended")
    button(dispatcher, "Record the survey").click()

    on_plan(dispatcher, "stock", "3231").click()
    on_plan(dispatcher, "track", road).click()
    button(dispatcher, "Order the points set").click()
    for index, point in enumerate(points):
        line = pointsman.locator("[data-row]").nth(index)
        line.get_by_role("textbox").fill(point)
        line.get_by_label("minus").tap()
    button(pointsman, "Send the repeat").tap()
    expect(pointsman.locator("[data-mode=wait]")).to_be_visible()
    button(dispatcher, "Confirm: ").click()
    for point in points:
        for seen in "minus", "latch":
            pointsman.locator(f'fieldset[data-point="{point}"] input[value={seen}]').tap()
    button(pointsman, "Send the report").tap()

    button(dispatcher, "Brakes tested").click()
    for fact, said in {"stock": "3231", "speed_kmh": "15", "from_track": origin, "to_track": wrong_road}.items():
        driver.locator(f"[data-form=repeat] [name={fact}]").fill(said)
    driver.get_by_label("The track is clear").tap()
    button(driver, "Send the repeat").tap()
    expect(driver.locator(".trouble")).to_contain_text(f"repeated as “{wrong_road}”")
    expect(dispatcher.locator(".order-card")).to_contain_text(f"repeated as “{wrong_road}”")
    expect(button(dispatcher, "Confirm: ")).to_have_count(0)
    driver.locator("[data-form=repeat] [name=to_track]").fill(road)
    button(driver, "Send the repeat").tap()
    expect(driver.locator("[data-mode=wait]")).to_be_visible()
    button(dispatcher, "Confirm: ").click()
    expect(driver.locator("[data-mode=go]")).to_be_visible()
    driver.get_by_label("The train is on track").fill(road)
    driver.get_by_label("handbrake").tap()
    button(driver, "Send the report").tap()

    expect(dispatcher.locator('#plan [data-kind="stock"][data-id="3231"]')).to_have_attribute("data-track", road)
    expect(dispatcher.locator(".order-card, .alarm")).to_have_count(0)
    chief.goto(home + "journal/")
    expect(chief.get_by_text("Wrong repeat of order 2.")).to_have_count(1)
