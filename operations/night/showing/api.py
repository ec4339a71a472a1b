"""Calls about a night's plan."""

from datetime import datetime

from django.utils.translation import get_language
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.commands import look
from operations.night import decisions, runs
from operations.night.duties.views import night_date
from operations.night.models import NightPlan, NightSheet, PlanState
from operations.night.outlook import Outlook
from operations.night.planning.night_file import Plan, PlannedMove
from operations.night.sheets import PLANNERS, sheet_of
from operations.people.access import StationApi
from operations.rules.shapes import Shape, parse
from operations.web.schema import documented


class NightPlanAnswer(BaseModel):
    number: int
    state: PlanState
    progress: float = Field(description="From 0 to 1.")
    revision: int = Field(description="Of the night, when it was planned. Only a plan of the latest is accepted.")
    because: str | None = Field(description="What had upset the accepted plan.")
    cause: str | None = Field(description="Why there is no plan.")
    plan: Plan | None
    roads: dict[str, str] = Field(description="By train: where it spends the night.")
    accepted_at: datetime | None

    @classmethod
    def of(cls, run: NightPlan) -> "NightPlanAnswer":
        return cls(
            number=run.pk,
            state=PlanState(run.state),
            progress=run.progress,
            revision=run.revision,
            because=run.because.get(get_language()),
            cause=run.cause.get(get_language()),
            plan=Plan.model_validate(run.plan) if run.plan else None,
            roads=run.roads,
            accepted_at=run.accepted_at,
        )


class DueMove(BaseModel):
    move: PlannedMove
    late_s: int
    can_start: bool = Field(description="Its train stands on its first track, and has no order.")
    under_way: bool


class NightAnswer(BaseModel):
    revision: int
    pinned_roads: dict[str, str]
    pinned_duties: dict[str, str]
    failed: list[str]
    not_coming: list[str]
    accepted: NightPlanAnswer | None
    due: list[DueMove] = Field(description="The accepted plan's moves that are still to be made, in order.")
    upset: str | None = Field(description="Why the accepted plan no longer fits.")
    offer: NightPlanAnswer | None = Field(description="The latest plan, while it is being made or is not accepted.")
    changes: list[str] = Field(description="How the offer differs from the accepted plan.")


class PlanAcceptance(Shape):
    plan: int = Field(strict=True, ge=1, lt=2**31, description="The offer's number.")


class _NightCall(StationApi):
    write_roles = PLANNERS

    @property
    def sheet(self) -> NightSheet:
        return sheet_of(self.station, night_date(self.kwargs["date"]))

    def answer(self, status: int = 200) -> Response:
        sheet, language = self.sheet, get_language()
        outlook = Outlook(sheet, look(self.station))
        due = outlook.following.due if outlook.following else []
        night = NightAnswer(
            revision=sheet.revision,
            pinned_roads=sheet.pinned_roads,
            pinned_duties=sheet.pinned_duties,
            failed=sheet.failed,
            not_coming=sheet.not_coming,
            accepted=NightPlanAnswer.of(outlook.accepted) if outlook.accepted else None,
            due=[DueMove.model_validate(one, from_attributes=True) for one in due],
            upset=outlook.because.say(language) if outlook.because else None,
            offer=NightPlanAnswer.of(outlook.offer) if outlook.offer else None,
            changes=[change.say(language) for change in outlook.changes],
        )
        return Response(night, status=status)


class NightApi(_NightCall):
    @documented("A night's accepted plan, how it is going, and the plan on offer", answer=NightAnswer)
    def get(self, request: Request, code: str, date: str) -> Response:
        return self.answer()


class PlanApi(_NightCall):
    @documented("Ask for a plan of the night", answer=NightAnswer, status=202)
    def post(self, request: Request, code: str, date: str) -> Response:
        """Read the night until its `offer` is neither waiting nor running."""
        runs.ask_for_plan(self.sheet, self.user)
        return self.answer(202)


class StopApi(_NightCall):
    @documented("Stop planning the night", answer=NightAnswer)
    def post(self, request: Request, code: str, date: str) -> Response:
        runs.stop_planning(self.sheet, self.user)
        return self.answer()


class AcceptApi(_NightCall):
    @documented("Accept the plan on offer", request=PlanAcceptance, answer=NightAnswer)
    def post(self, request: Request, code: str, date: str) -> Response:
        runs.accept_plan(self.station, self.user, night_date(date), parse(PlanAcceptance, request.data).plan)
        return self.answer()


class TrainsApi(_NightCall):
    @documented(
        "Pin a train, or mark it late, failed or not coming", request=decisions.TrainDecision, answer=NightAnswer
    )
    def post(self, request: Request, code: str, date: str) -> Response:
        decisions.decide(self.sheet, self.user, request.data)
        return self.answer()


class SwapApi(_NightCall):
    @documented("Swap two arrivals", request=decisions.ArrivalSwap, answer=NightAnswer)
    def post(self, request: Request, code: str, date: str) -> Response:
        decisions.swap_arrivals(self.sheet, self.user, request.data)
        return self.answer()
