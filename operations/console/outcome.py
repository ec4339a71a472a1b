"""What came of a button."""

from dataclasses import dataclass, field

from django.http import QueryDict

from operations.rules.errors import Rule, Violation
from operations.rules.text import Text


class Changed(Exception):
    """What the person was looking at is no longer so. Nothing is done, and nothing journalled."""

    def __init__(self, message: Text) -> None:
        self.message = message
        super().__init__(message)


@dataclass(slots=True)
class Outcome:
    """`query`, where given, takes the place of what was picked."""

    complaints: list[Text] = field(default_factory=list)
    violations: tuple[Violation, ...] = ()
    query: QueryDict | None = None

    @property
    def failed(self) -> bool:
        return bool(self.complaints or self.violations)

    @property
    def recorded(self) -> bool:
        """A wrong repeat and an early report are refused, yet journalled as said: their form has done its work."""
        return not self.failed or any(v.rule in (Rule.REPEAT_MISMATCH, Rule.NOT_CONFIRMED) for v in self.violations)
