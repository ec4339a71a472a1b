"""The handover sheet, written from the state (17.5)."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from operations.rules.act.layout import Layout
from operations.rules.checks.path import place_in_doubt
from operations.rules.checks.securing import securing_shortfall
from operations.rules.station import register, sentences
from operations.rules.station.contact_rail import demand_in_words, rail_in_words, rail_states
from operations.rules.station.fouling import overhangs, stands_foul
from operations.rules.station.shift_state import Defect, HandWorking, Restriction, Site
from operations.rules.station.state import State
from operations.rules.text import Joined, Text
from operations.rules.words import POSITION_NAMES, STAGE_NAMES, element_name

ADMITTED = Text("The site is NOT protected: a train has been admitted, and may come.")


@dataclass(frozen=True, slots=True)
class SheetItem:
    """The id follows the facts, so an item that has changed since it was acknowledged is a new item."""

    id: str
    kind: str
    element_kind: str | None
    element: str | None
    text: Text


class _AsRecorded(Text):
    __slots__ = ("texts",)

    def __init__(self, texts: dict[str, str]) -> None:
        super().__init__("")
        self.texts = texts

    def say(self, language: str) -> str:
        return self.texts[language]


def sheet(layout: Layout, state: State, today: date) -> list[SheetItem]:
    """The same for every post: whoever works at a station needs to know how all of it stands."""
    return [item for part in (_orders, _points, _stock, _power, _works) for item in part(layout, state)] + [
        _item(line.kind, line.kind, line.id, register.in_words(line, today))
        for line in register.register_of(layout, state)
        if line.remarks(today) and not line.upkeep.written_off
    ]


def off_normal(layout: Layout, state: State, point: str) -> bool:
    """A central point with no normal position may lie either way (17.4), but not unknown."""
    position, normal = state.point(point).position, layout.points[point].normal
    return position == "unknown" or (normal is not None and position != normal)


def site_in_words(site: Site) -> Text:
    words = Text(
        "{element}: closed for work ({reason}). Manager: {name}. On the site: {people}.",
        element=element_name(site.element_kind, site.element),
        reason=site.reason,
        name=site.manager.name,
        people=Joined(person.name for person in site.signed_on) if site.signed_on else Text("no one"),
    )
    return Joined((words, ADMITTED), " ") if site.admission else words


def restriction_in_words(one: Restriction) -> Text:
    return Text("Track {track}: no more than {kmh} km/h ({reason}).", track=one.track, kmh=one.kmh, reason=one.reason)


def defect_in_words(defect: Defect) -> Text:
    element = element_name(defect.element_kind, defect.element)
    if defect.out_of_use:
        return Text("{element}: out of use ({defect}).", element=element, defect=defect.text)
    return Text("{element}: defective, but in use ({defect}).", element=element, defect=defect.text)


def hand_working_in_words(point: str, by_hand: HandWorking) -> Text:
    return Text("Point {point} is worked by crank handle, and only by {name}.", point=point, name=by_hand.worker.name)


def _item(kind: str, element_kind: str | None, element: str | None, text: Text, identity: object = "") -> SheetItem:
    mark = hashlib.sha256(f"{element}\0{identity}\0{text.say('en')}".encode()).hexdigest()[:16]
    return SheetItem(f"{kind}-{mark}", kind, element_kind, element, text)


def _orders(layout: Layout, state: State) -> Iterator[SheetItem]:
    for alarm in state.alarms.values():
        yield _item("alarm", alarm.element_kind, alarm.element, _AsRecorded(alarm.text), alarm.id)
    for order in state.open_orders():
        text = Text(
            "Order {number}, {state}: {text}", number=order.number, state=STAGE_NAMES[order.state], text=order.text
        )
        yield _item("order", None, order.id, text)


def _points(layout: Layout, state: State) -> Iterator[SheetItem]:
    for name, point in layout.points.items():
        if off_normal(layout, state, name):
            text = sentences.points_standing({name: state.point(name)})
            if point.normal:
                text = Joined((text, Text("Normal position: {normal}.", normal=POSITION_NAMES[point.normal])), " ")
            yield _item("point", "point", name, text)
    for name, by_hand in state.hand_worked.items():
        yield _item("hand_working", "point", name, hand_working_in_words(name, by_hand))


def _stock(layout: Layout, state: State) -> Iterator[SheetItem]:
    for track, row in state.tracks.items():
        for standing in row:
            if shortfall := securing_shortfall(layout, state, track, standing):
                yield _item("stock", "stock", standing.stock, shortfall)
            elif standing.secured == "attended":
                yield _item(
                    "stock", "stock", standing.stock, sentences.stock_standing(standing.stock, track, "attended")
                )
    for overhang in overhangs(layout, state):
        for stock in overhang.stock if stands_foul(layout, state, overhang) else ():
            yield _item("stock", "stock", stock, sentences.stock_foul(layout, replace(overhang, stock=(stock,))))
    for stock in dict.fromkeys(one.stock for row in state.tracks.values() for one in row if one.doubted):
        yield from (_item("stock", "stock", stock, doubt.message) for doubt in place_in_doubt(state, stock))


def _power(layout: Layout, state: State) -> Iterator[SheetItem]:
    for demand in state.demands.values():
        yield _item("demand", "power_section", demand.section, demand_in_words(demand), demand.id)
    for section, power in rail_states(layout, state).items():
        if power != "on" or section in state.links:
            yield _item("power", "power_section", section, rail_in_words(section, power, state.links.get(section)))


def _works(layout: Layout, state: State) -> Iterator[SheetItem]:
    for site in state.sites.values():
        yield _item("site", site.element_kind, site.element, site_in_words(site), (site.id, site.protected))
    for restriction in state.restrictions.values():
        yield _item("restriction", "track", restriction.track, restriction_in_words(restriction), restriction.id)
    for defect in state.defects.values():
        yield _item("defect", defect.element_kind, defect.element, defect_in_words(defect), defect.id)
    if leader := state.leader:
        yield _item("leader", "person", leader.login, Text("The shunting leader is {name}.", name=leader.name))
