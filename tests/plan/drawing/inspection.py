"""Checks a drawing as a draughtsman would, from its lines and boxes alone."""

from itertools import combinations, pairwise
from math import dist

from operations.plan.drawing.figures import BLADE
from operations.plan.drawing.geometry import Box, Spot

NEAREST_TRACK = 9


def kinds(drawing, kind):
    return [key for key, node in drawing.nodes.items() if node.kind == kind]


def segments(drawing):
    for name, track in drawing.tracks.items():
        for stroke in track.strokes:
            for start, goal in pairwise(stroke):
                yield name, start, goal


def labels(drawing):
    for key, node in drawing.nodes.items():
        if node.label:
            yield key, node.label, None
    for name, signal in drawing.signals.items():
        yield f"signal {name}", signal.box, None
    for name, track in drawing.tracks.items():
        if track.label:
            yield f"track {name}", track.label, name
        if track.berth:
            yield f"berth {name}", track.berth, None


def _side(start, goal, spot):
    return (goal.x - start.x) * (spot.y - start.y) - (goal.y - start.y) * (spot.x - start.x)


def _from_segment(spot, start, goal):
    along = ((spot.x - start.x) * (goal.x - start.x) + (spot.y - start.y) * (goal.y - start.y)) / dist(start, goal) ** 2
    along = min(1, max(0, along))
    return dist(spot, (start.x + along * (goal.x - start.x), start.y + along * (goal.y - start.y)))


def _apart(a, b, c, d):
    if _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0:
        return 0
    return min(_from_segment(a, c, d), _from_segment(b, c, d), _from_segment(c, a, b), _from_segment(d, a, b))


def _extent(start, goal):
    return Box(min(start.x, goal.x), min(start.y, goal.y), max(start.x, goal.x), max(start.y, goal.y)).grown(5)


def _cuts(start, goal, box):
    corners = [Spot(x, y) for x in (box.left, box.right) for y in (box.top, box.bottom)]
    sides = [_side(start, goal, corner) for corner in corners]
    return _extent(start, goal).grown(-4).overlaps(box) and min(sides) < 0 < max(sides)


def track_faults(drawing):
    """Tracks meet only at their own nodes, keep apart elsewhere, and run level, upright or at 45 degrees."""
    lines = [(name, start, goal, _extent(start, goal)) for name, start, goal in segments(drawing)]
    nodes = {node.at for node in drawing.nodes.values()}
    bridges = [drawing.nodes[key].at for key in kinds(drawing, "bridge")]
    for name, start, goal, _ in lines:
        across, down = round(abs(goal.x - start.x), 3), round(abs(goal.y - start.y), 3)
        if across != down and down and (across or not kinds(drawing, "turn")):
            yield f"{name} runs at an odd angle"
    for (one, a, b, first), (other, c, d, second) in combinations(lines, 2):
        if first.overlaps(second):
            shared = {a, b} & {c, d}
            if shared and (one == other or shared <= nodes):
                (corner,) = shared
                (x,), (y,) = {a, b} - shared, {c, d} - shared
                if min(_from_segment(x, c, d), _from_segment(y, a, b)) < 1e-6 < min(dist(x, corner), dist(y, corner)):
                    yield f"{one} lies on {other}"
            elif one != other or min(dist(b, c), dist(a, d)) > NEAREST_TRACK or not _apart(a, b, c, d):
                by_bridge = any(dist(spot, at) < 10 for spot in (a, b, c, d) for at in bridges)
                if _apart(a, b, c, d) < (5 if by_bridge else NEAREST_TRACK):
                    yield f"{one} touches {other}"


def joining_faults(layout, drawing):
    """Every track is drawn between the very things that the act joins it to, and no train would turn sharply."""
    for (name, end), port in layout.ports.items():
        track = drawing.tracks[name]
        node = drawing.nodes[track.nodes[end]]
        tip = track.strokes[0][0] if end == "a" else track.strokes[-1][-1]
        cut = BLADE if port.leg in ("plus", "minus") else 0
        way = node.legs.get(port.leg, Spot(0, 0))
        if (node.kind, node.id) != port[:2] or dist(tip, (node.at.x + way.x * cut, node.at.y + way.y * cut)) > 0.01:
            yield f"end {end} of {name} is not at {port}"
    straight = {"point": [("toe", "plus")], "crossing": [("a1", "a2"), ("b1", "b2")]}
    for key, node in drawing.nodes.items():
        for one, other in straight.get(node.kind, ()):
            if dist(node.legs[one], (-node.legs[other].x, -node.legs[other].y)) > 0.01:
                yield f"{key} is bent from {one} to {other}"
        if node.kind == "point" and not 0.7 < dist(node.legs["plus"], node.legs["minus"]) < 0.8:
            yield f"{key} does not diverge at 45 degrees"


def label_faults(drawing):
    boxes = list(labels(drawing))
    for (one, first, _), (other, second, _) in combinations(boxes, 2):
        if first.overlaps(second):
            yield f"{one} covers {other}"
    lines = list(segments(drawing))
    for what, box, own in boxes:
        if box.grown(-0.01).overlaps(drawing.bounds) and not drawing.bounds.distance(Spot(box.left, box.top)):
            yield from (f"{what} covers {name}" for name, a, b in lines if name != own and _cuts(a, b, box))
        else:
            yield f"{what} is off the page"


def signal_faults(layout, drawing):
    """A signal stands to the right of the moves that it governs, and faces as they run."""
    for name, signal in layout.signals.items():
        figure, track = drawing.signals[name], drawing.tracks[signal.track]
        line = track.strokes[-1] if signal.end == "b" else track.strokes[0][::-1]
        start, goal = next((a, b) for a, b in reversed(list(pairwise(line))) if a.y == b.y)
        if figure.heading * (goal.x - start.x) <= 0 or not 0 < figure.heading * (figure.foot.y - start.y) < 15:
            yield f"signal {name} stands wrong"


def faults(layout, drawing):
    return [
        *track_faults(drawing),
        *joining_faults(layout, drawing),
        *label_faults(drawing),
        *signal_faults(layout, drawing),
    ]
