"""Carrying the contact rail over to a new act. A section whose tracks have changed is a new section."""

from collections.abc import Iterator
from dataclasses import replace

from operations.rules.act.layout import Layout
from operations.rules.names import name_key
from operations.rules.station.contact_rail import demand_in_words
from operations.rules.station.state import State
from operations.rules.text import Joined, Text


def carry_over_power(state: State, old: Layout, new: Layout) -> None:
    state.power = {same: power for name, power in state.power.items() if (same := _unchanged(old, name, new))}
    state.links = {
        new.power_sections.spelling(name) or name: tuple(new.equipment.spelling(link) or link for link in links)
        for name, links in state.links.items()
    }
    state.demands = {
        key: replace(one, section=new.power_sections.spelling(one.section) or one.section)
        for key, one in state.demands.items()
    }


def power_without_a_place(state: State, old: Layout | None, new: Layout) -> Iterator[Text]:
    """Whatever holds a section off must go on holding the same rail. With no `old` layout, names alone are compared."""

    def has_place(section: str) -> bool:
        return bool(_unchanged(old, section, new) if old else new.power_sections.find(section))

    for section, on_it in state.links.items():
        links = [new.equipment.find(link) for link in on_it]
        if not (has_place(section) and all(link and link.kind == "shorting_link" for link in links)):
            yield Text("Power section {section} has shorting links on it. They must be taken off.", section=section)
    for demand in state.demands.values():
        if not has_place(demand.section):
            yield Text("{record} The demand must be withdrawn.", record=demand_in_words(demand))
    for site in state.sites.values():
        if changed := [section for section in site.power_sections if not has_place(section)]:
            yield Text(
                "A work site needs these power sections dead: {sections}. The site must be given back.",
                sections=Joined(changed),
            )


def _unchanged(old: Layout, name: str, new: Layout) -> str | None:
    was, now = old.power_sections.find(name), new.power_sections.find(name)
    return now.id if was and now and set(map(name_key, was.tracks)) == set(map(name_key, now.tracks)) else None
