"""Finding and saving the sheet of a station's night."""

import datetime
from zoneinfo import ZoneInfo

from django.db import transaction
from django.db.models import QuerySet

from operations.acts.layouts import layout_of_version
from operations.acts.models import ActVersion, Status
from operations.journal import clock
from operations.night.models import FleetTrain, NightSheet
from operations.night.sheet_content import Content, checked_content
from operations.people.access import User, require
from operations.people.models import Staff, Station
from operations.rules.act.layout import Layout
from operations.rules.errors import Refused, Rule, Violation
from operations.rules.names import Names
from operations.rules.roles import Role
from operations.rules.text import Text

PLANNERS = (Role.DISPATCHER, Role.POST_OFFICER, Role.DEPOT_OFFICER, Role.STATION_CHIEF, Role.ADMIN)
NOON = 12


def planned_sheets() -> QuerySet[NightSheet]:
    """Those with an accepted plan."""
    return NightSheet.objects.filter(plans__accepted_seq__gt=0).distinct().select_related("station")


def tonight(station: Station) -> datetime.date:
    """The evening's date. Until noon the night that is ending is still the one meant."""
    local = clock.now().astimezone(ZoneInfo(station.time_zone))
    return local.date() - datetime.timedelta(days=local.hour < NOON)


def sheet_of(station: Station, date: datetime.date) -> NightSheet:
    """Unsaved, at revision 0, if nothing has been entered for that night."""
    return NightSheet.objects.filter(station=station, date=date).first() or NightSheet(station=station, date=date)


def may_plan(user: User) -> bool:
    return isinstance(user, Staff) and user.is_active and user.has_role(*PLANNERS)


def layout_in_force(station: Station) -> Layout:
    if act := ActVersion.objects.filter(station=station, status=Status.IN_FORCE).first():
        return layout_of_version(act)
    raise Refused([Violation(Rule.NO_ACT, None, Text("Duties need an act in force, which names the tracks."))])


def checked_for(station: Station, content: object) -> Content:
    fleet = Names(FleetTrain.objects.values_list("number", flat=True))
    return checked_content(layout_in_force(station), fleet, content)


def save_sheet(station: Station, user: Staff, date: datetime.date, content: object, revision: int) -> NightSheet:
    """`revision` is the one that the person has seen. A save that changes nothing outdates no plan."""
    require(user, *PLANNERS)
    checked = checked_for(station, content)
    with transaction.atomic():
        sheet, _ = NightSheet.objects.select_for_update().get_or_create(station=station, date=date)
        if sheet.revision != revision:
            stale = Text("This night's duties have been changed since you opened them.")
            raise Refused([Violation(Rule.EDIT_STALE, None, stale)])
        if checked != sheet.content:
            sheet.content, sheet.revision = checked, revision + 1
            sheet.save(update_fields=["content", "revision"])
    return sheet
