"""A chief at the editor, whose every click, choice, picked file and filled field is counted."""

from playwright.sync_api import expect

from tests.browser.console import PASSWORD


class Chief:
    def __init__(self, served, window, code, **options):
        self.api, self.acts, self.actions = served.api("admin"), f"/stations/{code}/acts/", 0
        language = options["language"]
        self.api.post(
            "/stations/", {"code": code, "name": options.pop("name"), "time_zone": "UTC", "language": language}
        )
        account = {"login": f"chief-{code}", "name": "Chief", "roles": ["station_chief"], "stations": [code]}
        self.api.post("/staff/", account | {"password": PASSWORD})
        self.page = window(account["login"], password=PASSWORD, **options)

    def do(self, action, *arguments):
        self.actions += 1
        action(*arguments)
        self.page.wait_for_load_state()
        expect(self.page.locator(".editor[aria-busy=true]")).to_have_count(0)

    def press(self, name):
        found = self.page.get_by_role("button", name=name, exact=True)
        self.do(found.or_(self.page.get_by_role("link", name=name, exact=True)).first.click)

    def pick_files(self, files):
        self.actions += len(files) - 1
        self.do(self.page.locator("[type=file]").first.set_input_files, files)

    def choose(self, question, value):
        self.do(self.page.get_by_label(question).and_(self.page.locator("select")).select_option, value)

    def ring(self, end):
        return self.page.locator(f".editor-end[data-end='{end}']")

    def click_ring(self, end):
        self.do(self.ring(end).locator("circle").click)

    def join(self, one, other):
        self.click_ring(one)
        self.click_ring(other)
        expect(self.ring(one)).to_have_count(0)

    def submitted(self):
        self.page.wait_for_url(f"**{self.acts}1/")
        act = self.api.get(self.acts + "1/")
        assert act["status"] == "submitted"
        return act
