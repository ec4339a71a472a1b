"""A way in several moves, shown on the plan."""

from collections import defaultdict

from django.utils.safestring import SafeString

from operations.console.desk.itinerary import Itinerary
from operations.console.obstacles import blocked
from operations.plan.drawing.geometry import Spot
from operations.plan.markup import circle, group, text
from operations.plan.svg import drawing_of
from operations.rules.act.layout import Layout

_RADIUS = 9
_FONT = 13


def marks_of(way: Itinerary) -> dict[tuple[str, str], str]:
    marks = {("stock", way.stock): "selected"}
    for leg in way.legs:
        parts = {"track": leg.path.tracks, "point": leg.path.points, "crossing": leg.path.crossings}
        marks |= {(kind, name): "preview" for kind, names in parts.items() for name in names}
    return marks | blocked(way.violations)


def numbered(plan: SafeString, layout: Layout, way: Itinerary | None) -> SafeString:
    """The plan with each move's number on the track where it ends, at the end that it comes in by."""
    if not (way and way.legs):
        return plan
    figures, badges, placed = drawing_of(layout).tracks, [], defaultdict[str, int](int)
    for number, leg in enumerate(way.legs, 1):
        track = leg.path.tracks[-1]
        near, far = figures[track].run[:: 1 if leg.path.exits[-1] == "b" else -1]
        placed[track] += 1
        share = min(2 * _RADIUS * placed[track] / (abs(far.x - near.x) + abs(far.y - near.y) or 1), 1)
        at = Spot(near.x + (far.x - near.x) * share, near.y + (far.y - near.y) * share)
        badges.append(circle("leg-disc", at, _RADIUS) + text("leg-number", at, str(number), _FONT))
    return SafeString(f"{plan.removesuffix('</svg>')}{group('leg-numbers', badges, {'aria-hidden': 'true'})}</svg>")
