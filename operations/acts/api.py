"""Calls about the versions of a station's act."""

import hashlib
from datetime import datetime
from typing import Any, Literal

from django.http import HttpResponse
from django.utils.translation import get_language
from drf_spectacular.types import OpenApiTypes
from pydantic import BaseModel, Field, StrictInt
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from operations.acts import attachments, drafts, services, taking_back
from operations.acts.commands import look
from operations.acts.models import ActVersion, Status
from operations.acts.waiting import held_up_by
from operations.people.access import StationApi
from operations.rules.act import Act
from operations.rules.errors import Malformed
from operations.rules.roles import Role
from operations.rules.shapes import Shape, parse
from operations.rules.text import Text
from operations.web.language import speak_to
from operations.web.paging import paged
from operations.web.problems import Problem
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
    recalled_at: datetime | None = None
    withdrawn_at: datetime | None = None
    withdrawal_reason: str = ""

    @staticmethod
    def of(act: ActVersion) -> "ActSummary":
        return ActSummary.model_validate(act, from_attributes=True)


class DraftRevision(Shape):
    revision: StrictInt = Field(description="The draft's `revision` as it was last read.")


class DraftEdit(DraftRevision):
    content: Act


class AttachmentAnswer(BaseModel):
    sha256: str


class ActAnswer(ActSummary):
    revision: int
    base: int | None = Field(description="The version that this one was begun from.")
    approved_by: str | None
    content: dict[str, Any]
    findings: list[FindingAnswer]
    waits_for: list[str] = Field(description="If approved: what has to end before it can come into force.")


def act_response(act: ActVersion, status: int = 200) -> Response:
    waiting = held_up_by(act, look(act.station)) if act.status == Status.APPROVED else []
    answer = ActAnswer(
        **dict(ActSummary.of(act)),
        revision=act.revision,
        base=act.base.version if act.base else None,
        approved_by=act.approved_by.login if act.approved_by else None,
        content=act.content,
        waits_for=[text.say(get_language()) for text in waiting],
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


class AmendApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("Start a draft from the version in force, or from nothing", answer=ActAnswer, status=201)
    def post(self, request: Request, code: str) -> Response:
        return act_response(services.amend_act(self.station, self.user), status=201)


class ActApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("A version of the act, with its findings", answer=ActAnswer)
    def get(self, request: Request, code: str, version: int) -> Response:
        return act_response(services.find_act(self.station, version))

    @documented("Replace a draft's content", request=DraftEdit, answer=ActAnswer)
    def put(self, request: Request, code: str, version: int) -> Response:
        """Refused with `edit-stale` or `base-superseded` if it would undo someone else's work."""
        revision = parse(DraftEdit, request.data).revision
        return act_response(services.save_draft(self.station, self.user, version, request.data["content"], revision))


class DiscardApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("Discard a draft", request=DraftRevision, status=204)
    def post(self, request: Request, code: str, version: int) -> Response:
        drafts.discard_draft(self.station, self.user, version, parse(DraftRevision, request.data).revision)
        return Response(status=204)


class AttachmentApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """As every call, but for the limit on JSON bodies: a file has its own."""
        APIView.initial(self, request, *args, **kwargs)
        speak_to(request._request, request.user)
        self.check_access()

    @documented("The file of an appendix", answer=OpenApiTypes.BINARY)
    def get(self, request: Request, code: str, sha256: str) -> HttpResponse:
        return attachments.download(self.station, sha256, sha256)

    @documented(
        "Store the file of an appendix under its SHA-256",
        request={"application/octet-stream": OpenApiTypes.BINARY},
        answer=AttachmentAnswer,
    )
    def put(self, request: Request, code: str, sha256: str) -> Response:
        data = request._request.read(attachments.MAX_BYTES + 1)
        if len(data) > attachments.MAX_BYTES:
            raise Problem(413, attachments.TOO_LARGE)
        if hashlib.sha256(data).hexdigest() != sha256:
            raise Malformed({"sha256": Text("This is not the SHA-256 of the file that was sent.")})
        return Response(AttachmentAnswer(sha256=attachments.store_attachment(self.station, self.user, data)))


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
        """It comes into force at its effective time, or at the first later moment when it `waits_for` nothing."""
        return act_response(services.approve_act(self.station, self.user, version, request.data))


class RecallApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("Recall a submitted version, which becomes a draft again", answer=ActAnswer)
    def post(self, request: Request, code: str, version: int) -> Response:
        return act_response(taking_back.recall_act(self.station, self.user, version))


class WithdrawApprovalApi(StationApi):
    write_roles = (Role.ADMIN,)

    @documented("Withdraw the approval of a version not yet in force", request=services.ActReturn, answer=ActAnswer)
    def post(self, request: Request, code: str, version: int) -> Response:
        return act_response(taking_back.withdraw_approval(self.station, self.user, version, request.data))


class RedraftApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("Start a draft from a withdrawn version", answer=ActAnswer, status=201)
    def post(self, request: Request, code: str, version: int) -> Response:
        return act_response(taking_back.redraft_act(self.station, self.user, version), status=201)
