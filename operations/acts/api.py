"""Calls about the versions of a station's act."""

from datetime import datetime
from typing import Any, Literal

from django.utils.translation import get_language
from pydantic import BaseModel
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts import services
from operations.acts.models import ActVersion, Status
from operations.people.access import StationApi
from operations.rules.act import Act
from operations.rules.roles import Role
from operations.web.paging import paged
from operations.web.schema import documented


class FindingAnswer(BaseModel):
    rule: str
    clause: str | None
    severity: Literal["error", "warning"]
    element: str | None
    element_kind: str
    field: str | None
    message: str


class ActSummary(BaseModel):
    version: int
    status: Status
    name: str
    fingerprint: str
    editors: list[str]
    created_at: datetime
    submitted_at: datetime | None
    return_reason: str
    approved_at: datetime | None
    effective_from: datetime | None
    in_force_at: datetime | None
    superseded_at: datetime | None

    @staticmethod
    def of(act: ActVersion) -> "ActSummary":
        return ActSummary.model_validate(act, from_attributes=True)


class ActAnswer(ActSummary):
    approved_by: str | None
    content: dict[str, Any]
    findings: list[FindingAnswer]


def act_response(act: ActVersion, status: int = 200) -> Response:
    answer = ActAnswer(
        **dict(ActSummary.of(act)),
        approved_by=act.approved_by.login if act.approved_by else None,
        content=act.content,
        findings=[FindingAnswer.model_validate(f.as_json(get_language())) for f in services.findings(act)],
    )
    return Response(answer, status=status)


class ActsApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("The versions of the act, newest first", answer=ActSummary, paged=True)
    def get(self, request: Request, code: str) -> Response:
        return paged(request, self.station.acts.defer("source"), ActSummary.of, by="-version")

    @documented("Draft a version from an act file", request=Act, answer=ActAnswer, status=201)
    def post(self, request: Request, code: str) -> Response:
        return act_response(services.draft_act(self.station, self.user, request.data), status=201)


class ActApi(StationApi):
    @documented("A version of the act, with its findings", answer=ActAnswer)
    def get(self, request: Request, code: str, version: int) -> Response:
        return act_response(services.find_act(self.station, version))


class SubmitApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("Submit a draft for approval", answer=ActAnswer)
    def post(self, request: Request, code: str, version: int) -> Response:
        return act_response(services.submit_act(self.station, self.user, version))


class ReturnApi(StationApi):
    write_roles = (Role.ADMIN,)

    @documented("Return a submitted version to draft", request=services.ActReturn, answer=ActAnswer)
    def post(self, request: Request, code: str, version: int) -> Response:
        return act_response(services.return_act(self.station, self.user, version, request.data))


class ApproveApi(StationApi):
    write_roles = (Role.ADMIN,)

    @documented("Approve a submitted version", request=services.ActApproval, answer=ActAnswer)
    def post(self, request: Request, code: str, version: int) -> Response:
        """It comes into force at its effective time, or at the first later moment with no open order."""
        return act_response(services.approve_act(self.station, self.user, version, request.data))
