from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client

from operations.people import services
from operations.people.models import Staff
from operations.people.shapes import StaffChanges
from operations.rules.errors import Malformed
from tests.people.cast import bad_fields, browsing, calling

URL = "/api/v1/staff/dispatcher/"


def test_a_move_to_another_station_holds_from_the_next_call(cast):
    owner = calling(cast.owner)
    assert calling(cast.admin).patch(URL, {"stations": ["south"]}).json()["roles"] == ["dispatcher"]
    assert owner.get("/api/v1/stations/north/").status_code == 404
    assert owner.get("/api/v1/stations/south/").status_code == 200


@pytest.mark.parametrize(("who", "read"), [("owner", 200), ("inspector", 200), ("colleague", 403), ("outsider", 403)])
def test_only_an_admin_gives_roles(cast, who, read):
    client = calling(getattr(cast, who))
    assert client.get(URL).status_code == read
    assert client.patch(URL, {"roles": ["admin"]}).status_code == 403
    assert bad_fields(client.patch("/api/v1/me/", {"roles": ["admin"]})) == {"roles"}
    form = {"action": "details", "name": "Dispatcher", "roles": ["admin"]}
    assert browsing(getattr(cast, who)).post("/staff/dispatcher/", form).status_code == 403
    browsing(getattr(cast, who)).post("/profile/", form)
    assert list(Staff.objects.filter(roles__contains=["admin"])) == [cast.admin]


def test_a_deactivated_person_loses_sessions_and_tokens_for_good(cast):
    token, browser, idle_browser = calling(cast.owner), browsing(cast.owner), browsing(cast.owner)
    admin = browsing(cast.admin)
    admin.post("/staff/dispatcher/", {"action": "deactivate"})
    assert token.get("/api/v1/me/").status_code == 401
    assert browser.get("/profile/").status_code == 302
    admin.post("/staff/dispatcher/", {"action": "activate"})
    assert token.get("/api/v1/me/").status_code == 401
    assert idle_browser.get("/profile/").status_code == 302
    assert browsing(cast.owner).get("/profile/").status_code == 200


@pytest.mark.parametrize("change", [{"is_active": False}, {"roles": ["driver"]}])
def test_the_last_active_admin_stays(cast, change):
    second = services.create_staff("second", "Second admin", ["admin"])
    services.change_staff(second, StaffChanges(is_active=False))
    admin = calling(cast.admin)
    assert bad_fields(admin.patch("/api/v1/staff/admin/", change)) == set(change)
    services.change_staff(second, StaffChanges(is_active=True))
    assert admin.patch("/api/v1/staff/admin/", change).status_code == 200


def test_the_page_says_why_the_last_admin_stays(cast):
    assert "last active admin" in browsing(cast.admin).post("/staff/admin/", {"action": "deactivate"}).text


@pytest.mark.django_db(transaction=True)
def test_admins_cannot_all_leave_at_once():
    admins = [services.create_staff(f"admin{n}", "Admin", ["admin"]) for n in range(4)]
    start = Barrier(len(admins))

    def leave(admin):
        try:
            connection.ensure_connection()
            start.wait(10)
            return services.change_staff(admin, StaffChanges(is_active=False)).is_active
        except Malformed:
            return True
        finally:
            connection.close()

    with ThreadPoolExecutor(len(admins)) as pool:
        assert sum(pool.map(leave, admins)) == 1
    assert Staff.objects.filter(is_active=True).count() == 1


def test_a_stale_page_does_not_give_back_a_role(cast):
    services.change_staff(cast.owner, StaffChanges(roles=["driver"]))
    shown = {"name": "Dispatcher", "roles": ["dispatcher"], "stations": ["north"]}
    form = shown | {f"initial-{field}": value for field, value in shown.items()}
    browsing(cast.admin).post("/staff/dispatcher/", form | {"action": "details", "name": "Диспетчер", "stations": []})
    cast.owner.refresh_from_db()
    assert (cast.owner.name, cast.owner.roles, cast.owner.stations.count()) == ("Диспетчер", ["driver"], 0)


def test_a_password_set_by_an_admin_ends_the_persons_sessions(cast):
    browser = browsing(cast.owner)
    form = {"action": "password", "password": "fresh-words-71", "password_again": "fresh-words-71"}
    assert browsing(cast.admin).post("/staff/dispatcher/", form).status_code == 302
    assert browser.get("/profile/").status_code == 302
    assert Client().login(username="dispatcher", password="fresh-words-71")
