"""What a driver reports of a move: a point cleared, where the train stands, or that it has left."""

from dataclasses import replace
from itertools import pairwise

from pydantic import StrictBool

from operations.rules.duty.alarms import alarm_if_closed, alarm_if_unsecured
from operations.rules.duty.facts import Facts, Sighting, learning
from operations.rules.errors import Malformed
from operations.rules.orders.arrivals import doubt_way_out, trace_way
from operations.rules.orders.endings import Account, heed_again, refuse_unconfirmed, take_account
from operations.rules.orders.speakers import ended, require_side
from operations.rules.shapes import Name, Shape, parse
from operations.rules.station import sentences
from operations.rules.station.desk import Desk, named
from operations.rules.station.fouling import Part, occupancy, others_on, parts_under, way_to_tail
from operations.rules.station.paths import far_end, path_beyond, place_beyond
from operations.rules.station.requests import TailOn
from operations.rules.station.state import Move, Order, Securing, Standing
from operations.rules.text import Text


class PointCleared(Shape):
    point: Name


class MoveReport(Shape):
    """`track` and `secured` may be left out only for stock that has `left` the station."""

    track: Name | None = None
    secured: Securing | None = None
    left: StrictBool = False
    tail_on: TailOn = None


def report_move(desk: Desk, order: Order, move: Move, report: MoveReport) -> Order:
    if not report.left and (absent := [field for field in ("track", "secured") if getattr(report, field) is None]):
        raise Malformed(dict.fromkeys(absent, Text("This field is required.")))
    track = named(desk.layout.tracks, report.track or move.to_track, "track").id
    sighting = None if report.left else _sighting(desk, order, move, report)
    facts, as_ordered = _stands(desk, order, move, sighting) if sighting else _has_left(desk, order, move, track)
    said = report.model_dump(exclude_unset=True)
    account = Account(_in_words(move, sighting), said, [("track", track)], [] if as_ordered else [("track", track)])
    if order.awaited_step != "report":
        _refuse_early(desk, order, move, account, sighting)
    moved = sighting is None or move.draws_up or not _stands_as_before(desk, move, sighting)
    unchanged = sighting is not None and desk.state.locate(move.stock) == (sighting.track, sighting.standing)
    ended_as = take_account(desk, replace(order, move=replace(move, left_as=report.secured)), account, facts)
    if unchanged:
        alarm_if_unsecured(desk, move.stock, ended_as)
    if moved:
        _alarm_if_unled(desk, order, ended_as, account.words)
    return ended_as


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
    rest = replace(move, path=ahead, set_out_from=move.set_out_from or move.from_track)
    running = replace(_train(desk, order, move, "attended"), running=True)
    with learning(desk, Facts(stock=[Sighting(ahead.tracks[0], running, rest)]), order):
        kept = desk.keep(replace(order, move=rest))
        text = sentences.spoken(order.recipient, order.issuer, words)
        data = {"point": point}
        desk.log("order.cleared", text, order=kept, speaker=order.recipient, subjects=[("point", point)], data=data)
        _alarm_if_unled(desk, order, kept, words)
    return desk.state.orders[order.id]


def heed_second_report(desk: Desk, order: Order, move: Move, report: MoveReport) -> None:
    if report.left:
        heed_again(desk, order, _in_words(move, None), Facts(left=[] if order.state == "done" else [move.stock]))
        return
    sighting = _sighting(desk, order, move, report)
    there = desk.state.find_on(sighting.track, move.stock) is not None
    as_done = order.state == "done" and sighting.track in (move.path.tracks if move.approach else [move.to_track])
    # The report that ended the order, sent again, has been overtaken by whatever came since.
    resent = report.secured in (None, move.left_as) and (report.tail_on is None or bool(move.approach))
    news = [] if as_done and (resent or not there) else [sighting]
    heed_again(desk, order, _in_words(move, sighting), Facts(stock=news))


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
        train = _train(desk, order, move, "attended")
        facts = Facts(stock=[Sighting(track, train, move) for track in ahead])
        heed_again(desk, order, sentences.stock_cleared(move.stock, point), facts)


def _train(desk: Desk, order: Order, move: Move, secured: Securing) -> Standing:
    found = desk.state.locate(move.stock)
    stock, length = (found[1].stock, found[1].length_m) if found else (move.stock, move.length_m)
    attendant = order.recipient if secured == "attended" else None
    return Standing(stock, length, secured, attendant=attendant, collectors=found is None or found[1].collectors)


def _sighting(desk: Desk, order: Order, move: Move, report: MoveReport) -> Sighting:
    layout, state = desk.layout, desk.state
    track = named(layout.tracks, report.track or "", "track").id
    tail = named(layout.tracks, report.tail_on, "tail_on").id if report.tail_on else None
    found = state.find_on(track, move.stock)
    train = _train(desk, order, move, report.secured or (found[1].secured if found else "none"))
    stopped_short = track != move.to_track or order.state == "cancelling"
    if found and found[1].astride and tail is None and stopped_short and not layout.tracks[track].link:
        # Nobody has said that its tail is any better placed. On a link, the fouling rule covers more than that.
        return Sighting(found[0], replace(train, astride=found[1].astride), move)
    # An order that has ended may have been given under an earlier act.
    along = move.path if order.is_open else None
    return Sighting(
        track, replace(train, astride=way_to_tail(layout, state, track, tail, train.length_m, "tail_on", along)), move
    )


def _in_words(move: Move, sighting: Sighting | None) -> Text:
    if sighting is None:
        return sentences.stock_left(move.stock)
    return sentences.stock_standing(move.stock, sighting.track, sighting.standing.secured, sighting.standing.tail_on)


def _tracks(sighting: Sighting) -> set[str]:
    return {sighting.track, *sighting.standing.tracks}


def _within_its_way(desk: Desk, move: Move, sighting: Sighting) -> bool:
    found = desk.state.find_on(move.from_track, move.stock)
    under: list[Part] = parts_under(desk.layout, desk.state, *found) if found else []
    return all(track in move.path.tracks or ("track", track) in under for track in _tracks(sighting))


def _stands_as_before(desk: Desk, move: Move, sighting: Sighting) -> bool:
    found = desk.state.find_on(move.from_track, move.stock)
    return found is not None and _tracks(sighting) <= {found[0], *found[1].tracks}


def _stands(desk: Desk, order: Order, move: Move, sighting: Sighting) -> tuple[Facts, bool]:
    if order.state == "cancelling":
        as_ordered = _within_its_way(desk, move, sighting)
    elif move.approach:
        as_ordered = _within_its_way(desk, move, sighting) and _has_come_up(desk, move, _tracks(sighting))
    else:
        as_ordered = _tracks(sighting) == {move.to_track}
    return Facts(stock=[sighting]), as_ordered


def _has_come_up(desk: Desk, move: Move, tracks: set[str]) -> bool:
    """An approach ends at the other train, which may be a track short of the destination."""
    found, path = desk.state.locate(move.approach or ""), move.path.tracks
    under = parts_under(desk.layout, desk.state, *found) if found else []
    ahead = {*tracks, *(after for track, after in pairwise(path) if track in tracks)}
    return move.to_track in tracks or any(("track", track) in under for track in ahead)


def _has_left(desk: Desk, order: Order, move: Move, track: str) -> tuple[Facts, bool]:
    if desk.layout.ports[far_end(move.path)].kind != "boundary":
        doubt_way_out(desk, move)
        return Facts(left=[move.stock]), False
    row = occupancy(desk.state, order.id).get(move.to_track, ())
    row = row if move.path.exits[-1] == "b" else row[::-1]
    own = next((i for i, standing in enumerate(row) if not others_on((standing,), move.stock)), 0)
    if others_on(row[own:], move.stock):
        # Either this train or the one in its way is not where it is said to be, so both count as there.
        train = replace(_train(desk, order, move, "attended"), doubted=True)
        return Facts(stock=[Sighting(move.to_track, train, move)]), False
    return Facts(left=[move.stock]), track == move.to_track


def _refuse_early(desk: Desk, order: Order, move: Move, account: Account, sighting: Sighting | None) -> None:
    """The order holds its whole path, so only a place off it needs counting."""
    facts = Facts(secured=[sighting.standing] if sighting and sighting.standing.secured == "none" else [])
    if sighting and not _within_its_way(desk, move, sighting):
        if sighting.standing.astride:
            facts = Facts(stock=[sighting])
        elif sighting.track not in order.strayed_to:
            trace_way(desk, move, sighting.track)
            order = replace(order, strayed_to=(*order.strayed_to, sighting.track))
            alarm_if_closed(desk, move.stock, sighting.track)
    refuse_unconfirmed(desk, order, account, facts)


def _alarm_if_unled(desk: Desk, was: Order, order: Order, words: Text) -> None:
    """Once for each order (17.18)."""
    leader = was.holds.leader
    if leader is None or was.leader_word or was.acted_unconfirmed:
        return
    text = Text(
        "Order {number} was carried out without the word of its leader, {name}. {report}",
        number=order.number,
        name=leader.name,
        report=words,
    )
    order = desk.keep(replace(order, acted_unconfirmed=True))
    desk.alarm("acted-unconfirmed", text, ("stock", order.holds.stock or ""), order)
