"""Why the interlocking says no: which condition failed, on which element."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from operations.rules.text import Text

About = Literal["point", "section", "signal", "route", "track", "stock", "input"]


def _wording(name: str) -> dict[str, tuple[About, Text]]:
    return {
        "unknown": ("input", Text("There is no “{name}” on this panel.", name=name)),
        "out-of-range": ("input", Text("The value {name} is out of range.", name=name)),
        "selection-in-progress": ("signal", Text("A route from signal {name} is already being selected.", name=name)),
        "no-selection": ("input", Text("Pick the start of the route first.")),
        "no-route": ("signal", Text("The table has no such route from signal {name}.", name=name)),
        "not-laid": ("signal", Text("The points are not laid for such a route from signal {name}.", name=name)),
        "not-set": ("signal", Text("No route is locked from signal {name}.", name=name)),
        "route-set": ("route", Text("Route {name} is already set.", name=name)),
        "route-entered": ("route", Text("Route {name} is partly released: use artificial release.", name=name)),
        "conflict": ("route", Text("Conflicting route {name} is set or being set.", name=name)),
        "cancelling": ("route", Text("Route {name} is being cancelled.", name=name)),
        "releasing": ("section", Text("Section {name} is under artificial release.", name=name)),
        "section-occupied": ("section", Text("Section {name} is occupied.", name=name)),
        "destination-occupied": ("section", Text("The destination, section {name}, is occupied.", name=name)),
        "no-circuit": ("section", Text("Section {name} has no track circuit to prove it clear.", name=name)),
        "not-locked": ("section", Text("Section {name} is not locked in a route.", name=name)),
        "point-position": ("point", Text("Point {name} is not detected in the route's position.", name=name)),
        "flank-position": ("point", Text("Flank point {name} is not detected in its protecting position.", name=name)),
        "flank-signal": ("signal", Text("Signal {name} must stay at stop to protect a flank.", name=name)),
        "point-locked": ("point", Text("Point {name} is locked in a route.", name=name)),
        "point-occupied": ("point", Text("The section of point {name} is occupied.", name=name)),
        "local-control": ("point", Text("Point {name} is under local control.", name=name)),
        "not-local": ("point", Text("Point {name} has not been handed over to local control.", name=name)),
        "far-throat": ("point", Text("Point {name} of the far throat is under local control.", name=name)),
        "far-throat-in-use": ("route", Text("Route {name} leads onto a track of this throat.", name=name)),
        "line-direction": ("track", Text("Line {name} is set for arrival.", name=name)),
        "line-locked": ("track", Text("The direction of line {name} is locked by a route or a train.", name=name)),
        "lamp": ("signal", Text("The proceed lamp of signal {name} has failed.", name=name)),
        "changeover": ("input", Text("The power supply is changing over.")),
        "no-calling-on": ("signal", Text("Signal {name} has no calling-on light.", name=name)),
        "signal-open": ("signal", Text("Signal {name} is already open.", name=name)),
        "stock-exists": ("stock", Text("{name} is already on the plan.", name=name)),
        "no-room": ("track", Text("There is no room for it on track {name}.", name=name)),
        "track-locked": ("track", Text("Track {name} is locked in a route.", name=name)),
        "stock-leaving": ("stock", Text("{name} is already leaving the station.", name=name)),
    }


@dataclass(frozen=True, slots=True)
class Refusal:
    """`condition` is a stable id."""

    condition: str
    element: str = ""

    @property
    def element_kind(self) -> About:
        return _wording(self.element)[self.condition][0]

    @property
    def message(self) -> Text:
        return _wording(self.element)[self.condition][1]


class Interlocked(Exception):
    """The command is refused, for all of these reasons, and has changed nothing."""

    def __init__(self, refusals: Iterable[Refusal]) -> None:
        self.refusals = tuple(dict.fromkeys(refusals))
        super().__init__(*self.refusals)


def refusal(condition: str, element: object = "") -> Interlocked:
    return Interlocked([Refusal(condition, str(element))])


def insist(refusals: Iterable[Refusal]) -> None:
    if found := tuple(refusals):
        raise Interlocked(found)
