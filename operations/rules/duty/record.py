"""The smallest changes to the record of points and stock."""

from collections.abc import Collection, Iterable, Mapping

from operations.rules.act import End
from operations.rules.act.layout import Layout
from operations.rules.names import name_key
from operations.rules.station.desk import Desk
from operations.rules.station.state import PointState, Standing, State


def note_points(state: State, seen: Mapping[str, PointState], own_order: str | None = None) -> list[str]:
    """Record how points lie, except those that another order has under way (17.10). Returns the exceptions."""
    working = {
        point
        for order in state.orders.values()
        if order.under_way and order.id != own_order
        for point in order.holds.setting
    }
    state.points.update({point: lie for point, lie in seen.items() if point not in working})
    return [point for point in seen if point in working]


def forget_points(desk: Desk, points: Iterable[str], padlocked: Collection[str] = ()) -> None:
    """They and their partners become unknown."""
    for name in {member for point in points for member in desk.layout.gang(point)}:
        forget_point(desk.layout, desk.state, name, name in padlocked)


def forget_point(layout: Layout, state: State, name: str, padlocked: bool = False) -> None:
    """A padlock stays on a central point until someone records it off."""
    was = state.points.pop(name, None)
    if layout.points[name].control == "central" and (padlocked or (was and was.lock == "padlock")):
        state.points[name] = PointState("unknown", "padlock")


def lift_stock(state: State, stock: Iterable[str]) -> None:
    """Take stock off whatever track it is recorded on."""
    if keys := {name_key(name) for name in stock}:
        for track in {track for track, row in state.tracks.items() for one in row if name_key(one.stock) in keys}:
            state.stand(track, tuple(one for one in state.standing(track) if name_key(one.stock) not in keys))


def stand_at(state: State, track: str, standing: Standing, end: End) -> None:
    """Add a train at one end of a track's row. One that is over an end of the track can only be at that end."""
    at_b = (standing.astride[0].end if len(standing.astride) > 1 else end) == "b"
    state.stand(track, (*state.standing(track), standing) if at_b else (standing, *state.standing(track)))
