"""What the interlocking can tell from its state: detection, occupancy, locking and aspects."""

from collections.abc import Iterator

from operations.rules.act import Position
from operations.rules.routes.table import Route
from operations.rules.station.paths import signal_announced
from operations.rules.text import Text
from operations.training.interlocking.events import Event
from operations.training.interlocking.plant import Plant
from operations.training.interlocking.state import Aspect, FaultKind, InterlockingState, SetRoute, Stage


class Relays:
    def __init__(self, plant: Plant, state: InterlockingState | None = None) -> None:
        self.plant = plant
        self.state = state or plant.at_rest()
        self.events: list[Event] = []

    def note(self, kind: str, element: str = "", cause: Text | None = None) -> None:
        self.events.append(Event(self.state.now_ms, kind, element, cause))

    def has_fault(self, kind: FaultKind, element: str) -> bool:
        return f"{kind}:{element}" in self.state.faults

    def detected(self, point: str) -> Position | None:
        """Paired points have one detection circuit between them."""
        lies = self.state.points[point].lies
        for member in self.plant.layout.gang(point):
            if self.state.points[member].lies != lies or self.has_fault("no_detection", member):
                return None
        return lies

    def has_circuit(self, section: str) -> bool:
        return self.plant.table.sections[section].detected

    def shows_occupied(self, section: str) -> bool:
        shunted = section in self.state.occupied and not self.has_fault("shunt_loss", section)
        dropped = shunted or self.state.changeover_ms > 0 or self.has_fault("false_occupancy", section)
        return dropped and self.has_circuit(section)

    def counts_occupied(self, section: str) -> bool:
        return section in self.state.clearing or self.shows_occupied(section)

    def proved_clear(self, section: str) -> bool:
        return self.has_circuit(section) and not self.counts_occupied(section)

    def set_routes(self) -> list[tuple[Route, SetRoute]]:
        """In a fixed order, since stored JSON does not keep that of its keys."""
        return [(self.plant.table.routes[name], held) for name, held in sorted(self.state.routes.items())]

    def held_sections(self, route: Route) -> list[str]:
        stages = self.state.routes[route.id].stages
        return [section for section, stage in zip(route.sections, stages, strict=True) if stage != Stage.RELEASED]

    def held_points(self, route: Route) -> Iterator[tuple[str, Position]]:
        """A running point is held with its section, and a flank point for as long as any of the route."""
        sections = self.held_sections(route)
        for point, position in route.path.points.items():
            section = self.plant.section_of_point[point]
            if section in sections or section not in route.sections:
                yield point, position
        yield from route.flank.items()

    def locked_by(self, section: str) -> str | None:
        return next((r.id for r, held in self.set_routes() if held.locked and section in self.held_sections(r)), None)

    def point_locked(self, point: str) -> bool:
        """Held by a route that is set or being set, itself or through its partner."""
        gang = self.plant.layout.gang(point)
        return any(held in gang for route, _ in self.set_routes() for held, _ in self.held_points(route))

    def route_from(self, signal: str) -> Route | None:
        """The route that the signal's button acts on: of several, the one that trains have released least."""
        routes = [(held.stages.count(Stage.RELEASED), r.id) for r, held in self.set_routes() if r.from_signal == signal]
        return self.plant.table.routes[min(routes)[1]] if routes else None

    def aspect(self, signal: str) -> Aspect:
        layout = self.plant.layout
        if (one := layout.signals.get(signal)) and not one.can_stop:
            ahead = signal_announced(layout, one, {point: self.detected(point) for point in layout.points})
            shown = self.aspect(ahead.id) if ahead and not self.has_fault("lamp", signal) else "stop"
            return "stop" if shown == "calling_on" else shown
        for name, held in self.state.routes.items():
            if held.aspect != "stop" and self.plant.table.routes[name].from_signal == signal:
                return held.aspect
        return "stop"

    def change(self, route: Route, held: SetRoute) -> None:
        self.state.routes[route.id] = held

    def close(self, route: Route, cause: Text | None = None) -> None:
        held = self.state.routes[route.id]
        if held.aspect != "stop":
            self.change(route, held._replace(aspect="stop"))
            self.note("signal-failed" if cause else "signal-closed", route.from_signal, cause)
