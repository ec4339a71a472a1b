"""What the duty officer decides about tonight's trains. Each decision outdates the plans made before it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from pydantic import Field, StrictBool

from operations.acts.commands import look
from operations.night.duties.times import in_the_night
from operations.night.models import NightSheet
from operations.night.planning.night_file import Clock
from operations.night.sheets import may_plan
from operations.people.models import Staff
from operations.rules.errors import Forbidden, Malformed
from operations.rules.names import Names, same_name
from operations.rules.shapes import Name, Shape, Title, parse
from operations.rules.station.desk import not_in_act
from operations.rules.text import Text

_DECIDED = ("content", "pinned_roads", "pinned_duties", "failed", "not_coming")


class TrainDecision(Shape):
    """It takes the place of all that was decided about the train, so what is left out is taken back."""

    train: Name
    road: Name | None = Field(default=None, description="Where it must spend the night.")
    duty: Title | None = Field(default=None, description="The duty that it must take.")
    failed: StrictBool = Field(default=False, description="It cannot move tonight.")
    not_coming: StrictBool = False
    expected_at: Clock | None = Field(default=None, description="A new time for its arrival, which stays.")


class ArrivalSwap(Shape):
    first: Name
    second: Name


def decide(sheet: NightSheet, user: Staff, body: object) -> NightSheet:
    with _changing(sheet, user) as locked:
        said, desk = parse(TrainDecision, body), look(sheet.station)
        here = [one.stock for row in desk.state.tracks.values() for one in row]
        due = [one["train"] for one in locked.content.get("arrivals", ()) if "train" in one]
        earlier = [*locked.pinned_roads, *locked.pinned_duties, *locked.failed, *locked.not_coming]
        if (train := Names([*due, *here, *earlier]).find(said.train)) is None:
            raise Malformed({"train": Text("Train {stock} is not among the night's trains.", stock=said.train)})
        road = desk.layout.tracks.spelling(said.road) if said.road else None
        if said.road and not road:
            raise Malformed({"road": not_in_act(said.road)})
        if said.duty and all(one["duty"] != said.duty for one in locked.content.get("departures", ())):
            raise Malformed({"duty": Text("There is no duty {duty} in this night.", duty=said.duty)})
        if said.expected_at is not None:
            _arrival(locked, train, "expected_at")["at"] = in_the_night(said.expected_at)
            locked.content["arrivals"].sort(key=lambda one: one["at"])

        def others(pins: dict[str, str], but: str | None = None) -> dict[str, str]:
            return {name: one for name, one in pins.items() if not same_name(name, train) and one != but}

        def listed(names: list[str], is_in: bool) -> list[str]:
            return sorted([name for name in names if not same_name(name, train)] + [train] * is_in)

        locked.pinned_roads = others(locked.pinned_roads) | ({train: road} if road else {})
        locked.pinned_duties = others(locked.pinned_duties, said.duty) | ({train: said.duty} if said.duty else {})
        locked.failed, locked.not_coming = (
            listed(locked.failed, said.failed),
            listed(locked.not_coming, said.not_coming),
        )
    return locked


def swap_arrivals(sheet: NightSheet, user: Staff, body: object) -> NightSheet:
    """Each takes the other's time and place in the order, and keeps its own track."""
    with _changing(sheet, user) as locked:
        said = parse(ArrivalSwap, body)
        first, second = _arrival(locked, said.first, "first"), _arrival(locked, said.second, "second")
        if first is second:
            raise Malformed({"second": Text("Choose two different trains.")})
        first["at"], second["at"] = second["at"], first["at"]
        rows = locked.content["arrivals"]
        locked.content["arrivals"] = [second if one is first else first if one is second else one for one in rows]
    return locked


def _arrival(sheet: NightSheet, train: str, field: str) -> dict[str, Any]:
    rows: list[dict[str, Any]] = sheet.content.get("arrivals", [])
    for row in rows:
        if same_name(row.get("train", ""), train):
            return row
    raise Malformed({field: Text("Train {stock} is not among the night's arrivals.", stock=train)})


@contextmanager
def _changing(sheet: NightSheet, user: Staff) -> Iterator[NightSheet]:
    if not may_plan(user):
        raise Forbidden
    with transaction.atomic():
        row = NightSheet.objects.filter(pk=sheet.pk)
        if (locked := row.select_for_update().first()) is None:
            raise Malformed({"duties": Text("Enter the night's arrivals and departures first.")})
        yield locked
        if row.values_list(*_DECIDED).get() != tuple(getattr(locked, field) for field in _DECIDED):
            locked.revision += 1
            locked.save()
