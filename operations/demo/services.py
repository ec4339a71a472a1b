"""Loading the demo: all of it or none, and only once."""

from collections.abc import Iterable
from copy import copy
from itertools import chain, count
from pathlib import Path

from django.db import connection, transaction

from operations.demo import depot, terminus
from operations.demo.accounts import CAST, keep_secrets
from operations.demo.models import DemoAccount, DemoStation
from operations.demo.shift import Shift
from operations.people.models import Staff, Station
from operations.people.services import create_staff, create_station
from operations.rules.roles import NETWORK_WIDE

STATIONS = {"depot": depot, "terminus": terminus}


@transaction.atomic
def load_demo(accounts_file: Path) -> None:
    with connection.cursor() as cursor:
        cursor.execute("LOCK TABLE demo_demoaccount IN EXCLUSIVE MODE")
    cast = {account.part: account.staff for account in DemoAccount.objects.select_related("staff")}
    if not cast:
        cast = {part: _add_account(part) for part in CAST}
        for part in STATIONS:
            _add_station(part, cast)
    # Before the commit: a file whose secrets were rolled back is noticed, and replaced, the next time.
    keep_secrets([cast[part] for part in CAST if part in cast], accounts_file)


def _add_account(part: str) -> Staff:
    role, name = CAST[part]
    login = _free_name(part, Staff.objects.values_list("login", flat=True))
    return DemoAccount.objects.create(part=part, staff=create_staff(login, name, [role])).staff


def _add_station(part: str, cast: dict[str, Staff]) -> None:
    sample = STATIONS[part]
    code = _free_name(part, Station.objects.values_list("code", flat=True))
    station = create_station(code, sample.NAME, time_zone=sample.TIME_ZONE, language=sample.LANGUAGE)
    DemoStation.objects.create(part=part, station=station)
    elsewhere = set(sample.WORK_ELSEWHERE)
    station.staff.set(
        staff for name, staff in cast.items() if name not in elsewhere and not staff.has_role(*NETWORK_WIDE)
    )
    # The sample history has approvals, which a setting may allow only with a second factor.
    actors = {name: copy(staff) for name, staff in cast.items()}
    for actor in actors.values():
        actor.has_second_factor = True
    sample.work_shift(Shift(station, actors, part))


def _free_name(wanted: str, taken: Iterable[str]) -> str:
    """A real account or station keeps its name, and the demo's steps aside."""
    used = {name.lower() for name in taken}
    names = chain([wanted, f"demo-{wanted}"], (f"demo{number}-{wanted}" for number in count(2)))
    return next(name for name in names if name not in used)
