"""Carrying sites, defects, shoes and the register over to a new act."""

from dataclasses import replace

from operations.rules.act.layout import Element, Elements, Layout
from operations.rules.duty.defects import spelling_of
from operations.rules.duty.waiting_act import without_a_place
from operations.rules.errors import Rule, Violation, refuse_if_any
from operations.rules.station.contact_rail import sections_at
from operations.rules.station.handover_sheet import defect_in_words, hand_working_in_words
from operations.rules.station.protection import protection_of
from operations.rules.station.state import State
from operations.rules.text import Text


def carry_over_shift(state: State, new: Layout) -> list[Text]:
    """Respell each record for the new act, which has waited for all that keep a train or a person safe.

    Returns, in words, the lesser ones that it has no place for: kit that is out, hand working, a defect in use.
    """
    refuse_if_any(Violation(Rule.ACT_STATUS, None, record) for record in without_a_place(state, new))
    state.handovers = {
        post: to for name, to in state.handovers.items() if (post := new.posts.spelling(name)) in state.posts and post
    }
    state.keys = {_spelt(new.keys, name): holder for name, holder in state.keys.items()}
    state.shoes = {
        _spelt(new.equipment, name): replace(laid, track=_spelt(new.tracks, laid.track))
        for name, laid in state.shoes.items()
    }
    state.restrictions = {
        key: replace(one, track=_spelt(new.tracks, one.track)) for key, one in state.restrictions.items()
    }
    state.due_back = {point: due for name, due in state.due_back.items() if (point := new.points.spelling(name))}
    dropped: list[Text] = []
    for carry in (_register, _hand_working, _defects):
        carry(state, new, dropped)
    _sites(state, new)
    return dropped


def _spelt(elements: Elements[Element], name: str) -> str:
    return elements.spelling(name) or name


def _register(state: State, new: Layout, dropped: list[Text]) -> None:
    records, state.register = state.register, {}
    for key, upkeep in records.items():
        kind, _, name = key.partition(":")
        if spelling := (new.keys if kind == "key" else new.equipment).spelling(name):
            state.register[f"{kind}:{spelling}"] = upkeep
        elif upkeep.holder:
            dropped.append(Text("Item {item} is still with {name}.", item=name, name=upkeep.holder.name))


def _hand_working(state: State, new: Layout, dropped: list[Text]) -> None:
    points, state.hand_worked = state.hand_worked, {}
    for name, by_hand in points.items():
        if (point := new.points.find(name)) and point.control == "central":
            carried = replace(by_hand, handle=new.equipment.spelling(by_hand.handle))
            state.hand_worked.update(dict.fromkeys(new.gang(point.id), carried))
        else:
            dropped.append(hand_working_in_words(name, by_hand))


def _defects(state: State, new: Layout, dropped: list[Text]) -> None:
    defects, state.defects = state.defects, {}
    for key, defect in defects.items():
        if element := spelling_of(new, defect.element_kind, defect.element):
            state.defects[key] = replace(defect, element=element)
        else:
            dropped.append(defect_in_words(defect))


def _sites(state: State, new: Layout) -> None:
    """Protection follows the layout, so it is worked out again."""
    sites, state.sites = state.sites, {}
    for key, site in sites.items():
        element = spelling_of(new, site.element_kind, site.element) or site.element
        protection = protection_of(new, state, site.element_kind, element, non_public=site.non_public)
        state.sites[key] = replace(
            site,
            element=element,
            points=protection.points,
            red_signals=tuple(protection.red_signals),
            power_sections=sections_at(new, site.element_kind, element) if site.power_off else (),
        )
