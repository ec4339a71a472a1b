"""The conditions for moving a point, locking a route and holding its signal open. Each yields those that fail."""

from collections.abc import Iterator

from operations.rules.routes.table import Route
from operations.training.interlocking.refusals import Refusal
from operations.training.interlocking.relays import Relays
from operations.training.interlocking.state import Stage


def against_throw(relays: Relays, point: str, auxiliary: bool = False, local: bool = False) -> Iterator[Refusal]:
    if relays.point_locked(point):
        yield Refusal("point-locked", point)
    if local != (point in relays.state.local):
        yield Refusal("not-local" if local else "local-control", point)
    for member in relays.plant.layout.gang(point):
        section = relays.plant.section_of_point[member]
        # Where the circuit is bypassed or there is none, somebody has looked at the point.
        looked = auxiliary or not relays.has_circuit(section)
        if section in relays.state.occupied if looked else relays.counts_occupied(section):
            yield Refusal("point-occupied", member)


def against_taking(relays: Relays, route: Route) -> Iterator[Refusal]:
    """What keeps even a calling-on route from being taken: other routes, local control and the line."""
    state, plant = relays.state, relays.plant
    for other, held in relays.set_routes():
        if other.id == route.id:
            continue
        if _in_the_way(relays, route, other):
            yield Refusal("cancelling" if held.cancel_ms else "conflict", other.id)
        elif other.id not in route.conflicts:
            # The table lets a train run through past a flank signal, on a route that turns it away from the flank.
            continue
        elif route.from_signal in other.flank_signals:
            yield Refusal("flank-signal", route.from_signal)
        elif other.from_signal in route.flank_signals and (held.aspect != "stop" or not held.entered):
            yield Refusal("flank-signal", other.from_signal)
    yield from (Refusal("releasing", section) for section in route.sections if section in state.releasing)
    if state.local:
        yield from (Refusal("local-control", p) for p in route.path.points | route.flank if p in state.local)
        yield from (Refusal("far-throat", point) for point in plant.far_throat(route) if point in state.local)
    if (line := plant.line(route)) and state.lines.get(line) == "in":
        yield Refusal("line-direction", line)


def _in_the_way(relays: Relays, route: Route, other: Route) -> bool:
    """The table's word holds for a whole route; behind a train, only what is still held counts."""
    if Stage.RELEASED not in relays.state.routes[other.id].stages and other.id in route.conflicts:
        return True
    needed = route.path.points | route.flank
    return not set(route.sections).isdisjoint(relays.held_sections(other)) or any(
        needed.get(point, position) != position for point, position in relays.held_points(other)
    )


def against_sections(relays: Relays, route: Route) -> Iterator[Refusal]:
    if relays.state.changeover_ms:
        yield Refusal("changeover")
        return
    throat = relays.plant.throat(route)
    for section in route.sections if route.kind == "train" else throat:
        if not relays.has_circuit(section):
            yield Refusal("no-circuit", section)
        elif relays.counts_occupied(section):
            yield Refusal("section-occupied" if section in throat else "destination-occupied", section)


def against_points(relays: Relays, route: Route, auxiliary: bool) -> Iterator[Refusal]:
    for point, position in route.path.points.items():
        if relays.detected(point) != position:
            yield Refusal("point-position", point)
    for point, position in route.flank.items():
        # Auxiliary control does without a flank point's detection, but not without its position.
        if (relays.state.points[point].lies if auxiliary else relays.detected(point)) != position:
            yield Refusal("flank-position", point)


def against_locking(relays: Relays, route: Route, auxiliary: bool) -> Iterator[Refusal]:
    yield from against_taking(relays, route)
    yield from against_sections(relays, route)
    yield from against_points(relays, route, auxiliary)


def against_signal(relays: Relays, route: Route) -> Iterator[Refusal]:
    """For a locked route. A shunting consist may be on it, so long as it has come section by section."""
    held = relays.state.routes[route.id]
    yield from against_points(relays, route, held.auxiliary)
    if relays.has_fault("lamp", route.from_signal):
        yield Refusal("lamp", route.from_signal)
    passing = 0
    if held.aspect == "shunt" and held.entered:
        passing = next((at for at, stage in enumerate(held.stages) if stage == Stage.LOCKED), len(held.stages))
    for failed in against_sections(relays, route):
        if failed.element not in route.sections[:passing]:
            yield failed
