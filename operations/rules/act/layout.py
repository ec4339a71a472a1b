"""The act's topology, with every reference resolved to the act's own spelling.

A faulty draft still gives a layout: what does not join up simply leads nowhere.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

from operations.rules.act import (
    Act,
    Crossing,
    End,
    Equipment,
    Key,
    Point,
    Port,
    Position,
    Post,
    PowerSection,
    Signal,
    Track,
)
from operations.rules.names import Names

ENDS: tuple[End, End] = ("a", "b")
POSITIONS: tuple[Position, Position] = ("plus", "minus")
_ACROSS = {"a1": "a2", "a2": "a1", "b1": "b2", "b2": "b1"}

Element = TypeVar("Element", Track, Point, Crossing, Signal, Post, Key, Equipment, PowerSection)


def other_end(end: End) -> End:
    return "b" if end == "a" else "a"


def other_position(position: Position) -> Position:
    return "minus" if position == "plus" else "plus"


class TrackEnd(NamedTuple):
    track: str
    end: End

    @property
    def opposite(self) -> "TrackEnd":
        return TrackEnd(self.track, other_end(self.end))


class Passage(NamedTuple):
    """One way on from a track's end: over a joint, a point in one position, or a crossing."""

    enters: TrackEnd
    point: str | None = None
    position: Position | None = None
    crossing: str | None = None


class Elements(dict[str, Element], Generic[Element]):
    """One of the act's lists by id, in the act's order. `find` takes any spelling."""

    def __init__(self, elements: Iterable[Element]) -> None:
        listed: list[Element] = list(elements)
        self._names = Names(element.id for element in listed)
        for element in listed:
            if self._names.find(element.id) == element.id:
                self.setdefault(element.id, element)

    def find(self, name: str | None) -> Element | None:
        spelling = self._names.find(name)
        return None if spelling is None else self[spelling]

    def spelling(self, name: str | None) -> str | None:
        return self._names.find(name)


class Layout:
    def __init__(self, act: Act) -> None:
        self.act = act
        self.tracks = Elements(act.tracks)
        self.points = Elements(act.points)
        self.crossings = Elements(act.crossings)
        self.signals = Elements(act.signals)
        self.posts = Elements(act.posts)
        self.keys = Elements(act.keys)
        self.equipment = Elements(act.equipment)
        self.power_sections = Elements(act.power_sections)
        # By track, the section that feeds it.
        self.fed_by = {
            track: section.id
            for section in self.power_sections.values()
            for track in map(self.tracks.spelling, section.tracks)
            if track
        }
        self.has_safety_sidings = any(track.kind == "safety" for track in act.tracks)
        self.shunting_post = self.posts.spelling(act.shunting_post)

        self.ports: dict[TrackEnd, Port] = dict(self._resolved_ports())
        attached: dict[Port, list[TrackEnd]] = defaultdict(list)
        for end, port in self.ports.items():
            if port.id:
                attached[port].append(end)
        self.attached = dict(attached)
        self.onward: dict[TrackEnd, tuple[Passage, ...]] = {end: tuple(self._passages(end)) for end in self.ports}

        self._signals: dict[TrackEnd, list[Signal]] = {}
        for signal in self.signals.values():
            if track := self.tracks.spelling(signal.track):
                self._signals.setdefault(TrackEnd(track, signal.end), []).append(signal)
        self._stop_signals = {end: [one for one in found if one.can_stop] for end, found in self._signals.items()}
        self._gangs = self._paired_points()

    def track_at(self, port: Port) -> TrackEnd | None:
        """The one track on a leg of a point or crossing; None for a loose end."""
        ends = self.attached.get(port, ())
        return ends[0] if len(ends) == 1 else None

    def signals_at(self, end: TrackEnd) -> list[Signal]:
        """Every signal that faces a move leaving the track by this end."""
        return self._signals.get(end, [])

    def stop_signals_at(self, end: TrackEnd) -> list[Signal]:
        """Those of them that govern the move."""
        return self._stop_signals.get(end, [])

    def gang(self, point: str) -> tuple[str, ...]:
        """The point and all that move with it, whichever of them names the pairing."""
        return self._gangs.get(point, (point,))

    def _resolved_ports(self) -> Iterator[tuple[TrackEnd, Port]]:
        written = {TrackEnd(t.id, end): Port.read(getattr(t, end)) for t in self.tracks.values() for end in ENDS}
        joints = Names(port.id for port in written.values() if port.kind == "joint")
        spellings = {"joint": joints.find, "point": self.points.spelling, "crossing": self.crossings.spelling}
        for end, port in written.items():
            spelling = spellings[port.kind](port.id) if port.id else None
            yield end, port._replace(id=spelling or port.id)

    def _passages(self, end: TrackEnd) -> Iterator[Passage]:
        port = self.ports[end]
        if port.kind == "joint":
            if len(ends := self.attached[port]) == 2:
                yield Passage(ends[1] if ends[0] == end else ends[0])
        elif self.track_at(port) != end:
            return
        elif port.kind == "crossing" and port.id in self.crossings:
            if beyond := self.track_at(port._replace(leg=_ACROSS[port.leg])):
                yield Passage(beyond, crossing=port.id)
        elif port.kind == "point" and port.id in self.points:
            for position in POSITIONS:
                leg = position if port.leg == "toe" else "toe"
                if port.leg in ("toe", position) and (beyond := self.track_at(port._replace(leg=leg))):
                    yield Passage(beyond, port.id, position)

    def _paired_points(self) -> dict[str, tuple[str, ...]]:
        gangs: dict[str, tuple[str, ...]] = {}
        for point in self.points.values():
            if partner := self.points.spelling(point.paired_with):
                members = tuple(dict.fromkeys(gangs.get(point.id, (point.id,)) + gangs.get(partner, (partner,))))
                gangs.update(dict.fromkeys(members, members))
        return gangs
