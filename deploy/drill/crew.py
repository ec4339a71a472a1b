"""One station's clients: a pair who work orders, a pair who leave them unanswered, and a console that listens."""

import json
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from itertools import cycle
from threading import Event
from typing import Any

from deploy.drill.line import Line
from deploy.drill.tally import REPEAT_WITHIN_S, Entry, Ledger
from tests import stations
from tests.servers import Api

LOOK_EVERY_S = 0.25
SILENCE_S = 10


class Crew:
    def __init__(self, admin: Api, code: str, line: Line, rest_s: float) -> None:
        self.path, self.line, self.rest_s = f"/stations/{code}", line, rest_s
        self.ledger = Ledger()
        self.off_duty = Event()
        self.cycles = 0
        self.with_chief = 0  # the last entry that took a neglected order to the chief
        self.latest_reminder_s = 0.0
        self.heartbeat: dict[str, Any] = {}
        self.announced = 0  # the last entry of which the stream told at once
        admin.post("/stations/", {"code": code, "name": code, "time_zone": "UTC", "language": "en"})
        chief, director, pointsman = (_hire(admin, code, role) for role in ("station_chief", "dispatcher", "pointsman"))
        chief.post(f"{self.path}/acts/", stations.depot(deadlines_s={"repeat": REPEAT_WITHIN_S}))
        chief.post(f"{self.path}/acts/1/submit/")
        admin.post(f"{self.path}/acts/1/approve/")
        director.post(f"{self.path}/posts/take/", {"post": "ЭЦ"})
        pointsman.post(f"{self.path}/posts/take/", {"post": "СП"})
        self.director, self.pointsman, self.recipient = director.token, pointsman.token, f"{code}-pointsman"

    def work(self) -> None:
        positions = cycle(["minus", "plus"])
        while not self.off_duty.is_set():
            position = next(positions)
            order = self._issue({"3": position})
            self._step(self.pointsman, order, "repeat", "order.repeated", order["facts"])
            self._step(self.director, order, "confirm", "order.confirmed", {})
            report = {"points": {"3": {"position": position, "lock": "latch"}}}
            self._step(self.pointsman, order, "report", "order.reported", report)
            self.cycles += 1

    def neglect(self) -> None:
        seen = 0
        while not self.off_duty.is_set():
            order = self._issue({"7": "minus"})
            self.ledger.neglected.add(order["id"])
            due, earlier = time.monotonic() + 2 * REPEAT_WITHIN_S, self.with_chief
            while self.with_chief == earlier:
                self.line.pause(LOOK_EVERY_S)
                for entry in self.journal(f"kind=order.escalated&after={seen}"):
                    seen = entry["seq"]
                    if (entry["order"], entry["data"]["to"]) == (order["id"], "station_chief"):
                        self.with_chief = seen
            self.latest_reminder_s = max(self.latest_reminder_s, time.monotonic() - due)
            self._step(self.director, order, "cancel", "order.cancelled", {"reason": "No answer"})

    def listen(self) -> None:
        ports = cycle(self.line.ports)
        while not self.off_duty.is_set():
            with suppress(OSError, HTTPException):
                self._follow(next(ports))
            self.line.pause(LOOK_EVERY_S)

    def journal(self, query: str = "after=0") -> list[Entry]:
        entries: list[Entry] = []
        path = f"{self.path}/journal/?limit=200&{query}"
        while path:
            page = self.line.get(self.director, path)
            entries += page["results"]
            path = (page["next"] or "").partition("/api/v1")[2]
        return entries

    def last_seq(self) -> int:
        known = self.announced
        return max((entry["seq"] for entry in self.journal(f"after={known}")), default=known)

    def _issue(self, points: dict[str, str]) -> Any:
        order = self.line.post(self.director, f"{self.path}/orders/", stations.points_order(points, self.recipient))
        self.ledger.numbers[order["id"]] = order["number"]
        self._acknowledged(order, "order.issued")
        return order

    def _step(self, token: str, order: Any, step: str, kind: str, body: object) -> None:
        self.line.post(token, f"/orders/{order['id']}/{step}/", body)
        self._acknowledged(order, kind)

    def _acknowledged(self, order: Any, kind: str) -> None:
        self.ledger.steps.append((order["id"], kind))
        self.line.pause(self.rest_s)

    def _follow(self, port: int) -> None:
        with closing(HTTPConnection("127.0.0.1", port, timeout=SILENCE_S)) as connection:
            connection.request("GET", f"{self.path}/events/", headers={"Authorization": f"Bearer {self.director}"})
            event = b""
            for text in connection.getresponse():
                if self.off_duty.is_set() or not text.endswith(b"\n"):
                    return
                name, _, value = text.strip().partition(b": ")
                if name == b"event":
                    event = value
                elif name == b"data" and event == b"heartbeat":
                    self.heartbeat = json.loads(value)
                elif name == b"data" and event == b"entry":
                    self.announced = json.loads(value)["seq"]


def _hire(admin: Api, code: str, role: str) -> Api:
    login = f"{code}-{role}"
    admin.post("/staff/", {"login": login, "name": role.capitalize(), "roles": [role], "stations": [code]})
    return admin.served.api(token=admin.post(f"/staff/{login}/tokens/")["token"])
