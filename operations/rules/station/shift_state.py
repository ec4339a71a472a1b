"""The parts of the state that the rest of a shift adds: the register, hand working, work sites and defects."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from operations.rules.act import End, Position

Service = Literal["track", "signalling"]
SiteKind = Literal["track", "point", "crossing"]
DefectiveKind = Literal["point", "signal", "track", "crossing"]
RegisterKind = Literal["key", "equipment"]
DETONATOR_YEARS = 10


@dataclass(frozen=True, slots=True)
class Party:
    """Someone who takes part in an order, frozen as they were named when it was given."""

    login: str
    name: str
    title: str


@dataclass(frozen=True, slots=True)
class Upkeep:
    """A key or an item of equipment. With no record it is in its place, sealed and fit. Keys' holders are apart."""

    holder: Party | None = None
    seal_broken: bool = False
    seal: str | None = None
    lost: bool = False
    written_off: bool = False
    made_on: date | None = None
    inspected_on: date | None = None
    expires_on: date | None = None

    @property
    def end_of_life(self) -> date | None:
        """When a detonator must be destroyed, whatever an inspection says."""
        made = self.made_on
        if made is None:
            return None
        return made.replace(year=made.year + DETONATOR_YEARS, day=28 if (made.month, made.day) == (2, 29) else made.day)

    def expired(self, today: date) -> bool:
        return any(last and today >= last for last in (self.expires_on, self.end_of_life))


@dataclass(frozen=True, slots=True)
class LaidShoe:
    """A shoe stays on its track until it is lifted, whatever is later said of the stock."""

    track: str
    stock: str


@dataclass(frozen=True, slots=True)
class HandWorking:
    worker: Party
    since: datetime
    reason: str
    handle: str | None = None
    appointed_by_order: str | None = None


@dataclass(frozen=True, slots=True)
class RedSignal:
    """`site`: on `track`. `distance`: so far out beyond `track`'s `end`. Otherwise at `point`, on `track`'s side."""

    place: Literal["site", "distance", "blades", "fouling_marker"]
    track: str
    end: End | None = None
    point: str | None = None
    distance_m: int | None = None
    # For a site on a diamond: the distance is then from the diamond, out along `track`.
    crossing: str | None = None


@dataclass(frozen=True, slots=True)
class Site:
    """`id` is the number of the entry that declared it. `protected` is whether all that it needs is now so."""

    id: int
    element_kind: SiteKind
    element: str
    manager: Party
    reason: str
    since: datetime
    points: dict[str, Position]
    red_signals: tuple[RedSignal, ...]
    non_public: bool = False
    protected: bool = False
    signed_on: tuple[Party, ...] = ()
    # The manager lets a train in or out. It is in use once a point is turned or the train starts.
    admission: Literal["granted", "in_use"] | None = None
    # Whether the work needs the contact rail dead, which sections that takes, and whether they all are earthed.
    power_off: bool = False
    power_sections: tuple[str, ...] = ()
    earthed: bool = False


@dataclass(frozen=True, slots=True)
class DueBack:
    """The move that has had a point off normal and, once it has ended, by when the point must be put back."""

    order: str
    at: datetime | None = None


@dataclass(frozen=True, slots=True)
class Restriction:
    id: int
    track: str
    kmh: int
    reason: str
    since: datetime


@dataclass(frozen=True, slots=True)
class Defect:
    id: int
    element_kind: DefectiveKind
    element: str
    text: str
    service: Service
    found_by: Party
    found_at: datetime
    out_of_use: bool = False
    told: str | None = None
    told_at: datetime | None = None
    came: str | None = None
    came_at: datetime | None = None
    was_out_of_use: bool = False


@dataclass(frozen=True, slots=True)
class Demand:
    """An emergency demand to switch a section off. `id` is the number of the entry that made it."""

    id: int
    section: str
    by: Party
    reason: str
    since: datetime
