"""What a drawing consists of."""

import unicodedata
from dataclasses import dataclass, field

from operations.plan.drawing.geometry import Box, Spot
from operations.plan.drawing.label_room import Ground
from operations.plan.drawing.network import NodeKind
from operations.plan.drawing.places import Places
from operations.rules.act import End

# One step of a nudge by hand.
GRID = 10
# How far a point's legs reach; its tracks begin beyond them.
BLADE = 18
TRACK_FONT = 14
SMALL_FONT = 12
STOCK_FONT = 15
# A plan wider than this is shown so small on a laptop that its train numbers need a larger font.
WIDE_PLAN = 1290
WIDE_PLAN_STOCK_FONT = 19
STOCK_HEIGHT = 16
LOCK_WIDTH = 11
SIGNAL_LENGTH = 20


@dataclass(slots=True)
class NodeFigure:
    """`legs` are unit vectors away from the node, by the leg's name; a dead end's only leg is named ""."""

    kind: NodeKind
    id: str
    at: Spot
    legs: dict[str, Spot]
    label: Box | None = None


@dataclass(slots=True)
class TrackFigure:
    """`strokes` run from end a to end b, and are several only where the track passes under another.

    `run` is the straight stretch, also from a to b, by which the track is picked. Stock is shown in `berth`,
    which is kept free for it; a link has none, and `Drawing.ground` finds room nearby.
    """

    strokes: list[list[Spot]]
    run: tuple[Spot, Spot]
    nodes: dict[End, str]
    label: Box | None = None
    berth: Box | None = None
    continued: list[Box] = field(default_factory=list)


@dataclass(slots=True)
class SignalFigure:
    """`foot` is the base of the mast; `heading` is 1 for a signal that governs eastward moves, else -1."""

    foot: Spot
    heading: int
    box: Box
    label: Box


@dataclass(slots=True)
class Shed:
    floor: Box
    walls: list[list[Spot]]


@dataclass(slots=True)
class Drawing:
    """`nodes` are by stable key: point:ID, crossing:ID, joint:ID, end:TRACK:a, turn:TRACK:1, bridge:TRACK:1."""

    bounds: Box
    nodes: dict[str, NodeFigure]
    tracks: dict[str, TrackFigure]
    signals: dict[str, SignalFigure]
    ground: Ground = field(compare=False, repr=False)
    sheds: list[Shed] = field(default_factory=list)
    places: Places = field(default_factory=dict, compare=False, repr=False)


def text_width(text: str, size: int) -> int:
    """A little more than any common sans-serif face needs."""
    return round(size * sum(map(_letter_width, text))) + 1


def _letter_width(letter: str) -> float:
    if letter in "MWmw@%№…—ЖШЩЮМФЫжшщюмфы" or unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    if letter in " .,:;'!|ijlI-/()":
        return 0.42
    return 0.8 if letter.isupper() else 0.68
