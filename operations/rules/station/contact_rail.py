"""Whether the contact rail is live. Ask here and not the record alone: a train carries voltage across a gap."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from operations.rules.act.layout import Layout
from operations.rules.station.fouling import Part, overhangs, parts_of, parts_under
from operations.rules.station.red_signals import sides_of
from operations.rules.station.shift_state import Demand
from operations.rules.station.state import Order, Power, State
from operations.rules.text import Joined, Text
from operations.rules.words import POWER_NAMES, element_name

DEAD: tuple[Power, ...] = ("off", "earthed")


@dataclass(frozen=True, slots=True)
class Bridge:
    """A train whose collectors are, or may be, in several sections at once."""

    stock: str
    sections: tuple[str, ...]


def rail_states(layout: Layout, state: State) -> dict[str, Power]:
    """Every section. One that a train joins to a section that may be live is unknown, whatever was reported."""
    rails: dict[str, Power] = {name: state.power.get(name, "unknown") for name in layout.power_sections}
    if dead := [name for name, power in rails.items() if power in DEAD]:
        spans = list(bridges(layout, state))
        rails.update((name, "unknown") for name in dead if feeding(state, spans, name))
    return rails


def worst_of(rails: Iterable[Power]) -> Power | None:
    """For someone who may touch any of them. None if there is no contact rail."""
    order: tuple[Power, ...] = ("on", "unknown", "off", "earthed")
    return min(rails, key=order.index, default=None)


def sections_at(layout: Layout, kind: str, element: str) -> tuple[str, ...]:
    """A track's own section; for a turnout or a diamond, those of all the tracks that meet there."""
    return sections_of(layout, [("track", end.track) for end in sides_of(layout, kind, element)])


def sections_of(layout: Layout, parts: Iterable[Part]) -> tuple[str, ...]:
    fed = (layout.fed_by.get(name) for kind, name in parts if kind == "track")
    return tuple(dict.fromkeys(section for section in fed if section))


def sections_of_move(layout: Layout, state: State, order: Order, *, collectors_only: bool) -> tuple[str, ...]:
    """Those under the train and on its path. Empty for an order that moves nothing."""
    holds = order.holds
    if not holds.path.tracks:
        return ()
    found = state.find_on(holds.path.tracks[0], holds.stock or "") or state.locate(holds.stock or "")
    if collectors_only and found and not found[1].collectors:
        return ()
    under = parts_under(layout, state, *found) if found else []
    strays: list[Part] = [("track", track) for track in holds.strays]
    return sections_of(layout, (*under, *parts_of(holds.path), *strays))


def bridges(layout: Layout, state: State) -> Iterator[Bridge]:
    """A train that has been told to move may be anywhere on its way."""
    for overhang in overhangs(layout, state):
        for standing in state.standing(overhang.track):
            if standing.collectors and standing.stock in overhang.stock:
                sections = sections_of(layout, parts_under(layout, state, overhang.track, standing))
                if len(sections) > 1:
                    yield Bridge(standing.stock, sections)
    for order in state.orders.values():
        if order.under_way and len(sections := sections_of_move(layout, state, order, collectors_only=True)) > 1:
            yield Bridge(order.holds.stock or "", sections)


def joined_to(spans: list[Bridge], section: str) -> dict[str, str]:
    """The other sections that trains join to this one, however many it takes, each with the first such train."""
    joined, pending = {section: ""}, [section]
    while pending:
        here = pending.pop()
        for bridge in spans:
            for other in bridge.sections if here in bridge.sections else ():
                if other not in joined:
                    joined[other] = joined[here] or bridge.stock
                    pending.append(other)
    del joined[section]
    return joined


def feeding(state: State, spans: list[Bridge], section: str) -> dict[str, str]:
    return {other: stock for other, stock in joined_to(spans, section).items() if state.power.get(other) not in DEAD}


def rail_in_words(section: str, power: Power, links: tuple[str, ...] | None = None) -> Text:
    said = Text("{section}: {power}.", section=element_name("power_section", section), power=POWER_NAMES[power])
    if links:
        return Joined((said, Text("Shorting links on it: {links}.", links=Joined(links))), " ")
    if links is not None and power != "earthed":
        return Joined((said, Text("Shorting links may be on it.")), " ")
    return said


def not_earthed(layout: Layout, state: State, sections: tuple[str, ...]) -> dict[str, Power]:
    rails = rail_states(layout, state) if sections else {}
    return {name: rails[name] for name in sections if rails[name] != "earthed"}


def demand_in_words(demand: Demand) -> Text:
    return Text(
        "Emergency: {name} demands that power section {section} be switched off ({reason}).",
        name=demand.by.name,
        section=demand.section,
        reason=demand.reason,
    )
