"""What the operator may ask of the interlocking. A command that is refused changes nothing."""

from collections.abc import Container, Iterable, Iterator

from operations.rules.act import Position
from operations.rules.act.layout import POSITIONS
from operations.rules.routes.table import Route, RouteKind
from operations.training.interlocking import conditions, release
from operations.training.interlocking.automatics import Automatics
from operations.training.interlocking.refusals import Refusal, insist, refusal
from operations.training.interlocking.state import Counter, Direction, Selection, SetRoute, Stage, ms


def known(name: str, among: Container[str]) -> None:
    if name not in among:
        raise refusal("unknown", name)


class Interlocking(Automatics):
    def select_start(self, signal: str, kind: RouteKind | None = None) -> None:
        known(signal, self.plant.routes_from)
        if self.state.selection:
            raise refusal("selection-in-progress", self.state.selection.signal)
        if not any(kind in (None, route.kind) for route in self.plant.routes_from[signal]):
            raise refusal("no-route", signal)
        self.state.selection = Selection(signal, kind)

    def select_end(self, signal: str | None = None, track: str | None = None, auxiliary: bool = False) -> None:
        """Takes the main route, or by auxiliary control the one that the points lie for; a train route if both do."""
        if (start := self.state.selection) is None:
            raise refusal("no-selection")
        routes = [
            route
            for route in self.plant.routes_from[start.signal]
            if start.kind in (None, route.kind) and (route.to_signal == signal if signal else route.to_track == track)
        ]
        if not routes:
            raise refusal("no-route", start.signal)
        if auxiliary and not (routes := list(filter(self._laid, routes))):
            raise refusal("not-laid", start.signal)
        self._take(min(routes, key=lambda route: (route.kind != "train", route.variant)), auxiliary)
        self.state.selection = None

    def drop_selection(self) -> None:
        self.state.selection = None

    def set_route(self, route_id: str, auxiliary: bool = False) -> None:
        """Start and end in one. A variant's points must have been laid, as for any auxiliary control."""
        known(route_id, self.plant.table.routes)
        if self.state.selection:
            raise refusal("selection-in-progress", self.state.selection.signal)
        route = self.plant.table.routes[route_id]
        self._take(route, auxiliary or route.variant)

    def _take(self, route: Route, auxiliary: bool) -> None:
        if held := self.state.routes.get(route.id):
            raise refusal("cancelling" if held.cancel_ms else "route-set", route.id)
        needed = route.path.points | route.flank
        if auxiliary:
            insist(conditions.against_locking(self, route, auxiliary))
            self._count("auxiliary")
        else:
            insist(self._against_selecting(route, needed))
        self.change(route, SetRoute((Stage.LOCKED,) * len(route.sections), auxiliary=auxiliary))
        self.note("route-selected", route.id)
        for point, position in needed.items():
            self.start_throw(point, position)
        self.settle()

    def _against_selecting(self, route: Route, needed: dict[str, Position]) -> Iterator[Refusal]:
        yield from conditions.against_taking(self, route)
        yield from conditions.against_sections(self, route)
        for point, position in needed.items():
            if self._must_move(point, position):
                yield from conditions.against_throw(self, point)
        for failed in conditions.against_points(self, route, auxiliary=False):
            if self.state.points[failed.element].lies == needed[failed.element] and not any(
                self.state.points[member].lies is None for member in self.plant.layout.gang(failed.element)
            ):
                yield failed

    def _must_move(self, point: str, position: Position) -> bool:
        gang = (self.state.points[member] for member in self.plant.layout.gang(point))
        return any((blades.target if blades.moving_ms else blades.lies) != position for blades in gang)

    def _laid(self, route: Route) -> bool:
        return all(self.state.points[point].lies == position for point, position in route.path.points.items())

    def throw(self, point: str, position: Position, auxiliary: bool = False, local: bool = False) -> None:
        """`auxiliary` bypasses a falsely occupied circuit, and is counted."""
        known(point, self.state.points)
        known(position, POSITIONS)
        if self._must_move(point, position):
            insist(conditions.against_throw(self, point, auxiliary, local))
            if auxiliary:
                self._count("auxiliary")
            self.start_throw(point, position)

    def cancel(self, signal: str) -> None:
        """With a consist already on the route, this only puts its signal back."""
        route, held = self._route_at(signal)
        if not held.locked:
            del self.state.routes[route.id]
            self.note("route-dropped", route.id)
            return
        failed = list(self._against_cancelling(route, held))
        if held.aspect == "stop":
            insist(failed)
        self.close(route)
        if not failed:
            times = self.plant.settings
            approached = times.cancel_train_s if route.kind == "train" else times.cancel_shunting_s
            wait = times.cancel_clear_s if self.proved_clear(route.approach) else approached
            self.change(route, self.state.routes[route.id]._replace(cancel_ms=ms(wait), entered=False))
            self.note("cancel-started", route.id)
        self.settle()

    def _against_cancelling(self, route: Route, held: SetRoute) -> Iterator[Refusal]:
        if held.cancel_ms:
            yield Refusal("cancelling", route.id)
        if Stage.RELEASED in held.stages:
            yield Refusal("route-entered", route.id)
        yield from (Refusal("releasing", section) for section in route.sections if section in self.state.releasing)
        yield from (Refusal("section-occupied", s) for s in self.plant.throat(route) if self.counts_occupied(s))

    def reopen(self, signal: str) -> None:
        """Clears a signal again over a route that is still locked whole."""
        route, held = self._route_at(signal)
        if not held.locked:
            raise refusal("not-set", signal)
        insist([*self._against_reuse(route, held), *conditions.against_signal(self, route)])
        self.change(route, SetRoute((Stage.LOCKED,) * len(route.sections), auxiliary=held.auxiliary))
        self.lock(route)
        self.clear_signal(route)

    def _against_reuse(self, route: Route, held: SetRoute) -> Iterator[Refusal]:
        if held.aspect != "stop":
            yield Refusal("signal-open", route.from_signal)
        if held.cancel_ms:
            yield Refusal("cancelling", route.id)
        if Stage.RELEASED in held.stages:
            yield Refusal("route-entered", route.id)
        yield from conditions.against_taking(self, route)

    def release_artificially(self, sections: Iterable[str]) -> None:
        chosen = list(dict.fromkeys(sections))
        for section in chosen:
            known(section, self.plant.table.sections)
        insist(Refusal("not-locked", section) for section in chosen if not self.locked_by(section))
        insist(Refusal("releasing", section) for section in chosen if section in self.state.releasing)
        for section in chosen:
            self.state.releasing[section] = ms(self.plant.settings.artificial_release_s)
            self.note("release-started", section)
        for route, _ in self.set_routes():
            if not set(chosen).isdisjoint(self.held_sections(route)):
                self.close(route)
        if chosen:
            self._count("artificial_release")

    def call_on(self, signal: str) -> None:
        """Locks the way that the points lie, and does without their detection and the track circuits."""
        known(signal, self.plant.routes_from)
        if not self.plant.layout.signals[signal].calling_on:
            raise refusal("no-calling-on", signal)
        route = self.route_from(signal)
        if route and self.state.routes[route.id].locked:
            insist(self._against_reuse(route, self.state.routes[route.id]))
        elif route:
            raise refusal("route-set", route.id)
        elif laid := list(filter(self._laid, self.plant.routes_from[signal])):
            route = min(laid, key=lambda route: (route.kind != "train", len(route.sections)))
            flank = (Refusal("flank-position", p) for p, to in route.flank.items() if self.state.points[p].lies != to)
            insist([*conditions.against_taking(self, route), *flank])
        else:
            raise refusal("not-laid", signal)
        self.change(route, SetRoute((Stage.LOCKED,) * len(route.sections)))
        self.lock(route)
        if not self.state.changeover_ms:
            release.follow(self, route)
        self.change(route, self.state.routes[route.id]._replace(aspect="calling_on"))
        self._count("calling_on")
        self.note("calling-on", signal)

    def end_calling_on(self, signal: str) -> None:
        route, held = self._route_at(signal)
        if held.aspect == "calling_on":
            self.close(route)
            self.settle()

    def set_local(self, point: str, on: bool) -> None:
        known(point, self.state.points)
        gang = frozenset(self.plant.layout.gang(point))
        if on:
            routes = [route for route, _ in self.set_routes() if not gang.isdisjoint(self.plant.far_throat(route))]
            locked = [Refusal("point-locked", point)] if self.point_locked(point) else []
            insist(locked + [Refusal("far-throat-in-use", route.id) for route in routes])
        self.state.local = self.state.local | gang if on else self.state.local - gang
        self.note("local-on" if on else "local-off", point)

    def set_line(self, track: str, direction: Direction) -> None:
        known(track, self.plant.lines)
        known(direction, ("in", "out"))
        if self.state.lines.get(track) == direction:
            return
        departing = any(self.plant.line(route) == track for route, _ in self.set_routes())
        if track in self.state.lines and self.counts_occupied(self.plant.section_of_track[track]):
            raise refusal("line-locked", track)
        if departing and direction == "in":
            raise refusal("line-locked", track)
        self.state.lines[track] = direction
        self.note(f"line-{direction}", track)

    def _route_at(self, signal: str) -> tuple[Route, SetRoute]:
        known(signal, self.plant.routes_from)
        if (route := self.route_from(signal)) is None:
            raise refusal("not-set", signal)
        return route, self.state.routes[route.id]

    def _count(self, counter: Counter) -> None:
        self.state.counters[counter] = self.state.counters.get(counter, 0) + 1
