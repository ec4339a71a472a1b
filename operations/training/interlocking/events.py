"""The log of what the interlocking and its trains did."""

from typing import NamedTuple

from operations.rules.text import Text


class Event(NamedTuple):
    """`kind` is a stable id. `cause` says why, where something failed."""

    at_ms: int
    kind: str
    element: str = ""
    cause: Text | None = None

    @property
    def message(self) -> Text:
        return _wording(self.element, self.cause or "")[self.kind]


def _wording(name: str, cause: Text | str) -> dict[str, Text]:
    return {
        "route-selected": Text("Route {name} is selected.", name=name),
        "route-locked": Text("Route {name} is locked.", name=name),
        "route-failed": Text("Route {name} was not set. {cause}", name=name, cause=cause),
        "route-dropped": Text("The selection of route {name} is withdrawn.", name=name),
        "route-released": Text("Route {name} is released.", name=name),
        "cancel-started": Text("Cancellation of route {name} has begun.", name=name),
        "cancel-stopped": Text("Cancellation of route {name} has stopped: the route is occupied.", name=name),
        "section-released": Text("Section {name} is released.", name=name),
        "release-started": Text("Artificial release of section {name} has begun.", name=name),
        "signal-cleared": Text("Signal {name} has cleared.", name=name),
        "signal-closed": Text("Signal {name} has returned to stop.", name=name),
        "signal-failed": Text("Signal {name} is at stop. {cause}", name=name, cause=cause),
        "calling-on": Text("Signal {name} shows the calling-on light.", name=name),
        "point-moving": Text("Point {name} is moving.", name=name),
        "point-plus": Text("Point {name} has reached plus.", name=name),
        "point-minus": Text("Point {name} has reached minus.", name=name),
        "point-failed": Text("Point {name} has no detection after its throw.", name=name),
        "local-on": Text("Point {name} is handed over to local control.", name=name),
        "local-off": Text("Point {name} is back under central control.", name=name),
        "line-in": Text("Line {name} is turned for arrival.", name=name),
        "line-out": Text("Line {name} is turned for departure.", name=name),
        "changeover": Text("The power supply has changed over."),
        "no_detection-on": Text("Point {name} has lost detection.", name=name),
        "no_detection-off": Text("The detection fault of point {name} is mended.", name=name),
        "jam-on": Text("Point {name} is jammed.", name=name),
        "jam-off": Text("Point {name} is no longer jammed.", name=name),
        "false_occupancy-on": Text("Section {name} shows a false occupancy.", name=name),
        "false_occupancy-off": Text("The false occupancy of section {name} has gone.", name=name),
        "shunt_loss-on": Text("Section {name} has lost its shunt.", name=name),
        "shunt_loss-off": Text("Section {name} detects stock again.", name=name),
        "lamp-on": Text("The proceed lamp of signal {name} has failed.", name=name),
        "lamp-off": Text("The lamp of signal {name} is replaced.", name=name),
        "stock-placed": Text("{name} is placed on the plan.", name=name),
        "stock-removed": Text("{name} is taken off the plan.", name=name),
        "stock-started": Text("{name} is told to move.", name=name),
        "stock-halted": Text("{name} is told to stop.", name=name),
        "stock-left": Text("{name} has left the station.", name=name),
        "halt-signal": Text("{name} is waiting at a signal.", name=name),
        "halt-buffer": Text("{name} has stopped at the end of the track.", name=name),
        "halt-stock": Text("{name} has stopped short of other stock.", name=name),
        "halt-point": Text("{name} is waiting at a point that does not lie for it.", name=name),
    }
