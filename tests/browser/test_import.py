"""A chief settles an awkward list in its preview, on a phone, and never chooses the file twice."""

from playwright.sync_api import expect

from tests.browser.console import PASSWORD
from tests.browser.screens import PHONE

TRACKS = "Road;Use;Metres free;Fouling\n1;stabling;120;x\n2;cripple;abt 90;x\n3;cripple;80;x\n"
POINTS = "Points;Operation\n1/3;hand\n"


def test_an_awkward_list_is_settled_in_its_preview(served, window):
    api = served.api("admin")
    api.post("/stations/", {"code": "listed", "name": "Listed", "time_zone": "UTC", "language": "en"})
    chief = {"login": "listed-chief", "name": "Chief", "roles": ["station_chief"], "stations": ["listed"]}
    api.post("/staff/", chief | {"password": PASSWORD})
    page = window("listed-chief", password=PASSWORD, language="en", size=PHONE)

    def press(name):
        with page.expect_navigation():
            page.get_by_role("button", name=name).first.click()

    page.goto("/stations/listed/acts/import/")
    files = {"roads.csv": TRACKS, "points.csv": POINTS}
    chosen = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    page.set_input_files("[type=file]", chosen)
    press("Preview the import")
    page.get_by_label("What does “cripple” mean").select_option("depot")
    page.get_by_label("Metres free").select_option("length_m")
    page.get_by_label("“1/3”").select_option("pair")
    press("Check again")
    page.get_by_label("What does “abt 90” mean").fill("90")
    press("Check again")
    press("Correct")
    page.get_by_role("textbox", name="Metres free", exact=True).fill("125")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE[0]
    press("Save as a new draft")
    expect(page.get_by_text("saved as a draft")).to_be_visible()

    act = api.get("/stations/listed/acts/1/")["content"]
    assert [(track["kind"], track["length_m"]) for track in act["tracks"]] == [
        ("park", 125),
        ("depot", 90),
        ("depot", 80),
    ]
    assert [point["paired_with"] for point in act["points"]] == ["3", "1"]
