"""Stations, staff and tokens as the API shows them."""

from datetime import datetime

from pydantic import BaseModel, ConfigDict, Field

from operations.people.models import Staff
from operations.rules.roles import Role


class _FromRow(BaseModel):
    model_config = ConfigDict(from_attributes=True)


class StationAnswer(_FromRow):
    code: str
    name: str
    time_zone: str
    language: str
    numbering: str


class ColleagueAnswer(_FromRow):
    login: str
    name: str
    roles: list[Role]


class StaffAnswer(ColleagueAnswer):
    stations: list[str]
    language: str
    is_active: bool
    has_password: bool
    has_second_factor: bool

    @classmethod
    def of(cls, staff: Staff) -> "StaffAnswer":
        return cls(
            **dict(ColleagueAnswer.model_validate(staff)),
            stations=sorted(station.code for station in staff.stations.all()),
            language=staff.language,
            is_active=staff.is_active,
            has_password=staff.has_usable_password(),
            has_second_factor=staff.has_second_factor,
        )


class TokenAnswer(_FromRow):
    id: int
    label: str
    status: str = Field(description="`active`, `expired` or `revoked`.")
    created_at: datetime
    expires_at: datetime
    revoked_at: datetime | None


class NewTokenAnswer(TokenAnswer):
    token: str = Field(description="The secret. It is shown only here.")


class CodeAnswer(BaseModel):
    code: str = Field(description="Shown only once. The person types it at `/sign-in/first/`.")
    expires_at: datetime
