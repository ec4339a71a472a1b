"""The panel of one element: its facts and its rarer actions.

To add to it, write a function that gives a Section (or None where it does not apply) and list it in SECTIONS.
A section's forms name their actions in `actions.ACTIONS`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import mode
from urllib.parse import urlencode

from operations.console.books.power import demand_cards
from operations.console.books.sections import in_force, on_offer
from operations.console.desk.aims import UP_TO
from operations.console.desk.arrivals import arrivals_offer
from operations.console.desk.power import rails_of
from operations.console.desk.remedies import can_go_up, remedied
from operations.console.desk.stabling import coupling_offer, forgotten_shoes, shoes_offer
from operations.console.desk.tails import in_doubt, places_of, tails_from, tails_of
from operations.console.desk.track_ends import ends_named
from operations.console.names import names_of
from operations.console.obstacles import Remedy
from operations.console.point_tasks import channels_for, keys_of, throws_from_panel, workers_of
from operations.console.scene import Scene, digest
from operations.night.fleet.services import whole_fleet
from operations.rules.checks.points import as_worked, held_points, may_work
from operations.rules.roles import GROUND_STAFF, Person, Role
from operations.rules.station.contact_rail import sections_at
from operations.rules.station.fouling import length_of, occupancy, overhangs, reach_of
from operations.rules.station.red_signals import red_zone
from operations.rules.station.state import Standing
from operations.rules.text import Text
from operations.rules.words import element_name


@dataclass(frozen=True, slots=True)
class Section:
    """`template` is in templates/console/desk/elements/, and reads its values from `it`."""

    template: str
    it: dict[str, object]


@dataclass(frozen=True, slots=True)
class Panel:
    kind: str
    name: str
    title: Text
    sections: list[Section]


def panel_of(scene: Scene, kind: str, name: str) -> Panel | None:
    layout, found = scene.layout, scene.state.locate(name)
    spellings = {
        "point": layout.points.spelling(name),
        "track": layout.tracks.spelling(name),
        "signal": layout.signals.spelling(name),
        "crossing": layout.crossings.spelling(name),
        "power_section": layout.power_sections.spelling(name),
        "stock": found[1].stock if found else None,
    }
    if not (spelling := spellings.get(kind)):
        return None
    sections = [section for build in SECTIONS[kind] if (section := build(scene, spelling))]
    sections[1:1] = [Section(*part) for part in in_force(scene, kind, spelling, remedied)]
    sections += [Section(*part) for part in on_offer(scene, kind, spelling)]
    return Panel(kind, spelling, element_name(kind, spelling), sections)


def _point_facts(scene: Scene, name: str) -> Section:
    layout, point = scene.layout, scene.layout.points[name]
    post = layout.posts.find(point.post)
    facts = {
        "point": point,
        "seen": scene.state.point(name),
        "by_hand": scene.state.hand_worked.get(name),
        "post": post,
        "holder": post and scene.state.posts.get(post.id),
        "partners": [partner for partner in layout.gang(name) if partner != name],
        "orders": [order for order in scene.state.open_orders() if name in held_points(layout, order)],
        "rails": sections_at(layout, "point", name),
    }
    return Section("point_facts.html", facts)


def _point_moving(scene: Scene, name: str) -> Section | None:
    gang = [as_worked(scene.layout, scene.state, member) for member in scene.layout.gang(name)]
    on_panel = all(point.control == "central" and may_work(scene.desk, point, scene.desk.person) for point in gang)
    if not (on_panel or scene.directs):
        return None
    values = {
        "on_panel": on_panel,
        "by_order": scene.directs and not throws_from_panel(scene, name),
        "central": any(point.control == "central" for point in gang),
        "workers": workers_of(scene, name),
        "channels": channels_for(scene, [name]),
    }
    return Section("point_moving.html", values)


def _point_key(scene: Scene, name: str) -> Section | None:
    for key, holder in keys_of(scene, [scene.layout.points[name]]):
        worker = next(iter(workers_of(scene, name)), None)
        return Section("point_key.html", {"key": key, "holder": holder, "worker": worker})
    return None


def _point_observation(scene: Scene, name: str) -> Section | None:
    return Section("point_observation.html", {"seen": scene.state.point(name)}) if scene.directs else None


def _point_hand_working(scene: Scene, name: str) -> Section | None:
    layout, by_hand = scene.layout, scene.state.hand_worked.get(name)
    restores = by_hand and scene.desk.person.has(Role.SIGNAL_ENGINEER)
    if layout.points[name].control != "central" or not (scene.directs or restores):
        return None
    handles = (item.id for item in layout.equipment.values() if item.kind == "crank_handle")
    values: dict[str, object] = {
        "by_hand": by_hand,
        "handles": [(handle, scene.state.upkeep("equipment", handle).holder) for handle in handles],
        "others": [person for person in scene.staff.values() if not person.has(*GROUND_STAFF)],
        "engineers": scene.having(Role.SIGNAL_ENGINEER),
    }
    return Section("point_hand_working.html", values)


def _track_shoes(scene: Scene, name: str) -> Section | None:
    return Section("track_shoes.html", values) if (values := forgotten_shoes(scene, name)) else None


def _track_facts(scene: Scene, name: str) -> Section:
    layout, state, track = scene.layout, scene.state, scene.layout.tracks[name]
    row = occupancy(state).get(name, ())
    zones = [red_zone(layout, site) for site in state.sites.values()]
    closed = sum(track.length_m if name in zone.closed else zone.shortened.get(name, 0) for zone in zones)
    reaching = (one for one in overhangs(layout, state) if ("track", name) in one.fouls)
    here = {standing.stock for standing in row}
    facts = {
        "track": track,
        "row": [(standing, in_doubt(state, standing.stock)) for standing in row],
        "may_reach": [stock for one in reaching for stock in one.stock if stock not in here],
        "room": round(max(track.length_m - length_of(row) - closed, 0), 2),
        "red_signal": closed > 0,
        "orders": [order for order in state.open_orders() if name in order.holds.path.tracks],
        "rails": sections_at(layout, "track", name),
    }
    return Section("track_facts.html", facts)


def _track_doubts(scene: Scene, name: str) -> Section | None:
    state = scene.state
    trains = dict.fromkeys(one.stock for one in occupancy(state).get(name, ()) if in_doubt(state, one.stock))
    places = [place for stock in trains for place in places_of(state, stock) if name in (place[0], *place[1].tracks)]
    return _doubts(scene, places)


def _stock_doubts(scene: Scene, name: str) -> Section | None:
    return _doubts(scene, places_of(scene.state, name) if in_doubt(scene.state, name) else [])


def _doubts(scene: Scene, places: list[tuple[str, Standing]]) -> Section | None:
    shown = [(*place, digest(place)) for place in places]
    return Section("doubts.html", {"places": shown}) if scene.directs and places else None


def _track_arrivals(scene: Scene, name: str) -> Section | None:
    return Section("track_arrivals.html", values) if (values := arrivals_offer(scene, name)) else None


def _track_placing(scene: Scene, name: str) -> Section | None:
    if not scene.directs:
        return None
    values: dict[str, object] = {
        "length": usual_length(scene),
        "fleet": whole_fleet(),
        "ends": ends_named(scene.layout, name) if scene.state.standing(name) else (),
        "tails": tails_from(scene.layout, name),
        "attendants": attendants(scene),
    }
    return Section("track_placing.html", values)


def _stock_facts(scene: Scene, name: str) -> Section | None:
    if not (found := scene.state.locate(name)):
        return None
    track, standing = found
    facts = {
        "track": track,
        "standing": standing,
        "in_doubt": in_doubt(scene.state, name),
        "orders": [one for one in scene.state.open_orders() if one.holds.stock == name],
        "shoes": scene.state.shoes_under(name, track),
    }
    return Section("stock_facts.html", facts)


def _stock_moves(scene: Scene, name: str) -> Section | None:
    """Moves that no click on a track suggests. The pick `last` is the train that was picked before this one."""
    layout, state = scene.layout, scene.state
    if not (scene.directs and (found := state.locate(name))) or any(
        one.holds.stock == name for one in state.orders.values()
    ):
        return None
    roads = [track for track in found[1].tracks if not layout.tracks[track].link]
    offers = [
        Remedy(Text("Draw it in to track {track}", track=track), urlencode({"stock": name, "to": track, "show": ""}))
        for track in roads
    ]
    last = state.locate(scene.query.get("last", ""))
    if last and last != found and can_go_up(scene, last, found):
        picks = urlencode({"stock": last[1].stock, "to": UP_TO + name, "show": ""})
        offers.insert(0, Remedy(Text("Send train {stock} up to it", stock=last[1].stock), picks))
    return Section("stock_moves.html", {"offers": offers}) if offers else None


def _stock_tail(scene: Scene, name: str) -> Section | None:
    """Asked only where the train may reach past its track, and nobody has said how far."""
    layout, state = scene.layout, scene.state
    if not (scene.directs and (found := state.locate(name))) or in_doubt(state, name):
        return None
    track, standing = found
    if not reach_of(layout, track, state.standing(track), standing):
        return None
    tails = (*tails_of(layout, track, standing), *([track] if layout.tracks[track].link else []))
    return Section("stock_tail.html", {"track": track, "tails": tails, "was": digest(found)})


def _stock_shoes(scene: Scene, name: str) -> Section | None:
    return Section("stock_shoes.html", values) if (values := shoes_offer(scene, name)) else None


def _stock_coupling(scene: Scene, name: str) -> Section | None:
    if not (values := coupling_offer(scene, name)):
        return None
    ends = ends_named(scene.layout, str(values["track"]))
    return Section("stock_coupling.html", {**values, "ends": ends, "attendants": attendants(scene, name)})


def _stock_record(scene: Scene, name: str) -> Section | None:
    if not (scene.directs and (found := scene.state.locate(name))):
        return None
    values: dict[str, object] = {
        "track": None if in_doubt(scene.state, name) else found[0],
        "standing": found[1],
        "tails": tails_of(scene.layout, *found),
        "attendants": attendants(scene, name),
        "was": digest(found),
    }
    return Section("stock_record.html", values)


def _stock_removal(scene: Scene, name: str) -> Section | None:
    return Section("stock_removal.html", {"was": digest(scene.state.locate(name))}) if scene.directs else None


def _signal_facts(scene: Scene, name: str) -> Section:
    return Section("signal_facts.html", {"signal": scene.layout.signals[name]})


def _rail_facts(scene: Scene, name: str) -> Section:
    layout, rail = scene.layout, rails_of(scene)[name]
    roads = [road for road in names_of(layout)["roads"] if layout.fed_by.get(road) == name]
    section = layout.power_sections[name]
    facts = {"rail": rail, "orders": rail.orders, "tracks": roads or section.tracks, "switch": section.switch}
    return Section("rail_facts.html", facts)


def _rail_switching(scene: Scene, name: str) -> Section | None:
    return Section("rail_switching.html", {"rail": rails_of(scene)[name]}) if scene.directs else None


def _rail_observation(scene: Scene, name: str) -> Section | None:
    return Section("rail_observation.html", {"unknown": rails_of(scene)[name].unexplained}) if scene.directs else None


def _rail_demands(scene: Scene, name: str) -> Section:
    cards = [card for card in demand_cards(scene.desk) if card.demand.section == name and card.may_withdraw]
    return Section("rail_demands.html", {"withdrawable": cards})


def attendants(scene: Scene, stock: str = "") -> list[Person]:
    """The drivers, and whoever is already with this train."""
    found = scene.state.locate(stock)
    there = found[1].attendant.login if found and found[1].attendant else None
    return [person for person in scene.staff.values() if person.has(Role.DRIVER) or person.login == there]


def usual_length(scene: Scene) -> float | str:
    lengths = [standing.length_m for row in scene.state.tracks.values() for standing in row]
    return mode(lengths) if lengths else ""


SECTIONS: dict[str, list[Callable[[Scene, str], Section | None]]] = {
    "point": [_point_facts, _point_moving, _point_key, _point_observation, _point_hand_working],
    "track": [_track_facts, _track_doubts, _track_shoes, _track_arrivals, _track_placing],
    "stock": [
        _stock_facts,
        _stock_doubts,
        _stock_tail,
        _stock_moves,
        _stock_shoes,
        _stock_coupling,
        _stock_record,
        _stock_removal,
    ],
    "signal": [_signal_facts],
    "crossing": [],
    "power_section": [_rail_facts, _rail_switching, _rail_observation, _rail_demands],
}
