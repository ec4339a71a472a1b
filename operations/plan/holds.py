"""What the open orders hold, element by element."""

from dataclasses import dataclass
from typing import Literal

from operations.rules.act import End, Position
from operations.rules.act.layout import Layout
from operations.rules.station.state import Order, State

Phase = Literal["issued", "confirmed", "stop"]


@dataclass(frozen=True, slots=True)
class Hold:
    """`exit` is the end of a track that the move faces; `position` is how a point must lie, where the order says."""

    order: Order
    exit: End | None = None
    position: Position | None = None

    @property
    def phase(self) -> Phase:
        if self.order.must_stop:
            return "stop"
        return "confirmed" if self.order.under_way else "issued"


def holds_of(layout: Layout, state: State) -> dict[tuple[str, str], Hold]:
    holds: dict[tuple[str, str], Hold] = {}
    for order in state.open_orders():
        if move := order.move:
            path = move.path
            holds |= {("track", t): Hold(order, exit=end) for t, end in zip(path.tracks, path.exits, strict=True)}
            holds |= {("point", point): Hold(order, position=lie) for point, lie in path.held_points.items()}
            holds |= {("crossing", crossing): Hold(order) for crossing in path.crossings}
            holds["stock", move.stock] = Hold(order)
        elif shoes := order.shoes:
            holds["track", shoes.track] = holds["stock", shoes.stock] = Hold(order)
        elif order.job:
            for point, lie in order.job.points.items():
                holds |= {("point", one): Hold(order, position=lie) for one in layout.gang(point)}
    return holds
