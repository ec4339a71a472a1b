"""A list of staff. It only adds people: roles and stations of those who have an account are changed one by one."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db import transaction

from operations.imports.lists import Listing, read_list
from operations.imports.merging import Change
from operations.imports.remarks import Remark
from operations.imports.rows import Entry
from operations.imports.schemas import Schema
from operations.people.models import Staff, Station
from operations.people.services import create_staff
from operations.people.shapes import NewStaff
from operations.rules.act.parts import Item
from operations.rules.roles import ROLE_TITLES
from operations.rules.text import Text

MOST_STAFF = 2000


class _StaffRow(NewStaff):
    stations: list[str] = []  # A row may call a station by its name.


STAFF = Schema(
    "staff",
    Text("Staff"),
    (
        Item("login", Text("Login"), "name"),
        Item("name", Text("Full name"), "line"),
        Item("roles", Text("Roles"), "choices", choices=ROLE_TITLES),
        Item("stations", Text("Stations"), "references"),
    ),
    _StaffRow,
)


def read_staff(data: bytes) -> tuple[Listing, list[Change]]:
    listing = read_list(data, STAFF)
    if len(listing.entries) > MOST_STAFF:
        listing.table_faults.append(Remark(Text("One file adds up to {most} people.", most=MOST_STAFF)))
    codes: dict[str, list[str]] = {}
    stations = list(Station.objects.values_list("code", "name"))
    for code, name in stations:
        codes.setdefault(name.casefold(), []).append(code)
    codes |= {code.casefold(): [code] for code, _ in stations}
    people = {person.login.upper(): person for person in Staff.objects.prefetch_related("stations")}
    changes = []
    for entry in listing.entries:
        for item in STAFF.items:
            if STAFF.requires(item) and item.name not in entry.values:
                entry.fault(item.name, Text("“{heading}” must be given.", heading=item.label))
        _find_stations(entry, codes)
        person = people.get(entry.values.get("login", "").upper())
        if person and not entry.faults and not _is_same(person, entry.values):
            entry.fault("login", Text("This login is taken, with other details. Change them on the person's page."))
        changes.append(Change(entry, is_new=person is None))
    return listing, changes


@transaction.atomic
def add_staff(rows: Iterable[Mapping[str, Any]], by: Staff | None = None) -> list[Staff]:
    return [create_staff(**row, by=by) for row in rows]


def _find_stations(entry: Entry, codes: dict[str, list[str]]) -> None:
    found = []
    for name in entry.values.get("stations", []):
        found += (matches := codes.get(name.casefold(), []))
        if not matches:
            entry.fault("stations", Text("There is no station {code}.", code=name))
        elif len(matches) > 1:
            entry.fault("stations", Text("Several stations are called {name}. Give the code.", name=name))
    entry.values["stations"] = found


def _is_same(person: Staff, row: Mapping[str, Any]) -> bool:
    stations = {station.code for station in person.stations.all()}
    return (person.name, set(person.roles), stations) == (row["name"], set(row["roles"]), set(row["stations"]))
