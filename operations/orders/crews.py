"""Who is on a move anywhere in the metro. Nothing here waits for another station."""

from collections.abc import Collection
from dataclasses import replace

from operations.orders.attendants import attending_elsewhere
from operations.people.models import Station
from operations.rules.checks.crew import across_the_metro, attended_elsewhere, crew_of
from operations.rules.checks.moves import Proposal
from operations.rules.station.desk import Desk, MoveElsewhere
from operations.web import prepared

_CLAIM = """
    SELECT login FROM unnest(%s::text[]) login
    WHERE NOT pg_try_advisory_xact_lock(hashtextextended('crew:' || login, 0))
"""
# The inner SELECT hides how many logins there are. Knowing that, PostgreSQL would plan the join afresh every time.
_MOVES = """
    SELECT crew.login, station.name, record.number FROM orders_crewmember crew
    JOIN orders_orderrecord record ON record.id = crew.order_id
    JOIN people_station station ON station.id = record.station_id
    WHERE crew.login = ANY((SELECT %s::text[])::text[]) AND record.station_id <> %s
"""


def claim_crew(logins: Collection[str]) -> set[str]:
    """Keep these people until the transaction ends. Returns those whom another transaction is keeping.

    Look for their moves afterwards, in a statement of its own: only that one sees what the last keeper committed.
    """
    return {login for (login,) in prepared.run(_CLAIM, list(logins))}


def moves_elsewhere(station: Station, logins: Collection[str]) -> dict[str, MoveElsewhere]:
    rows = prepared.run(_MOVES, list(logins), station.pk)
    return {login: MoveElsewhere(name, number) for login, name, number in rows}


def preview(
    station: Station, desk: Desk, proposal: Proposal, moves: dict[str, MoveElsewhere] | None = None
) -> Proposal:
    """A proposal with what other stations add to it. `moves` spares a query where the caller has them already."""
    if not (crew := crew_of(proposal.driver, proposal.move)):
        return proposal
    found = moves_elsewhere(station, crew) if moves is None else moves
    proposal = across_the_metro(replace(desk, find_moves=lambda logins: found), proposal)
    warnings = attended_elsewhere(crew, attending_elsewhere(station, crew))
    return replace(proposal, warnings=(*proposal.warnings, *warnings))
