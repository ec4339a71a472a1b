"""The act file, format 1. This is only its form; `findings` says whether it makes sense."""

import re
from typing import Annotated, Any, Literal, NamedTuple, cast

from pydantic import AfterValidator, ConfigDict, Field, StrictBool, StringConstraints

from operations.rules.act.rulebooks import Block, Rulebook
from operations.rules.roles import Role
from operations.rules.shapes import LONGEST_NAME, Invalid, Metres, Name, Shape, Title, checked_name
from operations.rules.text import Text

MOST_TRACKS = 5000
MOST_POINTS = 2000
MOST_SIGNALS = 4000
MOST_POSTS = 200
MOST_EQUIPMENT = 2000
MOST_POWER_SECTIONS = 1000
MOST_FACILITIES = 200
MOST_APPENDICES = 50

Position = Literal["plus", "minus"]
Lock = Literal["none", "latch", "padlock"]
End = Literal["a", "b"]
TrackKind = Literal["main", "station", "connecting", "park", "depot", "test", "safety", "other"]
EquipmentKind = Literal["crank_handle", "brake_shoe", "lamp", "flag", "horn", "detonator", "shorting_link"]
PortKind = Literal["buffer", "boundary", "joint", "point", "crossing"]

LOCK_STRENGTH: dict[Lock, int] = {"none": 0, "latch": 1, "padlock": 2}
LEGS = {"point": ("toe", "plus", "minus"), "crossing": ("a1", "a2", "b1", "b2")}
# What each way of mirroring the plan multiplies its x and y by.
MIRRORS: dict["Mirrored", tuple[int, int]] = {
    "no": (1, 1),
    "left_right": (-1, 1),
    "top_bottom": (1, -1),
    "both": (-1, -1),
}

# An act file as plain JSON, which is how it is edited.
Content = dict[str, Any]
Prose = Annotated[str, StringConstraints(max_length=20_000)]
Line = Annotated[str, StringConstraints(max_length=500)]
Kmh = Annotated[int, Field(strict=True, gt=0, le=1000)]
Roles = Annotated[list[Role], Field(max_length=len(Role))]
Nudge = Annotated[int, Field(strict=True, ge=-1000, le=1000)]
Mirrored = Literal["no", "left_right", "top_bottom", "both"]
PlaceText = Annotated[str, StringConstraints(pattern=r"^(\?|-?[0-9]{1,9})( (\?|-?[0-9]{1,9})){0,6}$")]
Arrangement = Annotated[dict[Line, PlaceText], Field(max_length=8 * MOST_TRACKS)]
Seconds = Annotated[float, Field(strict=True, gt=0, le=86_400)]


class Port(NamedTuple):
    """What a track's end meets. A buffer or boundary has no id, and a joint no leg."""

    kind: PortKind
    id: str = ""
    leg: str = ""

    @classmethod
    def read(cls, text: str) -> "Port":
        kind, *rest = text.split(":")
        plain = kind in ("buffer", "boundary") and not rest
        joint = kind == "joint" and len(rest) == 1
        leg = len(rest) == 2 and rest[1] in LEGS.get(kind, ())
        if not (plain or joint or leg) or (rest and len(checked_name(rest[0])) > LONGEST_NAME):
            raise Invalid(
                Text(
                    "Expected buffer, boundary, joint:ID, point:ID:toe (or plus, minus) "
                    "or crossing:ID:a1 (or a2, b1, b2)."
                )
            )
        return cls(cast(PortKind, kind), *rest)

    def __str__(self) -> str:
        return ":".join(part for part in self if part)


PortText = Annotated[str, AfterValidator(lambda text: str(Port.read(text)))]


def _checked_mark(mark: str) -> str:
    if not re.fullmatch(r"[12]/[1-9][0-9]?(?:\.[0-9]{1,2})?", written := mark.replace(",", ".")):
        raise Invalid(Text("Expected a frog number such as 1/5, 1/9 or 1/4.5."))
    return written


FrogNumber = Annotated[str, AfterValidator(_checked_mark), Field(examples=["1/5", "1/9"])]


class Part(Shape):
    """Unknown fields are kept, and reported as warnings: a later version may have written them."""

    model_config = ConfigDict(extra="allow")


class Post(Part):
    id: Name
    name: Title
    kind: Literal["dispatcher", "interlocking", "points"]


class Track(Part):
    id: Name
    kind: TrackKind
    length_m: Metres
    a: PortText
    b: PortText
    link: StrictBool = False
    max_kmh: Kmh | None = None
    gradient_permille: Annotated[float, Field(strict=True, ge=-100, le=100)] | None = Field(
        default=None, description="Above 0 where the track rises from end `a` to end `b`."
    )
    securing_shoes: Annotated[int, Field(strict=True, ge=0, le=100)] | None = Field(
        default=None, description="The securing norm: brake shoes under each train left here."
    )
    securing_note: Line | None = None
    cable: StrictBool = Field(default=False, description="It is fed by trailing cable, as in a shed.")
    no_stabling: StrictBool = Field(default=False, description="No train is planned to spend the night here.")
    capacity_cars: Annotated[int, Field(strict=True, ge=0, le=1000)] | None = None
    contact_rail: Literal["fitted", "none"] | None = None
    extent: Line | None = Field(default=None, description="Where it runs, in the chief's words: a hint for joining.")
    note: Line | None = None


class Point(Part):
    id: Name
    control: Literal["central", "hand"]
    post: Name | None = None
    normal: Position | None = None
    lock: Lock | None = None
    key: Name | None = None
    operators: Roles = []
    paired_with: Name | None = None
    indicator: Literal["lit", "unlit"] | None = None
    turnout: FrogNumber | None = None
    procedure: Prose | None = Field(default=None, description="How an unattended point is worked (17.9).")
    in_charge_of: Line | None = Field(default=None, description="The service that has it in its charge (17.11).")
    normal_leads_to: Line | None = Field(default=None, description="The normal position, in the chief's words.")
    note: Line | None = None

    @property
    def required_lock(self) -> Lock:
        """Every hand point is at least latched before a move (17.9)."""
        lock = self.lock or "none"
        return "latch" if lock == "none" and self.control == "hand" else lock


class Crossing(Part):
    id: Name


class Signal(Part):
    id: Name
    track: Name
    end: End
    kind: Annotated[str, StringConstraints(min_length=1, max_length=LONGEST_NAME)]
    calling_on: StrictBool = False
    guards_exit: StrictBool = False
    mainline: StrictBool = Field(default=False, description="It shows the aspects of the act's `rulebook`.")
    route_indicator: StrictBool = False
    facing: Line | None = Field(default=None, description="Its direction, in the chief's words: a hint for `end`.")
    note: Line | None = None

    @property
    def can_stop(self) -> bool:
        """A distant signal or repeater only tells of the signal ahead, and has no stop aspect."""
        return self.kind not in ("distant", "repeater")


class TrackCircuit(Part):
    """A section of the interlocking: what is occupied, locked and released as one."""

    id: Name
    tracks: list[Name] = Field(default=[], max_length=MOST_TRACKS)
    points: list[Name] = Field(default=[], max_length=MOST_POINTS)
    crossings: list[Name] = Field(default=[], max_length=MOST_POINTS)


class PowerSection(Part):
    """A stretch of contact rail that is switched as one."""

    id: Name
    tracks: list[Name] = Field(default=[], max_length=MOST_TRACKS)
    operators: Roles = []
    switch: Line | None = Field(default=None, description="Its disconnector, and where that is.")


class Facility(Part):
    """A washer, a group of pits, or another place where a job is done on a train."""

    id: Name
    job: Title
    tracks: list[Name] = Field(default=[], max_length=MOST_TRACKS)
    at_once: Annotated[int, Field(strict=True, ge=1, le=200)] = 1


class Key(Part):
    id: Name
    kept_at: Line | None = None
    issue_procedure: Prose | None = None


class Equipment(Part):
    id: Name
    kind: EquipmentKind
    kept_at: Line | None = None


class ShuntingLimit(Part):
    """An area of shunting, and how far its routes go (17.14)."""

    id: Name
    limits: Prose
    tracks: list[Name] = Field(default=[], max_length=MOST_TRACKS)


class Responsible(Part):
    id: Name
    duty: Title
    name: Title
    contact: Line | None = None


class Appendix(Part):
    """The file is stored apart, under its SHA-256, which the act's fingerprint thereby covers."""

    id: Name
    title: Title
    file_name: Title | None = None
    sha256: Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")] | None = None


class Guess(Part):
    """Something that an import could not know. It is a warning until the chief confirms it, and so removes it."""

    about: Literal["track", "point", "crossing", "signal", "act"]
    element: Name | None = None
    what: Annotated[str, StringConstraints(min_length=1, max_length=LONGEST_NAME)]
    detail: Line | None = None


class RaisedSpeed(Part):
    order: Line | None = None
    straight_kmh: Kmh
    diverging_kmh: Kmh


class Deadlines(Part):
    repeat: Seconds = 60
    confirm: Seconds = 60
    report: Seconds = 600


class Act(Part):
    format: Literal[1]
    name: Title
    als: StrictBool
    posts: list[Post] = Field(max_length=MOST_POSTS)
    shunting_post: Name
    tracks: list[Track] = Field(max_length=MOST_TRACKS)
    points: list[Point] = Field(max_length=MOST_POINTS)
    crossings: list[Crossing] = Field(default=[], max_length=MOST_POINTS)
    signals: list[Signal] = Field(default=[], max_length=MOST_SIGNALS)
    sections: list[TrackCircuit] = Field(default=[], max_length=MOST_TRACKS + 2 * MOST_POINTS)
    keys: list[Key] = Field(default=[], max_length=MOST_POINTS)
    raised_speed: RaisedSpeed | None = None
    exit_procedure: Prose | None = None
    rulebook: Rulebook | None = Field(default=None, description="The rule book of the main-line signals.")
    block: Block | None = None
    braking_distance_m: Metres | None = None
    deadlines_s: Deadlines = Deadlines()
    shunting_duties: Prose | None = None
    shunting_limits: list[ShuntingLimit] = Field(default=[], max_length=MOST_POSTS)
    leaders: Roles = []
    leader_notice: Prose | None = None
    equipment: list[Equipment] = Field(default=[], max_length=MOST_EQUIPMENT)
    safety_measures: Prose | None = None
    responsible: list[Responsible] = Field(default=[], max_length=MOST_POSTS)
    appendices: list[Appendix] = Field(default=[], max_length=MOST_APPENDICES)
    credit: Line | None = None
    guesses: list[Guess] = Field(default=[], max_length=4 * MOST_TRACKS)
    drawing: dict[Line, tuple[Nudge, Nudge]] = Field(default={}, max_length=4 * MOST_TRACKS)
    mirrored: Mirrored | None = None
    arrangement: Arrangement = Field(default={}, description="Written on saving, so that an edit moves nothing else.")
    power_sections: list[PowerSection] = Field(default=[], max_length=MOST_POWER_SECTIONS)
    facilities: list[Facility] = Field(default=[], max_length=MOST_FACILITIES)

    @property
    def mirror(self) -> tuple[int, int]:
        return MIRRORS[self.mirrored or "no"]
