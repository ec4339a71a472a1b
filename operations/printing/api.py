"""Calls for the printed act, its amendment sheet and the register of copies."""

from collections.abc import Callable
from datetime import datetime
from http import HTTPStatus

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from pydantic import BaseModel
from rest_framework.request import Request
from rest_framework.response import Response

from operations.people.access import StationApi
from operations.printing import downloads, register
from operations.printing.models import Copy, CopyKind, Standing
from operations.rules.roles import Role
from operations.rules.text import LANGUAGES
from operations.web.paging import paged
from operations.web.problems import MEDIA_TYPE, ProblemDetails
from operations.web.schema import READ_PROBLEMS, Handler, documented

LANGUAGE = OpenApiParameter("language", str, enum=LANGUAGES, description="The station's, if left out.")
FROM = OpenApiParameter("from", int, description="The version in force before this one, if left out.")


def documented_pdf(summary: str, *query: OpenApiParameter) -> Callable[[Handler], Handler]:
    responses = {(200, "application/pdf"): OpenApiResponse(OpenApiTypes.BINARY, description="The document")}
    for status in READ_PROBLEMS:
        responses[status, MEDIA_TYPE] = OpenApiResponse(ProblemDetails, description=HTTPStatus(status).phrase)
    return extend_schema(summary=summary, parameters=[*query, LANGUAGE], responses=responses)


class CopyAnswer(BaseModel):
    number: int
    kind: CopyKind
    kept_at: str
    version: int
    standing: Standing
    certified_by: str
    certified_at: datetime
    withdrawn_at: datetime | None

    @staticmethod
    def of(copy: Copy) -> "CopyAnswer":
        return CopyAnswer.model_validate(copy, from_attributes=True)


class ActPdfApi(StationApi):
    @documented_pdf("The printed act")
    def get(self, request: Request, code: str, version: int) -> HttpResponse:
        return downloads.act_pdf(self.station, request.query_params, version, self.user)


class AmendmentsPdfApi(StationApi):
    @documented_pdf("The printed amendment sheet", FROM)
    def get(self, request: Request, code: str, version: int) -> HttpResponse:
        return downloads.amendments_pdf(self.station, request.query_params, version)


class RegisterApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)


class CopiesApi(RegisterApi):
    @documented("The register of the act's copies and extracts", answer=CopyAnswer, paged=True)
    def get(self, request: Request, code: str) -> Response:
        return paged(request, register.copies_of(self.station), CopyAnswer.of, by="number")

    @documented("Certify a copy or extract", request=register.CopyCertification, answer=CopyAnswer, status=201)
    def post(self, request: Request, code: str) -> Response:
        return Response(CopyAnswer.of(register.certify_copy(self.station, self.user, request.data)), status=201)


class CopyApi(RegisterApi):
    @documented("One copy in the register", answer=CopyAnswer)
    def get(self, request: Request, code: str, number: int) -> Response:
        return Response(CopyAnswer.of(register.find_copy(self.station, number)))


class CopyPdfApi(RegisterApi):
    @documented_pdf("A printed copy or extract, with its certification")
    def get(self, request: Request, code: str, number: int) -> HttpResponse:
        return downloads.copy_pdf(self.station, request.query_params, number, self.user)


class ReplaceCopyApi(RegisterApi):
    @documented("Replace a copy, keeping its number and place", request=register.CopyReplacement, answer=CopyAnswer)
    def post(self, request: Request, code: str, number: int) -> Response:
        return Response(CopyAnswer.of(register.replace_copy(self.station, self.user, number, request.data)))


class WithdrawCopyApi(RegisterApi):
    @documented("Withdraw a copy", answer=CopyAnswer)
    def post(self, request: Request, code: str, number: int) -> Response:
        return Response(CopyAnswer.of(register.withdraw_copy(self.station, self.user, number)))
