"""How big a table may be. Work is counted in steps, so an act gets the same answer on any machine."""

from operations.rules.errors import Refused, Rule, Violation
from operations.rules.text import Text

MOST_ROUTES = 5000
MOST_CONFLICTS = 1_500_000
MOST_STEPS = 1_000_000


def too_big(what: Text, signal: str | None = None) -> Refused:
    message = Text(
        "The table of routes cannot be drawn up: {what}. "
        "Add the signals that divide long routes, or split the station into several acts.",
        what=what,
    )
    return Refused([Violation(Rule.TOO_MANY_ROUTES, signal, message, "signal" if signal else None)])


class Budget:
    def __init__(self) -> None:
        self._left = MOST_STEPS

    def spend(self, steps: int, signal: str) -> None:
        self._left -= steps
        if self._left < 0:
            what = Text(
                "the search passed its limit of {most} steps at signal {signal}", most=MOST_STEPS, signal=signal
            )
            raise too_big(what, signal)
