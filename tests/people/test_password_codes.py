import logging
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from axes.models import AccessAttempt
from django.db import connection
from django.test import Client
from django.utils import timezone

from operations.people import password_codes, services
from operations.people.logins import login_for
from operations.people.models import PasswordCode, Staff
from operations.people.shapes import StaffChanges
from operations.rules.errors import Forbidden, Malformed
from tests.people.cast import PASSWORD, browsing, calling, make_cast

OWN = "my-own-choice-2031"
WRONG = "The login or the code is wrong"


@pytest.fixture
def newcomer(cast):
    return services.create_staff("Новичок", "Driver <b>2</b>", ["driver"], [cast.north])


@pytest.fixture
def code(cast, newcomer):
    return password_codes.issue_codes([newcomer], cast.admin)[0].code


def redeem(code, login="новичок", password=OWN, client=None):
    typed = {"username": login, "code": code, "password": password, "password_again": password}
    return (client or Client(headers={"Accept-Language": "en"})).post("/sign-in/first/", typed)


def who(response):
    return response.client.get("/api/v1/me/").json().get("login")


def test_a_code_sets_the_password_once_and_signs_in(newcomer, code):
    assert who(redeem(code.replace(" ", "-"))) == "Новичок"
    assert WRONG in redeem(code, password="another-choice-77").text
    newcomer.refresh_from_db()
    assert newcomer.check_password(OWN)


def test_a_refused_password_costs_neither_the_code_nor_a_try(code):
    assert "too common" in redeem(code, password="password").text
    assert not AccessAttempt.objects.exists()
    assert who(redeem(code)) == "Новичок"


def test_a_code_opens_no_other_login_and_is_no_password(cast, code):
    for login in "admin", "nobody":
        assert WRONG in redeem(code, login).text
    assert who(Client().post("/sign-in/", {"username": "Новичок", "password": code})) is None


def dismiss_and_restore(cast, staff):
    for is_active in False, True:
        services.change_staff(staff, StaffChanges(is_active=is_active))


@pytest.mark.parametrize(
    "event",
    [
        dismiss_and_restore,
        lambda cast, staff: services.change_staff(staff, StaffChanges(password=PASSWORD)),
        lambda cast, staff: password_codes.issue_codes([staff], cast.admin),
        lambda cast, staff: PasswordCode.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
    ],
    ids=["dismissed", "password", "reissued", "expired"],
)
def test_what_voids_a_code(cast, newcomer, code, event):
    event(cast, newcomer)
    assert WRONG in redeem(code).text


def test_wrong_codes_and_wrong_passwords_share_one_lock(code):
    for _ in range(3):
        redeem("0000 0000 0000 0000", "НОВИЧОК")
    for _ in range(2):
        Client().post("/sign-in/", {"username": "Новичок", "password": "guess"})
    assert "Too many failed attempts" in redeem(code).text
    assert PasswordCode.objects.exists()


def test_a_code_replaces_a_forgotten_password_but_not_the_second_factor(cast):
    Staff.objects.filter(pk=cast.owner.pk).update(has_second_factor=True)
    old_session = browsing(cast.owner)
    code = calling(cast.admin).post("/api/v1/staff/dispatcher/password-code/").json()["code"]
    assert old_session.get("/api/v1/me/").status_code == 200
    answer = redeem(code, "dispatcher")
    assert (answer.url, who(answer)) == ("/sign-in/code/", None)
    assert old_session.get("/api/v1/me/").status_code == 401


def test_who_may_issue_a_code_and_for_whom(cast, newcomer, settings):
    for people, by in ([newcomer], cast.outsider), ([cast.admin], cast.admin):
        with pytest.raises(Forbidden):
            password_codes.issue_codes(people, by)
    services.change_staff(newcomer, StaffChanges(is_active=False))
    with pytest.raises(Malformed):
        password_codes.issue_codes([cast.owner, newcomer], cast.admin)
    settings.SECOND_FACTOR_REQUIRED = True
    with pytest.raises(Forbidden):
        password_codes.issue_codes([cast.owner], cast.admin)
    assert not PasswordCode.objects.exists()


def test_a_code_is_in_no_table_and_no_log(cast, newcomer, caplog, django_capture_on_commit_callbacks):
    with caplog.at_level(logging.DEBUG), django_capture_on_commit_callbacks(execute=True):
        sheet = browsing(cast.admin).post("/new/codes/", {"login": "Новичок"})
        code = re.search(r"data-slip-code>([^<]+)", sheet.text)[1].replace(" ", "")
        redeem(code, "mistyped")
        with connection.cursor() as cursor:
            stored = ""
            for table in connection.introspection.table_names():
                cursor.execute(f"SELECT string_agg(one::text, '') FROM \"{table}\" one")
                stored += cursor.fetchone()[0] or ""
        assert who(redeem(code)) == "Новичок"
    assert "mistyped" in stored
    assert "password-code.used" in caplog.text
    assert code not in (stored + caplog.text).replace(" ", "")
    assert "no-store" in sheet["Cache-Control"]


def test_a_slip_is_in_its_stations_language_and_a_name_stays_text(cast, newcomer):
    sheet = browsing(cast.admin).post("/staff/Новичок/", {"action": "code"}).text
    assert "Driver &lt;b&gt;2&lt;/b&gt;" in sheet
    assert "Код действует один раз" in sheet
    assert "http://testserver/sign-in/first/" in sheet


def test_only_those_with_no_way_in_are_ticked(cast, newcomer, code):
    services.issue_token(services.create_staff("robot", "Robot", ["driver"]))
    services.create_staff("new", "New", ["driver"])
    admin = browsing(cast.admin)
    boxes = dict(re.findall(r'name="login" value="([^"]+)"\s*(checked|)', admin.get("/new/codes/").text))
    assert boxes == {"new": "checked", "robot": "", "Новичок": ""}
    assert admin.post("/new/codes/", {"login": "dispatcher"}).status_code == 400


@pytest.mark.django_db(transaction=True)
def test_a_code_sent_twice_at_once_works_once():
    cast, start = make_cast(), Barrier(2)
    (issued,) = password_codes.issue_codes([cast.owner], cast.admin)

    def attempt(password):
        start.wait()
        try:
            return password_codes.set_password(cast.owner, issued.code, password) and password
        except Malformed:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        (taken,) = filter(None, pool.map(attempt, (OWN, OWN + "!")))
    assert Staff.objects.get(pk=cast.owner.pk).check_password(taken)


@pytest.mark.parametrize(
    ("name", "login"),
    [
        ("Дежурный Юго Западного", "dezhurnyy.yz"),
        ("Щитовой А.Б.", "shchitovoy.ab"),
        ("Работник 12", "rabotnik.12"),
        ("Машинист", "mashinist-3"),
        ("Régulateur d'État", "regulateur.d"),
        ("司机", "staff"),
        ("я" * 200, "ya" * 28),
    ],
)
def test_a_login_is_made_from_a_name(name, login):
    assert login_for(name, {"MASHINIST", "MASHINIST-2"}) == login
