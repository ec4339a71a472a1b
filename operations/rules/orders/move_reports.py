"""The driver's reports: a point cleared on the way, and where the train has stopped."""

from dataclasses import replace

from operations.rules.duty.alarms import after_new_fact, alarm_if_closed, alarm_if_unsecured
from operations.rules.duty.observations import lift_stock
from operations.rules.errors import Malformed
from operations.rules.names import same_name
from operations.rules.orders.arrivals import bring_in, trace_way
from operations.rules.orders.crossed_reports import heed_crossed_clearing
from operations.rules.orders.endings import Account, end_order, refuse_unconfirmed
from operations.rules.orders.steps import ended, require_side
from operations.rules.shapes import parse
from operations.rules.station import sentences
from operations.rules.station.desk import Desk, named
from operations.rules.station.paths import far_end, path_beyond
from operations.rules.station.requests import MoveReport, PointCleared
from operations.rules.station.state import Move, Order, Path, Securing, Standing
from operations.rules.text import Text


def report_move(desk: Desk, order: Order, move: Move, report: MoveReport) -> Order:
    if not report.left and (absent := [field for field in ("track", "secured") if getattr(report, field) is None]):
        raise Malformed(dict.fromkeys(absent, Text("This field is required.")))
    track = named(desk.layout.tracks, report.track or move.to_track, "track").id
    secured = None if report.left else report.secured
    as_ordered = track == move.to_track and (secured or desk.layout.ports[far_end(move.path)].kind == "boundary")
    stopped_short = order.state == "cancelling" and secured and track in move.path.tracks
    account = Account(
        sentences.stock_standing(move.stock, track, secured) if secured else sentences.stock_left(move.stock),
        report.model_dump(exclude_unset=True),
        [("track", track)],
        [] if as_ordered or stopped_short else [("track", track)],
    )
    way = trace_way(desk, move, track)
    if order.awaited_step != "report":
        if secured and track not in (*move.path.tracks, *order.strayed_to):
            order = replace(order, strayed_to=(*order.strayed_to, track))
            alarm_if_closed(desk, move.stock, track)
        refuse_unconfirmed(desk, order, account)
    if secured:
        _place(desk, move, track, secured, way)
    else:
        lift_stock(desk.state, [move.stock])
    order = end_order(desk, order, account)
    alarm_if_unsecured(desk, move.stock, order)
    if secured and track not in move.path.tracks:
        alarm_if_closed(desk, move.stock, track)
    return order


def _place(desk: Desk, move: Move, track: str, secured: Securing, way: Path | None, running: bool = False) -> None:
    state = desk.state
    found, row = state.locate(move.stock), state.standing(track)
    arrived = (
        replace(found[1], secured=secured, running=running)
        if found
        else Standing(move.stock, move.length_m, secured, running)
    )
    lift_stock(state, [move.stock])
    if state.standing(track) == row:
        bring_in(state, move, arrived, track, way)
    else:
        state.stand(track, tuple(arrived if same_name(s.stock, move.stock) else s for s in row))


def report_cleared(desk: Desk, order: Order, body: object) -> Order:
    """The whole train is past a point, so the path behind it is free for the next move."""
    require_side(desk, order, "recipient")
    if order.move and order.state in ("cancelled", "declined"):
        heed_crossed_clearing(desk, order, order.move, body)
    desk.check(Text("a report on order {number}", number=order.number), ended(order), order)
    point, move = named(desk.layout.points, parse(PointCleared, body).point, "point").id, order.move
    if move is None or point not in move.path.points:
        raise Malformed({"point": Text("Point {point} is not on what is left of this order's path.", point=point)})
    words = sentences.stock_cleared(move.stock, point)
    if order.awaited_step != "report":
        refuse_unconfirmed(desk, order, Account(words, {"cleared": point}, [("point", point)], []))
    ahead = path_beyond(desk.layout, move.path, point)
    _place(desk, move, ahead.tracks[0], "attended", ahead, running=True)
    order = desk.keep(replace(order, move=replace(move, path=ahead, set_out_from=move.set_out_from or move.from_track)))
    text = sentences.spoken(order.recipient, order.issuer, words)
    desk.log(
        "order.cleared", text, order=order, speaker=order.recipient, subjects=[("point", point)], data={"point": point}
    )
    after_new_fact(desk)
    return order
