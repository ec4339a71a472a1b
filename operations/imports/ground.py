"""A row's words about the ground, held against the draft's layout. What the layout cannot settle yet is kept."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from operations.imports.answers import Asking, key_of
from operations.imports.entries import Entry
from operations.imports.lists import Listing
from operations.imports.remarks import Remark, short
from operations.rules.act import Act, Content, Port
from operations.rules.act.bearings import end_meant, leg_meant
from operations.rules.act.directions import extent, towards
from operations.rules.act.guesses import DIRECTION, MADE_UP_LENGTH
from operations.rules.act.hints import bounds_of
from operations.rules.act.layout import ENDS, POSITIONS, Layout, TrackEnd
from operations.rules.shapes import parse
from operations.rules.text import Capitalised, Joined, Text
from operations.rules.words import POSITION_NAMES, element_name


class Ground:
    def __init__(self, content: Mapping[str, Any], listing: Listing, asking: Asking) -> None:
        self._content, self._listing, self._asking = content, listing, asking
        self._unjoined: list[str] = []
        self._unsettled: list[str] = []
        self._guesses_ended: set[tuple[str, str]] = set()

    @cached_property
    def _layout(self) -> Layout:
        return Layout(parse(Act, self._content))

    def settle(self, entry: Entry, element: Content) -> None:
        """Fills in, or takes out of, the row's values."""
        settle = {"tracks": self._track, "points": self._point, "signals": self._signal}.get(self._listing.schema.name)
        if settle:
            settle(entry, element)

    def finish(self, merged: Content) -> None:
        notes, names = self._listing.notes, Joined(self._unsettled)
        if self._unjoined:
            message = Text(
                "These tracks are not joined up yet. Join them in the editor: {names}.", names=Joined(self._unjoined)
            )
            notes.append(Remark(message))
        if self._unsettled and self._listing.schema.name == "points":
            notes.append(
                Remark(Text("The editor will ask for the normal position of these points: {names}.", names=names))
            )
        elif self._unsettled:
            notes.append(Remark(Text("The editor will ask which way these signals face: {names}.", names=names)))
        doubted = self._unsettled if self._listing.schema.name == "signals" else []
        ended = self._guesses_ended | {(DIRECTION, name) for name in doubted}
        guesses = [one for one in merged.get("guesses", []) if (one["what"], one.get("element")) not in ended]
        guesses += [{"about": "signal", "element": name, "what": DIRECTION} for name in doubted]
        if guesses or "guesses" in merged:
            merged["guesses"] = guesses

    def _track(self, entry: Entry, track: Content) -> None:
        values = entry.values
        self._guesses_ended |= {(MADE_UP_LENGTH, track["id"])} if "length_m" in values else set()
        old = [track.get(end) for end in ENDS]
        if old == [values.get("b"), values.get("a")] != [None, None]:
            values["a"], values["b"] = old  # The same track, told from its other end.
        elif {*old} - {None, "buffer"} and "extent" in values:
            # "From point 7 to the buffer stop" does not say which end is which.
            for end in ENDS if not all(end in values for end in ENDS) else ():
                values.pop(end, None)
            if not self._agrees(track["id"], values["extent"]):
                drawn = extent(self._layout, track["id"])
                message = Text(
                    "In the draft this track runs {drawn}, and it stays so. Check which is right.", drawn=drawn
                )
                self._listing.notes.append(
                    entry.remark("a" if entry.column_of("extent") is None else "extent", message)
                )
            elif not track.get("extent"):
                del values["extent"]
        elif None in old and not all(end in values for end in ENDS):
            self._unjoined += [track["id"]] if "id" in values else []
            track |= dict.fromkeys(ENDS, "buffer")

    def _agrees(self, track: str, words: str) -> bool:
        """In either order. Words that name no point, buffer stop or boundary cannot disagree."""
        met = [self._last_port(TrackEnd(track, end))[:2] for end in ENDS]
        kinds = {"point": "point", "buffer": "buffer", "outside": "boundary"}
        return all((kinds[one.kind], one.name) in met for one in bounds_of(self._layout, words) if one.kind in kinds)

    def _last_port(self, end: TrackEnd) -> Port:
        """A track that joints divide still runs from point to point."""
        for _ in self._layout.tracks:
            if self._layout.ports[end].kind != "joint" or not (onward := self._layout.onward[end]):
                break
            end = onward[0].enters.opposite
        return self._layout.ports[end]

    def _point(self, entry: Entry, point: Content) -> None:
        values = entry.values
        if "normal" in values or not (words := values.get("normal_leads_to")) or entry.faults:
            return
        legs = {leg: self._layout.track_at(Port("point", point["id"], leg)) for leg in POSITIONS}
        position: str | None = leg_meant(self._layout, point["id"], words)
        if not position and all(legs.values()):
            options = {
                str(leg): Joined((POSITION_NAMES[leg], element_name("track", end.track)), ": ")
                for leg, end in legs.items()
                if end
            }
            position = self._ask(entry, element_name("point", point["id"]), words, options)
        if position:
            values["normal"] = position
        else:
            self._unsettled.append(point["id"])

    def _signal(self, entry: Entry, signal: Content) -> None:
        values = entry.values
        name = values.get("track") or signal.get("track")
        words, stays = values.get("facing"), "end" in signal and name == signal.get("track")
        if "end" not in values and not entry.faults and not (stays and words in (None, signal.get("facing"))):
            if end := self._end_meant(entry, signal["id"], name, words):
                values["end"] = end
            else:
                self._unsettled.append(signal["id"])
        if "end" in values:
            self._guesses_ended.add((DIRECTION, signal["id"]))
        else:
            signal.setdefault("end", "a")

    def _end_meant(self, entry: Entry, signal: str, name: str | None, words: str | None) -> str | None:
        track = self._layout.tracks.find(name)
        if not track or (track.a, track.b) == ("buffer", "buffer"):
            return None
        if words and (meant := end_meant(self._layout, track.id, words)):
            return meant
        options = {str(end): Capitalised(towards(self._layout, TrackEnd(track.id, end))) for end in ENDS}
        return self._ask(entry, element_name("signal", signal), words, options)

    def _ask(self, entry: Entry, element: Text, words: str | None, options: Mapping[str, Text]) -> str:
        prompt = Text("{element}: which way does it face?", element=element)
        if words:
            prompt = Text("{element}: which way is “{words}”?", element=element, words=short(words))
        key = key_of("value", "way", entry.address, entry.values["id"])
        return self._asking.ask(key, prompt, options, [entry.row], Text("I will say in the editor"))
