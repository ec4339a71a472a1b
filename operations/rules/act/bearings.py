"""Which end of a track, or leg of a point, the chief's words mean. None where the layout cannot tell."""

from collections.abc import Callable
from typing import TypeVar

from operations.rules.act import End, Port, Position
from operations.rules.act.hints import TRACK_KINDS, Landmark, goal_of
from operations.rules.act.layout import ENDS, POSITIONS, Layout, TrackEnd

Way = TypeVar("Way", End, Position)


def end_meant(layout: Layout, track: str, words: str) -> End | None:
    return _way_meant(layout, {end: TrackEnd(track, end) for end in ENDS}, words, is_on_it=True)


def leg_meant(layout: Layout, point: str, words: str) -> Position | None:
    entered = {leg: layout.track_at(Port("point", point, leg)) for leg in POSITIONS}
    ways = {leg: end.opposite for leg, end in entered.items() if end}
    # Where a move comes from says nothing of the leg that it leaves by.
    return _way_meant(layout, ways, words, is_on_it=False) if len(ways) == 2 and goal_of(layout, words)[1] else None


def _way_meant(layout: Layout, ways: dict[Way, TrackEnd], words: str, is_on_it: bool) -> Way | None:
    goal, is_bound_there = goal_of(layout, words)
    if goal.kind == "inside":
        if not is_on_it:
            return None
        goal, is_bound_there = Landmark("outside"), not is_bound_there
    is_goal = _test_of(layout, goal)
    # What lies right there goes before what lies further on. Nearly every way ends at some buffer stop.
    leading = [way for way, start in ways.items() if is_goal(start)]
    if not leading and goal.kind != "buffer":
        leading = [way for way, start in ways.items() if any(map(is_goal, _ahead(layout, start)))]
    if len(leading) != 1:
        return None
    return next(way for way in ways if (way == leading[0]) == is_bound_there)


def _test_of(layout: Layout, goal: Landmark) -> Callable[[TrackEnd], bool]:
    def is_goal(end: TrackEnd) -> bool:
        port = layout.ports[end]
        match goal.kind:
            case "point":
                return (port.kind, port.id) == ("point", goal.name)
            case "track":
                return end.track == goal.name
            case "outside":
                return port.kind == "boundary"
            case "buffer":
                return port.kind == "buffer"
        return layout.tracks[end.track].kind == TRACK_KINDS.get(goal.kind)

    return is_goal


def _ahead(layout: Layout, start: TrackEnd) -> list[TrackEnd]:
    """Every end that a move leaving by this one can come to without reversing."""
    found, seen = [start], {start}
    for end in found:
        for passage in layout.onward[end]:
            if (far := passage.enters.opposite) not in seen:
                seen.add(far)
                found.append(far)
    return found
