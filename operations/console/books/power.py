"""Emergency demands as people read them, and the places for which the phone offers one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from operations.console.names import names_of
from operations.rules.act.layout import Layout
from operations.rules.roles import Role
from operations.rules.station.contact_rail import rail_states, sections_at, sections_of_move
from operations.rules.station.desk import Desk
from operations.rules.station.shift_state import Demand
from operations.rules.station.state import Order, Power
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


@dataclass(frozen=True, slots=True)
class Place:
    """A section as people on the track know it: by its roads and points."""

    section: str
    roads: tuple[str, ...]
    points: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class OwnPlace:
    """One's own site or move, with every section that it touches."""

    words: Text
    sections: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class DemandCard:
    demand: Demand
    place: Place
    rail: Power
    is_mine: bool
    may_withdraw: bool


@lru_cache(maxsize=256)
def places_of(layout: Layout) -> dict[str, Place]:
    names = names_of(layout)
    at_points = {point: sections_at(layout, "point", point) for point in names["point_names"] if layout.fed_by}
    return {
        section: Place(
            section,
            tuple(road for road in names["roads"] if layout.fed_by.get(road) == section),
            tuple(point for point, sections in at_points.items() if section in sections),
        )
        for section in layout.power_sections
    }


def own_places(desk: Desk, orders: list[Order]) -> Iterator[OwnPlace]:
    layout, state, login = desk.layout, desk.state, desk.person.login
    for site in state.sites.values():
        mine = any(one.login == login for one in (site.manager, *site.signed_on))
        if mine and (sections := sections_at(layout, site.element_kind, site.element)):
            yield OwnPlace(Text("My site. {place}", place=element_name(site.element_kind, site.element)), sections)
    for order in orders:
        if sections := sections_of_move(layout, state, order, collectors_only=False):
            tracks = order.holds.path.tracks
            way = Joined(dict.fromkeys((tracks[0], tracks[-1])), " → ")
            yield OwnPlace(Text("My move: {way}", way=way), sections)


def demand_cards(desk: Desk) -> list[DemandCard]:
    if not (demands := desk.state.demands.values()):
        return []
    rails, places, person = rail_states(desk.layout, desk.state), places_of(desk.layout), desk.person
    return [
        DemandCard(
            one,
            places.get(one.section) or Place(one.section, (), ()),
            rails.get(one.section, "unknown"),
            mine := one.by.login == person.login,
            mine or person.has(Role.STATION_CHIEF),
        )
        for one in demands
    ]
