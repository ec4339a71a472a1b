"""Coupling and dividing stock. Lengths, order and shoes stay right."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from operations.rules.checks.path import place_in_doubt
from operations.rules.checks.power import coupling_dangers
from operations.rules.checks.shoes import shoes_named
from operations.rules.duty.alarms import after_new_fact, alarm_if_unsecured
from operations.rules.duty.observations import standing_seen
from operations.rules.duty.record import lift_stock, stand_at
from operations.rules.duty.requests import Coupling, Division, Portion
from operations.rules.errors import Malformed, Rule, Violation
from operations.rules.names import name_key, same_name
from operations.rules.station import sentences
from operations.rules.station.changes import snapshot
from operations.rules.station.desk import Desk
from operations.rules.station.fouling import TOLERANCE_M, length_of, reach_of
from operations.rules.station.joining import Line, Place, line_under, with_overhangs
from operations.rules.station.paths import turned_round
from operations.rules.station.state import Securing, Standing, State
from operations.rules.text import Joined, Text

# A coupled train is recorded by the first of these that any part had. Shoes lead, so that none is forgotten.
_SECURINGS: tuple[Securing, ...] = ("shoes", "attended", "handbrake", "none")


def couple_stock(desk: Desk, request: Coupling) -> None:
    state = desk.state
    found = [_located(desk, name, f"stock.{i}") for i, name in enumerate(request.stock)]
    parts = [standing for _, standing in found]
    _require_new_names(desk, {f"stock.{i}": part.stock for i, part in enumerate(parts)}, parts)
    _require_new_names(desk, {"name": request.name}, parts)
    names, (line, apart) = Joined(part.stock for part in parts), _line_of(desk, found)
    attempt = Text("coupling {stock}", stock=names)
    desk.check(attempt, (*desk.not_director(), *_not_at_rest(desk, parts), *apart))
    secured = next(how for how in _SECURINGS if any(part.secured == how for part in parts))
    attendant = next((part.attendant for part in parts if part.attendant and secured == "attended"), None)
    in_doubt = tuple(dict.fromkeys(way for part in parts if part.or_held_by for way in part.held_by))
    length = round(length_of(tuple(parts)), 3)
    whole = Standing(request.name.strip(), length, secured, False, line, attendant, or_held_by=in_doubt)
    whole = replace(whole, collectors=any(part.collectors for part in parts))
    track, coupled = line[0].track if line else found[0][0], snapshot(state)
    _stand_coupled(coupled, track, parts, whole)
    desk.check(attempt, coupling_dangers(desk.layout, coupled, whole.stock, parts[0].stock))
    _pass_shoes(state, parts, whole)
    _stand_coupled(state, track, parts, whole)
    _record(desk, "stock.coupled", Text("Coupled: {stock}.", stock=names), track, parts, [whole])


def _stand_coupled(state: State, track: str, parts: list[Standing], whole: Standing) -> None:
    row = state.standing(track)
    place = next((i for i, standing in enumerate(row) if standing in parts), None)
    lift_stock(state, [part.stock for part in parts])
    if place is None:
        stand_at(state, track, whole, "b")
    else:
        state.stand(track, (*row[:place], whole, *state.standing(track)[place:]))


def _line_of(desk: Desk, found: list[Place]) -> tuple[Line, list[Violation]]:
    """The coupled train's `astride`. It is listed on a track that listed one of its parts, if it ends on one."""
    layout, state = desk.layout, desk.state
    line, stock = line_under(layout, state, found), [standing.stock for _, standing in found]
    if line is None:
        message = Text("These do not stand next to each other: {stock}.", stock=Joined(stock))
        return (), [Violation(Rule.NOT_ADJACENT, stock[0], message, "stock")]
    if len(line) == 1:
        return (), []
    whole = with_overhangs(layout, state, line, found)
    if isinstance(whole, str):
        message = Text("Point {point} may be under the train, and its position is unknown.", point=whole)
        return (), [Violation(Rule.POINTS_NOT_SET, whole, message, "point")]
    listed = [track for track, _ in found]
    return whole if whole[0].track in listed or whole[-1].track not in listed else turned_round(whole), []


def divide_stock(desk: Desk, request: Division) -> None:
    state = desk.state
    track, whole = _located(desk, request.stock, "stock")
    _require_new_names(desk, {f"parts.{i}.stock": part.stock for i, part in enumerate(request.parts)}, [whole])
    parts = [_portion(desk, track, whole, part, f"parts.{i}") for i, part in enumerate(request.parts)]
    if abs(length_of(tuple(parts)) - whole.length_m) > TOLERANCE_M:
        values = {"total": float(length_of(tuple(parts))), "length": whole.length_m}
        raise Malformed({"parts": Text("The parts add up to {total} m, and the train is {length} m long.", **values)})
    shoes = [shoes_named(desk.layout, part.shoes, f"parts.{i}.shoes") for i, part in enumerate(request.parts)]
    under = state.shoes_under(whole.stock, track)
    if sorted(shoe for named in shoes for shoe in named) != sorted(under):
        message = Text(
            "Give each shoe that is under the train to exactly one part: {shoes}.", shoes=Joined(under or "—")
        )
        raise Malformed({"parts": message})
    desk.check(
        Text("dividing train {stock}", stock=whole.stock),
        (*desk.not_director(), *_not_at_rest(desk, [whole]), *_tail_unsaid(desk, track, whole, request)),
    )
    _pass_shoes(state, [whole], parts[0])
    for part, named in zip(parts, shoes, strict=True):
        state.shoes.update({shoe: replace(state.shoes[shoe], stock=part.stock) for shoe in named})
    parts = [
        replace(part, secured="shoes", attendant=None) if named else part
        for part, named in zip(parts, shoes, strict=True)
    ]
    row = state.standing(track)
    state.stand(track, (*row[: row.index(whole)], *parts, *row[row.index(whole) + 1 :]))
    _record(desk, "stock.divided", Text("Train {stock} is divided.", stock=whole.stock), track, [whole], parts)


def _tail_unsaid(desk: Desk, track: str, whole: Standing, request: Division) -> Iterator[Violation]:
    """How far it may reach is reckoned from its length, so a part left alone would seem nearer than it is."""
    overhangs = reach_of(desk.layout, track, desk.state.standing(track), whole)
    if overhangs and not all(part.tail_on for part in request.parts):
        message = Text(
            "Train {stock} may reach beyond track {track}. Record where its tail is before dividing it.",
            stock=whole.stock,
            track=track,
        )
        yield Violation(Rule.STOCK_NOT_THERE, whole.stock, message, "stock")


def _portion(desk: Desk, track: str, whole: Standing, said: Portion, field: str) -> Standing:
    """Unless more is said, a part may be anywhere that the whole was, and has whoever was with it."""
    part = standing_seen(desk, track, said, field)
    attendant = (part.attendant if said.attended_by else whole.attendant) if part.secured == "attended" else None
    return replace(
        part,
        astride=part.astride if said.tail_on else whole.astride,
        attendant=attendant,
        collectors=whole.collectors if said.collectors is None else said.collectors,
    )


def _pass_shoes(state: State, old: Collection[Standing], new: Standing) -> None:
    """Even a shoe recorded on another track, since the train may have dragged it along."""
    for shoe, laid in list(state.shoes.items()):
        if any(same_name(laid.stock, standing.stock) for standing in old):
            state.shoes[shoe] = replace(laid, stock=new.stock)


def _located(desk: Desk, stock: str, field: str) -> tuple[str, Standing]:
    if found := desk.state.locate(stock):
        return found
    raise Malformed({field: Text("Train {stock} is not recorded at this station.", stock=stock)})


def _require_new_names(desk: Desk, names: dict[str, str], replaced: Collection[Standing]) -> None:
    seen = set()
    for field, name in names.items():
        found = desk.state.locate(name)
        if found and found[1] not in replaced:
            raise Malformed({field: Text("Another train here has the number {stock}.", stock=name)})
        if name_key(name) in seen:
            raise Malformed({field: Text("“{name}” is named twice.", name=name)})
        seen.add(name_key(name))


def _not_at_rest(desk: Desk, stock: Collection[Standing]) -> Iterator[Violation]:
    for standing in stock:
        yield from place_in_doubt(desk.state, standing.stock)
    keys = {name_key(standing.stock) for standing in stock}
    for order in desk.state.open_orders():
        if (named := order.holds.stock) and name_key(named) in keys:
            message = Text("Train {stock} is named in order {number}.", stock=named, number=order.number)
            yield Violation(Rule.PATH_CONFLICT, named, message, "stock")


def _record(desk: Desk, kind: str, what: Text, track: str, old: list[Standing], new: list[Standing]) -> None:
    seq = desk.state.stock_seq
    for standing in old:
        seq.pop(name_key(standing.stock), None)
    seq.update({name_key(standing.stock): desk.next_seq for standing in new})
    text = Joined((what, sentences.track_standing(track, desk.state.standing(track))), " ")
    subjects = [("track", track), *(("stock", standing.stock) for standing in (*old, *new))]
    desk.log(kind, text, subjects=subjects, data={"from": [s.stock for s in old], "to": [s.stock for s in new]})
    for standing in new:
        alarm_if_unsecured(desk, standing.stock)
    after_new_fact(desk)
