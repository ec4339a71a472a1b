from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection, transaction

from operations.acts.verify import verify_acts
from operations.journal.verify import Broken, verify_journal
from operations.people.models import Station
from operations.routes.verify import verify_tables


class Command(BaseCommand):
    help = "Check every station's journal, stored state, approved acts and tables of routes. Changes nothing."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        faults = []
        stations = list(Station.objects.order_by("code"))
        for station in stations:
            try:
                with one_snapshot():
                    head = verify_journal(station)
                    verify_acts(station, head)
                    verify_tables(station)
            except Broken as fault:
                faults.append(f"station {station.code}: {fault}")
            else:
                self.stdout.write(f"station {station.code}: sound, entries: {head.seq}, head: {head.hash}")
        if faults:
            raise CommandError("\n".join(["The check failed.", *faults]))
        self.stdout.write(f"Stations checked: {len(stations)}. No fault found.")


@contextmanager
def one_snapshot() -> Iterator[None]:
    """Orders given during the check must not look like entries beyond the head."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield
