import pytest
from django.test import Client

from operations.people import services
from operations.people.models import Staff
from operations.people.shapes import StaffChanges
from tests.people.cast import PASSWORD, browsing


def test_signing_in_leads_to_the_page_that_was_asked_for(cast, client):
    services.create_staff("машинист", "Машинист", ["driver"], password=PASSWORD)
    door = client.get("/profile/").url
    assert door == "/sign-in/?next=/profile/"
    assert client.post(door, {"username": "Машинист ", "password": PASSWORD}).url == "/profile/"
    assert client.get("/api/v1/me/").json()["login"] == "машинист"


@pytest.mark.parametrize(("login", "password"), [("dispatcher", "wrong"), ("nobody", PASSWORD), ("driver", PASSWORD)])
def test_a_failed_sign_in_keeps_the_login_and_does_not_say_which_part_was_wrong(cast, client, login, password):
    services.change_staff(cast.colleague, StaffChanges(is_active=False))
    page = client.post("/sign-in/", {"username": login, "password": password}, headers={"Accept-Language": "en"})
    assert "The login or the password is wrong." in page.text
    assert f'value="{login}"' in page.text
    assert client.get("/api/v1/me/").status_code == 401


def test_signing_out_takes_a_post(cast):
    browser = browsing(cast.owner)
    assert browser.get("/sign-out/").status_code == 405
    assert browser.post("/sign-out/").url == "/sign-in/"
    assert browser.get("/profile/").status_code == 302


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"current": "wrong"}, "current"),
        ({"password_again": "other-words-72"}, "password_again"),
        ({"password": "short", "password_again": "short"}, "password"),
        ({}, None),
    ],
)
def test_ones_own_password_changes_only_with_the_current_one(cast, change, field):
    browser = browsing(cast.owner)
    form = {"action": "password", "current": PASSWORD, "password": "fresh-words-71", "password_again": "fresh-words-71"}
    page = browser.post("/profile/", form | change, follow=True)
    assert list(page.context["password_form"].errors) == ([field] if field else [])
    assert Client().login(username="dispatcher", password=PASSWORD if field else "fresh-words-71")


@pytest.mark.parametrize("url", ["/stations/", "/staff/", "/staff/driver/", "/new/staff/", "/new/station/"])
def test_the_admins_pages_are_closed_to_others(cast, client, url):
    assert browsing(cast.admin).get(url).status_code == 200
    assert browsing(cast.owner).get(url).status_code == 403
    assert client.get(url).url.startswith("/sign-in/")


def test_an_empty_installation_says_how_to_make_its_first_admin(db, client):
    assert "depot create-admin" in client.get("/sign-in/").text
    Staff.objects.create(login="admin", name="Admin", roles=["admin"])
    assert "depot create-admin" not in client.get("/sign-in/").text
