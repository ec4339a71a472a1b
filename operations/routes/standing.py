"""Where a table stands. It follows from its signatures and the station's acts, and so is never stored."""

from django.db.models import Q, QuerySet
from django.http import Http404

from operations.acts.layouts import layout_of, layout_of_version
from operations.acts.models import ActVersion, Status
from operations.people.access import stations_of
from operations.people.models import Staff, Station
from operations.routes.models import DrawnTable, TableStanding, TableStep
from operations.rules.roles import Role
from operations.rules.routes.approved import layout_fingerprint

SIGNATORIES = (Role.SIGNAL_ENGINEER, Role.ADMIN, Role.INSPECTOR, Role.METRO_HEAD)
AGREEING = (Role.ADMIN, Role.INSPECTOR)
CURRENT_ACTS = (Status.APPROVED, Status.IN_FORCE)
PENDING = (TableStanding.DRAWN_UP, TableStanding.AGREED)
_APPROVALS = Q(role=Role.METRO_HEAD, is_return=False)


def tables_of(station: Station) -> QuerySet[DrawnTable]:
    return (
        DrawnTable.objects.filter(station=station)
        .select_related("act")
        .defer("act__source")
        .prefetch_related("steps")
        .order_by("-number")
    )


def find_table(station: Station, number: int) -> DrawnTable:
    if table := tables_of(station).filter(number=number).first():
        return table
    raise Http404


def tables_for(act: ActVersion) -> QuerySet[DrawnTable]:
    """Those with this version's layout, the newest first."""
    return tables_of(act.station).filter(layout_fingerprint=layout_fingerprint(layout_of_version(act)))


def approved_among(tables: QuerySet[DrawnTable]) -> QuerySet[DrawnTable]:
    return tables.filter(pk__in=TableStep.objects.filter(_APPROVALS).values("table"))


def tables_shown(act: ActVersion) -> list[DrawnTable]:
    """The approved table of this version's layout, and any newer one."""
    tables = tables_for(act)
    return list(dict.fromkeys(filter(None, (approved_among(tables).first(), tables.first()))))


def standing_of(table: DrawnTable) -> TableStanding:
    if table.returned:
        return TableStanding.RETURNED
    later = tables_of(table.station).filter(layout_fingerprint=table.layout_fingerprint, number__gt=table.number)
    if approved_among(later).exists():
        return TableStanding.REPLACED
    acts = table.station.acts.filter(status__in=CURRENT_ACTS).values_list("fingerprint", flat=True)
    if all(layout_fingerprint(layout_of(act)) != table.layout_fingerprint for act in acts):
        return TableStanding.OUTDATED
    if Role.METRO_HEAD in (signed := table.signatures):
        return TableStanding.APPROVED
    return TableStanding.AGREED if all(role in signed for role in AGREEING) else TableStanding.DRAWN_UP


def awaited_roles(table: DrawnTable) -> list[Role]:
    if standing_of(table) not in PENDING:
        return []
    return [role for role in AGREEING if role not in table.signatures] or [Role.METRO_HEAD]


def has_signed(table: DrawnTable, user: Staff) -> bool:
    return any(step.staff_id == user.pk for step in table.signatures.values())


def tables_awaiting(user: Staff) -> list[DrawnTable]:
    if not user.has_role(*AGREEING, Role.METRO_HEAD):
        return []
    ended = TableStep.objects.filter(_APPROVALS | Q(is_return=True)).values("table")
    tables = DrawnTable.objects.filter(station__in=stations_of(user)).exclude(pk__in=ended).order_by("pk")
    return [
        table
        for table in tables.select_related("station").prefetch_related("steps")
        if not has_signed(table, user) and any(user.has_role(role) for role in awaited_roles(table))
    ]
