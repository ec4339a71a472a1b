"""Works a past shift through the real services, so that the demo's journal is one that the rules have written."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from importlib.resources import files
from typing import Any, TypeVar

from django.utils import timezone

from operations.acts import services as acts
from operations.acts.commands import look
from operations.circulation.signatures import sign_act
from operations.journal import clock
from operations.orders import services as orders
from operations.orders.models import OrderRecord
from operations.people.access import staff_of
from operations.people.models import Staff, Station
from operations.rules.act import Position
from operations.rules.errors import Refused, Rule
from operations.rules.orders import issuing
from operations.rules.station.handover_sheet import sheet
from operations.rules.station.paths import candidate_paths
from operations.rules.station.state import Order, Power
from operations.shift import services as books

T = TypeVar("T")

LENGTH = timedelta(hours=4)
EARLIER_NIGHTS = 4


def train(stock: str, length_m: int, secured: str = "handbrake") -> dict[str, object]:
    return {"stock": stock, "length_m": length_m, "secured": secured}


@contextmanager
def refused(rule: Rule) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        if rule not in refusal.rules:
            raise
    else:
        raise RuntimeError(f"The demo expected a refusal under {rule}.")


class Shift:
    def __init__(self, station: Station, cast: Mapping[str, Staff], act_name: str) -> None:
        self.station, self.cast = station, cast
        self.act = json.loads(files("operations.demo").joinpath("acts", f"{act_name}.json").read_bytes())
        self.began = timezone.now() - LENGTH
        self.now = self.began - timedelta(days=EARLIER_NIGHTS + 1)
        self.director = "dispatcher"

    def go_to_night(self, *, days_ago: int) -> None:
        self.now = self.began - timedelta(days=days_ago)

    def wait(self, *, minutes: int) -> None:
        self.now += timedelta(minutes=minutes)

    def do(self, who: str, service: Callable[..., T], *arguments: object) -> T:
        return self._after(17, service, self.station, self.cast[who], *arguments)

    def direct(self, service: Callable[..., T], *arguments: object) -> T:
        return self.do(self.director, service, *arguments)

    def submit(self, content: object) -> int:
        version = self.do("station_chief", acts.draft_act, content).version
        self.do("station_chief", acts.submit_act, version)
        return version

    def enact(self) -> None:
        version = self.submit(self.act)
        self.do("admin", acts.approve_act, version, {})
        for staff in staff_of(self.station):
            self._after(240, sign_act, self.station, staff, version)

    def hand_over(self, post: str, to: str) -> None:
        self.direct(books.hand_over, {"post": post, "to": self.cast[to].login})
        self.wait(minutes=4)
        desk = look(self.station)
        items = sheet(desk.layout, desk.state, self.now.astimezone(desk.time_zone).date())
        self.do(to, books.accept_post, {"post": post, "acknowledged": [item.id for item in items]})
        self.director = to

    def lay_shoes(self, worker: str, stock: str, track: str, *shoes: str) -> None:
        job = {"action": "lay", "stock": stock, "track": track, "shoes": list(shoes)}
        self.report(self.agree(self.issue(worker, kind="shoes", channel="radio", **job)), shoes=list(shoes))

    def switch(self, section: str, state: Power, *links: str, **more: object) -> None:
        job = {"section": section, "action": "on" if state == "on" else "off", **more}
        order = self.issue("depot_officer", kind="power", channel="radio", **job)
        self.report(self.agree(order), state=state, links=list(links))

    def close_track(self, track: str, reason: str, *links: str) -> int:
        """A protected work site, with the track foreman on it. With `links`, its contact rail is earthed."""
        body = {"track": track, "manager": self.cast["track_foreman"].login, "reason": reason}
        site = self.direct(books.declare_site, body | {"power_off": bool(links)})
        state = look(self.station).state
        self.set_points(
            {name: lie for name, lie in site.points.items() if state.point(name).position != lie}, "protection"
        )
        for section in site.power_sections:
            self.switch(section, "earthed", *links)
        self.do("track_foreman", books.sign_on, site.id, {})
        return site.id

    def survey(self, tracks: Mapping[str, object]) -> None:
        layout = look(self.station).layout
        points, power = layout.points.values(), dict.fromkeys(layout.power_sections, "on")
        normal = {point.id: {"position": point.normal, "lock": point.required_lock} for point in points}
        self.direct(orders.record_observation, {"points": normal, "tracks": tracks, "power": power})

    def issue(self, to: str, **body: object) -> Order:
        # No worker runs in the past: the shift attends to the station itself.
        request = issuing.read_order({"to": self.cast[to].login, **body})
        order: Order = self.direct(orders.on_duty, lambda desk: issuing.issue_order(desk, request))
        self._after(1, orders.attend_to, self.station)
        return order

    def repeat(self, order: Order, **misheard: object) -> None:
        self._step(14, orders.repeat_order, order, self._recipient(order), order.facts | misheard)

    def agree(self, order: Order) -> Order:
        self.repeat(order)
        self._step(6, orders.confirm_order, order, self.cast[self.director])
        return order

    def report(self, order: Order, **said: object) -> None:
        self._step(131, orders.report_order, order, self._recipient(order), said)

    def cancel(self, order: Order, reason: str) -> None:
        self._step(23, orders.cancel_order, order, self.cast[self.director], {"reason": reason})

    def acknowledge(self, note: str) -> None:
        for alarm in look(self.station).state.alarms.values():
            self.direct(orders.acknowledge_alarm, alarm.id, {"note": note})

    def set_points(self, points: Mapping[str, Position], purpose: str = "shunting") -> None:
        """Central points from the panel, hand points by an order to the pointsman."""
        listed = look(self.station).layout.points
        if central := {name: lie for name, lie in points.items() if listed[name].control == "central"}:
            self.direct(orders.throw_points, {"points": central, "purpose": purpose, "clear_confirmed_by": "panel"})
        if hand := {name: lie for name, lie in points.items() if name not in central}:
            order = self.issue("pointsman", kind="points", channel="points_phone", points=hand, purpose=purpose)
            seen = {name: {"position": lie, "lock": listed[name].required_lock} for name, lie in hand.items()}
            self.report(self.agree(order), points=seen)

    def lay(self, origin: str, destination: str) -> None:
        desk = look(self.station)
        path = candidate_paths(desk.layout, desk.state, origin, destination)[0]
        if desk.routes:
            path = desk.routes.protect(desk.layout, desk.state, path) or path
        needed = path.held_points.items()
        self.set_points({name: lie for name, lie in needed if desk.state.point(name).position != lie})

    def order_move(self, driver: str, stock: str, origin: str, destination: str, **more: Any) -> Order:
        usual = {"channel": "radio", "cab": "leading", "authority": "signal", "brakes_tested": True}
        return self.issue(driver, kind="shunt", stock=stock, from_track=origin, to_track=destination, **usual | more)

    def move(self, driver: str, stock: str, origin: str, track: str, secured: str = "handbrake", **more: Any) -> None:
        self.lay(origin, track)
        self.report(self.agree(self.order_move(driver, stock, origin, track, **more)), track=track, secured=secured)

    def _recipient(self, order: Order) -> Staff:
        return next(staff for staff in self.cast.values() if staff.login == order.recipient.login)

    def _step(self, seconds: int, service: Callable[..., Order], order: Order, who: Staff, *body: object) -> None:
        self._after(seconds, service, OrderRecord(pk=order.id, station=self.station), who, *body)

    def _after(self, seconds: int, service: Callable[..., T], *arguments: object) -> T:
        self.now += timedelta(seconds=seconds)
        with clock.stopped_at(self.now):
            return service(*arguments)
