"""A chief writes an act from nothing and amends it, without ever seeing its file."""

from playwright.sync_api import expect

from tests import stations
from tests.browser.console import PASSWORD, Site, on_plan

ACTS = "/stations/new-yard/acts/"
POINTS = "Point;Indicator\n1;lit\n2;unlit\n"


def fill(page, button, **fields):
    for name, value in fields.items():
        field = page.locator(f"#field-{name}")
        field.select_option(value) if field.evaluate("field => !!field.options") else field.fill(value)
    page.get_by_role("button", name=button, exact=True).click()


def build(page, what, **fields):
    page.get_by_role("link", name=f"+ {what}").click()
    expect(page.get_by_role("heading", name=what)).to_be_visible()
    fill(page, "Show the result", **fields)
    expect(page.locator("#plan .mark-preview").first).to_be_attached()
    fill(page, "Build")
    expect(page.locator("#editor-saved")).to_be_visible()


def start_draft(page):
    page.goto(ACTS)
    page.locator("form[action$='/amend/'] button").first.click()


def submit_and_approve(page, admin, version):
    page.get_by_role("button", name="Submit for approval").click()
    page.wait_for_url(f"**{ACTS}{version}/")
    admin.goto(f"{ACTS}{version}/")
    with admin.expect_navigation():
        admin.get_by_role("button", name="Approve", exact=True).click()


def test_a_chief_builds_imports_and_amends_an_act(served, window):
    api = served.api("admin")
    api.post("/stations/", {"code": "new-yard", "name": "New yard", "time_zone": "UTC", "language": "en"})
    chief = {"login": "new-chief", "name": "Chief", "roles": ["station_chief"], "stations": ["new-yard"]}
    api.post("/staff/", chief | {"password": PASSWORD})
    page, admin = window("new-chief", password=PASSWORD, language="en"), window("admin", language="en")

    start_draft(page)
    build(page, "Track from the boundary", roads="Lead", length_m="250,5")
    build(page, "Fan of roads", at="Lead:b", count="3", control="hand")
    expect(page.locator("#plan [data-kind=point]")).to_have_count(2)

    page.get_by_role("link", name="Import from a file").click()
    page.set_input_files("[type=file]", {"name": "points.csv", "mimeType": "text/csv", "buffer": POINTS.encode()})
    page.get_by_role("button", name="Preview the import").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Import these rows").click()
    assert page.url.endswith(ACTS + "1/edit/")
    expect(page.get_by_text("The list is imported into the draft.")).to_be_visible()
    submit_and_approve(page, admin, 1)
    assert [point["indicator"] for point in api.get(ACTS + "1/")["content"]["points"]] == ["lit", "unlit"]

    start_draft(page)
    page.locator("#plan [data-kind=point][data-id='2']").press("Enter")
    expect(page.get_by_role("heading", name="Point 2")).to_be_visible()
    fill(page, "Save", lock="padlock")
    expect(page.locator("#fault-key")).to_have_text("Padlocked point 2 has no key.")
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("No errors")).to_be_visible()

    page.locator("#plan [data-kind=track][data-id='3']").press("Enter")
    expect(page.get_by_role("heading", name="Track 3")).to_be_visible()
    page.context.set_offline(True)
    fill(page, "Save", length_m="140")
    expect(page.locator("#editor-offline")).to_be_visible()
    page.context.set_offline(False)
    page.reload()
    expect(page.locator("#field-length_m")).to_have_value("140")
    fill(page, "Save")
    expect(page.locator("#editor-saved")).to_be_visible()

    page.get_by_role("link", name="Adjust the drawing").click()
    ring = page.locator("[data-node='end:3:b']")
    ring.hover()
    box = ring.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 60, box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()
    expect(page.locator("#editor-saved")).to_be_visible()
    with page.expect_response(lambda answer: "field=end" in answer.url and answer.ok):
        page.keyboard.press("ArrowDown")
    expect(page.locator(".editor[aria-busy=true]")).to_have_count(0)

    submit_and_approve(page, admin, 2)
    act = api.get(ACTS + "2/")
    assert (act["status"], act["base"]) == ("in_force", 1)
    assert next(track["length_m"] for track in act["content"]["tracks"] if track["id"] == "3") == 140
    across, down = act["content"]["drawing"]["end:3:b"]
    assert across > 0
    assert down == 1


def test_a_chief_picks_a_power_sections_tracks_on_the_plan(served, window):
    site = Site(served, stations.electrified())
    chief = {"login": site.login("author"), "name": "Chief", "roles": ["station_chief"], "stations": [site.code]}
    served.api("admin").post("/staff/", chief | {"password": PASSWORD})
    site.station_chief.post(site.path + "acts/", site.act)
    page = window(chief["login"], password=PASSWORD, language="en")
    page.goto(f"{site.path}acts/2/edit/?list=power_sections&id=П")
    picked = page.locator("#plan [aria-pressed=true]")
    expect(picked).to_have_count(3)
    on_plan(page, "track", "Т").click()
    on_plan(page, "point", "7").click()
    page.locator("#plan [data-kind=track][data-id='9']").press("Enter")
    assert {track.get_attribute("data-id") for track in picked.all()} == {"3", "4", "Т"}
    expect(page.get_by_label("Т (Г)")).to_be_checked()
    fill(page, "Save")
    expect(page.locator("#editor-saved")).to_be_visible()
    throat, park = site.station_chief.get(site.path + "acts/2/")["content"]["power_sections"]
    assert ("Т" in throat["tracks"], set(park["tracks"])) == (False, {"3", "4", "Т"})
