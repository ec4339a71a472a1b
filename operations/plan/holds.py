"""What the open orders hold, element by element."""

from dataclasses import dataclass
from typing import Literal

from operations.rules.act import End, Position
from operations.rules.act.layout import Layout
from operations.rules.station.paths import needed_positions
from operations.rules.station.state import Order, State

Phase = Literal["issued", "confirmed", "stop"]


@dataclass(frozen=True, slots=True)
class Hold:
    """`exit` is the end of a track that the move faces; `position` is how a point must lie, where the order says."""

    order: Order
    exit: End | None = None
    position: Position | None = None
    # Whether all the equipment that the order holds is brake shoes.
    shoes: bool = False

    @property
    def phase(self) -> Phase:
        if self.order.must_stop:
            return "stop"
        return "confirmed" if self.order.under_way else "issued"


def holds_of(layout: Layout, state: State) -> dict[tuple[str, str], Hold]:
    holds: dict[tuple[str, str], Hold] = {}
    for order in state.open_orders():
        held, path = order.holds, order.holds.path
        holds |= {("track", t): Hold(order, exit=end) for t, end in zip(path.tracks, path.exits, strict=True)}
        kinds = {item and item.kind for item in map(layout.equipment.find, held.equipment)}
        holds |= {("track", track): Hold(order, shoes=kinds == {"brake_shoe"}) for track in held.working_on}
        holds |= {("point", point): Hold(order, position=lie) for point, lie in path.held_points.items()}
        holds |= {("point", p): Hold(order, position=lie) for p, lie in needed_positions(layout, held.setting).items()}
        holds |= {("crossing", crossing): Hold(order) for crossing in path.crossings}
        if held.switching:
            holds["power_section", held.switching] = Hold(order)
        if held.stock:
            holds["stock", held.stock] = Hold(order)
    return holds
