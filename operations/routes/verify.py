"""Checking that the stored tables of routes and their signatures are the ones in the journal."""

from operations.acts.models import RouteBook
from operations.acts.route_books import stored_routes
from operations.journal.verify import Broken
from operations.people.models import Station
from operations.routes.approval import table_fingerprint
from operations.routes.models import DrawnTable

_KINDS = ("table.drawn_up", "table.agreed", "table.approved", "table.returned")


def verify_tables(station: Station) -> None:
    """Raise Broken at the first difference. The journal itself must already have been found sound."""
    tables = {table.number: table for table in DrawnTable.objects.filter(station=station).prefetch_related("steps")}
    sound = {number: _fingerprint_now(table) for number, table in tables.items()}
    steps = {(number, step.seq): step for number, table in tables.items() for step in table.steps.all()}
    if len(steps) != sum(len(table.steps.all()) for table in tables.values()):
        raise Broken(None, "two signatures of a table of routes name one entry")
    unjournalled = set(tables)
    for entry in station.entries.filter(kind__in=_KINDS).order_by("seq"):
        details = entry.details
        number = details["table"]
        if number not in tables:
            raise Broken(entry.seq, f"table of routes {number}, signed here, is missing")
        if not tables[number].fingerprint == sound[number] == details["fingerprint"]:
            raise Broken(entry.seq, f"table of routes {number} differs from what was signed here")
        step = steps.pop((number, entry.seq), None)
        journalled = (
            details["role"],
            entry.actor_name,
            entry.at,
            entry.kind == "table.returned",
            details.get("reason", ""),
        )
        if step is None or (step.role, step.name, step.at, step.is_return, step.reason) != journalled:
            raise Broken(entry.seq, f"this signature of table of routes {number} is missing or altered")
        unjournalled.discard(number)
    for number in (*unjournalled, *(number for number, _ in steps)):
        raise Broken(None, f"table of routes {number}, or a signature of it, is not in the journal")


def _fingerprint_now(table: DrawnTable) -> str | None:
    try:
        stored_routes(table.book_id)
        return table_fingerprint(table)
    except (RouteBook.DoesNotExist, ValueError):
        return None
