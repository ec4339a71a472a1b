import pytest
from django.conf import settings

from operations.console.stream.access import Pass, Watch, admit, still_allowed
from operations.people import services
from operations.people.shapes import StaffChanges


def session_of(client):
    cookie = f"other=1; {settings.SESSION_COOKIE_NAME}={client.session.session_key}"
    return Pass.read([(b"cookie", cookie.encode())])


def token_of(staff):
    return Pass.read([(b"authorization", f"Bearer {services.issue_token(staff)[1]}".encode())])


def watch_of(shown):
    return admit([(shown, "north")])[shown, "north"]


def test_only_the_stations_own_people_are_admitted(station, crew, client_of):
    for shown in session_of(client_of(crew.driver)), token_of(crew.driver), token_of(crew.inspector):
        assert watch_of(shown) == Watch(shown, station.pk)
        assert list(admit([(shown, "nowhere"), (shown, "nor\0th")]).values()) == [None, None]
    for headers in [], [(b"authorization", b"Bearer wrong\xff")], [(b"cookie", b"sessionid=\0")]:
        assert admit([(Pass.read(headers), "north")]) == {}
    assert watch_of(token_of(crew.outsider)) is None


@pytest.mark.parametrize("change", [{"is_active": False}, {"stations": []}, {"password": "another long phrase"}, None])
def test_dismissal_transfer_a_new_password_or_signing_out_ends_a_stream(station, crew, client_of, change):
    client = client_of(crew.driver)
    own, colleagues = watch_of(session_of(client)), watch_of(session_of(client_of(crew.driver2)))
    assert still_allowed([own, colleagues]) == {own, colleagues}
    if change:
        services.change_staff(crew.driver, StaffChanges(**change))
    else:
        client.logout()
    assert still_allowed([own, colleagues]) == {colleagues}


def test_all_streams_are_checked_in_four_queries(station, crew, client_of, django_assert_num_queries):
    people = [crew.admin, crew.driver, crew.driver2, crew.pointsman, crew.dispatcher]
    watches = {watch_of(shown) for staff in people for shown in (token_of(staff), session_of(client_of(staff)))}
    with django_assert_num_queries(4):
        assert still_allowed(watches) == watches
