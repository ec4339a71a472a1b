import pytest
from django.contrib.auth.models import AnonymousUser
from django.http import Http404

from operations.people import services
from operations.people.access import staff_of, station_for, stations_of
from operations.people.shapes import StaffChanges
from operations.rules.errors import Forbidden
from operations.rules.roles import Role


def test_staff_see_only_their_own_stations(cast):
    assert list(stations_of(cast.owner)) == [cast.north]
    assert list(stations_of(cast.outsider)) == [cast.south]
    assert list(stations_of(AnonymousUser())) == []


@pytest.mark.parametrize("role", list(Role))
def test_only_three_roles_see_the_whole_network(cast, role):
    staff = services.create_staff("unattached", "Unattached", [role])
    assert stations_of(staff).count() == (2 if role in ("admin", "inspector", "metro_head") else 0)


def test_a_station_is_found_in_one_query(cast, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert station_for(cast.owner, "north", Role.STATION_CHIEF, Role.DISPATCHER) == cast.north


def test_a_colleague_without_the_role_is_forbidden(cast):
    with pytest.raises(Forbidden):
        station_for(cast.colleague, "north", Role.DISPATCHER)


@pytest.mark.parametrize("code", ["north", "nowhere"])
def test_to_an_outsider_with_the_role_the_station_does_not_exist(cast, code):
    with pytest.raises(Http404):
        station_for(cast.outsider, code, Role.STATION_CHIEF)


def test_a_deactivated_person_is_no_longer_of_the_station(cast):
    gone = services.change_staff(cast.colleague, StaffChanges(is_active=False))
    assert list(staff_of(cast.north)) == [cast.owner]
    assert list(stations_of(gone)) == []
