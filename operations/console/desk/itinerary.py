"""The planner at the console: offering a way in several moves, and handing the composer the next of them."""

from dataclasses import dataclass, replace

from django.http import QueryDict

from operations.console.desk.aims import UP_TO
from operations.console.desk.stabling import TO_COUPLE
from operations.console.scene import Scene
from operations.planner import PlanRequest, PlanStep, plan_moves
from operations.planner.rehearsal import has_exit_procedure
from operations.rules.checks.exceptions import limits_left
from operations.rules.checks.moves import Proposal, propose_move
from operations.rules.checks.path import path_violations
from operations.rules.checks.points import as_worked
from operations.rules.errors import Refused, Rule, Violation
from operations.rules.names import same_name
from operations.rules.station.changes import snapshot
from operations.rules.station.paths import exit_signals, needed_positions
from operations.rules.station.requests import MoveRequest
from operations.rules.station.state import Order, Path, PointState

# What another way might avoid. The rest is mended in the composer.
_OF_THE_WAY = (
    Rule.NO_PATH,
    Rule.PATH_OBSTRUCTED,
    Rule.PATH_CONFLICT,
    Rule.POINT_OCCUPIED,
    Rule.POINT_IN_USE,
    Rule.SITE_PROTECTED,
    Rule.OUT_OF_USE,
    Rule.SHOE_ON_RAIL,
    Rule.POWER_OFF,
)


@dataclass(frozen=True, slots=True)
class Leg:
    """A move, after the steps that prepare it."""

    steps: tuple[PlanStep, ...]
    path: Path
    turns_at_exit: bool
    leaves_limits: bool


@dataclass(frozen=True, slots=True)
class Itinerary:
    """With no `legs`, the train is `moving`, or the way is blocked by `violations`, or it has arrived."""

    stock: str
    track: str
    taken: bool
    legs: tuple[Leg, ...] = ()
    violations: tuple[Violation, ...] = ()
    moving: Order | None = None

    @property
    def next_path(self) -> Path | None:
        return self.legs[0].path if self.legs else None


def taken(scene: Scene) -> Itinerary | None:
    """The way that the director has chosen to follow, planned again from how things stand."""
    return _planned(scene, taken=True) if scene.query.get("via") == "plan" else None


def offered(scene: Scene, direct: Path | None, violations: list[Violation]) -> Itinerary | None:
    """Another way, where the direct one will not do; or, where there is no direct one, what blocks the others."""
    draws_up = direct and len(direct.tracks) == 1
    if draws_up or not any(violation.rule in _OF_THE_WAY for violation in violations):
        return None
    found = _planned(scene, taken=False)
    if found and found.legs:
        # The planner may count the tracks under a train that is astride as part of its way.
        only = found.legs[0].path if len(found.legs) == 1 else None
        return None if only and direct and only.tracks[-len(direct.tracks) :] == direct.tracks else found
    return found if found and not direct and any(v.rule != Rule.NO_PATH for v in found.violations) else None


def picks_after_order(scene: Scene) -> QueryDict:
    """A way stays picked until its last move is ordered. A train sent up to another stays picked for coupling."""
    picks, way = QueryDict(mutable=True), taken(scene)
    if scene.query.get("to", "").startswith(UP_TO):
        picks.update({"stock": scene.query.get("stock", ""), "via": TO_COUPLE})
    if way and len(way.legs) > 1:
        picks.update({"stock": way.stock, "to": way.track, "via": "plan"})
    return picks


def propose_over(scene: Scene, path: Path | None, request: MoveRequest, driver: str | None = None) -> Proposal:
    """The move as it will be once the points lie for `path`, with all that stands against it now."""
    if path is None:
        return propose_move(scene.desk, request, driver)
    layout, laid = scene.layout, snapshot(scene.state)
    for point, position in needed_positions(layout, path.points).items():
        laid.points[point] = PointState(position, as_worked(layout, laid, point).required_lock)
    proposal = propose_move(replace(scene.desk, state=laid), request, driver)
    now = path_violations(layout, scene.state, proposal.move) if proposal.move else ()
    distinct = {(v.rule, v.message.say("en")): v for v in (*now, *proposal.violations)}
    return replace(proposal, violations=tuple(distinct.values()))


def _planned(scene: Scene, taken: bool) -> Itinerary | None:
    found, track = scene.state.locate(scene.query.get("stock", "")), scene.layout.tracks.spelling(scene.query.get("to"))
    if not (scene.directs and found and track) or scene.leader_is_gone:
        return None
    way = Itinerary(found[1].stock, track, taken)
    moves = (order for order in scene.state.open_orders() if order.holds.path.tracks)
    if order := next((order for order in moves if same_name(order.holds.stock or "", way.stock)), None):
        return replace(way, moving=order)
    # Points being set are taken as set, or the way would change under the director's own orders.
    state = snapshot(scene.state)
    for order in scene.state.open_orders():
        if (holds := order.holds).for_shunting and order.state != "cancelling":
            del state.orders[order.id]
            state.points.update({point: PointState(lie, holds.locks[point]) for point, lie in holds.setting.items()})
    # These grounds only open the search. No step's body reaches an order: the composer asks for every statement.
    request = PlanRequest(stock=way.stock, to_track=track, for_service=True, exception="?")
    staff, turn_at_exit = list(scene.staff.values()), has_exit_procedure(scene.layout)
    try:
        steps = plan_moves(replace(scene.desk, state=state), request, staff, turn_at_exit=turn_at_exit).steps
    except Refused as refusal:
        return replace(way, violations=refusal.violations)
    legs, begun = [], 0
    for ended, step in enumerate(steps, 1):
        if step.path:
            at_exit = ended < len(steps) and bool(exit_signals(scene.layout, step.path))
            legs.append(Leg(steps[begun:ended], step.path, at_exit, bool(limits_left(scene.layout, step.path))))
            begun = ended
    return replace(way, legs=tuple(legs))
