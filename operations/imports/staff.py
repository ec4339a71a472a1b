"""A list of staff. It only adds people: roles and stations of those who have an account are changed one by one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from django.db import transaction

from operations.imports.answers import EMPTY, Asking, key_of
from operations.imports.entries import Entry
from operations.imports.lists import Listing
from operations.imports.merging import Change
from operations.imports.remarks import Remark, short
from operations.imports.schemas import Schema
from operations.imports.vocabulary import word_key
from operations.people.logins import login_for
from operations.people.models import Staff, Station
from operations.people.services import create_staff
from operations.people.shapes import NewStaff
from operations.rules.act.parts import Item
from operations.rules.roles import NETWORK_WIDE, ROLE_TITLES
from operations.rules.text import Text

MOST_STAFF = 2000
_NONE = {EMPTY: Text("Nothing: leave it unfilled")}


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
    named_by="name",
)


def check_staff(listing: Listing, station: str = "") -> list[Change]:
    """A row that names no station goes to `station`, or to the only one that there is."""
    if len(listing.entries) > MOST_STAFF:
        listing.table_faults.append(Remark(Text("One file adds up to {most} people.", most=MOST_STAFF)))
    stations = dict(Station.objects.order_by("name").values_list("code", "name"))
    people = {person.login.upper(): person for person in Staff.objects.prefetch_related("stations")}
    changes = []
    usual = [station] if station in stations else list(stations) if len(stations) == 1 else []
    for entry in listing.entries:
        is_placed = "stations" in (*entry.values, *entry.cleared) or set(entry.values.get("roles", ())) <= NETWORK_WIDE
        _find_stations(entry, stations, listing.asking or Asking())
        if not is_placed:
            entry.values["stations"] = usual
    _make_logins(listing.entries, people)
    for entry in listing.entries:
        for item in STAFF.items:
            if STAFF.requires(item) and item.name not in entry.values:
                entry.fault(item.name, Text("“{heading}” must be given.", heading=item.label))
        person = people.get(entry.values.get("login", "").upper())
        if person and not entry.faults and not _is_same(person, entry.values):
            entry.fault("login", Text("This login is taken, with other details. Change them on the person's page."))
        changes.append(Change(entry, is_new=person is None))
    return changes


@transaction.atomic
def add_staff(rows: Iterable[Mapping[str, Any]], by: Staff | None = None) -> list[Staff]:
    return [create_staff(**row, by=by) for row in rows]


def _make_logins(entries: Sequence[Entry], people: Mapping[str, Staff]) -> None:
    """A namesake at the same station is taken for the same person, so that a file sent twice adds nobody."""
    given = {entry.values.get("login", "").upper() for entry in entries}
    taken, namesakes = {*people, *given}, defaultdict[str, list[Staff]](list)
    for login in sorted(people.keys() - given):
        namesakes[word_key(people[login].name)].append(people[login])
    for entry in entries:
        row = entry.values
        if "login" in row or "login" in entry.faults or "name" not in row:
            continue
        alike = namesakes[word_key(row["name"])]
        near = [person for person in alike if _works_there(person, row["stations"])]
        if known := max(near, key=lambda person: set(person.roles) == set(row.get("roles", ())), default=None):
            alike.remove(known)
        row["login"] = known.login if known else login_for(row["name"], taken)
        taken.add(row["login"].upper())


def _works_there(person: Staff, codes: Sequence[str]) -> bool:
    theirs = {station.code for station in person.stations.all()}
    return not theirs or not codes or not theirs.isdisjoint(codes)


def _find_stations(entry: Entry, stations: Mapping[str, str], asking: Asking) -> None:
    found = []
    for name in entry.values.get("stations", []):
        matches = [code for code in stations if code.casefold() == name.casefold()]
        for form in (word_key, _proper_name):
            matches = matches or [code for code, title in stations.items() if form(title) == form(name) != ""]
        if len(matches) != 1:
            prompt = Text("Which station is “{words}”?", words=short(name))
            options = {code: f"{title} ({code})" for code, title in stations.items()}
            answer = asking.ask(key_of("word", "station", name.casefold()), prompt, {**options, **_NONE}, [entry.row])
            if not answer:
                entry.fault("stations", Text("There is no station {code}.", code=name), asked=True)
            matches = [answer] if answer in stations else []
        found += matches
    entry.values["stations"] = list(dict.fromkeys(found))


@lru_cache(maxsize=4096)
def _proper_name(name: str) -> str:
    return word_key(re.sub(r"\b(?:(?:электро)?депо|станция|ст|depot|station)\b", "", name, flags=re.IGNORECASE))


def _is_same(person: Staff, row: Mapping[str, Any]) -> bool:
    stations = {station.code for station in person.stations.all()}
    return (person.name, set(person.roles), stations) == (row["name"], set(row["roles"]), set(row["stations"]))
