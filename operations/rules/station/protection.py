"""How a work site is protected: which points are set away from it, and where the red signals stand."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from operations.rules.act import Port, Position
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.act.parts import port_in_words
from operations.rules.checks.path import points_to_set
from operations.rules.station.red_signals import outward, sides_of
from operations.rules.station.shift_state import RedSignal, Site
from operations.rules.station.state import Path, State
from operations.rules.text import Text

RED_SIGNAL_M = 50
NON_PUBLIC_RED_SIGNAL_M = 15


@dataclass(slots=True)
class _Approach:
    """One side of a site. `first_point` is the first one met, and how far out it is."""

    turned_away_by: tuple[str, Position] | None = None
    first_point: tuple[Port, float] | None = None
    # A point has been met that cannot turn traffic away.
    passed_over: bool = False
    # Stock can stand, or come in, between the site and whatever isolates it.
    exposed: bool = False


@dataclass(slots=True)
class Protection:
    points: dict[str, Position] = field(default_factory=dict)
    red_signals: list[RedSignal] = field(default_factory=list)


def protection_of(layout: Layout, state: State, kind: str, element: str, *, non_public: bool = False) -> Protection:
    """A point that another site needs the other way, or that this one would need both ways, is passed over."""
    taken = {point: away for site in state.sites.values() for point, away in site.points.items()}
    useless = set(layout.gang(element)) if kind == "point" else set()
    sides = sides_of(layout, kind, element)
    while True:
        approaches = [_approach(layout, side, taken, useless, kind != "track") for side in sides]
        points: dict[str, Position] = {}
        both_ways = {
            member
            for point, away in (approach.turned_away_by for approach in approaches if approach.turned_away_by)
            for member in layout.gang(point)
            if points.setdefault(member, away) != away
        }
        if not both_ways:
            break
        useless |= both_ways
    metres = NON_PUBLIC_RED_SIGNAL_M if non_public else RED_SIGNAL_M
    signals = [RedSignal("site", element)] if kind == "track" else []
    for side, approach in zip(sides, approaches, strict=True):
        if approach.exposed or approach.passed_over:
            signal = _red_signal(layout, side, approach, metres, element if kind == "point" else None)
            signals.append(replace(signal, crossing=element) if kind == "crossing" and signal.distance_m else signal)
    return Protection(points, signals)


def unset_protection(layout: Layout, state: State, site: Site) -> dict[str, Position]:
    """The site's points that do not yet lie away from it, locked, or that are out of use and so cannot be relied on."""
    broken = state.out_of_use("point")
    unset = points_to_set(layout, state, Path((), (), site.points))
    return unset | {point: away for point, away in site.points.items() if point in broken}


def red_signal_in_words(layout: Layout, signal: RedSignal) -> Text:
    if signal.place == "site":
        return Text("at the site, on the centre line of track {track}", track=signal.track)
    if signal.place == "blades":
        return Text("between the blades of point {point}", point=signal.point)
    if signal.place == "fouling_marker":
        return Text("at the fouling marker of point {point}, on track {track}", point=signal.point, track=signal.track)
    if signal.crossing:
        values = {"metres": signal.distance_m, "crossing": signal.crossing, "track": signal.track}
        return Text("{metres} m before crossing {crossing}, on the side of track {track}", **values)
    if signal.point:
        return Text("{metres} m before the toe of point {point}", metres=signal.distance_m, point=signal.point)
    end = port_in_words(layout.ports[TrackEnd(signal.track, signal.end or "a")])
    return Text("{metres} m from the site, on this side: {end}", metres=signal.distance_m, end=end)


def _approach(
    layout: Layout, side: TrackEnd, taken: Mapping[str, Position], useless: set[str], from_turnout: bool
) -> _Approach:
    approach, metres = _Approach(), 0.0
    for end, outside in outward(layout, side, from_turnout):
        track, port = layout.tracks[end.track], layout.ports[end]
        if outside:
            metres += track.length_m
        approach.exposed |= (outside and not track.link) or port.kind == "boundary"
        if port.kind != "point":
            continue
        approach.first_point = approach.first_point or (port, metres)
        away: Position = "minus" if port.leg == "plus" else "plus"
        if port.leg != "toe" and port.id not in useless and taken.get(port.id, away) == away:
            approach.turned_away_by = port.id, away
            break
        approach.passed_over = True
    return approach


def _red_signal(layout: Layout, side: TrackEnd, approach: _Approach, metres: int, turnout: str | None) -> RedSignal:
    if turnout and layout.ports[side].leg != "toe":
        return RedSignal("fouling_marker", side.track, side.end, turnout)
    # Beyond even an isolating point, the signal would stand on a line that trains still use.
    if approach.first_point and approach.first_point[1] < metres:
        port = approach.first_point[0]
        near = layout.attached[port][0]
        return RedSignal("blades" if port.leg == "toe" else "fouling_marker", near.track, near.end, port.id)
    return RedSignal("distance", side.track, side.end, turnout, metres)
