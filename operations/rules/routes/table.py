"""What an interlocking table holds."""

from dataclasses import dataclass, field
from typing import Literal

from operations.rules.act import Position
from operations.rules.act.findings import Finding
from operations.rules.station.state import Path

RouteKind = Literal["shunting", "train"]


@dataclass(frozen=True, slots=True)
class Section:
    """A track circuit: what is occupied, locked and released as one."""

    id: str
    tracks: tuple[str, ...]
    points: tuple[str, ...] = ()
    crossings: tuple[str, ...] = ()
    # False where the act lists its circuits and gives this piece none.
    detected: bool = True


@dataclass(frozen=True, slots=True)
class Route:
    """`path` starts on the track before the signal. `sections` are those beyond the signal, in running order."""

    id: str
    kind: RouteKind
    from_signal: str
    to_signal: str | None
    path: Path
    approach: str
    sections: tuple[str, ...]
    # Points off the path that are held with it: flank protection, and partners.
    flank: dict[str, Position]
    flank_signals: tuple[str, ...] = ()
    variant: bool = False
    conflicts: tuple[str, ...] = ()

    @property
    def to_track(self) -> str:
        return self.path.tracks[-1]


@dataclass(frozen=True, slots=True)
class RouteTable:
    sections: dict[str, Section]
    routes: dict[str, Route]
    findings: tuple[Finding, ...] = ()
    # The routes that leave a flank point free for a train to run through, as each would be on its own.
    alone: dict[str, Route] = field(default_factory=dict)

    def points_left_free(self, route: Route) -> list[str]:
        firm = self.alone.get(route.id, route).flank
        return [point for point, position in firm.items() if route.flank.get(point) != position]
