"""What facts about the contact rail do to the record. They come here through the one door, `facts.py`."""

from collections.abc import Mapping

from operations.rules.station.contact_rail import rail_in_words
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import Part
from operations.rules.station.state import Power, State
from operations.rules.text import Joined, Text
from operations.rules.words import element_name

Links = Mapping[str, tuple[str, ...]]


def note_power(state: State, said: Mapping[str, Power], links: Links, own_order: str | None) -> list[str]:
    """Returns the sections whose record this contradicts. One that is being switched stays unknown until its report."""
    switching = {order.holds.switching for order in state.orders.values() if order.under_way and order.id != own_order}
    for section, on_it in links.items():
        state.links.pop(section, None)
        state.links.update({section: on_it} if on_it else {})
    _count_unnumbered_links(state, said)
    contradicted = _doubt_other_earths(state, links)
    for section, power in said.items():
        state.power.pop(section, None)
        if power != "unknown" and section not in switching:
            state.power[section] = power
        if power == "on" and section in state.links:
            contradicted.append(section)
    return contradicted


def doubt_power(state: State, said: Mapping[str, Power], links: Links) -> list[str]:
    """The same for word that may be out of date: a link that may be on is on, and a state that differs is unknown."""
    added = {
        section: new
        for section, on_it in links.items()
        if (new := tuple(link for link in on_it if link not in state.links.get(section, ())))
    }
    state.links.update({section: (*state.links.get(section, ()), *new) for section, new in added.items()})
    _count_unnumbered_links(state, said)
    differing = [section for section, power in said.items() if state.power.get(section, "unknown") != power]
    for section in differing:
        state.power.pop(section, None)
    return [*differing, *added, *_doubt_other_earths(state, added)]


def _count_unnumbered_links(state: State, said: Mapping[str, Power]) -> None:
    """Whatever is said of the section later, the link that earthed it is there until a report says otherwise."""
    for section, power in said.items():
        if power == "earthed":
            state.links.setdefault(section, ())


def _doubt_other_earths(state: State, links: Links) -> list[str]:
    """A link said to be here may be what earthed another section."""
    others = [
        other
        for section, on_it in links.items()
        for other, there in state.links.items()
        if other != section and not set(there).isdisjoint(on_it)
    ]
    for other in others:
        state.power.pop(other, None)
    return others


def power_contradiction(state: State, contradicted: list[Part]) -> list[Text]:
    sections = dict.fromkeys(name for kind, name in contradicted if kind == "power_section")
    return [rail_in_words(name, state.power.get(name, "unknown"), state.links.get(name)) for name in sections]


def alarm_beside_live_rail(desk: Desk, before: State, said: Mapping[str, Power]) -> None:
    """A site that was earthed until now raises its own alarm. This is for those who signed on before it was."""
    for key, site in desk.state.sites.items():
        live = [name for name in site.power_sections if said.get(name, "earthed") != "earthed"]
        if live and site.signed_on and not before.sites[key].earthed:
            rails = Joined((rail_in_words(name, said[name]) for name in live), " ")
            where = element_name(site.element_kind, site.element)
            text = Text(
                "{site}: people are on the work site, and the rail is not earthed. {rails}", site=where, rails=rails
            )
            desk.alarm("site-unprotected", text, (site.element_kind, site.element))
