"""A track's ends and a signal's direction as staff say them: "from point 7 to the buffer stop", never "end a"."""

from operations.rules.act import Signal
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.text import Joined, Text
from operations.rules.words import DIRECTION_NAMES, END_NAMES, LEG_NAMES, element_name


def extent(layout: Layout, track: str) -> Text:
    """As in "from point 7 to the buffer stop". `track` is spelt as the act spells it."""
    start, finish = (_limit(layout, TrackEnd(track, end)) for end in ENDS)
    return Text("from {one_end} to {other_end}", one_end=start, other_end=finish)


def towards(layout: Layout, end: TrackEnd) -> Text:
    """The way that a move goes when it leaves by this end: "towards point 7"."""
    return Text("towards {landmark}", landmark=_told_apart(layout, end))


def track_end(layout: Layout, end: TrackEnd) -> Text:
    """One end among those of many tracks: "Track 4, at point 7"."""
    return Joined((element_name("track", end.track), Text("at {landmark}", landmark=_told_apart(layout, end))))


def facing(layout: Layout, signal: Signal) -> Text:
    """The way of the moves that the signal governs."""
    track = layout.tracks.spelling(signal.track)
    return towards(layout, TrackEnd(track, signal.end)) if track else DIRECTION_NAMES[signal.end]


def landmark(layout: Layout, end: TrackEnd) -> Text:
    """What the end meets. The Russian is in the genitive, which «от», «до», «у» and «в сторону» all take."""
    port = layout.ports[end]
    if port.kind == "point":
        return Text("point {of_point}", of_point=port.id)
    if port.kind == "crossing":
        return Text("crossing {of_crossing}", of_crossing=port.id)
    if port.kind == "joint":
        if onward := layout.onward[end]:
            return Text("track {of_track}", of_track=onward[0].enters.track)
        return Text("joint {of_joint}", of_joint=port.id)
    return Text("the buffer stop") if port.kind == "buffer" else Text("the station boundary")


def _limit(layout: Layout, end: TrackEnd) -> Text:
    if layout.ports[end].kind == "joint" and (onward := layout.onward[end]):
        return Text("the joint with track {track}", track=onward[0].enters.track)
    return landmark(layout, end)


def _told_apart(layout: Layout, end: TrackEnd) -> Text:
    """A loop, or a track not yet joined, meets the same thing at both ends."""
    here = landmark(layout, end)
    if here.say("en") != landmark(layout, end.opposite).say("en"):
        return here
    leg, other_leg = layout.ports[end].leg, layout.ports[end.opposite].leg
    which = LEG_NAMES[leg] if leg in LEG_NAMES and leg != other_leg else END_NAMES[end.end]
    return Joined((here, " (", which, ")"), "")
