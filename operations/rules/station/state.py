"""How a station stands now. Small, immutable in its parts, and rebuilt from the journal's changes."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from operations.rules.act import LOCK_STRENGTH, End, Lock, Position
from operations.rules.act.layout import TrackEnd
from operations.rules.names import name_key, same_name
from operations.rules.station.shift_state import (
    Defect,
    Demand,
    DueBack,
    HandWorking,
    LaidShoe,
    RegisterKind,
    Restriction,
    Site,
    Upkeep,
)
from operations.rules.station.shift_state import Party as Party

if TYPE_CHECKING:
    from operations.rules.orders.kind import AnyKind

Lie = Literal["plus", "minus", "unknown"]
Securing = Literal["handbrake", "shoes", "attended", "none"]
Power = Literal["on", "off", "earthed", "unknown"]
Purpose = Literal["train_route", "shunting", "protection", "maintenance"]
Channel = Literal["in_person", "radio", "tunnel_phone", "points_phone", "dispatcher_phone"]
Cab = Literal["leading", "trailing"]
Authority = Literal["signal", "calling_on", "order", "hand_signal", "sound_signal"]
Als = Literal["proceed", "zero", "no_code", "off"]
Condition = Literal["inertial_train_stop", "near_obstacle", "trailing_cable", "train_stop"]
Stage = Literal["issued", "repeated", "confirmed", "cancelling", "done", "deviated", "cancelled", "declined"]
Step = Literal["repeat", "confirm", "report"]

OPEN_STAGES: tuple[Stage, ...] = ("issued", "repeated", "confirmed", "cancelling")
_AWAITED: dict[Stage, Step] = {"issued": "repeat", "repeated": "confirm", "confirmed": "report", "cancelling": "report"}


@dataclass(frozen=True, slots=True)
class PointState:
    position: Lie = "unknown"
    lock: Lock = "none"

    def locked_with(self, lock: Lock) -> bool:
        return LOCK_STRENGTH[self.lock] >= LOCK_STRENGTH[lock]


UNKNOWN = PointState()


@dataclass(frozen=True, slots=True)
class HeldBy:
    secured: Securing
    attendant: Party | None = None


@dataclass(frozen=True, slots=True)
class Standing:
    stock: str
    length_m: int | float
    secured: Securing
    # On its way, and reported clear of the point behind: it is somewhere on what its order still holds.
    running: bool = False
    # Where its tail has been said: each track under it, this one first, with the end that faces the tail.
    astride: tuple[TrackEnd, ...] = ()
    # Who is with it, where it is attended and that is known.
    attendant: Party | None = None
    # Put here by word that may be out of date, so it may be anywhere on the track, or not on it at all.
    doubted: bool = False
    # What else is said to hold it, where word conflicts. An attendant can walk away, a handbrake can be below the
    # norm and a shoe can be run over, so no one of them is the restrictive one.
    or_held_by: tuple[HeldBy, ...] = ()
    # Its collectors take current from the rail, and carry it along the train.
    collectors: bool = True

    @property
    def held_by(self) -> tuple[HeldBy, ...]:
        """Every way in which it may be held."""
        return (HeldBy(self.secured, self.attendant), *self.or_held_by)

    @property
    def attendants(self) -> list[Party]:
        return [way.attendant for way in self.held_by if way.attendant]

    @property
    def tail_on(self) -> str | None:
        return self.astride[-1].track if self.astride else None

    @property
    def tracks(self) -> tuple[str, ...]:
        """Empty where nobody has said where its tail is."""
        return tuple(end.track for end in self.astride)


@dataclass(frozen=True, slots=True)
class Path:
    """Tracks in running order, origin and destination included; `exits[i]` is the end that faces onward."""

    tracks: tuple[str, ...]
    exits: tuple[End, ...]
    points: dict[str, Position]
    crossings: tuple[str, ...] = ()
    # Points off the path that an approved interlocking table holds with it.
    flank: dict[str, Position] = field(default_factory=dict)
    # How many of `exits` the train's leading end is already beyond, so that their signals are not ahead of it.
    behind: int = 0

    @property
    def held_points(self) -> dict[str, Position]:
        return self.points | self.flank


@dataclass(frozen=True, slots=True)
class PointsJob:
    """The points named and their partners, with the lock that the act gives each."""

    points: dict[str, Position]
    locks: dict[str, Lock]
    purpose: Purpose
    clear_confirmed_by: str | None = None


@dataclass(frozen=True, slots=True)
class ShoesJob:
    """`remaining` are the shoes that should be under the stock afterwards; `left_as` holds it if there are none."""

    action: Literal["lay", "lift"]
    stock: str
    track: str
    shoes: tuple[str, ...]
    remaining: tuple[str, ...]
    left_as: Securing = "shoes"


@dataclass(frozen=True, slots=True)
class PowerJob:
    section: str
    action: Literal["off", "on"]
    # After switching off: put shorting links on, or take these off.
    earth: bool = False
    remove_links: tuple[str, ...] = ()
    # Sections that may still feed this one through a train, where it is switched off in spite of that.
    fed_from: tuple[str, ...] = ()
    # The state and the links in its report, by which that report is known if it is sent again.
    reported: tuple[str, ...] = ()
    # Take off whatever links there are: nobody has given their numbers.
    remove_unnumbered: bool = False

    @property
    def unearths(self) -> bool:
        return bool(self.remove_links) or self.remove_unnumbered


@dataclass(frozen=True, slots=True)
class Move:
    """`path` is what the move still holds. Once some is freed behind it, `set_out_from` keeps its origin."""

    stock: str
    length_m: int | float
    path: Path
    speed_kmh: int
    occupied: bool
    cab: Cab
    authority: Authority
    brakes_tested: bool
    speed_reasons: tuple[str, ...] = ()
    slow_approach: bool = False
    als: Als | None = None
    conditions: tuple[Condition, ...] = ()
    assistant: Party | None = None
    leader: Party | None = None
    signalled_by: Party | None = None
    supervisor: Party | None = None
    driver_warned: bool = False
    occupied_warning: bool = False
    calling_on_failed: bool = False
    for_service: bool = False
    exception: str | None = None
    set_out_from: str | None = None
    # The stock that it goes up to.
    approach: str | None = None
    shoes_out: bool = False
    before_red_signal: bool = False
    # Flank points that could not be had, and that its exception does without.
    flank_waived: tuple[str, ...] = ()
    # How its report left the train, by which that report is known if it is sent again.
    left_as: Securing | None = None

    @property
    def draws_up(self) -> bool:
        return len(self.path.tracks) == 1 and self.set_out_from is None

    @property
    def from_track(self) -> str:
        return self.path.tracks[0]

    @property
    def to_track(self) -> str:
        return self.path.tracks[-1]


NO_PATH = Path((), (), {})


@dataclass(frozen=True, slots=True, kw_only=True)
class Holds:
    """What an open order keeps from all others. Checks ask this, and never which kind the order is."""

    # The way that stock runs, and whether it only draws up along its own track.
    path: Path = NO_PATH
    draws_up: bool = False
    # A trailing cable feeds the stock, and so any rail that its collectors touch.
    on_cable: bool = False
    # Points that are being moved, how they are to be locked, and whether that is to make a way for a move.
    setting: dict[str, Position] = field(default_factory=dict)
    locks: dict[str, Lock] = field(default_factory=dict)
    for_shunting: bool = False
    # Tracks on which someone works at the rail.
    working_on: tuple[str, ...] = ()
    stock: str | None = None
    # Tracks off the path that the stock may be on.
    strays: dict[str, Standing] = field(default_factory=dict)
    equipment: tuple[str, ...] = ()
    # The power section that is being switched.
    switching: str | None = None
    # Those on the train, who can be on no other; and those beside it.
    crew: tuple[Party, ...] = ()
    leader: Party | None = None
    signaller: Party | None = None


@cache
def _kinds() -> tuple["AnyKind", ...]:
    # The kinds are written in terms of the state, so they cannot be imported before it.
    from operations.rules.orders.kinds import KINDS

    return tuple(KINDS.values())


@dataclass(frozen=True, slots=True)
class Order:
    """Each kind stores its job in a field of its own. Only that kind's module reads the field."""

    id: str
    number: int
    state: Stage
    issuer: Party
    recipient: Party
    channel: Channel
    text: str
    issued_at: datetime
    waiting_since: datetime
    job: PointsJob | None = None
    move: Move | None = None
    shoes: ShoesJob | None = None
    due_at: datetime | None = None
    delivered: bool = False
    # 1 once a missed deadline has gone to the director, 2 once to the station chief.
    escalation: int = 0
    acted_unconfirmed: bool = False
    # Tracks off the path where a report made before confirmation put the stock.
    strayed_to: tuple[str, ...] = ()
    endangered: bool = False
    leader_word: bool = False
    reason: str | None = None
    # Logins of those who gave or took it, and have since handed their post over.
    former_holders: tuple[str, ...] = ()
    power_job: PowerJob | None = None
    # `delivered` only says that it was sent. This says that the present recipient's own screen has shown it.
    seen: bool = False

    @property
    def rules(self) -> "AnyKind":
        for kind in _kinds():
            if getattr(self, kind.stored_as):
                return kind
        raise LookupError(f"Order {self.id} is of no known kind.")

    @property
    def task(self) -> Any:
        """The job, to be handed to its own `rules`."""
        return getattr(self, self.rules.stored_as)

    @property
    def kind(self) -> str:
        return self.rules.name

    @property
    def holds(self) -> Holds:
        kind = self.rules
        return kind.holds(self, getattr(self, kind.stored_as))

    @property
    def awaits_leader(self) -> bool:
        """Confirmed, but the driver does not start without the shunting leader's word (17.18)."""
        return self.state == "confirmed" and not self.leader_word and self.holds.leader is not None

    @property
    def is_open(self) -> bool:
        return self.state in OPEN_STAGES

    @property
    def under_way(self) -> bool:
        """Whether something may already have moved, so that only a report can end the order."""
        return self.state in ("confirmed", "cancelling") or (self.is_open and self.acted_unconfirmed)

    @property
    def must_stop(self) -> bool:
        if self.state == "confirmed":
            return self.endangered
        return self.under_way

    @property
    def awaited_step(self) -> Step | None:
        return _AWAITED.get(self.state)

    @property
    def awaited(self) -> Party | None:
        if not self.is_open:
            return None
        return self.issuer if self.state == "repeated" else self.recipient

    @property
    def facts(self) -> dict[str, object]:
        """What the recipient must repeat."""
        return self.rules.facts(self.task)


@dataclass(frozen=True, slots=True)
class Alarm:
    """`id` is the number of the journal entry that raised it; `text` is by language."""

    id: int
    kind: str
    text: dict[str, str]
    at: datetime
    element: str | None = None
    element_kind: str | None = None
    order: str | None = None


@dataclass(slots=True)
class State:
    """What is absent is at rest: a free post, a key in its place, an empty track, an unknown point."""

    act: int | None = None
    posts: dict[str, Party] = field(default_factory=dict)
    keys: dict[str, Party] = field(default_factory=dict)
    points: dict[str, PointState] = field(default_factory=dict)
    tracks: dict[str, tuple[Standing, ...]] = field(default_factory=dict)
    orders: dict[str, Order] = field(default_factory=dict)
    alarms: dict[str, Alarm] = field(default_factory=dict)
    # By post: the successor to whom it is being handed.
    handovers: dict[str, Party] = field(default_factory=dict)
    # By "key:ID" or "equipment:ID".
    register: dict[str, Upkeep] = field(default_factory=dict)
    shoes: dict[str, LaidShoe] = field(default_factory=dict)
    hand_worked: dict[str, HandWorking] = field(default_factory=dict)
    leader: Party | None = None
    sites: dict[str, Site] = field(default_factory=dict)
    restrictions: dict[str, Restriction] = field(default_factory=dict)
    defects: dict[str, Defect] = field(default_factory=dict)
    # The fingerprint of the approved routes, by the fingerprint of their layout.
    route_tables: dict[str, str] = field(default_factory=dict)
    # The day or month that order numbers now run in, and the last one given.
    period: str = ""
    last_number: int = 0
    # By name key: the entry that last recorded each point and each train.
    point_seq: dict[str, int] = field(default_factory=dict)
    stock_seq: dict[str, int] = field(default_factory=dict)
    # By vacant post: who held it last.
    vacated: dict[str, Party] = field(default_factory=dict)
    # By safety-siding point that a move has had off normal.
    due_back: dict[str, DueBack] = field(default_factory=dict)
    # By power section. Only a report takes a shorting link off, so a link may be listed on two.
    # A section that is listed with no links may have some whose numbers nobody has given.
    power: dict[str, Power] = field(default_factory=dict)
    links: dict[str, tuple[str, ...]] = field(default_factory=dict)
    demands: dict[str, Demand] = field(default_factory=dict)
    # The date of the last night that has an accepted plan, so that a console need not ask.
    planned_night: str = ""

    def point(self, point: str) -> PointState:
        return self.points.get(point, UNKNOWN)

    def standing(self, track: str) -> tuple[Standing, ...]:
        """The stock on a track, from end `a` to end `b`."""
        return self.tracks.get(track, ())

    def stand(self, track: str, stock: tuple[Standing, ...]) -> None:
        if stock:
            self.tracks[track] = stock
        else:
            self.tracks.pop(track, None)

    def locate(self, stock: str) -> tuple[str, Standing] | None:
        key = name_key(stock)
        for track, row in self.tracks.items():
            for standing in row:
                if name_key(standing.stock) == key:
                    return track, standing
        return None

    def find_on(self, track: str, stock: str) -> tuple[str, Standing] | None:
        """A train with any part on this track, and the track that lists it."""
        for standing in self.standing(track):
            if same_name(standing.stock, stock):
                return track, standing
        for listed, row in self.tracks.items():
            for standing in row:
                if standing.astride and track in standing.tracks and same_name(standing.stock, stock):
                    return listed, standing
        return None

    def attended(self) -> list[tuple[str, Standing]]:
        """The few trains that anyone may be with."""
        return [(track, one) for track, row in self.tracks.items() for one in row if one.attendant or one.or_held_by]

    def amend(self, stock: str, **changes: Any) -> None:
        """Change what is recorded of a train, wherever it is listed."""
        for track in self.tracks_of(stock):
            row = self.standing(track)
            self.stand(track, tuple(replace(one, **changes) if same_name(one.stock, stock) else one for one in row))

    def places_of(self, stock: str) -> list[tuple[str, Standing]]:
        """Every listing of a train, with the track that lists it."""
        key = name_key(stock)
        return [(track, one) for track, row in self.tracks.items() for one in row if name_key(one.stock) == key]

    def tracks_of(self, stock: str) -> list[str]:
        """More than one only while a second report or a late order has put the train's place in doubt."""
        key = name_key(stock)
        return [track for track, row in self.tracks.items() for standing in row if name_key(standing.stock) == key]

    def out_of_use(self, kind: str) -> set[str]:
        """The elements of this kind that a defect has closed."""
        return {one.element for one in self.defects.values() if one.element_kind == kind and one.out_of_use}

    def upkeep(self, kind: RegisterKind, item: str) -> Upkeep:
        return self.register.get(f"{kind}:{item}") or Upkeep()

    def keep_up(self, kind: RegisterKind, item: str, upkeep: Upkeep) -> None:
        if upkeep == Upkeep():
            self.register.pop(f"{kind}:{item}", None)
        else:
            self.register[f"{kind}:{item}"] = upkeep

    def shoes_under(self, stock: str, track: str) -> tuple[str, ...]:
        own = {shoe: laid.track for shoe, laid in self.shoes.items() if same_name(laid.stock, stock)}
        found = self.find_on(track, stock) if own else None
        tracks = (track, *found[1].tracks) if found else (track,)
        return tuple(shoe for shoe, where in own.items() if where in tracks)

    def open_orders(self) -> list[Order]:
        return sorted(self.orders.values(), key=lambda order: (order.issued_at, order.number))

    def open_moves(self) -> list[tuple[Order, Move]]:
        return [(order, order.move) for order in self.open_orders() if order.move]

    def holder(self, post: str | None) -> str | None:
        party = self.posts.get(post or "")
        return party.login if party else None
