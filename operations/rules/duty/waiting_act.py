"""What keeps an approved act from coming into force."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.duty.defects import spelling_of
from operations.rules.duty.power_carry_over import power_without_a_place
from operations.rules.station.handover_sheet import defect_in_words, restriction_in_words, site_in_words
from operations.rules.station.state import State
from operations.rules.text import Text
from operations.rules.words import STAGE_NAMES


def waits_for(state: State, new_layout: Layout, in_force: Layout | None = None) -> list[Text]:
    """Every open order, and each record that only its own command may end and that the act has no place for."""
    orders = [
        Text("Order {number}, {state}: {text}", number=order.number, state=STAGE_NAMES[order.state], text=order.text)
        for order in state.open_orders()
    ]
    records = (*without_a_place(state, new_layout), *power_without_a_place(state, in_force, new_layout))
    return [*orders, *(Text("{record} The new version has no place for this.", record=one) for one in records)]


def without_a_place(state: State, new: Layout) -> Iterator[Text]:
    for site in state.sites.values():
        if not spelling_of(new, site.element_kind, site.element):
            yield site_in_words(site)
    for restriction in state.restrictions.values():
        if not new.tracks.find(restriction.track):
            yield restriction_in_words(restriction)
    for defect in state.defects.values():
        if defect.out_of_use and not spelling_of(new, defect.element_kind, defect.element):
            yield defect_in_words(defect)
    for name, laid in state.shoes.items():
        shoe = new.equipment.find(name)
        if not (shoe and shoe.kind == "brake_shoe" and new.tracks.find(laid.track)):
            yield Text("Brake shoe {shoe} lies on track {track}.", shoe=name, track=laid.track)
    for key, holder in state.keys.items():
        if not new.keys.find(key):
            yield Text("Key {key} is with {name}.", key=key, name=holder.name)
