"""The layout before anything in it has a name."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from operations.imports.osm.stretches import Stretch
from operations.rules.act import End, PortKind, TrackKind

SHORTEST_ROAD_M = 60


@dataclass(eq=False)
class Fitting:
    """What track ends meet: a point, crossing, joint, buffer or boundary."""

    kind: PortKind
    node: int
    name: str = ""
    minus_side: Literal["left", "right"] | None = None
    # What was guessed about it, as `Guess.what`.
    doubts: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Piece:
    """A track. One with no stretch lies inside a slip or a three-way point, which the map shows as one node."""

    kind: TrackKind
    stretch: Stretch | None = None
    name: str = ""
    ends: dict[End, tuple[Fitting, str]] = field(default_factory=dict)

    @property
    def fittings(self) -> tuple[Fitting, Fitting]:
        return self.ends["a"][0], self.ends["b"][0]

    @property
    def length(self) -> float:
        return self.stretch.length if self.stretch else 0

    @property
    def is_link(self) -> bool:
        if not all(fitting.kind in ("point", "crossing") for fitting in self.fittings):
            return False
        crossover = self.stretch and all(way.get("service") == "crossover" for way in self.stretch.ways)
        return bool(crossover) or self.length < SHORTEST_ROAD_M


class Arm(NamedTuple):
    """A piece's end, and the direction in which the piece leaves it."""

    piece: Piece
    end: End
    heading: complex

    def meet(self, fitting: Fitting, leg: str = "") -> None:
        self.piece.ends[self.end] = fitting, leg
