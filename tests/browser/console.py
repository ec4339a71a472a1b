"""A station of its own for a browser test, and the console's main controls."""

from itertools import count

from playwright.sync_api import expect

from tests import stations

PASSWORD = "night shift at the depot"
ROLES = ["station_chief", "dispatcher", "pointsman", "driver"]
_numbers = count(1)


class Site:
    """A new station with its act in force. `site.dispatcher` and so on are that person's API."""

    def __init__(self, served, act, language="en", on_phones=()):
        admin, self.act = served.api("admin"), act
        self.code = f"console-{next(_numbers)}"
        self.path = f"/stations/{self.code}/"
        admin.post("/stations/", {"code": self.code, "name": act["name"], "time_zone": "UTC", "language": language})
        for role in ROLES:
            person = {"login": self.login(role), "name": role.capitalize(), "roles": [role], "stations": [self.code]}
            admin.post("/staff/", person | ({"password": PASSWORD} if role in ("dispatcher", *on_phones) else {}))
            setattr(self, role, served.api(token=admin.post(f"/staff/{self.login(role)}/tokens/")["token"]))
        self.station_chief.post(self.path + "acts/", act)
        self.station_chief.post(self.path + "acts/1/submit/")
        admin.post(self.path + "acts/1/approve/", {})

    def login(self, role):
        return f"{self.code}-{role}"

    def staff_posts(self):
        for post in self.act["posts"]:
            holder = self.pointsman if post["kind"] == "points" else self.dispatcher
            holder.post(self.path + "posts/take/", {"post": post["id"]})

    def open(self, tracks):
        self.staff_posts()
        self.observe(points=stations.normal_positions(self.act), tracks=tracks)
        return self

    def observe(self, **seen):
        self.dispatcher.post(self.path + "observations/", seen)

    def order(self, body):
        return self.dispatcher.post(self.path + "orders/", body | {"to": self.login(body["to"])})

    def console(self, window, language="en", **more):
        page = window(self.login("dispatcher"), password=PASSWORD, language=language, **more)
        expect(page.locator("#board, #survey")).to_be_visible()
        return page


def on_plan(page, kind, name):
    return page.locator(f'#plan [data-kind="{kind}"][data-id="{name}"] .plan-grip').first


def button(page, name):
    return page.locator("button:visible", has_text=name)
