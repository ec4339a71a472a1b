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
from operations.journal import clock
from operations.orders import services as orders
from operations.orders.models import OrderRecord
from operations.people.models import Staff, Station
from operations.rules.act import Position
from operations.rules.duty import issuing
from operations.rules.errors import Refused, Rule
from operations.rules.paths import candidate_paths
from operations.rules.state import Order

T = TypeVar("T")

LENGTH = timedelta(hours=3)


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
        self.now = timezone.now() - LENGTH
        self.director = "dispatcher"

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
        self.do("admin", acts.approve_act, self.submit(self.act), {})

    def survey(self, tracks: Mapping[str, object]) -> None:
        points = look(self.station).layout.points.values()
        normal = {point.id: {"position": point.normal, "lock": point.required_lock} for point in points}
        self.direct(orders.record_observation, {"points": normal, "tracks": tracks})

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
        self.set_points({name: lie for name, lie in path.points.items() if desk.state.point(name).position != lie})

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
