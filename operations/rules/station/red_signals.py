"""The ways out from a work site, and how much of them its red signals close."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from operations.rules.act import LEGS, Port
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.station.shift_state import Site


@dataclass(slots=True)
class RedZone:
    # Tracks that lie wholly between the site and a red signal.
    closed: set[str] = field(default_factory=set)
    # Tracks on which a red signal stands, and the metres that it takes from each.
    shortened: dict[str, float] = field(default_factory=dict)


def sides_of(layout: Layout, kind: str, element: str) -> list[TrackEnd]:
    """A track's own two ends, or the ends of the tracks that meet at a turnout or a diamond."""
    if kind == "track":
        return [TrackEnd(element, end) for end in ENDS]
    ports = (Port("point" if kind == "point" else "crossing", element, leg) for leg in LEGS[kind])
    return [end for port in ports if (end := layout.track_at(port))]


def outward(layout: Layout, side: TrackEnd, from_turnout: bool) -> Iterator[tuple[TrackEnd, bool]]:
    """Each track's far end on the way out from the site, and whether that track is outside the site."""
    here, outside, seen = (side.opposite, True, set()) if from_turnout else (side, False, set[TrackEnd]())
    while here not in seen:
        seen.add(here)
        yield here, outside
        if len(onward := layout.onward[here]) != 1:
            return
        here, outside = onward[0].enters.opposite, True


def red_zone(layout: Layout, site: Site) -> RedZone:
    zone = RedZone()
    signals = {TrackEnd(one.track, one.end): one for one in site.red_signals if one.end}
    for side in sides_of(layout, site.element_kind, site.element):
        way_out = _to_first_point(layout, side, site.element_kind != "track")
        if signal := signals.get(side):
            metres: float = signal.distance_m or 0
            for track in way_out if signal.place == "distance" or site.element_kind != "track" else ():
                if metres < (length := layout.tracks[track.track].length_m):
                    zone.shortened[track.track] = zone.shortened.get(track.track, 0) + metres
                    break
                zone.closed.add(track.track)
                metres -= length
        elif way_out and way_out[-1] in signals:
            zone.closed.update(end.track for end in way_out)
    return zone


def _to_first_point(layout: Layout, side: TrackEnd, from_turnout: bool) -> list[TrackEnd]:
    """No red signal stands beyond it: that point either turns traffic away or has the signal itself."""
    ends = []
    for end, outside in outward(layout, side, from_turnout):
        ends += [end] if outside else []
        if layout.ports[end].kind == "point":
            break
    return ends
