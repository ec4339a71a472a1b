"""Which safety-siding points a move has left off normal, and when each is due back (17.4)."""

from datetime import datetime, timedelta

from operations.rules.act.findings import prescribed_normal
from operations.rules.act.layout import Layout
from operations.rules.station.shift_state import DueBack
from operations.rules.station.state import Order, State


def watch_safety_points(layout: Layout, state: State, order: Order, now: datetime) -> None:
    """At each of an order's stages. The time runs from its end, also for a point that it freed on the way."""
    for held in order.holds.path.held_points if layout.has_safety_sidings else ():
        for point in layout.gang(held) if held in layout.points else ():
            if _is_astray(layout, state, point):
                state.due_back[point] = DueBack(order.id)
    if not order.is_open:
        due = DueBack(order.id, now + timedelta(seconds=layout.act.deadlines_s.report))
        state.due_back.update({point: due for point, watch in state.due_back.items() if watch.order == order.id})


def forget_put_back(layout: Layout, state: State) -> None:
    state.due_back = {point: watch for point, watch in state.due_back.items() if _is_astray(layout, state, point)}


def times_due(layout: Layout, state: State) -> dict[str, datetime]:
    """A point that an open order holds is left out until that ends."""
    if not state.due_back:
        return {}
    holds = [order.holds for order in state.orders.values()]
    held = {member for one in holds for point in (*one.path.held_points, *one.setting) for member in layout.gang(point)}
    return {point: watch.at for point, watch in state.due_back.items() if watch.at and point not in held}


def _is_astray(layout: Layout, state: State, point: str) -> bool:
    """A point that protects a site is answered for when the site is given back."""
    normal = layout.points[point].normal
    if normal in (None, state.point(point).position) or any(point in site.points for site in state.sites.values()):
        return False
    prescribed = prescribed_normal(layout, point)
    return prescribed is not None and layout.tracks[prescribed[1]].kind == "safety"
