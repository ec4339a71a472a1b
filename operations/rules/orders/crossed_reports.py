"""A report that crosses with its order's end. The step is refused, but what it tells is not lost.

It may be an old report sent again, so it only ever adds doubt, and never frees anything.
"""

from collections.abc import Sequence
from contextlib import suppress

from operations.rules.checks.securing import securing_shortfall
from operations.rules.checks.shoes import shoes_named
from operations.rules.duty.alarms import after_new_fact, alarm_if_closed, stop_move
from operations.rules.duty.observations import points_seen
from operations.rules.errors import ElementKind, Malformed, Rule, Violation
from operations.rules.names import same_name
from operations.rules.orders.arrivals import bring_in, trace_way
from operations.rules.shapes import parse
from operations.rules.station import sentences
from operations.rules.station.desk import Desk, named
from operations.rules.station.paths import place_beyond
from operations.rules.station.requests import MoveReport, PointCleared, PointsReport, ShoesReport
from operations.rules.station.shift_state import LaidShoe
from operations.rules.station.state import Move, Order, PointsJob, PointState, Securing, ShoesJob, Standing
from operations.rules.text import Text


def heed_crossed_report(desk: Desk, order: Order, body: object) -> None:
    """A report tells nothing new if it agrees with the record or with an order that is done, or cannot be read."""
    with suppress(Malformed):
        if order.move:
            _of_move(desk, order, order.move, parse(MoveReport, body))
        elif order.shoes:
            _of_shoes(desk, order, order.shoes, parse(ShoesReport, body))
        elif order.job:
            _of_points(desk, order, order.job, parse(PointsReport, body))


def heed_crossed_clearing(desk: Desk, order: Order, move: Move, body: object) -> None:
    """The train may be anywhere on its path beyond the point."""
    layout, path = desk.layout, move.path
    try:
        point = named(layout.points, parse(PointCleared, body).point, "point").id
    except Malformed:
        return
    passed = place_beyond(layout, path, point)
    ahead = [track for track in path.tracks[passed:] if track in layout.tracks] if passed else []
    if ahead and set(ahead).isdisjoint(desk.state.tracks_of(move.stock)):
        words = sentences.stock_cleared(move.stock, point)
        _count_also_on(desk, order, move, ahead, "attended", words)


def _contradicts(desk: Desk, order: Order, words: Text, about: tuple[ElementKind, str]) -> None:
    text = Text(
        "Order {number} has ended, but a report on it contradicts the record. {report}",
        number=order.number,
        report=words,
    )
    desk.alarm("deviation" if order.state in ("done", "deviated") else "acted-unconfirmed", text, about, order)
    after_new_fact(desk)


def _of_points(desk: Desk, order: Order, job: PointsJob, report: PointsReport) -> None:
    def as_done(point: str, lie: PointState) -> bool:
        return order.state == "done" and job.points.get(point) == lie.position and lie.locked_with(job.locks[point])

    seen = points_seen(desk.layout, report.points)
    differing = [point for point, lie in seen.items() if desk.state.point(point) != lie and not as_done(point, lie)]
    for point in differing:
        for member in desk.layout.gang(point):
            desk.state.points.pop(member, None)
    if differing:
        _contradicts(desk, order, sentences.points_standing(seen), ("point", differing[0]))


def _of_move(desk: Desk, order: Order, move: Move, report: MoveReport) -> None:
    layout, state = desk.layout, desk.state
    if report.left:
        if state.locate(move.stock) and order.state != "done":
            _contradicts(desk, order, sentences.stock_left(move.stock), ("stock", move.stock))
        return
    track, secured = named(layout.tracks, report.track or "", "track").id, report.secured or "none"
    recorded = next((one for one in state.standing(track) if same_name(one.stock, move.stock)), None)
    if recorded is None:
        if order.state == "done" and same_name(track, move.to_track):
            return
        _count_also_on(desk, order, move, [track], secured, sentences.stock_standing(move.stock, track, secured))
    if report.secured is None or (recorded and recorded.secured == secured):
        return
    if shortfall := securing_shortfall(layout, state, track, Standing(move.stock, move.length_m, secured)):
        desk.alarm("stock-unsecured", shortfall, ("stock", move.stock), order)


def _count_also_on(desk: Desk, order: Order, move: Move, tracks: Sequence[str], secured: Securing, words: Text) -> None:
    """The train keeps its recorded place too, until an observation or an open order's report says which is true."""
    state = desk.state
    found = state.locate(move.stock)
    arrived = Standing(move.stock, found[1].length_m if found else move.length_m, secured)
    for track in tracks:
        bring_in(state, move, arrived, track, trace_way(desk, move, track))
    _contradicts(desk, order, words, ("stock", move.stock))
    for track in tracks:
        alarm_if_closed(desk, move.stock, track)
        # Even a driver who was warned of an occupied track does not expect this train on it.
        for other, its_move in state.open_moves():
            if other.state == "confirmed" and not other.endangered and track in its_move.path.tracks:
                stop_move(desk, other, its_move, [Violation(Rule.PATH_OBSTRUCTED, track, words, "track")])


def _of_shoes(desk: Desk, order: Order, job: ShoesJob, report: ShoesReport) -> None:
    track, shoes = named(desk.layout.tracks, job.track, "track").id, shoes_named(desk.layout, report.shoes)
    as_done = order.state == "done" and set(shoes) == set(job.remaining)
    if as_done or set(shoes) == set(desk.state.shoes_under(job.stock, track)):
        return
    for shoe in shoes:
        desk.state.shoes.setdefault(shoe, LaidShoe(track, job.stock))
    _contradicts(desk, order, sentences.shoes_standing(job, shoes), ("stock", job.stock))
