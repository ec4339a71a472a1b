"""Whether the crew is right and the move has its authority (17.15 to 17.25)."""

from collections.abc import Iterator

from operations.rules.act import Signal
from operations.rules.act.layout import Layout
from operations.rules.checks.closures import sites_entered
from operations.rules.errors import Rule, Violation
from operations.rules.roles import Person, Role
from operations.rules.station.paths import exit_signals, signals_passed
from operations.rules.station.requests import MoveRequest
from operations.rules.station.state import Authority, Move, Order, Path, State
from operations.rules.text import Text

LINE_TRACKS = ("main", "station", "connecting")
BY_HAND: tuple[Authority, ...] = ("hand_signal", "sound_signal")
WITHOUT_SIGNAL: tuple[Authority, ...] = ("order", *BY_HAND)
STATEMENTS = {
    "signalled_by": Text("Name who gives the signal."),
    "driver_warned": Text("Warn the driver of the move, and tick that you have."),
    "supervisor": Text("Name the dispatcher who supervises the move."),
}


def crew_violations(
    state: State,
    move: Move | MoveRequest,
    driver: Person | None,
    assistant: Person | None,
    own_order: str | None = None,
) -> Iterator[Violation]:
    if driver and not driver.has(Role.DRIVER):
        yield Violation(Rule.NOT_OPERATOR, driver.login, Text("{name} is not a driver.", name=driver.name), "person")
    if driver and (busy := _other_move(state, driver, own_order)):
        yield Violation(Rule.RECIPIENT_BUSY, driver.login, _on_another_move(driver, busy), "person")
    drives = driver and assistant and assistant.login == driver.login
    occupied = _other_move(state, assistant, own_order) if assistant and not drives else None
    if assistant and occupied:
        yield Violation(Rule.RECIPIENT_BUSY, assistant.login, _on_another_move(assistant, occupied), "person")
    if move.cab == "trailing" and assistant is None:
        message = Text("Driving from the trailing cab needs an assistant in the leading car.")
        yield Violation(Rule.NO_ASSISTANT, move.stock, message, "stock")
    elif assistant and (drives or (occupied and move.cab == "trailing")):
        yield no_free_assistant(assistant.login)
    if not move.brakes_tested:
        yield Violation(Rule.BRAKES_NOT_TESTED, move.stock, Text("The short brake test is not recorded."), "stock")


def no_free_assistant(login: str) -> Violation:
    message = Text("Name an assistant who is free to ride in the leading car.")
    return Violation(Rule.NO_ASSISTANT, login, message, "person")


def authority_violations(layout: Layout, move: Move) -> Iterator[Violation]:
    yield from _wrong_authority(layout, move)
    yield from _exit_not_allowed(layout, move)


def leader_violations(layout: Layout, state: State, move: Move, leader: Person | None) -> Iterator[Violation]:
    """On a closed track the work manager leads, whoever the act lists (17.17)."""
    if leader and not any(site.manager.login == leader.login for site in sites_entered(layout, state, move)):
        yield from unfit_leader(layout, leader)


def unfit_leader(layout: Layout, leader: Person) -> Iterator[Violation]:
    if not leader.has(*layout.act.leaders):
        message = Text("The act does not let {name} lead a move.", name=leader.name)
        yield Violation(Rule.NOT_LEADER, leader.login, message, "person")


def authorities_past(first: Signal | None) -> tuple[Authority, ...]:
    """What a move can be made on, by the first signal that it passes (17.15, 17.16)."""
    if first is None:
        return WITHOUT_SIGNAL
    return ("signal", "calling_on", *WITHOUT_SIGNAL) if first.calling_on else ("signal", *WITHOUT_SIGNAL)


def statements_required(layout: Layout, path: Path, authority: Authority, issuer: Person) -> list[str]:
    """Which of `STATEMENTS` the order has to make (17.15, 17.16)."""
    if authority in BY_HAND:
        return ["signalled_by", "driver_warned"]
    return ["supervisor"] if authority == "order" and needs_supervisor(layout, path, issuer) else []


def statements_missing(layout: Layout, move: Move, issuer: Person) -> list[str]:
    return [name for name in statements_required(layout, move.path, move.authority, issuer) if not getattr(move, name)]


def on_the_line(layout: Layout, path: Path) -> bool:
    """Whether 17.15 applies and not 17.16: by where the move's signals stand or, with none, where it starts."""
    names = [signal.track for signal in signals_passed(layout, path)] or path.tracks[:1]
    return any(track and track.kind in LINE_TRACKS for track in map(layout.tracks.find, names))


def needs_supervisor(layout: Layout, path: Path, issuer: Person) -> bool:
    """A post officer's order past a signal on the line is given under a dispatcher's supervision (17.15)."""
    return not issuer.has(Role.DISPATCHER) and bool(signals_passed(layout, path)) and on_the_line(layout, path)


def _other_move(state: State, person: Person, own_order: str | None) -> Order | None:
    for order in state.open_orders():
        if order.id != own_order and any(party.login == person.login for party in order.holds.crew):
            return order
    return None


def _on_another_move(person: Person, order: Order) -> Text:
    return Text("{name} is busy with the move under order {number}.", name=person.name, number=order.number)


def _wrong_authority(layout: Layout, move: Move) -> Iterator[Violation]:
    first = next(iter(signals_passed(layout, move.path)), None)
    if first is None:
        if move.authority in ("signal", "calling_on"):
            message = Text("The move passes no signal, so it cannot be made on one.")
            yield Violation(Rule.AUTHORITY, move.from_track, message, "track")
    elif move.authority == "calling_on" and not first.calling_on:
        message = Text("Signal {signal} has no calling-on signal.", signal=first.id)
        yield Violation(Rule.AUTHORITY, first.id, message, "signal")
    elif move.authority not in ("signal", "calling_on") and first.calling_on and not move.calling_on_failed:
        message = Text("Signal {signal} has a calling-on signal: use it, or state that it has failed.", signal=first.id)
        yield Violation(Rule.AUTHORITY, first.id, message, "signal")


def _exit_not_allowed(layout: Layout, move: Move) -> Iterator[Violation]:
    has_procedure = bool((layout.act.exit_procedure or "").strip())
    if move.for_service or (move.exception and has_procedure):
        return
    for signal in exit_signals(layout, move.path):
        if has_procedure:
            message = Text(
                "Signal {signal} guards the exit: the move must be for service, or an exception with a reason.",
                signal=signal.id,
            )
        else:
            message = Text(
                "Signal {signal} guards the exit, and the act allows no exceptions: the move must be for service.",
                signal=signal.id,
            )
        yield Violation(Rule.EXIT_NOT_ALLOWED, signal.id, message, "signal")
