"""The sections of a layout: the act's track circuits, and one for each track and turnout that they leave out."""

from collections import defaultdict
from collections.abc import Iterator

from operations.rules.act.circuits import Piece, pieces_of
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.names import name_key
from operations.rules.routes.table import Section
from operations.rules.station.state import Path

# As signalling plans name the section of a turnout: 5СП.
_TURNOUT_SUFFIX = "СП"


def pieces_along(layout: Layout, path: Path) -> Iterator[Piece]:
    """What a path runs over once it has left its first track, in running order."""
    for track, end, onward in zip(path.tracks, path.exits, path.tracks[1:], strict=False):
        port = layout.ports[TrackEnd(track, end)]
        if port.kind != "joint":
            yield port.kind, port.id
        yield "track", onward


def _turnout_of(layout: Layout, track: str) -> Piece | None:
    """A link goes with a turnout at its end: whatever runs over the link runs over that too, so no move is barred."""
    ends = [TrackEnd(track, end) for end in ENDS]
    if not layout.tracks[track].link or any(layout.stop_signals_at(end) for end in ends):
        return None
    ports = [layout.ports[end] for end in ends if layout.onward[end] and layout.ports[end].kind != "joint"]
    port = min(ports, key=lambda port: (port.kind != "crossing", port.leg != "toe", port.id), default=None)
    return (port.kind, port.id) if port else None


class Sections:
    def __init__(self, layout: Layout) -> None:
        self.by_id: dict[str, Section] = {}
        self.holding: dict[Piece, str] = {}
        self._taken: set[str] = set()
        for circuit in layout.act.sections:
            self._add(circuit.id, pieces_of(layout, circuit), detected=True)

        derived: dict[Piece, list[Piece]] = defaultdict(list)
        for track in layout.tracks:
            turnout = _turnout_of(layout, track)
            derived[turnout if turnout and turnout not in self.holding else ("track", track)].append(("track", track))
        for piece in [("point", name) for name in layout.points] + [("crossing", name) for name in layout.crossings]:
            derived[piece].append(piece)
        # Tracks first, so that they keep their own names.
        for kind, name in sorted(derived, key=lambda piece: piece[0], reverse=True):
            suffix = "" if kind == "track" else _TURNOUT_SUFFIX
            self._add(name + suffix, derived[kind, name], detected=not layout.act.sections)

    def _add(self, name: str, pieces: list[Piece], detected: bool) -> None:
        if not (pieces := [piece for piece in pieces if piece not in self.holding]):
            return
        while name_key(name) in self._taken:
            name += "*"
        self._taken.add(name_key(name))
        self.holding.update(dict.fromkeys(pieces, name))
        tracks, points, crossings = (
            tuple(member for kind, member in pieces if kind == wanted) for wanted in ("track", "point", "crossing")
        )
        self.by_id[name] = Section(name, tracks, points, crossings, detected)
