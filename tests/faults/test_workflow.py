"""Reminders through a real broker and worker, and what happens without them."""

import json
from collections import Counter
from contextlib import closing
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection

import pytest

from tests import nights, stations
from tests.servers import Served, eventually

CHASED = {"order.issued": 1, "order.delivered": 1, "order.overdue": 1, "order.escalated": 2, "alarm.raised": 1}
CREW = ["station_chief", "dispatcher", "pointsman"]


@pytest.fixture(scope="module")
def server():
    with Served() as served:
        yield served


class Yard:
    """A station of a test's own, where a repeat is overdue after a second."""

    act = stations.depot(deadlines_s={"repeat": 1})

    def __init__(self, server, code, act=None):
        self.act = act or self.act
        self.server, self.code, self.path = server, code, f"/stations/{code}"
        self.admin, self.director = server.api("admin"), server.api("dispatcher")
        self.admin.post("/stations/", {"code": code, "name": code, "language": "en"})
        for login in CREW:
            assert self.admin.call("PATCH", f"/staff/{login}/", {"stations": [code]}).status == 200
        self.enact()
        self.director.post(f"{self.path}/posts/take/", {"post": "ЭЦ"})
        server.api("pointsman").post(f"{self.path}/posts/take/", {"post": "СП"})

    def enact(self, **approval):
        chief = self.server.api("station_chief")
        act = f"{self.path}/acts/{chief.post(f'{self.path}/acts/', self.act)['version']}/"
        chief.post(f"{act}submit/")
        self.admin.post(f"{act}approve/", approval)
        return act

    def enact_soon(self):
        return self.enact(effective_from=(datetime.now(UTC) + timedelta(seconds=2)).isoformat())

    def order(self, point="3"):
        return self.director.post(f"{self.path}/orders/", stations.points_order({point: "minus"}))

    def carry_out(self, point):
        order, pointsman = self.order(point), self.server.api("pointsman")
        pointsman.post(f"/orders/{order['id']}/repeat/", order["facts"])
        self.director.post(f"/orders/{order['id']}/confirm/")
        return pointsman.post(
            f"/orders/{order['id']}/report/", {"points": {point: {"position": "minus", "lock": "latch"}}}
        )

    @property
    def state(self):
        return self.director.get(f"{self.path}/state/")

    def entries(self, order=None):
        journal = self.director.get(f"{self.path}/journal/?limit=200")["results"]
        return [entry for entry in journal if order is None or entry["order"] == order["id"]]

    def kinds(self, order=None):
        return Counter(entry["kind"] for entry in self.entries(order))

    def await_chief(self, order):
        eventually(lambda: self.kinds(order)["order.escalated"] >= 2, "escalation to the chief")

    def pages_say_delayed(self):
        with closing(HTTPConnection("127.0.0.1", self.server.port, timeout=30)) as connection:
            connection.request(
                "GET", f"{self.path}/events/", headers={"Authorization": f"Bearer {self.director.token}"}
            )
            data = next(line for line in connection.getresponse() if line.startswith(b"data: "))
        return json.loads(data.removeprefix(b"data: "))["reminders_delayed"]


def test_an_unanswered_order_is_delivered_then_goes_to_the_director_then_the_chief(server):
    yard = Yard(server, "chased")
    order = yard.order()
    yard.await_chief(order)
    assert yard.kinds(order) == CHASED
    escalated = [entry["data"]["to"] for entry in yard.entries(order) if entry["kind"] == "order.escalated"]
    assert escalated == ["director", "station_chief"]
    assert yard.state["open_orders"] == [order["id"]]


def test_a_reminder_does_not_wait_for_the_planner_and_planning_can_be_stopped(server):
    act = nights.fan(12, deadlines_s={"repeat": 1})
    yard = Yard(server, "planned", stations.edited(act, "points", "3", **stations.hand("3")))
    yard.director.post(f"{yard.path}/observations/", {"points": stations.normal_positions(yard.act)})
    night = f"{yard.path}/nights/{datetime.now(UTC) + timedelta(days=2):%Y-%m-%d}/"
    # All are due at once, so no plan is perfect and the search takes all its time.
    crowd = {
        "trains": [{"id": str(n), "length_m": 78} for n in range(20)],
        "arrivals": [{"train": str(n), "at": "23:00", "track": "В"} for n in range(20)],
        "departures": [{"duty": str(n), "train": str(n), "at": f"29:{n:02}", "track": "В"} for n in range(20)],
    }
    assert yard.director.call("PUT", f"{night}duties/", crowd | {"revision": 0}).status == 200

    def offer():
        return yard.director.get(night)["offer"]

    yard.director.post(f"{night}plan/")
    eventually(lambda: offer()["progress"] > 0, "the planner to start")
    order = yard.order()
    eventually(lambda: yard.kinds(order)["order.overdue"], "the reminder")
    assert offer()["state"] == "running"
    yard.director.post(f"{night}stop/")
    assert offer()["state"] == "stopped"
    assert yard.director.call("PUT", f"{night}duties/", {"revision": 1}).status == 200
    yard.director.post(f"{night}plan/")
    eventually(lambda: offer()["state"] == "found", "the next plan")


def test_a_dated_act_comes_into_force_with_nobody_at_work(server):
    yard = Yard(server, "dated")
    act = yard.enact_soon()
    eventually(lambda: yard.admin.get(act)["status"] == "in_force", "the act to come into force")
    assert yard.admin.get(f"{yard.path}/acts/1/")["status"] == "superseded"
    last = yard.entries()[-1]
    assert last["kind"] == "act.in_force"
    assert datetime.fromisoformat(last["at"]) >= datetime.fromisoformat(yard.admin.get(act)["effective_from"])


def test_a_safety_point_left_off_normal_is_found_once_although_the_broker_was_lost(server):
    yard = Yard(server, "safety", stations.with_safety_siding(deadlines_s={"repeat": 1, "report": 1}))
    seen = {"points": stations.normal_positions(stations.depot()), "tracks": {"П": [stations.train()]}}
    yard.director.post(f"{yard.path}/observations/", seen)
    assert yard.admin.call("PATCH", "/staff/driver/", {"stations": [yard.code]}).status == 200

    def raised():
        return [alarm["element"] for alarm in yard.state["alarms"] if alarm["kind"] == "point-off-normal"]

    server.take_down("valkey")
    try:
        order = yard.director.post(f"{yard.path}/orders/", stations.shunt_order("0101", "П", "2А"))
        for step, body in ("repeat", order["facts"]), ("confirm", {}), ("report", {"track": "2А", "secured": "shoes"}):
            yard.director.post(f"/orders/{order['id']}/{step}/", body)
    finally:
        server.bring_back("valkey")
    eventually(raised, "the alarm")
    yard.await_chief(yard.order())
    assert raised() == ["1"]


@pytest.mark.parametrize(
    ("part", "fail", "mend"),
    [("valkey", "take_down", "bring_back"), ("worker", "take_down", "bring_back"), ("valkey", "pause", "resume")],
)
def test_orders_work_without_reminders_and_afterwards_nothing_is_lost_or_doubled(server, part, fail, mend):
    yard = Yard(server, f"{part}-{fail}".replace("_", "-"))
    getattr(server, fail)(part)
    try:
        waiting, done = yard.order("3"), yard.carry_out("7")
        assert done["state"] == "done"
        eventually(lambda: yard.state["reminders_delayed"], "the state to admit the delay")
        assert yard.pages_say_delayed()
        assert yard.kinds(waiting) == {"order.issued": 1}
    finally:
        getattr(server, mend)(part)
    yard.await_chief(waiting)
    # By the time a later order has been chased, every task left over from the outage has run.
    yard.await_chief(yard.order("7"))
    assert yard.kinds(waiting) == CHASED
    assert (yard.kinds(done)["order.delivered"], yard.kinds(done)["order.escalated"]) == (1, 0)
    assert (yard.state["reminders_delayed"], yard.pages_say_delayed()) == (False, False)
