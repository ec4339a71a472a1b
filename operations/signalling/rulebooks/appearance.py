"""How lights, semaphores, indicators, discs and sounds look, as far as the books' text says."""

from dataclasses import dataclass
from typing import Literal

from operations.signalling.rulebooks.reference import Figure


@dataclass(frozen=True, order=True)
class Glow:
    """A lit lamp."""

    colour: str
    flashing: bool = False


@dataclass(frozen=True)
class Mast(Figure):
    """A light signal: its lit lamps from the top, its green bars, and what else is fixed to the mast."""

    lamps: tuple[Glow, ...] = ()
    bars: int = 0
    fitting: Literal["", "crossed", "arrow", "two arrows", "white route", "green route", "diamond"] = ""
    letter: str = ""
    striped: bool = False


@dataclass(frozen=True)
class CabLight(Figure):
    """One lamp in the cab; two colours share it."""

    lamps: tuple[Glow, ...]


@dataclass(frozen=True)
class Semaphore(Figure):
    """`raised` has one value for each arm, from the top; `lamps` are seen at night."""

    raised: tuple[bool, ...]
    lamps: tuple[Glow, ...] = ()
    crossed: bool = False


@dataclass(frozen=True)
class Face:
    """A board or lamp on a post. Grey stands for a colour that the text does not give."""

    shape: Literal["disc", "square", "wide", "narrow", "edge", "arrow", "lamp", "swung arm"]
    colour: str = "grey"
    stripe: Literal["", "horizontal", "vertical"] = ""


@dataclass(frozen=True)
class Posts(Figure):
    """Faces by day and by night, the nearer first."""

    day: tuple[Face, ...] = ()
    night: tuple[Face, ...] = ()


@dataclass(frozen=True)
class Sound(Figure):
    """`marks` has "-" for a long sound and "." for a short one; the group is given `times` times."""

    marks: str
    times: int = 1
