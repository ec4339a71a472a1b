"""Finding stations and staff by what was typed into a search box."""

from django.db.models import Q, QuerySet

from operations.people.any_case import in_any_case
from operations.people.models import Staff, Station

MOST_WORDS = 8
LONGEST_QUERY = 300


def _every_word(query: str, *fields: str) -> Q:
    wanted = Q()
    for word in query[:LONGEST_QUERY].split()[:MOST_WORDS]:
        anywhere = Q()
        for field in fields:
            anywhere |= Q(**{f"{field}__regex": in_any_case(word)})
        wanted &= anywhere
    return wanted


def find_stations(stations: QuerySet[Station], query: str) -> QuerySet[Station]:
    return stations.filter(_every_word(query, "code", "name"))


def find_staff(query: str, role: str = "", station: str = "") -> QuerySet[Staff]:
    staff = Staff.objects.filter(_every_word(query, "login", "name")).prefetch_related("stations")
    if role:
        staff = staff.filter(roles__overlap=[role])
    if station:
        staff = staff.filter(stations__code=station)
    return staff
