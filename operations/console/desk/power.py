"""The contact rail as the desk shows it: each section, and the emergency demands that are not yet met."""

from dataclasses import dataclass

from operations.console.power_tasks import SWITCHINGS, operators_of, orders_switching
from operations.console.scene import Scene
from operations.rules.names import natural_order
from operations.rules.roles import Person
from operations.rules.station.contact_rail import DEAD, bridges, feeding, rail_states
from operations.rules.station.shift_state import Demand, Site
from operations.rules.station.state import Order, Power
from operations.rules.text import Text


@dataclass(frozen=True, slots=True)
class Rail:
    """`fed_from` are the sections that may feed it, each with the train that joins them."""

    section: str
    power: Power
    links: tuple[str, ...]
    # It has links on it, or may have some that nobody has numbered.
    linked: bool
    sites: list[Site]
    demands: list[Demand]
    orders: list[Order]
    operators: list[Person]
    fed_from: dict[str, str]
    # It is switched off itself, and only a train keeps it from being dead.
    only_fed: bool

    @property
    def may_be_switched_off(self) -> bool:
        return self.power not in DEAD and not self.only_fed

    @property
    def unexplained(self) -> bool:
        """Unknown for want of anyone's word, which a record can mend."""
        return self.power == "unknown" and not (self.orders or self.only_fed)

    @property
    def way_back(self) -> str | None:
        """The next switching towards power on, once nothing needs the section dead."""
        if self.power not in DEAD or self.sites or self.demands or self.orders:
            return None
        return "unearth" if self.linked else "on" if self.power == "off" else None

    @property
    def way_back_words(self) -> Text | None:
        return SWITCHINGS[self.way_back] if self.way_back else None

    @property
    def switchings(self) -> list[tuple[str, Text]]:
        """Those that would change something. The rules say whether they may be done."""
        offered = {
            "off": self.may_be_switched_off,
            "despite_gap": self.may_be_switched_off and self.fed_from and not self.demands,
            "earth": self.power != "earthed",
            "unearth": self.linked,
            "on": self.power != "on",
        }
        return [(name, words) for name, words in SWITCHINGS.items() if offered[name]]

    @property
    def switching_on(self) -> Order | None:
        return next((order for order in self.orders if order.facts["action"] == "on"), None)


@dataclass(frozen=True, slots=True)
class Emergency:
    """`to_switch` are the demanded section and those that feed it through a train, until each is reported off."""

    rail: Rail
    to_switch: list[Rail]

    @property
    def unanswered(self) -> bool:
        return any(rail.switching_on or not rail.orders for rail in self.to_switch)


def rails_of(scene: Scene) -> dict[str, Rail]:
    layout, state = scene.layout, scene.state
    if not layout.power_sections:
        return {}
    powers, spans = rail_states(layout, state), list(bridges(layout, state))
    feeders = {section: feeding(state, spans, section) for section in powers}
    return {
        section: Rail(
            section,
            powers[section],
            state.links.get(section, ()),
            section in state.links,
            [site for site in state.sites.values() if section in site.power_sections],
            [demand for demand in state.demands.values() if demand.section == section],
            orders_switching(state, [section]),
            operators_of(scene, section),
            feeders[section],
            any(section not in feeders[other] for other in feeders[section]),
        )
        for section in sorted(powers, key=natural_order)
    }


def emergencies_of(rails: dict[str, Rail]) -> list[Emergency]:
    return [
        Emergency(rail, [rails[name] for name in (rail.section, *rail.fed_from) if not rails[name].only_fed])
        for rail in rails.values()
        if rail.demands and rail.power not in DEAD
    ]
