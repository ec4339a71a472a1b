"""All that the interlocking and its field remember. Times are whole milliseconds, and timers count down."""

from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cache
from typing import Any, Literal, NamedTuple

from pydantic import TypeAdapter

from operations.rules.act import Position
from operations.rules.act.layout import TrackEnd
from operations.rules.routes.table import RouteKind

# `shunt` is the white light of a shunting route.
Aspect = Literal["stop", "proceed", "shunt", "calling_on"]
# The first two befall a point, the next two a section, the last a signal.
FaultKind = Literal["no_detection", "jam", "false_occupancy", "shunt_loss", "lamp"]
Direction = Literal["in", "out"]
Counter = Literal["artificial_release", "calling_on", "auxiliary"]
Halt = Literal["signal", "buffer", "stock", "point"]


def ms(seconds: float) -> int:
    return round(seconds * 1000)


@dataclass(frozen=True, slots=True)
class Settings:
    """In seconds. The first four are customary main-line figures, not norms."""

    cancel_clear_s: float = 6
    cancel_shunting_s: float = 60
    cancel_train_s: float = 180
    artificial_release_s: float = 180
    throw_s: float = 3
    clear_delay_s: float = 4

    def __post_init__(self) -> None:
        for setting in fields(self):
            if not 0.001 <= getattr(self, setting.name) <= 86_400:
                raise ValueError(f"{setting.name} must be between a millisecond and a day")


class Selection(NamedTuple):
    signal: str
    kind: RouteKind | None = None


class Blades(NamedTuple):
    """`position` is the last one reached. A point that has jammed is at rest short of its `target`."""

    position: Position
    target: Position
    moving_ms: int = 0

    @property
    def lies(self) -> Position | None:
        return self.position if self.position == self.target and not self.moving_ms else None


class Stage(IntEnum):
    """How far a train has got through one section of its route."""

    LOCKED = 0
    OCCUPIED = 1
    NEXT_OCCUPIED = 2
    PASSED = 3
    RELEASED = 4


class SetRoute(NamedTuple):
    """A route from its selection to its release. `stages` runs beside the route's sections."""

    stages: tuple[Stage, ...]
    locked: bool = False
    aspect: Aspect = "stop"
    cancel_ms: int = 0
    auxiliary: bool = False
    entered: bool = False
    # The approach was occupied when last seen before the route was entered.
    approached: bool = False
    approach_cleared: bool = False
    # The same of the destination, whose occupancy then proves nothing.
    onto_stock: bool = False


class Stock(NamedTuple):
    """`tracks` runs from tail to head, each with the end that faces forward; `head_mm` is measured along the last."""

    tracks: tuple[TrackEnd, ...]
    head_mm: int
    length_mm: int
    speed_kmh: float
    running: bool = False
    halted_by: Halt | None = None


@dataclass(slots=True)
class InterlockingState:
    points: dict[str, Blades]
    now_ms: int = 0
    selection: Selection | None = None
    routes: dict[str, SetRoute] = field(default_factory=dict)
    # Sections that stock really stands on, whatever their circuits show.
    occupied: frozenset[str] = frozenset()
    # Sections that show clear but do not count as clear yet.
    clearing: dict[str, int] = field(default_factory=dict)
    # Sections under artificial release.
    releasing: dict[str, int] = field(default_factory=dict)
    changeover_ms: int = 0
    # By "kind:element"; 0 for a fault that lasts until it is mended.
    faults: dict[str, int] = field(default_factory=dict)
    local: frozenset[str] = frozenset()
    lines: dict[str, Direction] = field(default_factory=dict)
    counters: dict[Counter, int] = field(default_factory=dict)
    stock: dict[str, Stock] = field(default_factory=dict)

    def copy(self) -> "InterlockingState":
        """Cheap, since every value within the dictionaries is immutable."""
        values: list[Any] = [getattr(self, part.name) for part in fields(self)]
        values = [dict(value) if isinstance(value, dict) else value for value in values]
        return InterlockingState(*values)

    def as_json(self) -> dict[str, Any]:
        written: dict[str, Any] = _adapter().dump_python(self, mode="json")
        return written | {"occupied": sorted(self.occupied), "local": sorted(self.local)}

    @staticmethod
    def from_json(written: object) -> "InterlockingState":
        return _adapter().validate_python(written)


@cache
def _adapter() -> TypeAdapter[InterlockingState]:
    return TypeAdapter(InterlockingState)
