"""What an order has to state, and by which channels it may be given (17.7, 17.9, 17.15, 17.16)."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, get_args

from operations.rules.act.layout import Layout
from operations.rules.checks.driving import BY_HAND, on_the_line, statements_missing
from operations.rules.station.desk import Desk
from operations.rules.station.state import Authority, Channel, Move, Order, Path, PointsJob, State
from operations.rules.text import Text
from operations.rules.words import CHANNEL_NAMES


class Listed(NamedTuple):
    clause: str
    channels: tuple[Channel, ...]


_BY_CRANK = Listed("17.7", ("in_person", "radio", "tunnel_phone", "points_phone"))
_HAND_POINTS = Listed("17.9", ("in_person", "radio", "points_phone"))
_ORDER_ON_LINE = Listed("17.15", ("radio", "tunnel_phone", "dispatcher_phone"))
# The telephones are for whoever gives the signal; the driver is warned as an order is given.
_SIGNAL_ON_LINE = Listed("17.15", ("radio", "tunnel_phone", "points_phone", "dispatcher_phone"))
_ORDER_IN_PARK = Listed("17.16", ("radio", "tunnel_phone", "points_phone", "dispatcher_phone"))

_LEFT_OUT = {
    "signalled_by": Text("It does not say who gives the signal."),
    "driver_warned": Text("It does not say that the driver has been warned of the move."),
    "supervisor": Text("It does not name the dispatcher who supervises the move."),
}


def move_channels(layout: Layout, path: Path, authority: Authority) -> list[Channel]:
    return _allowed(_for_move(layout, path, authority))


def points_channels(layout: Layout, state: State, points: Iterable[str]) -> list[Channel]:
    return _allowed(_for_points(layout, state, points))


def move_omissions(desk: Desk, order: Order, move: Move) -> Iterator[Text]:
    yield from (_LEFT_OUT[name] for name in statements_missing(desk.layout, move, desk.person))
    yield from _unlisted(order.channel, _for_move(desk.layout, move.path, move.authority))


def points_omissions(desk: Desk, order: Order, job: PointsJob) -> Iterator[Text]:
    return _unlisted(order.channel, _for_points(desk.layout, desk.state, job.points))


def _for_move(layout: Layout, path: Path, authority: Authority) -> list[Listed]:
    """The clauses name no channel where a light is the authority, nor for a hand signal in the park."""
    if authority == "order":
        return [_ORDER_ON_LINE if on_the_line(layout, path) else _ORDER_IN_PARK]
    return [_SIGNAL_ON_LINE] if authority in BY_HAND and on_the_line(layout, path) else []


def _for_points(layout: Layout, state: State, points: Iterable[str]) -> list[Listed]:
    """Nor do they for points that are thrown from a panel."""
    on_the_ground = (name for name in points if name in state.hand_worked or layout.points[name].control == "hand")
    return list(dict.fromkeys(_BY_CRANK if name in state.hand_worked else _HAND_POINTS for name in on_the_ground))


def _allowed(lists: list[Listed]) -> list[Channel]:
    return [channel for channel in get_args(Channel) if all(channel in listed.channels for listed in lists)]


def _unlisted(channel: Channel, lists: list[Listed]) -> Iterator[Text]:
    for listed in lists:
        if channel not in listed.channels:
            yield Text(
                "It was given {channel}, which clause {clause} does not provide for.",
                channel=CHANNEL_NAMES[channel],
                clause=listed.clause,
            )
