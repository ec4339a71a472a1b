"""Whether those named in a move are fit for their parts, and free in the rest of the metro (17.15, 17.16, 17.18)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from operations.rules.act.layout import Layout
from operations.rules.checks.driving import BY_HAND, no_free_assistant, on_the_line
from operations.rules.checks.securing import attended_by
from operations.rules.errors import Rule, Violation
from operations.rules.roles import Person, Role
from operations.rules.station.desk import Desk, person_now
from operations.rules.station.requests import MoveRequest
from operations.rules.station.state import Move, Party, Path, State
from operations.rules.text import Joined, Text

if TYPE_CHECKING:
    from operations.rules.checks.moves import Proposal

PARTS = {
    "assistant": Text("be the driver's assistant"),
    "signalled_by": Text("give the signal"),
    "supervisor": Text("supervise the move"),
}
# On the line a post officer signals when doing the station officer's duty too.
_SIGNAL_ON_LINE = (Role.POST_OFFICER, Role.STATION_OFFICER, Role.POST_OPERATOR)
_SIGNAL_IN_PARK = (Role.POST_OFFICER, Role.POST_OPERATOR, Role.POINTSMAN)


def roles_for(layout: Layout, path: Path, part: str) -> tuple[Role, ...]:
    if part == "signalled_by":
        return _SIGNAL_ON_LINE if on_the_line(layout, path) else _SIGNAL_IN_PARK
    return (Role.DISPATCHER,) if part == "supervisor" else (Role.DRIVER,)


def why_unfit(desk: Desk, path: Path, part: str, person: Person, driver: str | None) -> Text | None:
    values = {"name": person.name, "part": PARTS[part]}
    if person.login == driver:
        return Text("{name} drives this train, and so cannot {part}.", **values)
    if desk.directs(person):
        return Text("{name} directs the shunting, and so cannot {part}.", **values)
    if not person.has(*(roles := roles_for(desk.layout, path, part))):
        titles = Joined(role.title_text for role in roles)
        return Text("{name} cannot {part}. Who can: {roles}.", **values, roles=titles)
    return None


def unfit_as_asked(desk: Desk, path: Path, request: MoveRequest, people: Mapping[str, Person]) -> Iterator[Violation]:
    """`people` are by the request's fields."""
    driver = people.get("to")
    yield from _unfit(desk, path, people, driver.login if driver else None)
    if request.driver_warned is False and request.authority in BY_HAND:
        message = Text("The driver must be warned of the move before the signal is given.")
        yield Violation(Rule.NOT_FIT, request.stock, message, "stock")


def parties_of(move: Move) -> dict[str, Party]:
    return {part: party for part in PARTS if (party := getattr(move, part))}


def unfit_by_now(desk: Desk, move: Move, driver: Party, staff: Mapping[str, Person]) -> Iterator[Violation]:
    people = {part: person_now(party, staff) for part, party in parties_of(move).items()}
    return _unfit(desk, move.path, people, driver.login)


def _unfit(desk: Desk, path: Path, people: Mapping[str, Person], driver: str | None) -> Iterator[Violation]:
    for part in PARTS:
        if (person := people.get(part)) and (reason := why_unfit(desk, path, part, person, driver)):
            yield Violation(Rule.NOT_FIT, person.login, reason, "person")


def crew_of(driver: Person | Party | None, move: Move | None) -> dict[str, str]:
    """Names by login."""
    return {one.login: one.name for one in (driver, move.assistant if move else None) if one}


def busy_elsewhere(
    desk: Desk, driver: Person | Party | None, move: Move | None, claim: bool = False
) -> Iterator[Violation]:
    """With `claim`, no other station can give these people a move until this command has ended."""
    assistant = move.assistant if move else None
    if not (crew := crew_of(driver, move)):
        return
    contested = desk.claim_crew(crew) if claim else ()
    moves = desk.find_moves(crew)
    for login, name in crew.items():
        if busy := moves.get(login):
            message = Text(
                "{name} is busy with the move under order {number} at the station “{station}”.",
                name=name,
                number=busy.number,
                station=busy.station,
            )
        elif login in contested:
            message = Text("Another station is giving {name} a move at this moment. Try again.", name=name)
        else:
            continue
        yield Violation(Rule.RECIPIENT_BUSY, login, message, "person")
        if move and move.cab == "trailing" and assistant and assistant.login == login:
            yield no_free_assistant(login)


def attended_elsewhere(crew: Mapping[str, str], stations: Iterable[tuple[str, State]]) -> Iterator[Text]:
    for station, state in stations:
        for login, name in crew.items():
            for track, standing in attended_by(state, login):
                yield Text(
                    "{name} attends train {stock} on track {track} at the station “{station}”. "
                    "Have it secured before confirming this order.",
                    name=name,
                    stock=standing.stock,
                    track=track,
                    station=station,
                )


def across_the_metro(desk: Desk, proposal: "Proposal", claim: bool = False) -> "Proposal":
    """The proposal with what other stations have against it. A move that is refused anyway claims nobody."""
    found = busy_elsewhere(desk, proposal.driver, proposal.move, claim and not proposal.violations)
    return replace(proposal, violations=(*proposal.violations, *found))
