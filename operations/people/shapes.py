"""What may be said about stations, staff and tokens, by a form or by a call."""

import re
import unicodedata
import zoneinfo
from functools import cache
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StrictBool, StringConstraints

from operations.people.models import TOKEN_DAYS
from operations.rules.instants import Instant
from operations.rules.roles import Role
from operations.rules.shapes import Invalid, Shape, Title
from operations.rules.text import Text

LONGEST_CODE = 32
LONGEST_LOGIN = 64
LONGEST_LABEL = 100
LONGEST_PASSWORD = 200
MOST_STATIONS = 1000


@cache
def time_zones() -> frozenset[str]:
    # These two are in the zone database but name no place.
    return frozenset(zoneinfo.available_timezones() - {"localtime", "Factory"})


def _known_zone(name: str) -> str:
    if name not in time_zones():
        raise Invalid(Text("There is no such time zone. Give one such as Europe/Moscow."))
    return name


def _checked_code(code: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]*", code):
        raise Invalid(Text("Use Latin letters, digits, “-” and “_”, starting with a letter or digit."))
    return code


def _checked_login(login: str) -> str:
    # The sign-in form normalises in the same way.
    login = unicodedata.normalize("NFKC", login)
    if len(login) > LONGEST_LOGIN or not re.fullmatch(r"\w[\w.@+-]*", login):
        raise Invalid(
            Text("Use letters, digits and the signs . @ + - _ with no spaces, starting with a letter or digit.")
        )
    return login


def _one_line(text: str) -> str:
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in text):
        raise Invalid(Text("A name cannot contain control characters."))
    return text


Code = Annotated[str, StringConstraints(max_length=LONGEST_CODE), AfterValidator(_checked_code)]
NewLogin = Annotated[str, StringConstraints(max_length=LONGEST_LOGIN), AfterValidator(_checked_login)]
FullName = Annotated[Title, AfterValidator(_one_line)]
Label = Annotated[str, StringConstraints(strip_whitespace=True, max_length=LONGEST_LABEL), AfterValidator(_one_line)]
Password = Annotated[str, StringConstraints(min_length=1, max_length=LONGEST_PASSWORD)]
TimeZone = Annotated[str, AfterValidator(_known_zone), Field(examples=["Europe/Moscow"])]
Roles = Annotated[list[Role], Field(min_length=1, max_length=10 * len(Role))]
Codes = Annotated[list[Code], Field(max_length=MOST_STATIONS)]
StationLanguage = Literal["ru", "en"]
OwnLanguage = Annotated[Literal["ru", "en", ""], Field(description="Empty follows the browser.")]
Numbering = Annotated[Literal["day", "month"], Field(description="How often order numbers start again from 1.")]


class NewStation(Shape):
    code: Code
    name: FullName
    time_zone: TimeZone = "UTC"
    language: StationLanguage = "ru"
    numbering: Numbering = "day"


class StationChanges(Shape):
    """A field that is absent or null stays as it is."""

    name: FullName | None = None
    time_zone: TimeZone | None = None
    language: StationLanguage | None = None
    numbering: Numbering | None = None


class NewStaff(Shape):
    login: NewLogin
    name: FullName
    roles: Roles
    stations: Codes = []
    language: OwnLanguage = ""
    password: Password | None = Field(default=None, description="Without one, the person can use only tokens.")


class StaffChanges(Shape):
    """A field that is absent or null stays as it is."""

    name: FullName | None = None
    roles: Roles | None = None
    stations: Codes | None = None
    language: OwnLanguage | None = None
    password: Password | None = None
    is_active: StrictBool | None = None


class OwnChanges(Shape):
    language: OwnLanguage | None = None


class NewToken(Shape):
    label: Label = ""
    expires_at: Instant | None = Field(default=None, description=f"In {TOKEN_DAYS} days, if left out.")
