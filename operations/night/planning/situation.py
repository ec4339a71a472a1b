"""What a night file does not say: how the station stands now, and what people have already decided."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from operations.rules.act import End


@dataclass(frozen=True, slots=True)
class Holding:
    """A move under way. Its train is listed as standing on its last track, unless it is leaving on a duty."""

    train: str
    tracks: tuple[str, ...]
    until: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Situation:
    # Nothing is planned to start before this.
    now: int | None = None
    # Tracks, points and crossings that no move may use all night, as (kind, id).
    shut: frozenset[tuple[str, str]] = frozenset()
    # Tracks with no power, and the trains that need none.
    dead: frozenset[str] = frozenset()
    without_collectors: frozenset[str] = frozenset()
    # By track: a temporary speed limit, and the metres that red signals take from it.
    limits_kmh: Mapping[str, int] = field(default_factory=dict)
    lost_m: Mapping[str, float] = field(default_factory=dict)

    # Trains that cannot move, and so take no duty.
    failed: frozenset[str] = frozenset()
    under_way: tuple[Holding, ...] = ()
    # By standing train: the end that it came in by, and when.
    came_in: Mapping[str, tuple[End, int]] = field(default_factory=dict)
    # By train: the job that is being done on it now, and when that ends. It is not among the night's jobs.
    at_work: Mapping[str, tuple[str, int]] = field(default_factory=dict)

    # By train: the road on which it has to spend the night. A train is pinned to a duty in the night file.
    pinned: Mapping[str, str] = field(default_factory=dict)
    # By train: its road and duty in the plan that people are working to, which change only for a reason.
    roads_before: Mapping[str, str] = field(default_factory=dict)
    duties_before: Mapping[str, str] = field(default_factory=dict)
