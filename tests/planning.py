"""Carrying a plan out through the real rules, and finding the best one the slow way."""

import heapq
from dataclasses import replace
from itertools import count

from operations.planner import PlanRequest, plan_moves
from operations.rules.act.layout import ENDS, TrackEnd
from operations.rules.checks.moves import propose_move
from operations.rules.checks.path import points_to_set
from operations.rules.checks.points import job_of, job_violations
from operations.rules.duty import keys, throws
from operations.rules.duty.observations import lift_stock
from operations.rules.shapes import parse
from operations.rules.station import requests
from operations.rules.station.changes import snapshot
from operations.rules.station.paths import needed_positions, path_length, path_of
from operations.rules.station.state import PointState


def plan(shift, to_track, stock="0101", **more):
    return plan_moves(shift.desk(), PlanRequest(stock=stock, to_track=to_track, **more), list(shift.staff.values()))


def follow(shift, planned):
    for step in planned.steps:
        for need in step.needs:
            assert need.element_kind == "key"
            shift.do("dispatcher", keys.return_key, requests.KeyReturn(key=need.element))
            shift.give_key(need.element, step.body["to"])
        if step.body["kind"] == "throw":
            shift.do("dispatcher", throws.throw_points, parse(requests.Throw, step.body))
        else:
            order = shift.order(step.body)
            assert (order.move and order.move.path) == step.path
            assert shift.carry_out(order).state == "done"


def cost_of(layout, planned):
    points = sum(len(step.body.get("points", ())) for step in planned.steps)
    return len(planned.paths), points, sum(path_length(layout, path) for path in planned.paths)


def least_cost(shift, stock, destination):
    """Tries every move from every state reached, asking nothing but the real checks."""
    desk, serial, seen = shift.desk("dispatcher"), count(), set()
    queue = [((0, 0, 0), 0, desk.state)]
    while queue:
        (moves, points, metres), _, state = heapq.heappop(queue)
        origin, _ = state.locate(stock)
        if origin == destination:
            return moves, points, metres
        key = (origin, state.standing(origin), frozenset(state.points.items()))
        if key in seen:
            continue
        seen.add(key)
        for path in _every_path(desk.layout, origin):
            if after := _try(replace(desk, state=snapshot(state)), stock, path):
                cost = (moves + 1, points + after[1], metres + path_length(desk.layout, path))
                heapq.heappush(queue, (cost, next(serial), after[0]))
    return None


def _every_path(layout, origin):
    pending = [(TrackEnd(origin, end), ()) for end in ENDS]
    while pending:
        start, passages = pending.pop()
        for passage in layout.onward[passages[-1].enters.opposite if passages else start]:
            if passage.enters.track not in (origin, *(earlier.enters.track for earlier in passages)):
                pending.append((start, (*passages, passage)))
                if not layout.tracks[passage.enters.track].link:
                    yield path_of(start, (*passages, passage))


def _try(desk, stock, path):
    layout, state = desk.layout, desk.state
    wanted = needed_positions(layout, points_to_set(layout, state, path))
    if wanted:
        job = job_of(
            layout, state, requests.PointsRequest(points=wanted, purpose="shunting", clear_confirmed_by="panel")
        )
        if {v.rule for v in job_violations(desk, job, desk.person, None)} - {"not-operator", "key-not-issued"}:
            return None
        state.points.update({point: PointState(lie, job.locks[point]) for point, lie in wanted.items()})
    ends = {"stock": stock, "from_track": path.tracks[0], "to_track": path.tracks[-1], "cab": "leading"}
    stated = {"brakes_tested": True, "occupied_warning": True, "calling_on_failed": True}
    proposal = propose_move(desk, requests.MoveRequest(**ends, authority="order", **stated))
    if proposal.violations or proposal.move.path != path:
        return None
    train = state.locate(stock)[1]
    lift_stock(state, [stock])
    row = state.standing(path.tracks[-1])
    state.stand(path.tracks[-1], (*row, train) if path.exits[-1] == "a" else (train, *row))
    return state, len(wanted)
