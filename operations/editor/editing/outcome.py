"""What an edit of the layout would do, for the chief to see first."""

from collections.abc import Iterator
from typing import NamedTuple

from operations.rules.act.directions import facing, landmark
from operations.rules.act.guesses import made_up_lengths
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.text import Joined, Text
from operations.rules.words import LEG_NAMES, POSITION_NAMES, TRACK_KIND_NAMES, element_name


class Effect(NamedTuple):
    kind: str
    name: str
    text: Text


def effects(before: Layout, after: Layout) -> Iterator[Effect]:
    def effect(kind: str, name: str, *words: Text) -> Effect:
        return Effect(kind, name, Joined((element_name(kind, name), Joined(words)), ": "))

    made_up = made_up_lengths(after.act)
    for name, track in after.tracks.items():
        if (old := before.tracks.get(name)) is None or (old.a, old.b) != (track.a, track.b):
            start, finish = (_with_its_leg(after, TrackEnd(name, end)) for end in ENDS)
            length = Text("length not entered") if name in made_up else Text("{length} m", length=track.length_m)
            yield effect(
                "track",
                name,
                Text("from {one_end} to {other_end}", one_end=start, other_end=finish),
                TRACK_KIND_NAMES[track.kind],
                length,
            )
    for name, point in after.points.items():
        if point.normal and ((was := before.points.get(name)) is None or was.normal != point.normal):
            yield effect("point", name, Text("normally {position}", position=POSITION_NAMES[point.normal]))
    doubted = [{one.element for one in layout.act.guesses if one.about == "signal"} for layout in (before, after)]
    for name, signal in after.signals.items():
        if before.signals.get(name) != signal or (name in doubted[0] and name not in doubted[1]):
            yield effect("signal", name, facing(after, signal))


def _with_its_leg(layout: Layout, end: TrackEnd) -> Text:
    port = layout.ports[end]
    if port.kind != "point":
        return landmark(layout, end)
    return Joined((landmark(layout, end), " (", POSITION_NAMES.get(port.leg) or LEG_NAMES[port.leg], ")"), "")
