"""The figures of hand signals, signs and train marks, as data. Sides are those of the direction of travel."""

from dataclasses import dataclass
from typing import Literal

from operations.rules.text import Text
from operations.signalling.rulebooks.reference import Figure

Colour = Literal["red", "yellow", "green", "white"]
Motion = Literal["still", "circle", "vertical", "horizontal", "cross"]


@dataclass(frozen=True)
class Pose:
    holds: Literal["hand", "flag", "furled", "disc", "lamp"]
    colour: Colour = "white"
    arm: Literal["out", "up", "down", "front"] = "out"
    motion: Motion = "still"
    left_arm_up: bool = False


@dataclass(frozen=True)
class Signaller(Figure):
    """A person facing the driver. `schematic`: the text leaves part of the movement to a picture that we lack."""

    day: Pose | None
    night: Pose | None
    red_cap: bool = False
    schematic: bool = False


@dataclass(frozen=True)
class Shown:
    thing: Literal["lamp", "flag", "disc", "board"]
    colour: Colour
    side: Literal["left", "middle", "right"]
    level: Literal["buffer", "lower", "upper", "roof"] = "buffer"


@dataclass(frozen=True)
class TrainEnd(Figure):
    """`schematic`: the text names the marks but not the place of each."""

    end: Literal["head", "tail"]
    vehicle: Literal["locomotive", "wagon", "coach", "plough", "trolley"]
    day: tuple[Shown, ...] | None
    night: tuple[Shown, ...]
    schematic: bool = False


@dataclass(frozen=True)
class SignPlace(Figure):
    """Where a sign stands. The texts do not describe the signs' faces, so the board is left blank."""

    where: Literal["ahead", "before", "at", "after", "around"]
    place: Text
    lettering: str = ""


@dataclass(frozen=True)
class StripedBoard(Figure):
    upright_stripe: bool
