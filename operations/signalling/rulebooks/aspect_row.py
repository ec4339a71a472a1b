"""The form of a line in the aspect tables, and the sets of values that the tables share."""

from dataclasses import dataclass
from typing import get_args

from operations.rules.text import Joined, Text
from operations.signalling.rulebooks.aspect import Cab, Light, Line, Next, SignalKind

# The values of each argument under which a row applies. An argument that is not named does not bear on it.
When = dict[str, tuple[str, ...]]

ANY_LINE = get_args(Line)
AUTOMATIC = ("three_aspect", "four_aspect")
FAST = ("limit_80", "limit_120")
LIMITED = ("limit_60", *FAST)
UNLIMITED = ("caution", "clear")
OPEN = ("reduced", *LIMITED, *UNLIMITED)

STRAIGHT: When = {"route": ("straight",)}
ORDINARY: When = {"route": ("diverging",), "turnout": ("1/9", "1/11")}
FLAT_18: When = {"route": ("diverging",), "turnout": ("1/18",)}
FLAT_22: When = {"route": ("diverging",), "turnout": ("1/22",)}


def when(way: When | None = None, **values: str | tuple[str, ...]) -> When:
    """Unless it says otherwise, a row is an ordinary open aspect for the right line."""
    named = {name: (value,) if isinstance(value, str) else value for name, value in values.items()}
    return {"show": ("proceed",), "line": ("right",)} | (way or {}) | named


@dataclass(frozen=True, slots=True)
class Row:
    """One aspect of one kind of signal. A book with no clause for it does not have it."""

    signal: SignalKind
    name: str
    lights: tuple[Light, ...]
    sentences: tuple[Text, ...]
    cases: tuple[When, ...]
    ru: str | None = None
    kz: str | None = None
    counts_as: Next = "stop"
    cab: Cab | None = None
    bars: int = 0
    speed_kmh: int | None = None
    sign: str | None = None

    @property
    def meaning(self) -> Text:
        return Joined(self.sentences, " ")
