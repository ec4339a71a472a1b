"""What the interlocking does by itself, as the field changes and as time passes."""

from collections.abc import Container, Iterator
from contextlib import contextmanager
from typing import cast

from operations.rules.act import Position
from operations.rules.routes.table import Route
from operations.rules.text import Joined
from operations.training.interlocking import conditions, release
from operations.training.interlocking.refusals import refusal
from operations.training.interlocking.relays import Relays
from operations.training.interlocking.state import Blades, FaultKind, Stage, ms

LONGEST_WAIT_S = 3600
CHANGEOVER_MS = 1300


def checked_ms(seconds: float) -> int:
    if not 0 <= seconds <= LONGEST_WAIT_S:
        raise refusal("out-of-range", seconds)
    return ms(seconds)


class Automatics(Relays):
    def set_occupied(self, sections: frozenset[str]) -> None:
        """The field's word on where stock stands."""
        if sections != self.state.occupied:
            with self._watching_circuits(sections | self.state.occupied):
                self.state.occupied = sections

    def set_fault(self, kind: FaultKind, element: str, on: bool = True, seconds: float | None = None) -> None:
        """With `seconds`, the fault goes by itself."""
        points, sections = self.plant.layout.points, self.plant.table.sections
        befalls: dict[str, Container[str]] = {"no_detection": points, "jam": points, "lamp": self.plant.layout.signals}
        befalls.update(false_occupancy=sections, shunt_loss=sections)
        known = befalls.get(kind)
        if known is None or element not in known:
            raise refusal("unknown", kind if known is None else element)
        lasts = 0 if seconds is None else max(1, checked_ms(seconds))
        if on != self.has_fault(kind, element):
            self.note(f"{kind}-{'on' if on else 'off'}", element)
        with self._watching_circuits(frozenset([element] if known is sections else [])):
            if on:
                self.state.faults[f"{kind}:{element}"] = lasts
            else:
                self.state.faults.pop(f"{kind}:{element}", None)

    def power_changeover(self) -> None:
        """Every track relay drops and picks up again, and nothing is inferred from that."""
        self.state.changeover_ms = CHANGEOVER_MS + ms(self.plant.settings.clear_delay_s)
        self.note("changeover")
        self.settle()

    def next_timer_ms(self) -> int | None:
        state = self.state
        timers = [state.changeover_ms, *state.clearing.values(), *state.releasing.values(), *state.faults.values()]
        timers += [blades.moving_ms for blades in state.points.values()]
        timers += [held.cancel_ms for held in state.routes.values()]
        return min(filter(None, timers), default=None)

    def elapse(self, span_ms: int) -> None:
        """Runs the timers, stopping at each one that ends, so that the slicing of time makes no difference."""
        while span_ms:
            due = self.next_timer_ms()
            step = min(span_ms, due or span_ms)
            span_ms -= step
            self.state.now_ms += step
            if due:
                self._count_down(step)
            if step == due:
                self.settle()

    def _count_down(self, step: int) -> None:
        state = self.state
        state.changeover_ms = max(0, state.changeover_ms - step)
        state.clearing = {section: left - step for section, left in state.clearing.items() if left > step}
        for point in sorted(point for point, blades in state.points.items() if blades.moving_ms):
            state.points[point] = state.points[point]._replace(moving_ms=state.points[point].moving_ms - step)
            if not state.points[point].moving_ms:
                self._end_throw(point)
        for route, held in self.set_routes():
            if held.cancel_ms == step:
                release.release_whole(self, route)
            elif held.cancel_ms:
                self.change(route, held._replace(cancel_ms=held.cancel_ms - step))
        ended = sorted(section for section, left in state.releasing.items() if left == step)
        state.releasing = {section: left - step for section, left in state.releasing.items() if left > step}
        for section in ended:
            release.release_artificially(self, section)
        for fault, left in sorted(state.faults.items()):
            if left == step:
                kind, _, element = fault.partition(":")
                self.set_fault(cast(FaultKind, kind), element, on=False)
            elif left:
                state.faults[fault] = left - step

    def start_throw(self, point: str, position: Position) -> None:
        for member in self.plant.layout.gang(point):
            blades = self.state.points[member]
            if blades.lies != position and not (blades.moving_ms and blades.target == position):
                self.state.points[member] = Blades(blades.position, position, ms(self.plant.settings.throw_s))
                self.note("point-moving", member)

    def _end_throw(self, point: str) -> None:
        target = self.state.points[point].target
        if not self.has_fault("jam", point):
            self.state.points[point] = Blades(target, target)
        reached = self.state.points[point].lies and not self.has_fault("no_detection", point)
        self.note(f"point-{target}" if reached else "point-failed", point)

    @contextmanager
    def _watching_circuits(self, sections: frozenset[str]) -> Iterator[None]:
        def dropped(section: str) -> bool:
            shunted = section in self.state.occupied and not self.has_fault("shunt_loss", section)
            return self.has_circuit(section) and (shunted or self.has_fault("false_occupancy", section))

        before = {section: dropped(section) for section in sections}
        yield
        for section, was in before.items():
            if dropped(section):
                self.state.clearing.pop(section, None)
            elif was:
                self.state.clearing[section] = ms(self.plant.settings.clear_delay_s)
        self.settle()

    def settle(self) -> None:
        for route, held in self.set_routes():
            if held.locked:
                self._supervise(route)
            elif not any(self.state.points[point].moving_ms for point in route.path.points | route.flank):
                self._lock(route)

    def _lock(self, route: Route) -> None:
        held = self.state.routes[route.id]
        if failed := list(conditions.against_locking(self, route, held.auxiliary)):
            del self.state.routes[route.id]
            self.note("route-failed", route.id, Joined((reason.message for reason in failed), " "))
            return
        self.lock(route)
        if failed := list(conditions.against_signal(self, route)):
            self.note("signal-failed", route.from_signal, failed[0].message)
        else:
            self.clear_signal(route)

    def lock(self, route: Route) -> None:
        approached, onto_stock = (
            not self.proved_clear(route.approach),
            any(map(self.counts_occupied, route.sections[-1:])),
        )
        self.change(
            route, self.state.routes[route.id]._replace(locked=True, approached=approached, onto_stock=onto_stock)
        )
        if line := self.plant.line(route):
            self.state.lines[line] = "out"
        self.note("route-locked", route.id)

    def clear_signal(self, route: Route) -> None:
        held = self.state.routes[route.id]
        self.change(route, held._replace(aspect="proceed" if route.kind == "train" else "shunt", cancel_ms=0))
        self.note("signal-cleared", route.from_signal)

    def _supervise(self, route: Route) -> None:
        before = self.state.routes[route.id]
        if not self.state.changeover_ms:
            release.follow(self, route)
        held = self.state.routes[route.id]
        if held.cancel_ms and (held.entered or any(map(self.counts_occupied, self.plant.throat(route)))):
            self.change(route, held._replace(cancel_ms=0))
            self.note("cancel-stopped", route.id)
        if held.aspect == "calling_on":
            # The first section may have shown occupied all along, and then only the approach can tell.
            passed = held.entered and held.approached and held.approach_cleared
            if passed or (before.stages[:1] == (Stage.LOCKED,) and held.entered):
                self.close(route)
        elif held.aspect != "stop":
            if release.has_passed_signal(self, route):
                self.close(route)
            elif failed := next(conditions.against_signal(self, route), None):
                self.close(route, failed.message)
        if not self.state.changeover_ms:
            release.release_behind(self, route)
