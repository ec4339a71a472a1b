"""The body of a train that stands on several tracks, drawn along the rails from its number to its tail."""

from itertools import pairwise
from math import dist

from operations.plan.drawing import Drawing
from operations.plan.drawing.figures import TrackFigure
from operations.plan.drawing.geometry import Spot, between
from operations.rules.act import End
from operations.rules.act.layout import TrackEnd, other_end

# How much of a road's berth a tail takes.
TAIL = 22

Stretch = tuple[Spot, Spot]


def is_west(figure: TrackFigure, end: End) -> bool:
    a, b = figure.run
    return (a.x <= b.x) == (end == "a")


def body_along(drawing: Drawing, astride: tuple[TrackEnd, ...], head: Spot) -> list[Stretch]:
    """`head` is on the first track's straight stretch."""
    body: list[Stretch] = []
    for place, (track, end) in enumerate(astride):
        figure = drawing.tracks[track]
        stretches = _stretches(figure, end)
        if place == 0:
            cut = _nearest(stretches, head)
            stretches = [(head, stretches[cut][1]), *stretches[cut + 1 :]]
        else:
            node = drawing.nodes[figure.nodes[other_end(end)]].at
            body += [(body[-1][1], node), (node, stretches[0][0])]
        if place == len(astride) - 1:
            cut = _nearest(stretches, tail := _tail_spot(figure, other_end(end)))
            stretches = [*stretches[:cut], (stretches[cut][0], tail)]
        body += stretches
    return body


def _stretches(figure: TrackFigure, towards: End) -> list[Stretch]:
    stretches = [stretch for stroke in figure.strokes for stretch in pairwise(stroke)]
    return stretches if towards == "b" else [(goal, start) for start, goal in reversed(stretches)]


def _nearest(stretches: list[Stretch], spot: Spot) -> int:
    detours = [dist(start, spot) + dist(spot, goal) - dist(start, goal) for start, goal in stretches]
    return detours.index(min(detours))


def _tail_spot(figure: TrackFigure, entered_by: End) -> Spot:
    middle = between(*figure.run)
    if (berth := figure.berth) is None:
        return middle
    inside = min(TAIL, berth.width / 4) / 2
    return Spot(berth.left + inside if is_west(figure, entered_by) else berth.right - inside, middle.y)
