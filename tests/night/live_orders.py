"""A night's plan given to the real rules, order by order and at its own times."""

from datetime import timedelta

from operations.rules.roles import Person, Role
from tests import stations
from tests.night.judge import Ground, at
from tests.shift import Shift

_ENDS, _STARTS = range(2)


def work_through(act, night, plan):
    """The shift as the last move leaves it. Any refusal is raised, and any alarm fails at once."""
    shift, ground, orders = Shift(act), Ground(act), {}
    trains = {train["id"]: stations.train(train["id"], train["length_m"]) for train in night["trains"]}
    shift.staff |= {f"driver{name}": Person(f"driver{name}", "Driver", frozenset({Role.DRIVER})) for name in trains}
    if standing := night.get("standing"):
        shift.place({track: [trains[name] for name in row] for track, row in standing.items()})
    moves, midnight = plan["moves"], shift.now
    events = [
        (at(move[edge]), kind, n) for n, move in enumerate(moves) for edge, kind in (("end", _ENDS), ("start", _STARTS))
    ]
    for seconds, kind, n in sorted(events):
        move, shift.now = moves[n], midnight + timedelta(seconds=seconds)
        name, (origin, *_, target) = move["train"], move["tracks"]
        if kind == _STARTS:
            if shift.state.locate(name) is None:
                shift.place({origin: [trains[name]]})
            _set_points(shift, ground.runs_from(origin)[tuple(move["tracks"])].points)
            warned = bool(shift.standing(target))
            orders[n] = shift.shunt(
                name, origin, target, f"driver{name}", occupied_warning=warned, for_service="duty" in move
            )
            assert list(orders[n].move.path.tracks) == move["tracks"]
            shift.agree(orders[n])
        else:
            said = {"left": True} if "duty" in move else {"track": target, "secured": "handbrake"}
            assert shift.report(orders[n], **said).state == "done"
        assert shift.alarms == [], move
    return shift


def _set_points(shift, needed):
    wrong = {point: lie for point, lie in needed.items() if shift.position(point) != lie}
    central = {point: lie for point, lie in wrong.items() if shift.layout.points[point].control == "central"}
    if central:
        shift.throw(central)
    if by_hand := {point: lie for point, lie in wrong.items() if point not in central}:
        assert shift.carry_out(shift.points(by_hand)).state == "done"


def trains_left(shift):
    return sorted(standing.stock for row in shift.state.tracks.values() for standing in row)
