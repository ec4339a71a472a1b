"""From an installation with nothing in it to an act in force."""

import json

from playwright.sync_api import expect

from tests import stations
from tests.browser.screens import PHONE
from tests.servers import Served

PASSWORD = "night-shift-route-14"
STAFF = "Табельный номер;ФИО;Должность\n01234;Работник 1;ДСЦП\n;Работник 2;машинист\n"


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def press_next_step(page):
    page.locator("[aria-current=step] .primary").click()


def test_an_empty_installation_leads_its_admin_to_an_act_in_force(window):
    with Served(demo=False) as server:
        assert server.run("create-admin", "head", "--password-stdin", stdin=PASSWORD).returncode == 0
        admin = window("head", password=PASSWORD, language="en", server=server, timezone_id="Asia/Yekaterinburg")
        press_next_step(admin)
        admin.get_by_label("Station name").fill("Заречное")
        admin.get_by_label("Code", exact=True).fill("river")
        admin.get_by_role("button", name="Add a station").click()
        expect(admin.locator(".first-steps")).to_contain_text("Asia/Yekaterinburg")

        press_next_step(admin)
        admin.locator("input[type=file]").set_input_files(file("staff.csv", STAFF))
        admin.locator("#import-preview").click()
        admin.locator("#import-take").click()
        expect(admin.locator("[data-slip-login]")).to_have_text(["01234", "rabotnik.2"])
        admin.get_by_role("link", name="Done, I have printed it").click()

        press_next_step(admin)
        admin.get_by_label("Full name").fill("Начальник станции")
        admin.get_by_label("Login").fill("chief")
        admin.get_by_role("button", name="Add a person").click()
        press_next_step(admin)
        admin.get_by_role("button", name="Make codes for those ticked").click()
        expect(admin.locator("[data-slip-login]")).to_have_text(["chief"])
        code = admin.locator("[data-slip-code]").inner_text()
        admin.wait_for_load_state()
        admin.reload()
        expect(admin.get_by_text("has a code")).to_have_count(3)

        chief = window(size=PHONE, language="en", server=server)
        chief.goto("/")
        chief.get_by_role("link", name="I have a one-time code").click()
        chief.get_by_label("Login").fill("chief")
        chief.get_by_label("One-time code").fill(code)
        for label in "New password", "New password again":
            chief.get_by_label(label, exact=True).fill(PASSWORD)
        chief.get_by_role("button", name="Set the password and sign in").click()
        chief.get_by_role("link", name="Draw up the station's act").click()
        chief.locator("input[type=file]").set_input_files(file("act.json", json.dumps(stations.depot())))
        chief.get_by_role("button", name="Upload").click()
        chief.get_by_role("button", name="Submit for approval").click()
        chief.get_by_role("button", name="Recall to make changes").click()
        chief.get_by_role("listitem").filter(has_text="gives no procedure").get_by_text("Fill in").click()
        expect(chief.locator("#field-exit_procedure")).to_be_in_viewport()
        chief.get_by_role("button", name="Submit for approval").click()
        expect(chief.get_by_role("button", name="Recall to make changes")).to_be_visible()

        admin.goto("/")
        press_next_step(admin)
        expect(admin.get_by_text("The act is incomplete")).to_be_visible()
        admin.get_by_role("button", name="Approve").click()
        expect(admin.locator(".act-title")).to_contain_text("in force")
        admin.goto("/")
        expect(admin.locator(".first-steps")).to_have_count(0)
        assert code not in server.output
