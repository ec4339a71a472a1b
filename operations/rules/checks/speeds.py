"""Shunting speeds (17.26): the lowest limit that applies, with its reasons."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from operations.rules.act import Act, Track
from operations.rules.station.shift_state import Restriction
from operations.rules.station.state import Als, Authority, Cab, Condition, Path
from operations.rules.text import Text
from operations.rules.words import CONDITION_NAMES

LINE_KMH = 35
MOST_STRAIGHT_KMH = 60
MOST_DIVERGING_KMH = 40

Course = Literal["straight", "diverging", "diamond"]


class Limit(NamedTuple):
    kmh: int
    reason: Text


@dataclass(frozen=True, slots=True)
class Driving:
    cab: Cab
    authority: Authority
    als: Als | None = None
    conditions: tuple[Condition, ...] = ()


@dataclass(frozen=True, slots=True)
class Speed:
    kmh: int
    reasons: tuple[Text, ...]


_CONDITION_KMH: dict[Condition, int] = {
    "inertial_train_stop": 10,
    "near_obstacle": 5,
    "trailing_cable": 5,
    "train_stop": 5,
}


def course_of(path: Path) -> Course:
    if path.crossings:
        return "diamond"
    return "diverging" if "minus" in path.points.values() else "straight"


def permitted_speed(
    act: Act,
    tracks: Iterable[Track],
    driving: Driving,
    course: Course | None = None,
    restrictions: Collection[Restriction] = (),
) -> Speed:
    """A raised speed counts only where the `course` over the points is known."""
    limits = [Limit(_CONDITION_KMH[condition], CONDITION_NAMES[condition]) for condition in driving.conditions]
    limits += _driving_limits(act, driving)
    for track in tracks:
        limits += _track_limits(act, track, driving, course)
        limits += (
            Limit(one.kmh, Text("temporary restriction on track {track}: {reason}", track=track.id, reason=one.reason))
            for one in restrictions
            if one.track == track.id
        )
    kmh = min(limit.kmh for limit in limits)
    reasons = {(x.reason.message, *x.reason.values.values()): x.reason for x in limits if x.kmh == kmh}
    return Speed(kmh, tuple(reasons.values()))


def _driving_limits(act: Act, driving: Driving) -> Iterator[Limit]:
    leading = driving.cab == "leading"
    if driving.authority != "signal":
        if leading:
            yield Limit(20, Text("leading cab without a proceed signal"))
        else:
            yield Limit(10, Text("trailing cab without a proceed signal"))
        return
    if not leading:
        yield Limit(20, Text("trailing cab on a proceed signal"))
    if act.als and driving.als != "proceed":
        yield Limit(20, Text("proceed signal without a proceed indication from ALS"))


def _track_limits(act: Act, track: Track, driving: Driving, course: Course | None) -> Iterator[Limit]:
    unhindered = driving.cab == "leading" and driving.authority == "signal"
    if track.max_kmh:
        yield Limit(track.max_kmh, Text("the act's limit for track {track}", track=track.id))
        if track.kind == "test" and unhindered:
            return
    if track.kind == "depot":
        yield Limit(10, Text("depot track"))
    elif track.kind in ("park", "other", "safety", "test"):
        if driving.cab == "leading":
            yield Limit(15, Text("leading cab on park and other tracks"))
        else:
            yield Limit(10, Text("trailing cab on park and other tracks"))
    elif unhindered:
        yield _line_limit(act, course)


def _line_limit(act: Act, course: Course | None) -> Limit:
    raised = act.raised_speed
    if raised and course == "straight":
        return Limit(raised.straight_kmh, Text("raised on the straight by order {order}", order=raised.order))
    if raised and course == "diverging":
        return Limit(raised.diverging_kmh, Text("raised for a diverging move by order {order}", order=raised.order))
    return Limit(LINE_KMH, Text("leading cab on a proceed signal"))
