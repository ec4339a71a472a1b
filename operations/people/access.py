"""Who may see which station, and in which roles. Every page and call asks here."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, ClassVar, cast

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils.translation import get_language
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from operations.people.models import Staff, Station
from operations.rules.errors import Forbidden
from operations.rules.roles import Person, Role
from operations.web import prepared
from operations.web.api import Api

User = Staff | AnonymousUser
View = Callable[..., HttpResponseBase]

# `stations_of` as a condition on `station`, for prepared queries.
WITHIN_REACH = "(%s OR EXISTS (SELECT FROM people_staff_stations WHERE station_id = station.id AND staff_id = %s))"
_STATION = f"""
    SELECT {prepared.columns(Station, "station")} FROM people_station station WHERE code = %s AND {WITHIN_REACH}
"""
_PEOPLE = """
    SELECT login, name, roles FROM people_staff staff JOIN people_staff_stations posting ON posting.staff_id = staff.id
    WHERE posting.station_id = %s AND login = ANY(%s::text[]) AND is_active
"""


def signed_in(request: HttpRequest | Request) -> Staff:
    """The person behind a request that has already passed sign-in."""
    return cast(Staff, request.user)


def stations_of(user: User) -> QuerySet[Station]:
    if not isinstance(user, Staff) or not user.is_active:
        return Station.objects.none()
    if user.is_network_wide:
        return Station.objects.all()
    return Station.objects.filter(staff=user)


def reach_of(user: User) -> tuple[bool, int | None]:
    """The values for WITHIN_REACH."""
    if not isinstance(user, Staff) or not user.is_active:
        return False, None
    return user.is_network_wide, user.pk


def people_at(station: Station, logins: Collection[str]) -> dict[str, Person]:
    """Those of these logins who are among `staff_of(station)`."""
    rows = prepared.run(_PEOPLE, station.pk, list(logins))
    return {login: Person(login, name, frozenset(map(Role, roles))) for login, name, roles in rows}


def staff_of(station: Station) -> QuerySet[Staff]:
    return Staff.objects.filter(stations=station, is_active=True)


def require(user: User, *roles: Role) -> None:
    """Raise Forbidden unless the person has one of the roles. With none, any role will do."""
    if not isinstance(user, Staff) or not user.is_active or (roles and not user.has_role(*roles)):
        raise Forbidden


def station_for(user: User, code: str, *roles: Role) -> Station:
    """One of the person's stations. Any other is reported as if it did not exist."""
    for row in prepared.run(_STATION, code, *reach_of(user)):
        require(user, *roles)
        return prepared.loaded(Station, row)
    raise Http404


def staff_page(*roles: Role) -> Callable[[View], View]:
    """Guard a page with sign-in and roles. A Forbidden from inside it gives the 403 page."""

    def decorate(view: View) -> View:
        @login_required
        @wraps(view)
        def page(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            try:
                require(request.user, *roles)
                return view(request, *args, **kwargs)
            except Forbidden as error:
                raise PermissionDenied(error.message.say(get_language())) from error

        return page

    return decorate


def station_page(*roles: Role) -> Callable[[View], View]:
    """Guard a view `(request, station, ...)` whose URL has a `code`."""

    def decorate(view: View) -> View:
        @staff_page()
        @wraps(view)
        def page(request: HttpRequest, code: str, **kwargs: Any) -> HttpResponseBase:
            station = station_for(request.user, code, *roles)
            request.station = station  # type: ignore[attr-defined]
            return view(request, station, **kwargs)

        return page

    return decorate


class StaffApi(Api):
    """A call limited by role. Empty roles admit anyone who has signed in."""

    read_roles: ClassVar[tuple[Role, ...]] = ()
    write_roles: ClassVar[tuple[Role, ...]] = ()

    @property
    def user(self) -> Staff:
        return signed_in(self.request)

    @property
    def roles_needed(self) -> tuple[Role, ...]:
        return self.read_roles if self.request.method in SAFE_METHODS else self.write_roles

    def check_access(self) -> None:
        require(self.user, *self.roles_needed)


class StationApi(StaffApi):
    """A call under /stations/<code>/. Empty roles admit anyone of the station."""

    station: Station

    def check_access(self) -> None:
        self.station = station_for(self.user, self.kwargs["code"], *self.roles_needed)
