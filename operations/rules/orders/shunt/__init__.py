"""An order to move stock (17.14 to 17.26)."""

from collections.abc import Iterator
from typing import Literal

from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.checks.crew import across_the_metro, busy_elsewhere, parties_of, unfit_by_now
from operations.rules.checks.driving import crew_violations, leader_violations
from operations.rules.checks.moves import off_the_table, propose_move, standing_violations
from operations.rules.checks.statements import move_omissions
from operations.rules.errors import Rule, Violation
from operations.rules.orders.kind import Fact, Kind, OrderRequest
from operations.rules.orders.shunt.reports import MoveReport, heed_second_report, report_move
from operations.rules.station import sentences
from operations.rules.station.changes import Json
from operations.rules.station.desk import Desk, Subject, person_now
from operations.rules.station.paths import far_end, signals_passed
from operations.rules.station.requests import MoveBasics, MoveRequest
from operations.rules.station.state import (
    Holds,
    Move,
    Order,
    Party,
    Standing,
)
from operations.rules.text import Joined, Text
from operations.rules.words import ALS_NAMES, AUTHORITY_NAMES, CAB_NAMES, CONDITION_NAMES


class ShuntOrder(MoveRequest, OrderRequest, MoveBasics):
    kind: Literal["shunt"]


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
        on_cable="trailing_cable" in move.conditions,
        stock=move.stock,
        strays={track: Standing(move.stock, move.length_m, "attended", doubted=True) for track in order.strayed_to},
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
    first = [Text("First take the brake shoes out from under the train.")] if move.shoes_out else []
    return Joined((*first, main, *_cautions(layout, move)), " ")


def _way(move: Move) -> Text:
    if move.approach:
        values = {"origin": move.from_track, "stock": move.approach, "track": move.to_track}
        if move.draws_up:
            return Text("along occupied track {track} up to train {stock}", **values)
        return Text("from track {origin} to occupied track {track}, up to train {stock}", **values)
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
    if move.approach:
        yield Text(
            "Stop short of train {stock}, and report where both ends of your own train are.", stock=move.approach
        )
    elif move.draws_up:
        yield Text("Draw up {towards} without leaving the track.", towards=_towards(layout, far_end(move.path)))
    if move.before_red_signal:
        yield Text("Stop short of the red signal on track {track}, before the work site.", track=move.to_track)
    if move.flank_waived:
        yield Text("No flank protection from these points: {points}. Keep a lookout.", points=Joined(move.flank_waived))
    if move.slow_approach and not move.approach:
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
    if move.exception and (move.flank_waived or not move.for_service):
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
    heed_second_report=heed_second_report,
)
