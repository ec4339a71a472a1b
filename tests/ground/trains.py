"""A train: where each metre of it is, and what holds it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tests.ground.yard import OTHER

# A road's useful length ends at its fouling markers. A link has none, and this near a frog two lines are too close.
CLEARANCE_M = 6
HAIR_M = 1e-6


class Piece(NamedTuple):
    """The part of a train on one track, in metres from end `a`, and the end that it faces."""

    track: str
    low: float
    high: float
    faces: str

    def to_end(self, yard, end):
        return self.low if end == "a" else yard.length[self.track] - self.high

    def longer(self, metres):
        if self.faces == "a":
            return Piece(self.track, self.low - metres, self.high, "a")
        return Piece(self.track, self.low, self.high + metres, "b")

    def turned(self):
        return Piece(self.track, self.low, self.high, OTHER[self.faces])


def entering(yard, track, faces):
    """The first hair's breadth of a track."""
    at = yard.length[track] if faces == "a" else 0
    return Piece(track, at, at, faces)


def turned(pieces):
    return [piece.turned() for piece in reversed(pieces)]


def front(pieces, metres):
    """The leading so many metres."""
    kept = []
    for piece in reversed(pieces):
        spare = piece.high - piece.low - metres
        kept.append(piece.turned().longer(-spare).turned() if spare > 0 else piece)
        metres = -spare
        if metres < HAIR_M:
            break
    return kept[::-1]


def spanned(yard, pieces):
    """The points, diamonds and joints that are under a train."""
    return [yard.node[piece.track, piece.faces] for piece in pieces[:-1]]


def fouled(yard, pieces):
    """Each point and diamond at which the train is in the way of the other line, with the line that it is on."""
    lines = {}
    for place, piece in enumerate(pieces):
        for end, over in ((piece.faces, place < len(pieces) - 1), (OTHER[piece.faces], place > 0)):
            if over or (piece.track in yard.links and piece.to_end(yard, end) < CLEARANCE_M):
                kind, name, leg = yard.node[piece.track, end]
                if leg and leg != "toe":
                    lines[kind, name] = leg[0] if kind == "crossing" else leg
    return lines


@dataclass(eq=False)
class Train:
    name: str
    length: int
    pieces: list  # from tail to head
    handbrake: bool = True
    attendants: list = field(default_factory=list)
    shoes: list = field(default_factory=list)
    plain_shoes: bool = False  # with no numbers
    failed: bool = False
    # The product has raised an alarm since it was last told that the train is held.
    alarmed: bool = False
    # Someone is carrying out an order on it.
    in_hand: bool = False
    # They count as joined from one end of the train to the other.
    collectors: bool = True
    # A trailing cable feeds it, and so its collectors.
    on_cable: bool = False

    @property
    def tracks(self):
        return [piece.track for piece in self.pieces]

    @property
    def head(self):
        return self.pieces[-1]

    @property
    def secured(self):
        """The one word in which staff say what holds it."""
        if self.shoes or self.plain_shoes:
            return "shoes"
        return "attended" if self.attendants else "handbrake" if self.handbrake else "none"

    def is_held(self, yard):
        by_brake = self.handbrake and self.meets_norm(yard, "handbrake")
        return bool(self.attendants) or by_brake or self.meets_norm(yard, self.secured)

    def meets_norm(self, yard, word):
        """Whether this securing is enough, on every track that it stands on."""
        if word == "attended" or self.plain_shoes:
            return True
        return word != "none" and all(len(self.shoes) >= yard.shoes_needed(track, word) for track in self.tracks)

    def ends(self):
        """Its pieces as they run, for each of the two directions."""
        return self.pieces, turned(self.pieces)

    def __str__(self):
        where = ", ".join(f"{piece.track} {piece.low:g}–{piece.high:g}" for piece in self.pieces)
        marks = ", failed" * self.failed + ", diesel" * (not self.collectors)
        return f"{self.name} ({self.length} m, {self.secured}{marks}) on {where}"
