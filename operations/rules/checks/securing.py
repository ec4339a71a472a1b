"""Whether standing stock is held as the act demands, and whether a brake shoe is in a move's way (17.20)."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from operations.rules.act.layout import Layout
from operations.rules.checks.swept import names_of, swept
from operations.rules.errors import Rule, Violation
from operations.rules.names import name_key, same_name
from operations.rules.roles import Person
from operations.rules.station.fouling import parts_under
from operations.rules.station.state import Move, Securing, Standing, State
from operations.rules.text import Joined, Text


def numbers_its_shoes(layout: Layout) -> bool:
    return any(item.kind == "brake_shoe" for item in layout.equipment.values())


def shoes_needed(layout: Layout, track: str, secured: Securing) -> int:
    """The handbrake alone meets a norm only on a track that the act says is level."""
    norm, level = layout.tracks[track].securing_shoes or 0, layout.tracks[track].gradient_permille == 0
    return 0 if secured == "attended" or (secured == "handbrake" and level) else norm


def norm_under(layout: Layout, state: State, track: str, standing: Standing) -> int:
    """The strictest norm of all the tracks that the train is on, or may be on."""
    tracks = names_of(parts_under(layout, state, track, standing), "track")
    return max(shoes_needed(layout, under, standing.secured) for under in tracks)


def shoes_holding(state: State, stock: str, track: str) -> list[str]:
    """A shoe that someone is laying or lifting may be on the rail, but cannot be relied on."""
    in_hand = {shoe for order in state.orders.values() if order.under_way for shoe in order.holds.equipment}
    return [shoe for shoe in state.shoes_under(stock, track) if shoe not in in_hand]


def securing_shortfall(layout: Layout, state: State, track: str, standing: Standing) -> Text | None:
    for way in standing.or_held_by:
        if shortfall := securing_shortfall(layout, state, track, replace(standing, secured=way.secured, or_held_by=())):
            return shortfall
    if standing.secured == "none":
        return Text("Train {stock} is left unsecured on track {track}.", stock=standing.stock, track=track)
    needed = norm_under(layout, state, track, standing)
    laid = len(shoes_holding(state, standing.stock, track)) if needed else 0
    # Where shoes have no numbers, nobody counts them here, and the word "shoes" is taken as the norm met.
    if laid >= needed or (standing.secured == "shoes" and not numbers_its_shoes(layout)):
        return None
    return Text(
        "Train {stock} on track {track} is secured below the norm. Brake shoes: {laid} of {needed}.",
        stock=standing.stock,
        track=track,
        laid=laid,
        needed=needed,
    )


def shoes_in_the_way(layout: Layout, state: State, move: Move) -> Iterator[Violation]:
    if own := [shoe for shoe, laid in state.shoes.items() if same_name(laid.stock, move.stock)]:
        message = Text("Brake shoes are still under train {stock}: {shoes}.", stock=move.stock, shoes=Joined(own))
        yield Violation(Rule.SHOE_ON_RAIL, move.stock, message, "stock")
    elif said_to_be_on_shoes(state, move.stock, move.from_track) and numbers_its_shoes(layout):
        message = Text("Train {stock} is recorded as on brake shoes. Record that they are lifted.", stock=move.stock)
        yield Violation(Rule.SHOE_ON_RAIL, move.stock, message, "stock")
    tracks = names_of(swept(layout, state, move.stock, move.path), "track")
    for shoe, laid in state.shoes.items():
        if laid.track in tracks and shoe not in own and not state.find_on(laid.track, laid.stock):
            message = Text("Brake shoe {shoe} is recorded on the rail of track {track}.", shoe=shoe, track=laid.track)
            yield Violation(Rule.SHOE_ON_RAIL, laid.track, message, "track")
    for order in state.open_orders():
        for track in order.holds.working_on:
            if track in tracks:
                message = Text("Track {track} is held by order {number}.", track=track, number=order.number)
                yield Violation(Rule.PATH_CONFLICT, track, message, "track")


def said_to_be_on_shoes(state: State, stock: str, track: str) -> bool:
    found = state.find_on(track, stock)
    return found is not None and any(way.secured == "shoes" for way in found[1].held_by)


def attended_by(state: State, login: str, but: str = "") -> list[tuple[str, Standing]]:
    """The trains that stand with nothing but this person to hold them, apart from one."""
    driven = {
        name_key(order.holds.stock or "")
        for order in state.orders.values()
        if order.under_way and order.holds.crew and order.recipient.login != login
    }
    return [
        (track, standing)
        for track, standing in state.attended()
        if any(attendant.login == login for attendant in standing.attendants)
        and name_key(standing.stock) not in (*driven, name_key(but))
    ]


def left_unattended(state: State, stock: str, crew: Iterable[Person | None]) -> Iterator[Text]:
    for person in filter(None, crew):
        for track, standing in attended_by(state, person.login, but=stock):
            yield Text(
                "{name} attends train {stock} on track {track}. Have it secured before confirming this order.",
                name=person.name,
                stock=standing.stock,
                track=track,
            )
