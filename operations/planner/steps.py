"""What the planner is asked, and what it answers."""

from dataclasses import dataclass
from typing import Any

from pydantic import Field, StrictBool

from operations.rules.errors import Violation
from operations.rules.shapes import Login, Name, Remark, Shape
from operations.rules.station.state import Path
from operations.rules.text import Text


class PlanRequest(Shape):
    stock: Name
    to_track: Name
    driver: Login | None = Field(default=None, description="A free driver is chosen, if left out.")
    for_service: StrictBool | None = Field(default=None, description="Lets the train go to an exit signal.")
    exception: Remark | None = Field(default=None, description="The same, under the act's exit procedure: the reason.")


@dataclass(frozen=True, slots=True)
class PlanStep:
    """`body` is an order's or a throw's, and is refused until its `needs` are met. Only a move has a `path`."""

    body: dict[str, Any]
    words: Text
    needs: tuple[Violation, ...] = ()
    path: Path | None = None


@dataclass(frozen=True, slots=True)
class Plan:
    steps: tuple[PlanStep, ...] = ()

    @property
    def paths(self) -> list[Path]:
        return [step.path for step in self.steps if step.path]
