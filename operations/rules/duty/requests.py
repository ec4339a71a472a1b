"""What people ask for in the rest of a shift."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from operations.rules.shapes import Login, Name, Reason, Remark, Shape, Title
from operations.rules.station.requests import MOST_SHOES, MOST_STOCK_ON_TRACK, PostRequest, StockBasics, StockSeen
from operations.rules.station.shift_state import DefectiveKind, RegisterKind, Service

Day = Annotated[date, Field(ge=date(1900, 1, 1), le=date(2200, 1, 1))]


class HandOver(PostRequest):
    to: Login


class Relief(PostRequest):
    to: Login | None = Field(default=None, description="Left out, the post is simply freed.")
    reason: Reason


class Acceptance(PostRequest):
    acknowledged: list[Title] = Field(default=[], max_length=20_000)


class ItemRequest(Shape):
    kind: RegisterKind = "equipment"
    item: Name
    note: Remark | None = None


class ItemIssue(ItemRequest):
    to: Login


class ItemSeal(ItemRequest):
    seal: Title | None = None


class ItemInspection(ItemRequest):
    made_on: Day | None = Field(default=None, description="A detonator is destroyed ten years after this.")
    expires_on: Day | None = Field(default=None, description="When it must next be inspected.")


class ItemWriteOff(Shape):
    kind: RegisterKind = "equipment"
    item: Name
    note: Reason


class Coupling(Shape):
    stock: list[Name] = Field(min_length=2, max_length=MOST_STOCK_ON_TRACK)
    name: Name = Field(description="The number of the coupled train.")


class _Shod(StockBasics):
    shoes: list[Name] = Field(default=[], max_length=MOST_SHOES)


class Portion(StockSeen, _Shod):
    pass


class Division(Shape):
    stock: Name
    parts: list[Portion] = Field(min_length=2, max_length=MOST_STOCK_ON_TRACK, description="From end `a` to end `b`.")


class HandWorkingStart(Shape):
    point: Name
    worker: Login
    reason: Reason
    handle: Name | None = Field(default=None, description="Needed where the act lists crank handles.")
    appointed_by_order: Title | None = Field(default=None, description="For a worker whom 17.7 does not name.")


class Restoration(Shape):
    point: Name
    engineer: Login | None = Field(default=None, description="Where the director enters the engineer's word.")
    note: Remark | None = None


class Appointment(Shape):
    leader: Login | None = Field(description="Null ends the appointment.")


class SiteRequest(Shape):
    track: Name | None = None
    point: Name | None = Field(default=None, description="For work on a turnout, instead of `track`.")
    manager: Login
    reason: Reason
    non_public: StrictBool = Field(default=False, description="Red signals then stand at 15 m, not 50.")
    crossing: Name | None = Field(default=None, description="For work on a diamond crossing.")
    power_off: StrictBool = Field(default=False, description="It is protected only once the contact rail is earthed.")


class OnBehalf(Shape):
    """Empty, unless the station chief acts for someone who is absent."""

    person: Login | None = None
    reason: Remark | None = None


class Admission(OnBehalf):
    withdraw: StrictBool = Field(default=False, description="No train is coming after all.")


class PowerDemand(Shape):
    section: Name
    reason: Reason


class DemandWithdrawal(Shape):
    reason: Remark | None = Field(default=None, description="Needed where the station chief withdraws another's.")


class RestrictionRequest(Shape):
    track: Name
    kmh: Annotated[int, Field(strict=True, ge=1, le=200)]
    reason: Reason


class DefectReport(Shape):
    element_kind: DefectiveKind
    element: Name
    text: Reason
    service: Service | None = Field(default=None, description="Needed for a point: the turnout, or its signalling.")
    out_of_use: StrictBool = False


class DefectProgress(Shape):
    step: Literal["told", "came"]
    name: Title


class DefectUse(Shape):
    out_of_use: StrictBool


class DefectClearance(Shape):
    how: Reason
    by: Login | None = Field(default=None, description="Where the director enters the service's word.")
