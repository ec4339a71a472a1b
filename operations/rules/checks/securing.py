"""Whether standing stock is held as the act demands, and whether a brake shoe is in a move's way (17.20)."""

from collections.abc import Iterator

from operations.rules.act.layout import Layout
from operations.rules.errors import Rule, Violation
from operations.rules.names import same_name
from operations.rules.station.state import Move, Securing, Standing, State
from operations.rules.text import Joined, Text


def numbers_its_shoes(layout: Layout) -> bool:
    return any(item.kind == "brake_shoe" for item in layout.equipment.values())


def shoes_needed(layout: Layout, track: str, secured: Securing) -> int:
    """The handbrake alone meets a norm only on a track that the act says is level."""
    norm, level = layout.tracks[track].securing_shoes or 0, layout.tracks[track].gradient_permille == 0
    return 0 if secured == "attended" or (secured == "handbrake" and level) else norm


def securing_shortfall(layout: Layout, state: State, track: str, standing: Standing) -> Text | None:
    if standing.secured == "none":
        return Text("Train {stock} is left unsecured on track {track}.", stock=standing.stock, track=track)
    needed, laid = shoes_needed(layout, track, standing.secured), len(state.shoes_under(standing.stock, track))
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
    elif _said_to_be_on_shoes(state, move) and numbers_its_shoes(layout):
        message = Text("Train {stock} is recorded as on brake shoes. Record that they are lifted.", stock=move.stock)
        yield Violation(Rule.SHOE_ON_RAIL, move.stock, message, "stock")
    for shoe, laid in state.shoes.items():
        forgotten = not any(same_name(standing.stock, laid.stock) for standing in state.standing(laid.track))
        if laid.track in move.path.tracks and forgotten and shoe not in own:
            message = Text("Brake shoe {shoe} is recorded on the rail of track {track}.", shoe=shoe, track=laid.track)
            yield Violation(Rule.SHOE_ON_RAIL, laid.track, message, "track")
    for order in state.open_orders():
        for track in order.holds.working_on:
            if track in move.path.tracks:
                message = Text("Track {track} is held by order {number}.", track=track, number=order.number)
                yield Violation(Rule.PATH_CONFLICT, track, message, "track")


def _said_to_be_on_shoes(state: State, move: Move) -> bool:
    return any(s.secured == "shoes" and same_name(s.stock, move.stock) for s in state.standing(move.from_track))
