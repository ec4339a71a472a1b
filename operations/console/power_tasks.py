"""The dispatcher's ways to switch a section: who is asked, and what stands against it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import get_args

from operations.console.scene import Scene, digest, one_of
from operations.rules.checks.power import switching_violations
from operations.rules.errors import Violation
from operations.rules.orders.power import PowerOrder, power_job_of
from operations.rules.roles import Person
from operations.rules.shapes import parse
from operations.rules.station.changes import Json
from operations.rules.station.contact_rail import bridges, joined_to, not_earthed
from operations.rules.station.shift_state import Site
from operations.rules.station.state import Channel, Order, State
from operations.rules.text import Text

SWITCHINGS = {
    "off": Text("Switch off"),
    "despite_gap": Text("Switch off, though a train feeds it"),
    "earth": Text("Switch off and earth"),
    "unearth": Text("Take the links off"),
    "on": Text("Switch on"),
}


@dataclass(frozen=True, slots=True)
class PowerTask:
    """One order to earth a section. With no `worker`, nobody can be asked."""

    section: str
    worker: Person | None
    order: Json
    violations: list[Violation]


@dataclass(frozen=True, slots=True)
class PowerWork:
    """`running` are the orders that are switching the other sections."""

    tasks: list[PowerTask]
    running: list[Order]
    choice: list[Person]
    worker: str
    channel: str

    @property
    def ready(self) -> list[PowerTask]:
        return [task for task in self.tasks if task.worker and not task.violations]

    @property
    def preview(self) -> str:
        return digest([task.order for task in self.ready])


def order_for(state: State, section: str, switching: str, to: str | None, channel: str | None) -> Json:
    """An order to switch off with `earth` false takes off any link, so only "unearth" says so where there is one."""
    off = {"action": "off", "earth": None if section in state.links else False}
    asked: dict[str, Json] = {
        "off": off,
        "despite_gap": off | {"despite_gap": True},
        "earth": {"action": "off", "earth": True},
        "unearth": {"action": "off", "earth": False},
        "on": {"action": "on"},
    }
    return {"kind": "power", "section": section, "to": to, "channel": channel, **asked.get(switching, {})}


def operators_of(scene: Scene, section: str) -> list[Person]:
    """In the order in which the act names their roles."""
    roles = scene.layout.power_sections[section].operators
    return list(dict.fromkeys(person for role in roles for person in scene.having(role)))


def orders_switching(state: State, sections: Iterable[str]) -> list[Order]:
    return [order for section in sections for order in state.open_orders() if order.holds.switching == section]


def earthing_work(scene: Scene, site: Site) -> PowerWork | None:
    layout, state = scene.layout, scene.state
    if not (scene.directs and (live := not_earthed(layout, state, site.power_sections))):
        return None
    running, spans = orders_switching(state, live), list(bridges(layout, state))
    able = {section: operators_of(scene, section) for section in live}
    choice = list(dict.fromkeys(person for people in able.values() for person in people))
    chosen = one_of(scene.query, "site_operator", tuple(person.login for person in choice)) if choice else ""
    channel = one_of(scene.query, "site_power_channel", ("radio", *get_args(Channel)))
    tasks, in_hand = [], {order.holds.switching for order in running}
    for section, people in able.items():
        # A section is unknown while it is switched, so those that a train joins are earthed one after another.
        if in_hand.isdisjoint((section, *joined_to(spans, section))):
            worker = next((one for one in people if one.login == chosen), next(iter(people), None))
            tasks.append(_earthing(scene, section, worker, channel))
            in_hand.add(section)
    return PowerWork(tasks, running, choice, chosen, channel)


def _earthing(scene: Scene, section: str, worker: Person | None, channel: str) -> PowerTask:
    layout, state = scene.layout, scene.state
    order = order_for(state, section, "earth", (worker or scene.desk.person).login, channel)
    job = power_job_of(layout, state, parse(PowerOrder, order))
    violations = list(switching_violations(layout, state, job, worker)) if worker else []
    return PowerTask(section, worker, order, violations)
