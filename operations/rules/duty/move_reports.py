"""The driver's reports: a point cleared on the way, and where the train has stopped."""

from dataclasses import replace

from operations.rules import sentences
from operations.rules.desk import Desk, named
from operations.rules.duty.accounts import Account, end_order, refuse_unconfirmed
from operations.rules.duty.alarms import after_new_fact, alarm_if_unsecured
from operations.rules.duty.observations import lift_stock
from operations.rules.duty.steps import ended, require_side
from operations.rules.errors import Malformed
from operations.rules.names import same_name
from operations.rules.paths import candidate_paths, far_end, needed_positions, path_beyond
from operations.rules.requests import MoveReport, PointCleared
from operations.rules.shapes import parse
from operations.rules.state import Move, Order, Path, Securing, Standing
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
    way = _way_taken(desk, move, track)
    if way and track not in move.path.tracks:
        _doubt_points_on(desk, way)
    if order.awaited_step != "report":
        if secured and track not in (*move.path.tracks, *order.strayed_to):
            order = replace(order, strayed_to=(*order.strayed_to, track))
        refuse_unconfirmed(desk, order, account)
    if secured:
        _place(desk, move, track, secured, way)
    else:
        lift_stock(desk.state, [move.stock])
    order = end_order(desk, order, account)
    alarm_if_unsecured(desk, move.stock, order)
    return order


def _way_taken(desk: Desk, move: Move, track: str) -> Path | None:
    if track in move.path.tracks:
        return move.path
    return next(iter(candidate_paths(desk.layout, desk.state, move.from_track, track)), None)


def _doubt_points_on(desk: Desk, way: Path) -> None:
    """Stock that ended somewhere else shows that the record of these points was wrong."""
    for point, position in needed_positions(desk.layout, way.points).items():
        if desk.state.point(point).position != position:
            desk.state.points.pop(point, None)


def _place(desk: Desk, move: Move, track: str, secured: Securing, way: Path | None, running: bool = False) -> None:
    state = desk.state
    found = state.locate(move.stock)
    arrived = (
        replace(found[1], secured=secured, running=running)
        if found
        else Standing(move.stock, move.length_m, secured, running)
    )
    if found and found[0] == track:
        state.stand(track, tuple(arrived if same_name(s.stock, move.stock) else s for s in state.standing(track)))
        return
    lift_stock(state, [move.stock])
    came_in_at_b = way is not None and way.exits[way.tracks.index(track)] == "a"
    if track == move.from_track and not move.set_out_from and not running:
        # It has come back, by the end that it left by.
        came_in_at_b = not came_in_at_b
    state.stand(track, (*state.standing(track), arrived) if came_in_at_b else (arrived, *state.standing(track)))


def report_cleared(desk: Desk, order: Order, body: object) -> Order:
    """The whole train is past a point, so the path behind it is free for the next move."""
    require_side(desk, order, "recipient")
    desk.check(Text("a report on order {number}", number=order.number), ended(order), order)
    point, move = named(desk.layout.points, parse(PointCleared, body).point, "point").id, order.move
    if move is None or point not in move.path.points:
        raise Malformed({"point": Text("Point {point} is not on what is left of this order's path.", point=point)})
    words = Text("Train {stock} has cleared point {point}.", stock=move.stock, point=point)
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
