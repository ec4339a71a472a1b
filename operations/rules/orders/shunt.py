"""An order to move stock (17.14 to 17.26)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from pydantic import StrictBool

from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.checks.crew import across_the_metro, busy_elsewhere, parties_of, unfit_by_now
from operations.rules.checks.driving import crew_violations, leader_violations
from operations.rules.checks.moves import off_the_table, propose_move, standing_violations
from operations.rules.checks.securing import securing_shortfall
from operations.rules.checks.statements import move_omissions
from operations.rules.duty.alarms import after_new_fact, alarm_if_closed, alarm_if_unsecured, stop_order
from operations.rules.duty.observations import lift_stock
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.names import same_name
from operations.rules.orders.arrivals import bring_in, trace_way
from operations.rules.orders.endings import Account, contradicts, end_order, refuse_unconfirmed
from operations.rules.orders.kind import Fact, Kind, OrderRequest
from operations.rules.orders.speakers import ended, require_side
from operations.rules.shapes import Name, Shape, parse
from operations.rules.station import sentences
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk, Subject, named, person_now
from operations.rules.station.paths import far_end, path_beyond, place_beyond, signals_passed
from operations.rules.station.requests import MoveRequest
from operations.rules.station.state import (
    Holds,
    Move,
    Order,
    Party,
    Path,
    Securing,
    Standing,
)
from operations.rules.text import Joined, Text
from operations.rules.words import ALS_NAMES, AUTHORITY_NAMES, CAB_NAMES, CONDITION_NAMES


class ShuntOrder(OrderRequest, MoveRequest):
    kind: Literal["shunt"]


class PointCleared(Shape):
    point: Name


class MoveReport(Shape):
    """`track` and `secured` may be left out only for stock that has `left` the station."""

    track: Name | None = None
    secured: Securing | None = None
    left: StrictBool = False


def _draft(desk: Desk, request: ShuntOrder) -> tuple[Move, Party]:
    proposal = across_the_metro(desk, propose_move(desk, request, request.to), claim=desk.directs(desk.actor))
    move, driver, violations = proposal.move, proposal.driver, (*desk.not_director(), *proposal.violations)
    if violations or move is None or driver is None:
        attempt = Text(
            "an order to move train {stock} from track {origin} to track {track}",
            stock=request.stock,
            origin=request.from_track,
            track=request.to_track,
        )
        desk.refuse(attempt, violations)
    return move, desk.party(driver, sentences.driver_title(move.stock))


def _facts(move: Move) -> Json:
    return {
        "stock": move.stock,
        "from_track": move.set_out_from or move.from_track,
        "to_track": move.to_track,
        "speed_kmh": move.speed_kmh,
        "occupied": move.occupied,
    }


def _subjects(move: Move) -> list[Subject]:
    tracks, points = move.path.tracks, move.path.points
    return [("stock", move.stock), *(("track", track) for track in tracks), *(("point", point) for point in points)]


def _confirmation_violations(desk: Desk, order: Order, move: Move) -> Iterator[Violation]:
    layout, state = desk.layout, desk.state
    parties = (order.recipient, move.leader, *parties_of(move).values())
    people = desk.find_staff({party.login for party in parties if party})
    assistant = people.get(move.assistant.login) if move.assistant else None
    yield from standing_violations(layout, state, order, move)
    yield from off_the_table(desk, move)
    yield from crew_violations(state, move, person_now(order.recipient, people), assistant, order.id)
    yield from unfit_by_now(desk, move, order.recipient, people)
    yield from busy_elsewhere(desk, order.recipient, move)
    yield from leader_violations(layout, state, move, person_now(move.leader, people) if move.leader else None)
    if state.leader and move.leader is None:
        message = Text("A shunting leader has been appointed since this order was given.")
        yield Violation(Rule.ORDER_OUTDATED, state.leader.login, message, "person")


def _holds(order: Order, move: Move) -> Holds:
    return Holds(
        path=move.path,
        draws_up=move.draws_up,
        stock=move.stock,
        strays={track: Standing(move.stock, move.length_m, "attended") for track in order.strayed_to},
        crew=(order.recipient, move.assistant) if move.assistant else (order.recipient,),
        leader=move.leader,
        signaller=move.signalled_by,
    )


def move_order(layout: Layout, move: Move) -> Text:
    main = Text(
        "Proceed {way} {authority}, driving {cab}, at no more than {kmh} km/h.",
        way=_way(move),
        authority=_authority(layout, move),
        cab=CAB_NAMES[move.cab],
        kmh=move.speed_kmh,
    )
    return Joined((main, *_cautions(layout, move)), " ")


def _way(move: Move) -> Text:
    if move.draws_up:
        along = Text("along occupied track {track}", track=move.to_track)
        return along if move.occupied else Text("along track {track}", track=move.to_track)
    if move.occupied:
        return Text("from track {origin} to occupied track {track}", origin=move.from_track, track=move.to_track)
    return Text("from track {origin} to clear track {track}", origin=move.from_track, track=move.to_track)


def _authority(layout: Layout, move: Move) -> Text:
    signals = [signal.id for signal in signals_passed(layout, move.path)]
    if signals and move.authority == "signal":
        return Text("when signal {signal} shows proceed", signal=signals[0])
    if signals and move.authority == "calling_on":
        return Text("on the calling-on signal of {signal}", signal=signals[0])
    given = Text("on this order") if move.authority == "order" else AUTHORITY_NAMES[move.authority]
    if signals:
        return Text("{authority}, past signal {signal} at stop", authority=given, signal=signals[0])
    return given


def _towards(layout: Layout, end: TrackEnd) -> Text:
    port = layout.ports[end]
    if port.kind == "point":
        return Text("towards point {point}", point=port.id)
    if port.kind == "crossing":
        return Text("towards crossing {crossing}", crossing=port.id)
    if onward := layout.onward[end]:
        return Text("towards track {track}", track=onward[0].enters.track)
    return Text("towards the buffer stop") if port.kind == "buffer" else Text("towards the station limit")


def _cautions(layout: Layout, move: Move) -> Iterator[Text]:
    if move.draws_up:
        yield Text("Draw up {towards} without leaving the track.", towards=_towards(layout, far_end(move.path)))
    if move.slow_approach:
        yield Text("5 km/h for the last 10 m.")
    if move.conditions:
        yield Text("Take care: {conditions}.", conditions=Joined((CONDITION_NAMES[c] for c in move.conditions), "; "))
    if layout.act.als and move.authority == "signal":
        yield Joined((ALS_NAMES[move.als or "off"], "."), "")
    first = next(iter(signals_passed(layout, move.path)), None)
    if move.calling_on_failed and first and first.calling_on and move.authority not in ("signal", "calling_on"):
        yield Text("The calling-on signal has failed.")
    if move.assistant:
        yield Text("Assistant in the leading car: {name}.", name=move.assistant.name)
    if move.leader:
        yield Text("Start only on the word of the shunting leader, {name}.", name=move.leader.name)
    if move.signalled_by:
        yield Text("The signal is given by {name}.", name=move.signalled_by.name)
    if move.driver_warned:
        yield Text("The driver has been warned of the move.")
    if move.supervisor:
        yield Text("Supervising dispatcher: {name}.", name=move.supervisor.name)
    if move.for_service:
        yield Text("The train is going into service.")
    elif move.exception:
        yield Text("As an exception under the act: {reason}.", reason=move.exception.rstrip("."))


def _repeat(move: Move) -> Text:
    return Text("Understood: proceed {way} at no more than {kmh} km/h.", way=_way(move), kmh=move.speed_kmh)


def _stop(order: Order, move: Move, reasons: Text) -> Text:
    return Text(
        "Stop train {stock}: its move under order {number} is no longer safe. {reasons}",
        stock=move.stock,
        number=order.number,
        reasons=reasons,
    )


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


def _heed_second_report(desk: Desk, order: Order, move: Move, report: MoveReport) -> None:
    layout, state = desk.layout, desk.state
    if report.left:
        if state.locate(move.stock) and order.state != "done":
            contradicts(desk, order, sentences.stock_left(move.stock), ("stock", move.stock))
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


def _count_also_on(desk: Desk, order: Order, move: Move, tracks: Sequence[str], secured: Securing, words: Text) -> None:
    """The train keeps its recorded place too, until an observation or an open order's report says which is true."""
    state = desk.state
    found = state.locate(move.stock)
    arrived = Standing(move.stock, found[1].length_m if found else move.length_m, secured)
    for track in tracks:
        bring_in(state, move, arrived, track, trace_way(desk, move, track))
    contradicts(desk, order, words, ("stock", move.stock))
    for track in tracks:
        alarm_if_closed(desk, move.stock, track)
        # Even a driver who was warned of an occupied track does not expect this train on it.
        for other, its_move in state.open_moves():
            if other.state == "confirmed" and not other.endangered and track in its_move.path.tracks:
                stop_order(desk, other, [Violation(Rule.PATH_OBSTRUCTED, track, words, "track")])


SHUNT = Kind(
    name="shunt",
    stored_as="move",
    request=ShuntOrder,
    draft=_draft,
    omissions=move_omissions,
    facts=_facts,
    fact_words={
        "stock": Fact(Text("train")),
        "from_track": Fact(Text("from track")),
        "to_track": Fact(Text("to track")),
        "speed_kmh": Fact(Text("speed, km/h")),
        "occupied": Fact(Text("state of the track"), {True: Text("track occupied"), False: Text("track clear")}),
    },
    subjects=_subjects,
    details=lambda move: {"speed_reasons": list(move.speed_reasons)},
    confirmation_violations=_confirmation_violations,
    dangers=standing_violations,
    stop_alarm="move-endangered",
    stop_words=_stop,
    holds=_holds,
    doubt=lambda state, move: False,
    goes_with_post=lambda layout, state, move, post: False,
    order_words=move_order,
    repeat_words=_repeat,
    report=MoveReport,
    take_report=report_move,
    heed_second_report=_heed_second_report,
)
