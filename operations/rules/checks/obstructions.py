"""Whether other stock stands on the way, or foul of it (17.20)."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.errors import Rule, Violation
from operations.rules.names import name_key, same_name
from operations.rules.station.fouling import Overhang, Rows, overhangs, parts_of
from operations.rules.station.state import Move, Standing, State
from operations.rules.text import Joined, Text
from operations.rules.words import element_name


def stock_in_the_way(state: State, move: Move, rows: Rows) -> Iterator[Violation]:
    """An ordinary move may find stock on its destination. An approach must meet its stock before any other."""
    path = move.path
    found = state.find_on(move.from_track, move.stock)
    astride = found[1].astride if found else ()
    last = len(path.tracks) if move.approach else len(path.tracks) - 1
    for place, track in enumerate(path.tracks[:last]):
        row = rows.get(track, ())
        met = _met_in_turn(row if path.exits[place] == "b" else row[::-1], move, astride, place == 0)
        approached = next((i for i, one in enumerate(met) if same_name(one.stock, move.approach or "")), None)
        if ahead := met[:approached]:
            values = {"stock": Joined(one.stock for one in ahead), "track": track}
            if place == 0:
                message = Text("Train {stock} stands in front, on track {track}.", **values)
            else:
                message = Text("Train {stock} stands in the way, on track {track}.", **values)
            yield Violation(Rule.PATH_OBSTRUCTED, track, message, "track")
        if approached is not None:
            return


def _met_in_turn(row: tuple[Standing, ...], move: Move, astride: object, is_origin: bool) -> list[Standing]:
    """`row` is in running order. A train in doubt may be anywhere in it, so it is met first."""
    own = next((i for i, one in enumerate(row) if same_name(one.stock, move.stock)), None)
    if is_origin and own is None:
        return [one for one in row if one.doubted]
    behind = own if own is not None and (is_origin or row[own].astride == astride != ()) else 0
    others = [(i, one) for i, one in enumerate(row) if not same_name(one.stock, move.stock)]
    return [one for _, one in others if one.doubted] + [one for i, one in others if i >= behind and not one.doubted]


def fouled_path(layout: Layout, state: State, move: Move, own_order: str | None) -> Iterator[Violation]:
    parts = parts_of(move.path)
    # A train that draws up, or has cleared a point, has yet to run along its first track.
    if not (move.draws_up or move.set_out_from):
        parts.remove(("track", move.from_track))
    for overhang in overhangs(layout, state, own_order):
        if _is_judged_by_its_row(overhang, move):
            continue
        # On the move's own leg, a train is in front or behind, and never beside.
        beside = {frog for link, frog in overhang.frogs if link not in move.path.tracks}
        if fouled := next((part for part in parts if part in overhang.fouls or part in beside), None):
            message = Text(
                "{element} may be fouled by train {stock}, which stands on track {track}.",
                element=element_name(*fouled),
                stock=Joined(overhang.stock),
                track=overhang.track,
            )
            yield Violation(Rule.PATH_OBSTRUCTED, fouled[1], message, fouled[0])


def _is_judged_by_its_row(overhang: Overhang, move: Move) -> bool:
    """What shares the train's place is either in front, and refused as such, or behind and out of the way."""
    stock, own = {name_key(name) for name in overhang.stock}, name_key(move.stock)
    if move.approach and name_key(move.approach) in stock:
        return True
    return own in stock if overhang.astride else overhang.track == move.from_track or stock == {own}
