"""Carrying sites, defects, shoes and the register over to a new act."""

from dataclasses import replace

from operations.rules.act.layout import Layout
from operations.rules.duty.defects import spelling_of
from operations.rules.station.handover_sheet import (
    defect_in_words,
    hand_working_in_words,
    restriction_in_words,
    site_in_words,
)
from operations.rules.station.protection import protection_of
from operations.rules.station.state import State
from operations.rules.text import Text


def carry_over_shift(state: State, new: Layout) -> list[Text]:
    """Respell each record for the new act. Returns, in words, those that it has no place for."""
    dropped: list[Text] = []
    state.handovers = {
        post: to for name, to in state.handovers.items() if (post := new.posts.spelling(name)) in state.posts and post
    }
    for carry in (_register, _shoes, _hand_working, _restrictions, _defects, _sites):
        carry(state, new, dropped)
    return dropped


def _register(state: State, new: Layout, dropped: list[Text]) -> None:
    records, state.register = state.register, {}
    for key, upkeep in records.items():
        kind, _, name = key.partition(":")
        if spelling := (new.keys if kind == "key" else new.equipment).spelling(name):
            state.register[f"{kind}:{spelling}"] = upkeep
        elif upkeep.holder:
            dropped.append(Text("Item {item} is still with {name}.", item=name, name=upkeep.holder.name))


def _shoes(state: State, new: Layout, dropped: list[Text]) -> None:
    shoes, state.shoes = state.shoes, {}
    for name, laid in shoes.items():
        shoe, track = new.equipment.find(name), new.tracks.spelling(laid.track)
        if shoe and shoe.kind == "brake_shoe" and track:
            state.shoes[shoe.id] = replace(laid, track=track)
        else:
            dropped.append(
                Text("Brake shoe {shoe} is recorded on the rail of track {track}.", shoe=name, track=laid.track)
            )


def _hand_working(state: State, new: Layout, dropped: list[Text]) -> None:
    points, state.hand_worked = state.hand_worked, {}
    for name, by_hand in points.items():
        if (point := new.points.find(name)) and point.control == "central":
            carried = replace(by_hand, handle=new.equipment.spelling(by_hand.handle))
            state.hand_worked.update(dict.fromkeys(new.gang(point.id), carried))
        else:
            dropped.append(hand_working_in_words(name, by_hand))


def _restrictions(state: State, new: Layout, dropped: list[Text]) -> None:
    restrictions, state.restrictions = state.restrictions, {}
    for key, restriction in restrictions.items():
        if track := new.tracks.spelling(restriction.track):
            state.restrictions[key] = replace(restriction, track=track)
        else:
            dropped.append(restriction_in_words(restriction))


def _defects(state: State, new: Layout, dropped: list[Text]) -> None:
    defects, state.defects = state.defects, {}
    for key, defect in defects.items():
        if element := spelling_of(new, defect.element_kind, defect.element):
            state.defects[key] = replace(defect, element=element)
        else:
            dropped.append(defect_in_words(defect))


def _sites(state: State, new: Layout, dropped: list[Text]) -> None:
    """Protection follows the layout, so it is worked out again."""
    sites, state.sites = state.sites, {}
    for key, site in sites.items():
        if element := spelling_of(new, site.element_kind, site.element):
            protection = protection_of(new, state, site.element_kind, element, non_public=site.non_public)
            state.sites[key] = replace(
                site, element=element, points=protection.points, red_signals=tuple(protection.red_signals)
            )
        else:
            dropped.append(site_in_words(site))
