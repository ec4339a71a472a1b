"""What the act may be said to state. A made-up length is no fact, and a hint counts only until it is answered."""

from functools import cached_property
from typing import Any

from operations.rules.act import Act, Point, Port, Signal, Track, directions
from operations.rules.act.guesses import DIRECTION, made_up_lengths
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.act.parts import Item, in_words, port_in_words, value_of
from operations.rules.names import name_key
from operations.rules.text import Joined, Text
from operations.rules.words import POSITION_NAMES

# The chief's words from a list, which wait for the layout to answer them.
HINTS = ("extent", "normal_leads_to", "facing")


class Statements:
    def __init__(self, act: Act, layout: Layout | None = None) -> None:
        self._act, self._given = act, layout
        self._made_up = made_up_lengths(act)
        self._unsettled = {name_key(guess.element or "") for guess in act.guesses if guess.what == DIRECTION}
        self._from_a_map = any(guess.what == "lengths" for guess in act.guesses)

    @cached_property
    def _layout(self) -> Layout:
        return self._given or Layout(self._act)

    def of(self, element: Any, item: Item) -> Text:
        """Any field of the act or of an element."""
        match element, item.name:
            case Track(), "length_m":
                return self.length(element)
            case Track(), "gradient_permille":
                return self.gradient(element)
            case Signal(), "end":
                return self.facing(element)
            case Point(), "lock":
                return in_words(item, element.required_lock)
        return in_words(item, value_of(element, item))

    def length(self, track: Track) -> Text:
        if track.id in self._made_up:
            return Text("not entered")
        return Text("{metres} by the map", metres=track.length_m) if self._from_a_map else Joined([track.length_m])

    def extent(self, track: Track) -> Text:
        if track.a == track.b == "buffer":
            return _open(Text("not joined"), track.extent)
        if self._layout.tracks.get(track.id) is not track:  # the second of two namesakes has no place in the layout
            return Joined((port_in_words(Port.read(end)) for end in (track.a, track.b)), " – ")
        return directions.extent(self._layout, track.id)

    def gradient(self, track: Track) -> Text:
        if not (rise := track.gradient_permille) or self._layout.tracks.get(track.id) is not track:
            return Joined([] if rise is None else [rise])
        if rise > 0 and track.extent:  # a list's figure without a sign does not say which way the track falls
            return Joined([rise])
        # Stock runs away downhill, so that is the side to name.
        downhill = directions.towards(self._layout, TrackEnd(track.id, "a" if rise > 0 else "b"))
        return Text("{gradient} (falling {towards})", gradient=abs(rise), towards=downhill)

    def normal(self, point: Point) -> Text:
        if not point.normal:
            return _open(Text("not settled"), point.normal_leads_to) if point.normal_leads_to else Joined(())
        position = POSITION_NAMES[point.normal]
        if not (end := self._layout.track_at(Port("point", point.id, point.normal))):
            return position
        if self._layout.tracks[end.track].link:
            return Joined((position, directions.towards(self._layout, end.opposite)))
        return Text("{position}, onto track {track}", position=position, track=end.track)

    def facing(self, signal: Signal) -> Text:
        if name_key(signal.id) in self._unsettled:
            return _open(Text("not settled"), signal.facing)
        return directions.facing(self._layout, signal)


def _open(state: Text, hint: str | None) -> Text:
    return Text("{state}; the list says “{hint}”", state=state, hint=hint) if hint else state
