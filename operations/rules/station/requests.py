"""What people ask for and report."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from operations.rules.act import MOST_POINTS, MOST_POWER_SECTIONS, MOST_TRACKS, End, Lock, Position
from operations.rules.checks.speeds import Course
from operations.rules.shapes import Login, Metres, Name, Reason, Remark, Shape
from operations.rules.station.state import Als, Authority, Cab, Condition, Lie, Power, Purpose, Securing

MOST_POINTS_IN_ORDER = 100
MOST_STOCK_ON_TRACK = 100
MOST_SHOES = 100


class PostRequest(Shape):
    post: Name


class KeyReturn(Shape):
    key: Name


class KeyIssue(KeyReturn):
    to: Login


class PointSeen(Shape):
    position: Lie
    lock: Lock = "none"


TailOn = Annotated[Name | None, Field(description="The track that the train's other end is on.")]


class StockBasics(Shape):
    """Later fields are added in the heirs, since a released request keeps the order of its fields."""

    stock: Name
    length_m: Metres
    secured: Securing


class StockSeen(StockBasics):
    tail_on: TailOn = None
    attended_by: Login | None = Field(default=None, description="The driver who is with a train that is attended.")
    collectors: StrictBool | None = Field(
        default=None, description="False for a diesel, or with every collector off the rail."
    )


class Observation(Shape):
    points: dict[Name, PointSeen] = Field(default={}, max_length=MOST_POINTS)
    tracks: dict[Name, Annotated[list[StockSeen], Field(max_length=MOST_STOCK_ON_TRACK)]] = Field(
        default={}, max_length=MOST_TRACKS
    )
    left: list[Name] = Field(default=[], max_length=MOST_TRACKS)
    correction: StrictBool = Field(default=False, description="The record was wrong, and no train has moved.")
    as_recorded: list[Name] = Field(
        default=[],
        max_length=MOST_TRACKS * MOST_STOCK_ON_TRACK,
        description="Trains listed only for their place in a row. Their record stays as it is, with any doubt.",
    )
    power: dict[Name, Power] = Field(default={}, max_length=MOST_POWER_SECTIONS)


class PointsRequest(Shape):
    points: dict[Name, Position] = Field(min_length=1, max_length=MOST_POINTS_IN_ORDER)
    purpose: Purpose
    clear_confirmed_by: Annotated[str, Field(max_length=150)] | None = None


class Throw(PointsRequest):
    kind: Literal["throw"] = "throw"


class MoveBasics(Shape):
    """Later fields are added in `MoveRequest`, since a released request keeps the order of its fields."""

    stock: Name
    from_track: Name
    to_track: Name
    cab: Cab
    authority: Authority
    brakes_tested: StrictBool | None = None
    als: Als | None = None
    conditions: list[Condition] = Field(default=[], max_length=10)
    assistant: Login | None = None
    leader: Login | None = None
    occupied_warning: StrictBool | None = None
    calling_on_failed: StrictBool | None = None
    for_service: StrictBool | None = None
    exception: Remark | None = None
    signalled_by: Login | None = None
    driver_warned: StrictBool | None = None
    supervisor: Login | None = None
    draw_up: End | None = Field(default=None, description="To draw up along its own track: towards which end.")


class MoveRequest(MoveBasics):
    """A move as far as it can be judged before a driver is chosen."""

    approach: Name | None = Field(default=None, description="To fetch or assist a train: the stock to go up to.")


class Withdrawal(Shape):
    reason: Reason


class Acknowledgement(Shape):
    note: Remark | None = None


class SpeedQuery(Shape):
    track: Name
    cab: Cab
    authority: Authority
    als: Als | None = None
    condition: list[Condition] = Field(default=[], max_length=10)
    course: Course | None = None
