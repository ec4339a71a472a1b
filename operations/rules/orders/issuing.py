"""Giving an order (17.10). From here until it ends, it holds its points and path."""

from uuid import uuid4

from operations.rules.checks.moves import propose_move
from operations.rules.checks.points import job_of, job_violations, witness_login
from operations.rules.checks.shoes import shoes_job_of, shoes_violations
from operations.rules.errors import Malformed
from operations.rules.orders.deadlines import advance
from operations.rules.shapes import parse
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.requests import PointsOrder, ShoesOrder, ShuntOrder
from operations.rules.station.state import Move, Order, Party, PointsJob, ShoesJob
from operations.rules.text import Text

AnyOrder = PointsOrder | ShuntOrder | ShoesOrder
_SHAPES: dict[str, type[AnyOrder]] = {"points": PointsOrder, "shunt": ShuntOrder, "shoes": ShoesOrder}


def read_order(body: object) -> AnyOrder:
    if not isinstance(body, dict):
        raise Malformed({"body": Text("Expected an object.")})
    kind = body.get("kind")
    if not isinstance(kind, str) or kind not in _SHAPES:
        raise Malformed({"kind": Text("Expected one of: {choices}.", choices=", ".join(_SHAPES))})
    return parse(_SHAPES[kind], body)


def issue_order(desk: Desk, request: AnyOrder) -> Order:
    if isinstance(request, ShoesOrder):
        return _order_shoes(desk, request)
    return _order_points(desk, request) if isinstance(request, PointsOrder) else _order_move(desk, request)


def _order_points(desk: Desk, request: PointsOrder) -> Order:
    job = job_of(desk.layout, desk.state, request)
    people = desk.staff(to=request.to, clear_confirmed_by=witness_login(job))
    desk.check(
        Text("an order to set {points}", points=sentences.points_towards(job.points)),
        (*desk.not_director(), *job_violations(desk, job, people["to"], people.get("clear_confirmed_by"))),
    )
    return _issue(desk, request, desk.party(people["to"]), sentences.points_order(job), job=job)


def _order_shoes(desk: Desk, request: ShoesOrder) -> Order:
    job, worker = shoes_job_of(desk, request), desk.staff(to=request.to)["to"]
    desk.check(
        Text("an order about the brake shoes of train {stock}", stock=job.stock),
        (*desk.not_director(), *shoes_violations(desk, job, worker)),
    )
    return _issue(desk, request, desk.party(worker), sentences.shoes_order(job), shoes=job)


def _order_move(desk: Desk, request: ShuntOrder) -> Order:
    proposal = propose_move(desk, request, request.to)
    move, driver, violations = proposal.move, proposal.driver, (*desk.not_director(), *proposal.violations)
    if violations or move is None or driver is None:
        attempt = Text(
            "an order to move train {stock} from track {origin} to track {track}",
            stock=request.stock,
            origin=request.from_track,
            track=request.to_track,
        )
        desk.refuse(attempt, violations)
    recipient = desk.party(driver, sentences.driver_title(move.stock))
    return _issue(desk, request, recipient, sentences.move_order(desk.layout, move), move=move)


def _issue(
    desk: Desk,
    request: AnyOrder,
    recipient: Party,
    words: Text,
    job: PointsJob | None = None,
    move: Move | None = None,
    shoes: ShoesJob | None = None,
) -> Order:
    issuer = desk.party(desk.person)
    text = sentences.spoken(issuer, recipient, words)
    order = Order(
        id=str(uuid4()),
        number=next_number(desk),
        state="issued",
        issuer=issuer,
        recipient=recipient,
        channel=request.channel,
        text=desk.say(text),
        issued_at=desk.now,
        waiting_since=desk.now,
        job=job,
        move=move,
        shoes=shoes,
    )
    order = advance(desk, order, "issued")
    data = {"kind": order.kind, "to": recipient.login, "channel": order.channel, "facts": order.facts}
    desk.log("order.issued", text, order=order, subjects=[("person", recipient.login)], data=data)
    return order


def next_number(desk: Desk) -> int:
    """Numbers restart only when time moves on: not when the clock steps back, nor when the setting changes."""
    state = desk.state
    period = desk.now.astimezone(desk.time_zone).strftime("%Y-%m" if desk.numbering == "month" else "%Y-%m-%d")
    common = min(len(period), len(state.period))
    if period[:common] > state.period[:common]:
        state.last_number = 0
    if period[:common] >= state.period[:common]:
        state.period = period
    state.last_number += 1
    return state.last_number
