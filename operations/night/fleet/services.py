"""Adding, changing and importing trains. The fleet is the whole metro's, and belongs to no station."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from django.db import IntegrityError, transaction
from pydantic import AfterValidator, Field, StrictBool, StringConstraints

from operations.imports.lists import Listing
from operations.imports.merging import Change
from operations.imports.remarks import Remark
from operations.imports.schemas import Schema
from operations.night.models import FleetTrain
from operations.rules.act.parts import Item
from operations.rules.errors import Malformed
from operations.rules.names import name_key, natural_order
from operations.rules.roles import Role
from operations.rules.shapes import Metres, Name, Shape, parse
from operations.rules.text import Text

KEEPERS = (Role.ADMIN, Role.STATION_CHIEF, Role.DEPOT_OFFICER)
MOST_TRAINS = 3000


class _Details(Shape):
    type: Annotated[str, StringConstraints(strip_whitespace=True, max_length=200)] = ""
    cars: Annotated[int, Field(strict=True, ge=1, le=100)] | None = None
    length_m: Metres
    collectors: StrictBool = Field(default=True, description="False for a diesel or battery train.")


class TrainDetails(_Details):
    number: Annotated[Name, AfterValidator(str.strip)]


class _Row(_Details):
    id: Name


FLEET = Schema(
    "fleet",
    Text("Fleet"),
    (
        Item("id", Text("train number"), "name"),
        Item("type", Text("type of train"), "line"),
        Item("cars", Text("cars"), "whole"),
        Item("length_m", Text("length, m"), "number"),
        Item("collectors", Text("has collectors"), "flag"),
    ),
    _Row,
)


def whole_fleet() -> list[FleetTrain]:
    return sorted(FleetTrain.objects.all(), key=lambda train: natural_order(train.number))


def details_of(train: FleetTrain) -> dict[str, Any]:
    length = int(train.length_m) if float(train.length_m).is_integer() else train.length_m
    return {field: getattr(train, field) for field in ("number", "type", "cars", "collectors")} | {"length_m": length}


def save_train(train: FleetTrain, given: object) -> FleetTrain:
    """For a train already in the fleet, what is not given stays."""
    details = parse(TrainDetails, details_of(train) | given if train.pk and isinstance(given, dict) else given)
    if not train.pk and FleetTrain.objects.count() >= MOST_TRAINS:
        raise Malformed({"number": _too_many()})
    for field, value in details:
        setattr(train, field, value)
    train.key = name_key(details.number)
    try:
        with transaction.atomic():
            train.save()
    except IntegrityError:
        raise Malformed({"number": Text("Train {stock} is already in the fleet.", stock=details.number)}) from None
    return train


def check_fleet(listing: Listing) -> list[Change]:
    """A blank cell changes nothing, and a train that the file leaves out stays."""
    changes = []
    known = {train.key: details_of(train) for train in FleetTrain.objects.all()}
    for entry in listing.entries:
        was = known.get(name_key(entry.values.get("id", "")))
        if not was and "length_m" not in entry.values:
            entry.fault("length_m", Text("A new train needs its length."))
        before = {field: was[field] for field, value in entry.values.items() if was and was.get(field, value) != value}
        changes.append(Change(entry, is_new=not was, before=before))
    if len(known) + sum(change.is_new for change in changes) > MOST_TRAINS:
        listing.table_faults.append(Remark(_too_many()))
    return changes


@transaction.atomic
def import_trains(rows: Iterable[Mapping[str, Any]]) -> None:
    known = {train.key: train for train in FleetTrain.objects.all()}
    for row in rows:
        train = known.get(name_key(row["id"])) or FleetTrain(number=row["id"])
        save_train(train, {"number": train.number} | {field: row[field] for field in row if field != "id"})


def _too_many() -> Text:
    return Text("The fleet holds up to {most} trains.", most=MOST_TRAINS)
