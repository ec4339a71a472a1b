"""Semaphores, which only the Russian book has."""

from operations.rules.text import Text
from operations.signalling.rulebooks.appearance import Face, Glow, Posts, Semaphore
from operations.signalling.rulebooks.reference import Entry, Figure, Group

_TWO_ARMS = Text("Two arms raised at 135° to the mast; at night a green and a yellow light")
_BOTH_RAISED = Semaphore((True, True), (Glow("green"), Glow("yellow")))


def _semaphore(name: str, clause: str, figure: Figure, seen: Text, meaning: Text) -> Entry:
    return Entry(f"semaphore-{name}", Group.SEMAPHORES, {"ru": clause}, seen, meaning, figure)


ENTRIES = (
    _semaphore(
        "clear",
        "113",
        Semaphore((True,), (Glow("green"),)),
        Text("One arm raised at 135° to the mast; at night one green light"),
        Text("The line is clear. At an entry semaphore: enter on the main track, ready to stop in the station."),
    ),
    _semaphore(
        "stop",
        "113",
        Semaphore((False,), (Glow("red"),)),
        Text("The arm is horizontal; at night a red light"),
        Text("Stop. Do not pass the semaphore."),
    ),
    _semaphore(
        "side-track",
        "114",
        _BOTH_RAISED,
        _TWO_ARMS,
        Text("At an entry semaphore: enter on a side track, ready to stop in the station."),
    ),
    _semaphore(
        "branch", "114", _BOTH_RAISED, _TWO_ARMS, Text("At an exit semaphore: the train may leave for the branch line.")
    ),
    _semaphore(
        "back-closed",
        "115",
        Posts(night=(Face("lamp", "white"),)),
        Text("From the station side at night: a clear white back light for each arm"),
        Text("The entry semaphore is at stop."),
    ),
    _semaphore(
        "back-open",
        "115",
        Posts(night=(Face("lamp", "green"),)),
        Text("From the station side at night: a green back light for each raised arm"),
        Text("The entry semaphore is open."),
    ),
    _semaphore(
        "out-of-use",
        "117",
        Semaphore((False,), crossed=True),
        Text("The arm is horizontal, two slats are crossed over the semaphore, and no lamp is lit"),
        Text("The semaphore is not in use."),
    ),
)
