"""Calls about stations, staff and tokens."""

from typing import ClassVar

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from operations.people import password_codes, second_factor, services, throttle
from operations.people.access import StaffApi, StationApi, require, staff_of, stations_of
from operations.people.answers import (
    CodeAnswer,
    ColleagueAnswer,
    NewTokenAnswer,
    StaffAnswer,
    StationAnswer,
    TokenAnswer,
)
from operations.people.models import Staff
from operations.people.search import find_staff, find_stations
from operations.people.shapes import NewStaff, NewStation, NewToken, OwnChanges, StaffChanges, StationChanges
from operations.rules.roles import NETWORK_WIDE, Role
from operations.rules.shapes import parse
from operations.web.paging import paged
from operations.web.schema import documented

SEARCH = OpenApiParameter("q", description="Words that must all be in the name, code or login.")
STAFF_FILTERS = (
    SEARCH,
    OpenApiParameter("role", enum=[role.value for role in Role]),
    OpenApiParameter("station", description="A station's code."),
)


class StationsApi(StaffApi):
    write_roles = (Role.ADMIN,)

    @documented("List your stations", answer=StationAnswer, query=[SEARCH], paged=True)
    def get(self, request: Request) -> Response:
        stations = find_stations(stations_of(self.user), request.query_params.get("q", ""))
        return paged(request, stations, StationAnswer.model_validate)

    @documented("Create a station (admin)", request=NewStation, answer=StationAnswer, status=201)
    def post(self, request: Request) -> Response:
        station = services.create_station(**dict(parse(NewStation, request.data)))
        return Response(StationAnswer.model_validate(station), status=201)


class OneStationApi(StationApi):
    write_roles = (Role.ADMIN,)

    @documented("Read a station", answer=StationAnswer)
    def get(self, request: Request, code: str) -> Response:
        return Response(StationAnswer.model_validate(self.station))

    @documented("Change a station (admin)", request=StationChanges, answer=StationAnswer)
    def patch(self, request: Request, code: str) -> Response:
        station = services.change_station(self.station, parse(StationChanges, request.data))
        return Response(StationAnswer.model_validate(station))


class ColleaguesApi(StationApi):
    @documented("List a station's active staff", answer=ColleagueAnswer, paged=True)
    def get(self, request: Request, code: str) -> Response:
        return paged(request, staff_of(self.station), ColleagueAnswer.model_validate)


class AllStaffApi(StaffApi):
    read_roles = tuple(NETWORK_WIDE)
    write_roles = (Role.ADMIN,)

    @documented("List staff (network-wide roles)", answer=StaffAnswer, query=STAFF_FILTERS, paged=True)
    def get(self, request: Request) -> Response:
        staff = find_staff(*(request.query_params.get(name, "") for name in ("q", "role", "station")))
        return paged(request, staff, StaffAnswer.of)

    @documented("Add a person (admin)", request=NewStaff, answer=StaffAnswer, status=201)
    def post(self, request: Request) -> Response:
        staff = services.create_staff(**dict(parse(NewStaff, request.data)), by=self.user)
        return Response(StaffAnswer.of(staff), status=201)


class PersonApi(StaffApi):
    """A call under /staff/<login>/, open to the person it names and to the roles given."""

    read_roles: ClassVar[tuple[Role, ...]] = (Role.ADMIN,)
    write_roles = (Role.ADMIN,)
    staff: Staff

    def check_access(self) -> None:
        # Roles come before the look-up, so that the answer does not tell which logins exist.
        if self.kwargs["login"] != self.user.login:
            super().check_access()
        self.staff = get_object_or_404(Staff, login=self.kwargs["login"])


class OneStaffApi(PersonApi):
    read_roles = tuple(NETWORK_WIDE)

    @documented("Read a person (network-wide roles, or that person)", answer=StaffAnswer)
    def get(self, request: Request, login: str) -> Response:
        return Response(StaffAnswer.of(self.staff))

    @documented("Change or deactivate a person (admin)", request=StaffChanges, answer=StaffAnswer)
    def patch(self, request: Request, login: str) -> Response:
        require(self.user, Role.ADMIN)
        # Even for oneself: this call sets a password without asking for the current one.
        second_factor.require_second_factor(self.user)
        changed = services.change_staff(self.staff, parse(StaffChanges, request.data), self.user)
        return Response(StaffAnswer.of(changed))


class UnlockApi(PersonApi):
    @documented("Forget a person's failed sign-ins (admin)", answer=StaffAnswer)
    def post(self, request: Request, login: str) -> Response:
        require(self.user, Role.ADMIN)
        second_factor.require_second_factor(self.user)
        throttle.unlock(self.staff, self.user)
        return Response(StaffAnswer.of(self.staff))


class PasswordCodeApi(PersonApi):
    @documented("Make a one-time code with which a person sets a password (admin)", answer=CodeAnswer, status=201)
    def post(self, request: Request, login: str) -> Response:
        (issued,) = password_codes.issue_codes([self.staff], self.user)
        answer = CodeAnswer(code=issued.code, expires_at=issued.expires_at)
        return Response(answer, status=201, headers={"Cache-Control": "no-store"})


class ResetSecondFactorApi(PersonApi):
    @documented("Remove another person's second factor (admin)", answer=StaffAnswer)
    def post(self, request: Request, login: str) -> Response:
        require(self.user, Role.ADMIN)
        second_factor.reset(self.staff, self.user)
        return Response(StaffAnswer.of(self.staff))


class TokensApi(PersonApi):
    @documented("List a person's tokens (admin, or that person)", answer=TokenAnswer, paged=True)
    def get(self, request: Request, login: str) -> Response:
        return paged(request, self.staff.tokens.all(), TokenAnswer.model_validate, by="-id")

    @documented("Make a token (admin, or that person)", request=NewToken, answer=NewTokenAnswer, status=201)
    def post(self, request: Request, login: str) -> Response:
        token, secret = services.issue_token(self.staff, **dict(parse(NewToken, request.data)), by=self.user)
        answer = NewTokenAnswer(**dict(TokenAnswer.model_validate(token)), token=secret)
        return Response(answer, status=201, headers={"Cache-Control": "no-store"})


class RevokeTokenApi(PersonApi):
    @documented("Revoke a token (admin, or that person)", answer=TokenAnswer)
    def post(self, request: Request, login: str, token_id: int) -> Response:
        token = get_object_or_404(self.staff.tokens, pk=token_id)
        return Response(TokenAnswer.model_validate(services.revoke_token(token, self.user)))


class MeApi(StaffApi):
    @documented("Read yourself", answer=StaffAnswer)
    def get(self, request: Request) -> Response:
        return Response(StaffAnswer.of(self.user))

    @documented("Choose your language", request=OwnChanges, answer=StaffAnswer)
    def patch(self, request: Request) -> Response:
        changes = StaffChanges(language=parse(OwnChanges, request.data).language)
        return Response(StaffAnswer.of(services.change_staff(self.user, changes)))
