"""The report that ends an order. It is recorded as said, whatever the order asked for."""

from dataclasses import dataclass, replace
from typing import NoReturn

from operations.rules import sentences
from operations.rules.changes import Json
from operations.rules.desk import Desk, Subject, named
from operations.rules.duty.alarms import alarm_unsecured, recheck_moves
from operations.rules.duty.deadlines import advance, note_if_overdue
from operations.rules.duty.observations import lift_stock, points_seen
from operations.rules.duty.steps import ended, require_side
from operations.rules.errors import ElementKind, Malformed, Rule, Violation
from operations.rules.names import same_name
from operations.rules.paths import candidate_paths, far_end, needed_positions
from operations.rules.requests import MoveReport, PointsReport
from operations.rules.shapes import parse
from operations.rules.state import UNKNOWN, Move, Order, Path, PointsJob, PointState, Securing, Standing
from operations.rules.text import Joined, Text


@dataclass(frozen=True, slots=True)
class _Account:
    """A report in words, as data, and where it differs from the order."""

    words: Text
    said: Json
    subjects: list[Subject]
    deviations: list[tuple[ElementKind, str]]


def report_order(desk: Desk, order: Order, body: object) -> Order:
    require_side(desk, order, "recipient")
    desk.check(Text("a report on order {number}", number=order.number), ended(order), order)
    if order.awaited_step == "report":
        note_if_overdue(desk, order)
    if order.move:
        order = _report_move(desk, order, order.move, parse(MoveReport, body))
    elif order.job:
        order = _report_points(desk, order, order.job, parse(PointsReport, body))
    recheck_moves(desk)
    return order


def _report_points(desk: Desk, order: Order, job: PointsJob, report: PointsReport) -> Order:
    seen = points_seen(desk.layout, report.points)
    words, said = sentences.points_standing(seen), report.model_dump()
    seen = _with_partners(desk, seen)
    wrong = [point for point in seen if point not in job.points]
    if order.state != "cancelling":
        wrong += [
            point
            for point, position in job.points.items()
            if seen.get(point, UNKNOWN).position != position or not seen[point].locked_with(job.locks[point])
        ]
    account = _Account(words, said, [("point", point) for point in seen], [("point", point) for point in wrong])
    if order.awaited_step != "report":
        for point in (*job.points, *seen):
            desk.state.points.pop(point, None)
        _refuse_unconfirmed(desk, order, account)
    desk.state.points.update(seen)
    return _end(desk, order, account)


def _with_partners(desk: Desk, seen: dict[str, PointState]) -> dict[str, PointState]:
    """Central points of a pair move on one lever; of a hand point nothing is assumed."""
    points = desk.layout.points
    partners = {
        partner: PointState(state.position)
        if points[point].control == points[partner].control == "central"
        else UNKNOWN
        for point, state in seen.items()
        for partner in desk.layout.gang(point)
    }
    return partners | seen


def _report_move(desk: Desk, order: Order, move: Move, report: MoveReport) -> Order:
    if not report.left and (absent := [field for field in ("track", "secured") if getattr(report, field) is None]):
        raise Malformed(dict.fromkeys(absent, Text("This field is required.")))
    track = named(desk.layout.tracks, report.track or move.to_track, "track").id
    secured = None if report.left else report.secured
    as_ordered = track == move.to_track and (secured or desk.layout.ports[far_end(move.path)].kind == "boundary")
    stopped_short = order.state == "cancelling" and secured and track in move.path.tracks
    account = _Account(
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
        _refuse_unconfirmed(desk, order, account)
    if secured:
        _place(desk, move, track, secured, way)
    else:
        lift_stock(desk.state, [move.stock])
    order = _end(desk, order, account)
    if secured == "none":
        alarm_unsecured(desk, move.stock, track, order)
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


def _place(desk: Desk, move: Move, track: str, secured: Securing, way: Path | None) -> None:
    state = desk.state
    found = state.locate(move.stock)
    arrived = replace(found[1], secured=secured) if found else Standing(move.stock, move.length_m, secured)
    if found and found[0] == track:
        state.stand(track, tuple(arrived if same_name(s.stock, move.stock) else s for s in state.standing(track)))
        return
    lift_stock(state, [move.stock])
    came_in_at_b = way is not None and way.exits[way.tracks.index(track)] == "a"
    state.stand(track, (*state.standing(track), arrived) if came_in_at_b else (arrived, *state.standing(track)))


def _end(desk: Desk, order: Order, account: _Account) -> Order:
    if order.state == "cancelling":
        order = advance(desk, order, "cancelled")
    else:
        order = advance(desk, order, "deviated" if account.deviations else "done")
    _log(desk, "order.reported", order, account, {"state": order.state})
    if account.deviations:
        text = Text("The report differs from order {number}. {report}", number=order.number, report=account.words)
        unreported = [name for kind, name in account.deviations if (kind, name) not in account.subjects]
        if unreported:
            text = Joined((text, Text("Not reported: {points}.", points=Joined(unreported))), " ")
        desk.alarm("deviation", text, account.deviations[0], order)
    return order


def _refuse_unconfirmed(desk: Desk, order: Order, account: _Account) -> NoReturn:
    order = desk.keep(replace(order, acted_unconfirmed=True))
    _log(desk, "order.reported_early", order, account, {})
    text = Text(
        "Order {number} was acted on before it was confirmed. {report}", number=order.number, report=account.words
    )
    about: tuple[ElementKind, str] = ("stock", order.move.stock) if order.move else ("point", account.subjects[0][1])
    desk.alarm("acted-unconfirmed", text, about, order)
    recheck_moves(desk)
    message = Text("Order {number} has not been confirmed. Stop, and speak to the director.", number=order.number)
    desk.refuse(
        Text("a report on order {number}", number=order.number), [Violation(Rule.NOT_CONFIRMED, None, message)], order
    )


def _log(desk: Desk, kind: str, order: Order, account: _Account, more: Json) -> None:
    text = sentences.spoken(order.recipient, order.issuer, account.words)
    data = {"said": account.said, **more}
    desk.log(kind, text, order=order, speaker=order.recipient, subjects=account.subjects, data=data)
