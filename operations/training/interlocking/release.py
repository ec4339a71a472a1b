"""Following a train through a locked route, and releasing the route behind it."""

from operations.rules.routes.table import Route
from operations.training.interlocking.relays import Relays
from operations.training.interlocking.state import SetRoute, Stage


def follow(relays: Relays, route: Route) -> None:
    """Take in what the track circuits now say."""
    held = relays.state.routes[route.id]
    occupied = [relays.counts_occupied(section) for section in route.sections]
    approach_clear = relays.proved_clear(route.approach)
    if not held.entered:
        held = _before_entry(relays, route, held, occupied, approach_clear)
    if held.entered:
        stages = tuple(_stage(relays, route, held, occupied, at) for at in range(len(occupied)))
        held = held._replace(stages=stages, approach_cleared=held.approach_cleared or approach_clear)
        if not any(stages) and not (held.onto_stock and not relays.plant.throat(route)):
            # A shunt put on and taken off, or a consist that has drawn back: the route is as it was.
            held = held._replace(entered=False, approach_cleared=False, approached=not approach_clear)
            relays.change(route, held)
            relays.close(route)
            return
    relays.change(route, held)


def _before_entry(relays: Relays, route: Route, held: SetRoute, occupied: list[bool], approach_clear: bool) -> SetRoute:
    blind = held.onto_stock and not relays.plant.throat(route)
    if blind or not occupied or not relays.has_circuit(route.sections[0]):
        # No circuit beyond the signal can show the entry, so the approach clearing must.
        entered = held.approached and approach_clear
    else:
        entered = occupied[0] and held.stages[0] != Stage.RELEASED
    if entered:
        return held._replace(entered=True)
    return held._replace(approached=not approach_clear, onto_stock=any(occupied[-1:]))


def _stage(relays: Relays, route: Route, held: SetRoute, occupied: list[bool], at: int) -> Stage:
    stage, last = held.stages[at], len(occupied) - 1
    if stage == Stage.RELEASED:
        return stage
    if at == len(relays.plant.throat(route)):
        return Stage.OCCUPIED if occupied[at] or (at == 0 and not relays.has_circuit(route.sections[0])) else stage
    if not occupied[at]:
        return Stage.PASSED if stage >= Stage.NEXT_OCCUPIED else Stage.LOCKED
    if at == last or not relays.has_circuit(route.sections[at + 1]) or (at + 1 == last and held.onto_stock):
        # The next section proves nothing. A shunt on this one alone is told from a train by where it came from.
        return Stage.NEXT_OCCUPIED if at > 0 or held.approached else Stage.OCCUPIED
    return Stage.NEXT_OCCUPIED if occupied[at + 1] else Stage.OCCUPIED


def has_passed_signal(relays: Relays, route: Route) -> bool:
    """Whether the move has gone far enough to put its signal back."""
    held = relays.state.routes[route.id]
    if not held.entered:
        return False
    return held.aspect != "shunt" or held.approach_cleared or not any(map(relays.counts_occupied, route.sections[:1]))


def release_behind(relays: Relays, route: Route) -> None:
    held = relays.state.routes[route.id]
    if not held.entered or held.aspect != "stop":
        return
    throat = len(relays.plant.throat(route))
    arrived = all(stage >= Stage.PASSED for stage in held.stages[:throat])
    if route.kind == "train" and not held.approach_cleared and not arrived:
        return
    for at, section in enumerate(route.sections):
        if at < throat and held.stages[at] < Stage.PASSED:
            return
        if not throat and not held.approach_cleared and route.kind == "shunting" and relays.counts_occupied(section):
            return
        release(relays, route, section)


def release(relays: Relays, route: Route, section: str) -> None:
    held = relays.state.routes.get(route.id)
    if held is None or section not in relays.held_sections(route):
        return
    stages = (Stage.RELEASED if s == section else stage for s, stage in zip(route.sections, held.stages, strict=True))
    relays.change(route, held._replace(stages=tuple(stages)))
    relays.state.releasing.pop(section, None)
    relays.note("section-released", section)
    if not relays.held_sections(route):
        release_whole(relays, route)


def release_whole(relays: Relays, route: Route) -> None:
    for section in relays.held_sections(route):
        relays.state.releasing.pop(section, None)
    del relays.state.routes[route.id]
    relays.note("route-released", route.id)


def release_artificially(relays: Relays, section: str) -> None:
    if (name := relays.locked_by(section)) is None:
        return
    route = relays.plant.table.routes[name]
    release(relays, route, section)
    # A plain section that ends the route goes with the one before it.
    if name in relays.state.routes and set(relays.held_sections(route)).isdisjoint(relays.plant.throat(route)):
        release_whole(relays, route)
