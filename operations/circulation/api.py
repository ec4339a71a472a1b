"""Calls for signing the act and for its yearly review."""

from datetime import date, datetime

from django.http import Http404
from pydantic import BaseModel, Field
from rest_framework.request import Request
from rest_framework.response import Response

from operations.acts.services import find_act
from operations.circulation import signatures
from operations.circulation.models import Signature
from operations.circulation.reviews import Standing, record_review, review_statuses
from operations.people.access import StationApi
from operations.people.models import Staff, Station
from operations.rules.roles import OVERSEERS, Role
from operations.web.schema import documented


class ActReader(BaseModel):
    login: str
    name: str
    signed_at: datetime | None
    seq: int | None = Field(description="The signature's entry in the journal.")

    @staticmethod
    def of(staff: Staff, signature: Signature | None) -> "ActReader":
        at, seq = (signature.at, signature.seq) if signature else (None, None)
        return ActReader(login=staff.login, name=staff.name, signed_at=at, seq=seq)


class ActReaders(BaseModel):
    version: int
    fingerprint: str
    readers: list[ActReader]


class UnsignedAct(BaseModel):
    version: int
    last_signed: int | None = Field(description="The version to compare it with. Null: read all of it.")


class UnsignedActs(BaseModel):
    versions: list[UnsignedAct]


class ActReviewStatus(BaseModel):
    version: int
    reviewed_at: datetime | None
    due_on: date
    standing: Standing


def _review_response(station: Station) -> Response:
    if status := review_statuses([station]).get(station.code):
        return Response(ActReviewStatus.model_validate(status, from_attributes=True))
    raise Http404


class UnsignedApi(StationApi):
    @documented("The versions that you have yet to sign", answer=UnsignedActs)
    def get(self, request: Request, code: str) -> Response:
        versions = []
        for act in signatures.unsigned_by(self.user).filter(station=self.station):
            known = signatures.last_signed(self.user, act)
            versions.append(UnsignedAct(version=act.version, last_signed=known.version if known else None))
        return Response(UnsignedActs(versions=versions))


class SignApi(StationApi):
    @documented("Sign that you have read an approved version, or the one in force", answer=ActReader)
    def post(self, request: Request, code: str, version: int) -> Response:
        """Signing again gives the first signature."""
        return Response(ActReader.of(self.user, signatures.sign_act(self.station, self.user, version)))


class SignaturesApi(StationApi):
    read_roles = OVERSEERS

    @documented("Who has signed a version, and who has not", answer=ActReaders)
    def get(self, request: Request, code: str, version: int) -> Response:
        act = find_act(self.station, version)
        readers = [ActReader.of(one.staff, one.signature) for one in signatures.readers_of(self.station, act)]
        return Response(ActReaders(version=version, fingerprint=act.fingerprint, readers=readers))


class ReviewStatusApi(StationApi):
    @documented("When the act in force is due for its yearly review", answer=ActReviewStatus)
    def get(self, request: Request, code: str) -> Response:
        """404 if no act is in force."""
        return _review_response(self.station)


class ReviewApi(StationApi):
    write_roles = (Role.STATION_CHIEF,)

    @documented("Record that the act in force is reviewed and needs no change", answer=ActReviewStatus)
    def post(self, request: Request, code: str, version: int) -> Response:
        record_review(self.station, self.user, version)
        return _review_response(self.station)
