"""The alarms that follow when the record of stock changes, whatever changed it."""

from collections.abc import Collection, Iterator

from operations.rules.act.layout import Layout
from operations.rules.duty.alarms import alarm_if_closed, alarm_if_unsecured, stop_order
from operations.rules.duty.attendance import end_attendance
from operations.rules.errors import Rule, Violation
from operations.rules.names import name_key, same_name
from operations.rules.station import sentences
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import Overhang, Part, overhangs, parts_under, stands_foul
from operations.rules.station.red_signals import red_zone
from operations.rules.station.state import Order, Standing, State
from operations.rules.text import Text
from operations.rules.words import element_name


def alarm_on_changes(
    desk: Desk,
    before: State,
    *,
    left: Collection[str],
    expected: Collection[Part],
    order: Order | None,
    missing: Collection[str] = (),
) -> None:
    """`expected` is where an order sent the stock, which therefore surprises nobody."""
    layout, state = desk.layout, desk.state
    was, now = list(_only_in(before, state)), list(_only_in(state, before))
    gone = {name_key(stock) for stock in left}
    for track, standing in was:
        if standing.stock in missing or (name_key(standing.stock) not in gone and not state.locate(standing.stock)):
            state.stock_seq.pop(name_key(standing.stock), None)
            text = Text(
                "Train {stock} is gone from track {track}, and nobody has said where.",
                stock=standing.stock,
                track=track,
            )
            desk.alarm("stock-missing", text, ("stock", standing.stock))
    for stock in dict.fromkeys(standing.stock for _, standing in now):
        alarm_if_unsecured(desk, stock, order)
    for track, standing in now:
        known = {
            part
            for place in was
            if same_name(place[1].stock, standing.stock)
            for part in parts_under(layout, before, *place)
        }
        if reached := [
            part for part in parts_under(layout, state, track, standing) if part not in known and part not in expected
        ]:
            _alarm_if_in_a_site(desk, standing.stock, reached)
            _stop_moves_towards(desk, track, standing, reached)
    for _, standing in now:
        if (attendant := standing.attendant) and not standing.doubted and not _was_attended_so(was, standing):
            why = Text("{name} has gone to train {stock}.", name=attendant.name, stock=standing.stock)
            end_attendance(desk, attendant.login, why, standing.stock)
    alarm_if_foul(desk, layout, before, order)


def alarm_if_foul(desk: Desk, layout_before: Layout, before: State, order: Order | None = None) -> None:
    """Once for each way that stock comes to stand foul (17.20). A place that is only in doubt has its own alarm."""
    layout, state = desk.layout, desk.state
    if not (foul := [one for one in overhangs(layout, state) if stands_foul(layout, state, one)]):
        return
    earlier = (one for one in overhangs(layout_before, before) if stands_foul(layout_before, before, one))
    known = {_place(one, stock) for one in earlier for stock in one.stock}
    for overhang in foul:
        sure = {one.stock for one in state.standing(overhang.track) if not one.doubted}
        if fresh := [stock for stock in overhang.stock if stock in sure and _place(overhang, stock) not in known]:
            newest = min(fresh, key=lambda stock: before.find_on(overhang.track, stock) is not None)
            desk.alarm("stock-foul", sentences.stock_foul(layout, overhang), ("stock", newest), order)


def _place(overhang: Overhang, stock: str) -> tuple[str, ...]:
    return tuple(map(name_key, (stock, overhang.track, *(end.track for end in overhang.astride))))


def _only_in(state: State, other: State) -> Iterator[tuple[str, Standing]]:
    for track, row in state.tracks.items():
        if row is not (there := other.standing(track)):
            yield from ((track, standing) for standing in row if standing not in there)


def _was_attended_so(was: list[tuple[str, Standing]], standing: Standing) -> bool:
    return any(same_name(one.stock, standing.stock) and one.attendant == standing.attendant for _, one in was)


def _alarm_if_in_a_site(desk: Desk, stock: str, reached: list[Part]) -> None:
    for site in desk.state.sites.values():
        place: Part = (site.element_kind, site.element)
        if place in reached and site.element_kind == "track":
            alarm_if_closed(desk, stock, site.element)
        elif place in reached or any(("track", track) in reached for track in red_zone(desk.layout, site).closed):
            text = Text("{site}: train {stock} has turned up at the work site.", site=element_name(*place), stock=stock)
            desk.alarm("site-unprotected", text, place)


def _stop_moves_towards(desk: Desk, track: str, standing: Standing, reached: list[Part]) -> None:
    """Even a driver who was warned of an occupied track does not expect this train on it."""
    for order in desk.state.open_orders():
        holds = order.holds
        if order.state != "confirmed" or order.endangered or same_name(holds.stock or "", standing.stock):
            continue
        ahead = holds.path.tracks if holds.draws_up else holds.path.tracks[1:]
        if met := next((name for name in ahead if ("track", name) in reached), None):
            words = sentences.stock_standing(standing.stock, track, standing.secured, standing.tail_on)
            found = list(order.rules.dangers(desk.layout, desk.state, order, order.task))
            stop_order(desk, order, found or [Violation(Rule.PATH_OBSTRUCTED, met, words, "track")])
