"""Putting a train on a track: find the best way, then rehearse it."""

from collections.abc import Sequence
from dataclasses import replace

from operations.planner.costs import Going
from operations.planner.crew import Hands, free_driver
from operations.planner.rehearsal import Rehearsal, has_exit_procedure
from operations.planner.search import best_way
from operations.planner.steps import Plan, PlanRequest
from operations.rules.checks.path import stock_not_there
from operations.rules.errors import Refused, Rule, Violation, refuse_if_any
from operations.rules.roles import Person
from operations.rules.station.changes import snapshot
from operations.rules.station.desk import Desk, named
from operations.rules.station.state import Path, Standing
from operations.rules.text import Text


def plan_moves(desk: Desk, request: PlanRequest, staff: Sequence[Person], *, turn_at_exit: bool = True) -> Plan:
    """Changes nothing. Raises Refused with what stands on the way that has the fewest obstacles.

    Without `turn_at_exit`, the request's grounds for going to an exit signal cover the last move only.
    """
    layout = desk.layout
    destination = named(layout.tracks, request.to_track, "to_track")
    people = {person.login: person for person in staff}
    desk = replace(desk, state=snapshot(desk.state), find_staff=lambda logins: people)
    driver = desk.staff(driver=request.driver).get("driver") or free_driver(desk.state, staff)
    found = desk.state.locate(request.stock)
    if found is None:
        raise Refused(stock_not_there(desk.state, request.stock, destination.id))
    origin, train = found
    # A train that is astride sets out from either end, and has yet to draw in to either track.
    origins = [track for track in dict.fromkeys((origin, train.tail_on)) if track and track != destination.id]
    if not origins:
        return Plan()
    if destination.link:
        message = Text("Track {track} is only a link between points: a move cannot end there.", track=destination.id)
        raise Refused([Violation(Rule.NO_PATH, destination.id, message, "track")])
    has_grounds = bool(request.for_service or (request.exception and has_exit_procedure(layout)))
    hands = Hands(desk, staff, driver)
    may_turn = has_grounds and turn_at_exit
    goings = (Going(hands, track, train, may_end_at_exit=has_grounds, may_turn_at_exit=may_turn) for track in origins)
    ways = [(going, best) for going in goings if (best := best_way(going, destination.id))]
    if not ways:
        message = Text(
            "There is no way from track {origin} to track {track}, even with reversals.",
            origin=origin,
            track=destination.id,
        )
        raise Refused([Violation(Rule.NO_PATH, destination.id, message, "track")])

    going, best = min(ways, key=lambda way: (way[1].cost, _tracks_run(way[1].paths, train)))

    def rehearsed(paths: list[Path]) -> Rehearsal:
        rehearsal = Rehearsal(Hands(replace(desk, state=snapshot(desk.state)), staff, driver), request, train)
        rehearsal.play(paths, turn_at_exit)
        return rehearsal

    rehearsal = rehearsed(best.paths)
    # Heeding the table is slow, so it waits until an otherwise open way is refused.
    if rehearsal.violations and not best.blocked and desk.routes:
        rehearsal = rehearsed((best_way(going, destination.id, by_table=True) or best).paths)
    refuse_if_any({(v.rule, v.element, v.message.say("en")): v for v in rehearsal.violations}.values())
    return Plan(tuple(rehearsal.steps))


def _tracks_run(paths: list[Path], train: Standing) -> int:
    return sum(track not in train.tracks for path in paths for track in path.tracks)
