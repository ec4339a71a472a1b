"""The move planner's call."""

from typing import Any

from django.utils.translation import get_language
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.commands import look
from operations.people.access import StationApi, staff_of
from operations.planner import Plan, PlanRequest, plan_moves
from operations.rules.shapes import parse
from operations.web.schema import documented


class PlanNeedAnswer(BaseModel):
    rule: str = Field(description="The rule that refuses the step until this is done.")
    clause: str | None
    element: str | None
    element_kind: str | None
    message: str


class PlanNoteAnswer(BaseModel):
    text: str
    tracks: list[str] = Field(description="A move's path, from origin to destination. Empty for other steps.")
    needs: list[PlanNeedAnswer] = Field(description="What must come first: a key issued, a post taken, a driver.")


class PlanAnswer(BaseModel):
    steps: list[dict[str, Any]] = Field(
        description="Bodies to post in turn, each once the last is done: `kind` `throw` to `throws/`, and `points`, "
        "`shunt` or `shoes` to `orders/`. Whoever posts one thereby states its `brakes_tested`, `occupied_warning`, "
        "`clear_confirmed_by`, `authority`, `cab` and `left_as`: the planner has seen none of these. "
        "`to` is null where a need says that nobody can be asked yet."
    )
    notes: list[PlanNoteAnswer] = Field(description="One for each step, in the same order.")

    @classmethod
    def of(cls, plan: Plan, language: str) -> "PlanAnswer":
        notes = [
            PlanNoteAnswer(
                text=step.words.say(language),
                tracks=list(step.path.tracks) if step.path else [],
                needs=[PlanNeedAnswer.model_validate(need.as_json(language)) for need in step.needs],
            )
            for step in plan.steps
        ]
        return cls(steps=[step.body for step in plan.steps], notes=notes)


class PlansApi(StationApi):
    @documented("Plan the moves that put a train on a track", request=PlanRequest, answer=PlanAnswer)
    def post(self, request: Request, code: str) -> Response:
        """Changes, holds and journals nothing. Where there is no way, the 409 names what blocks the nearest."""
        asked = parse(PlanRequest, request.data)
        staff = [member.person for member in staff_of(self.station).order_by("name", "login")]
        return Response(PlanAnswer.of(plan_moves(look(self.station), asked, staff), get_language()))
