"""What a main-line light signal shows, and the words for the situation that it answers."""

from dataclasses import dataclass
from typing import Literal

from operations.rules.act.rulebooks import Rulebook
from operations.rules.text import Text

SignalKind = Literal[
    "entry",
    "exit",
    "route",
    "block",
    "distant",
    "repeater",
    "protecting",
    "obstruction",
    "obstruction_distant",
    "shunting",
    "hump",
    "hump_repeater",
    "works",
    "process",
    "cab",
]
Light = Literal["green", "yellow", "red", "white", "blue", "green_flashing", "yellow_flashing", "white_flashing"]
Cab = Literal["green", "yellow", "yellow_red"]
RouteKind = Literal["straight", "diverging"]
# What the next signal allows, from least to most. `caution` is line speed with a stop at the signal after it.
Next = Literal["stop", "reduced", "limit_60", "limit_80", "limit_120", "caution", "clear"]
# `wrong` is worked by cab signals, `wrong_signalled` by lineside ones. `branch_unblocked` has no block system.
Line = Literal["right", "wrong", "wrong_signalled", "branch", "branch_unblocked"]
Track = Literal["public", "non_public"]
# What the signal is asked to give. `proceed` is its ordinary open aspect.
Show = Literal[
    "proceed",
    "stop",
    "calling_on",
    "part_occupied",
    "short_block",
    "legacy",
    "climb",
    "shunt",
    "track_clear",
    "beyond_limit",
    "helper",
    "stop_red",
    "stop_blue",
    "medium",
    "slow",
    "back",
    "back_red",
    "works_open",
    "derailment",
    "no_code",
]

SIGNAL_NAMES: dict[SignalKind, Text] = {
    "entry": Text("Entry signal"),
    "exit": Text("Exit signal"),
    "route": Text("Route signal"),
    "block": Text("Block signal"),
    "distant": Text("Distant signal"),
    "repeater": Text("Repeater signal"),
    "protecting": Text("Protecting signal"),
    "obstruction": Text("Obstruction signal"),
    "obstruction_distant": Text("Distant of an obstruction signal"),
    "shunting": Text("Shunting signal"),
    "hump": Text("Hump signal"),
    "hump_repeater": Text("Repeater of a hump signal"),
    "works": Text("Works-entry signal"),
    "process": Text("Process signal"),
    "cab": Text("Cab signal"),
}


@dataclass(frozen=True, slots=True)
class Aspect:
    id: str
    book: Rulebook
    signal: SignalKind
    lights: tuple[Light, ...]  # Top to bottom. Empty for a dark signal.
    bars: int
    speed_kmh: int | None
    cab: Cab | None  # On the approach to this aspect, where the book says.
    meaning: Text
    clause: str
    counts_as: Next
    sign: str | None = None  # A letter shown with the lights.
