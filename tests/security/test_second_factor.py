import base64
from io import StringIO
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_static.models import StaticToken

from operations.acts import services as acts
from operations.console.stream.access import Pass, admit
from operations.demo.services import load_demo
from operations.people import services
from operations.people.models import Staff
from operations.people.shapes import StaffChanges
from operations.routes.approval import draw_up_table
from tests import stations
from tests.people.cast import PASSWORD, browsing, calling

PAGE, CODE = "/profile/second-factor/", "/sign-in/code/"
NEEDED = "This needs a second factor."


def enrol(staff):
    browser = browsing(staff)
    key = base64.b32decode(browser.get(PAGE).context["key"].replace(" ", ""))
    used = f"{totp(key):06}"
    codes = browser.post(PAGE, {"code": used, "current": PASSWORD}).context["codes"]
    return SimpleNamespace(browser=browser, used=used, next=f"{totp(key, drift=1):06}", recovery=codes)


def past_password(login="dispatcher"):
    client = Client(headers={"Accept-Language": "en"})
    assert client.post("/sign-in/?next=/profile/", {"username": login, "password": PASSWORD}).url == CODE
    return client


def is_in(client):
    return client.get("/api/v1/me/").status_code == 200


def gets_stream(client):
    return any(admit([(Pass(session=client.cookies["sessionid"].value), "north")]).values())


def test_the_password_alone_opens_no_page_call_or_stream(cast):
    phone, client = enrol(cast.owner), past_password()
    assert (is_in(client), gets_stream(client), client.get("/profile/").status_code) == (False, False, 302)
    assert client.post(CODE, {"code": phone.next}).url == "/profile/"
    assert (is_in(client), gets_stream(client)) == (True, True)


def test_every_code_works_once(cast):
    phone = enrol(cast.owner)
    codes = [phone.used, phone.next, phone.next, phone.recovery[0].upper(), phone.recovery[0], "١٢٣", phone.recovery[1]]
    let_in = [past_password().post(CODE, {"code": code}).status_code == 302 for code in codes]
    assert let_in == [False, True, False, True, False, False, True]
    assert phone.recovery[2].replace("-", "") not in str(list(StaticToken.objects.values())).replace("-", "")


def test_giving_the_password_again_earns_no_more_guesses_at_the_code(cast):
    phone, waiting = enrol(cast.owner), past_password()
    for _ in range(5):
        past_password().post(CODE, {"code": "no"})
    assert "Try again in 5 minutes" in waiting.post(CODE, {"code": phone.next}).text
    assert not is_in(waiting)


@pytest.mark.parametrize("change", [{"is_active": False}, {"password": "fresh-words-71"}])
def test_a_half_made_sign_in_ends_with_the_password_or_the_job(cast, change):
    phone, client = enrol(cast.owner), past_password()
    services.change_staff(cast.owner, StaffChanges(**change))
    assert client.post(CODE, {"code": phone.next}).url == "/sign-in/"


@pytest.mark.parametrize("fault", [{"code": "no"}, {"current": "wrong"}])
def test_enrolling_takes_the_password_and_a_working_app(cast, fault):
    browser = browsing(cast.owner)
    key = browser.get(PAGE).context["key"]
    page = browser.post(PAGE, {"code": totp(base64.b32decode(key.replace(" ", ""))), "current": PASSWORD} | fault)
    assert (list(page.context["form"].errors), page.context["key"]) == (list(fault), key)
    assert not Staff.objects.get(login="dispatcher").has_second_factor


def test_nothing_made_without_the_factor_outlives_enrolment(cast):
    elsewhere, program = browsing(cast.owner), calling(cast.owner)
    phone = enrol(cast.owner)
    assert (is_in(elsewhere), gets_stream(phone.browser), is_in(program)) == (False, True, False)
    assert calling(cast.admin).post("/api/v1/staff/dispatcher/tokens/", {}).status_code == 403
    assert phone.browser.post("/profile/", {"action": "token"}).context["secret"]


def test_turning_it_off_takes_a_code(cast):
    phone = enrol(cast.owner)
    assert phone.browser.post(PAGE, {"action": "off", "code": "no"}).status_code == 200
    assert phone.browser.post(PAGE, {"action": "off", "code": phone.next}).url == "/profile/"
    assert phone.browser.get("/api/v1/me/").json()["has_second_factor"] is False


@pytest.mark.parametrize(
    "reset",
    [
        lambda cast: browsing(cast.admin).post("/staff/dispatcher/", {"action": "reset-factor"}),
        lambda cast: calling(cast.admin).post("/api/v1/staff/dispatcher/second-factor/reset/"),
        lambda _: call_command("create_admin", "dispatcher", "--reset", "--token", "--no-input", stdout=StringIO()),
    ],
)
def test_a_reset_signs_the_lost_phone_out_and_lets_the_password_in(cast, client, reset):
    phone = enrol(cast.owner)
    reset(cast)
    client.post("/sign-in/", {"username": "dispatcher", "password": PASSWORD})
    assert (is_in(phone.browser), is_in(client)) == (False, True)


def test_an_admin_cannot_reset_their_own_without_a_code(cast):
    assert enrol(cast.admin).browser.post("/staff/admin/", {"action": "reset-factor"}).status_code == 403


def test_when_required_nobody_approves_without_it(cast, settings):
    chief = services.create_staff("chief", "Chief", ["station_chief", "signal_engineer"], [cast.north])
    head = services.create_staff("head", "Head", ["metro_head"], password=PASSWORD)
    acts.draft_act(cast.north, chief, stations.depot())
    acts.submit_act(cast.north, chief, 1)
    settings.SECOND_FACTOR_REQUIRED = True

    def signs_only_with_it(staff, page, action, step):
        call, old_token = f"/api/v1{page}{action}/", calling(staff)
        assert old_token.post(call).status_code == 403
        assert NEEDED in browsing(staff).post(call, {}, "application/json").json()["detail"]
        assert NEEDED in browsing(staff).post(page, {"step": step}).text
        secret = enrol(staff).browser.post("/profile/", {"action": "token"}).context["secret"]
        assert old_token.post(call).status_code == 401
        assert (
            Client().post(call, {}, "application/json", headers={"Authorization": f"Bearer {secret}"}).status_code
            == 200
        )

    signs_only_with_it(cast.admin, "/stations/north/acts/1/", "approve", "approve")
    draw_up_table(cast.north, chief, {"version": 1})
    table = "/stations/north/route-tables/1/"
    assert browsing(cast.admin).post(f"/api/v1{table}agree/", {}, "application/json").status_code == 200
    signs_only_with_it(cast.inspector, table, "agree", "inspector")
    signs_only_with_it(head, table, "approve", "metro_head")


def test_when_required_a_token_made_without_it_cannot_make_another_approver(cast, settings):
    settings.SECOND_FACTOR_REQUIRED = True
    admin = calling(cast.admin)
    answers = [
        admin.post("/api/v1/staff/", {"login": "twin", "name": "Twin", "roles": ["admin"]}),
        admin.patch("/api/v1/staff/driver/", {"roles": ["admin"]}),
        admin.patch("/api/v1/staff/admin/", {"password": "fresh-words-71"}),
        admin.post("/api/v1/staff/inspector/tokens/", {}),
        admin.post("/api/v1/staff/inspector/second-factor/reset/"),
        browsing(cast.admin).post("/staff/driver/", {"action": "deactivate"}),
    ]
    assert {answer.status_code for answer in answers} == {403}
    assert admin.patch("/api/v1/me/", {"language": "en"}).status_code == 200


def test_the_demo_loads_when_it_is_required(db, settings, tmp_path):
    settings.SECOND_FACTOR_REQUIRED = True
    load_demo(tmp_path / "accounts.json")
    assert set(Staff.objects.values_list("has_second_factor", flat=True)) == {False}
