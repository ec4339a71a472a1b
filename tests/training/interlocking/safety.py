"""What must never happen, judged from the layout and the field, without the model's conditions."""

from functools import cache
from itertools import pairwise

from operations.rules.act.layout import TrackEnd, other_position
from operations.training.interlocking.refusals import Interlocked
from operations.training.interlocking.simulator import Simulator
from operations.training.interlocking.state import Stage


class Unsafe(AssertionError):
    pass


def require(holds, what):
    if not holds:
        raise Unsafe(what)


def lie(state, point):
    blades = state.points[point]
    return blades.target if blades.position == blades.target and not blades.moving_ms else None


def covered(layout, state):
    pieces = set()
    for stock in state.stock.values():
        pieces |= {("track", end.track) for end in stock.tracks}
        pieces |= {layout.ports[behind][:2] for behind, _ in pairwise(stock.tracks)}
    return pieces


def way_from(layout, state, signal, aspect):
    """Where a train would really go: the pieces beyond the signal, in order."""
    end, pieces = TrackEnd(layout.tracks.spelling(signal.track), signal.end), []
    while layout.onward[end]:
        ways = [way for way in layout.onward[end] if not way.point or lie(state, way.point) == way.position]
        require(ways and len(pieces) < 1000, "wrongly set")
        end, port = ways[0].enters.opposite, layout.ports[end]
        pieces += [port[:2], ("track", end.track)]
        if any(aspect == "shunt" or ahead.kind != "shunting" for ahead in layout.signals_at(end)):
            break
    return pieces


def protecting(layout, state, point):
    """The point, if any, that the unused leg leads straight to, and the position that turns stock away."""
    port = next(p for p in layout.attached if p == ("point", point, other_position(lie(state, point))))
    end = layout.track_at(port).opposite
    beyond = layout.ports[end]
    if beyond.kind == "point" and beyond.leg != "toe" and layout.tracks[end.track].link:
        yield beyond.id, other_position(beyond.leg)


def can_be_thrown(plant, state, point):
    try:
        Simulator(plant, state.copy()).throw(point, other_position(lie(state, point)), auxiliary=True)
    except Interlocked:
        return False
    return True


@cache
def sections_of(plant):
    return {
        (kind, name): section.id
        for section in plant.table.sections.values()
        for kind, names in (("track", section.tracks), ("point", section.points), ("crossing", section.crossings))
        for name in names
    }


def check(plant, before, state, commanded=False):
    layout, table = plant.layout, plant.table
    under = covered(layout, state)
    section_of = sections_of(plant)
    taken = {section_of.get(piece) for piece in under}
    for point, blades in state.points.items():
        if blades.moving_ms:
            require(("point", point) not in under, "point moving under a train")
            began = not before.points[point].moving_ms
            require(not (began and section_of["point", point] in taken), "point moving under a train")
    claimed = set()
    both_ways = [finding.element for finding in table.findings if finding.rule == "flank-both-ways"]
    for name, held in state.routes.items():
        route, was = table.routes[name], before.routes.get(name)
        released = {
            section for section, stage in zip(route.sections, held.stages, strict=True) if stage == Stage.RELEASED
        }
        for point in route.path.points if held.locked else ():
            require(section_of["point", point] in released or not state.points[point].moving_ms, "unlocked")
        if held.aspect not in ("proceed", "shunt"):
            continue
        require(held.locked and not released and not held.cancel_ms, "unlocked")
        require(commanded or was.aspect != "stop" or not was.locked, "cleared by itself")
        way = way_from(layout, state, layout.signals[route.from_signal], held.aspect)
        require(not way or way[-1] == ("track", route.to_track), "wrongly set")
        require(claimed.isdisjoint(way), "conflicting")
        claimed.update(way)
        points = [element for kind, element in way if kind == "point"]
        for point in points:
            require(not any(f"no_detection:{p}" in state.faults for p in layout.gang(point)), "undetected")
            require(not can_be_thrown(plant, state, point), "unlocked")
            for guard, away in protecting(layout, state, point):
                if set(layout.gang(guard)).isdisjoint([*points, *both_ways, *table.points_left_free(route)]):
                    require(lie(state, guard) == away and not can_be_thrown(plant, state, guard), "open flank")
        first = next((section_of[piece] for piece in way if piece in section_of), None)
        # A white may stand over the consist that took it, even one that took it within this very step.
        shown = was and (was.aspect == "shunt" or (not was.locked and covered(layout, before).isdisjoint(way[:-1])))
        passing = held.aspect == "shunt" and shown and (first in taken or first in state.clearing)
        require(passing or under.isdisjoint(way if held.aspect == "proceed" else way[:-1]), "occupied")
