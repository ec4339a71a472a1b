from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.test import Client
from django.utils import timezone

from operations.people.throttle import address_of
from tests.people.cast import PASSWORD, browsing, calling

WAIT = "Try again in 5 minutes"


def attempt(password, login="dispatcher", address="10.0.0.1", **headers):
    client = Client(REMOTE_ADDR=address, headers={"Accept-Language": "en", **headers})
    return client.post("/sign-in/", {"username": login, "password": password})


def lock():
    """Neither another spelling, another browser nor a forged header earns more guesses."""
    spellings = ["dispatcher", "Dispatcher", "DISPATCHER ", "ｄispatcher", "dıspatcher"]
    pages = [
        attempt("wrong", login, **{"User-Agent": f"browser {n}", "X-Forwarded-For": f"10.9.9.{n}"})
        for n, login in enumerate(spellings)
    ]
    assert [WAIT in page.text for page in pages] == [False] * 4 + [True]


def test_five_failures_lock_that_login_at_that_address_only(cast):
    lock()
    assert WAIT in attempt(PASSWORD).text
    assert attempt(PASSWORD, "driver").status_code == 302
    assert attempt(PASSWORD, address="10.0.0.2").status_code == 302
    assert WAIT in attempt(PASSWORD).text
    assert "wrong" not in str(list(AccessAttempt.objects.values()))


def test_the_wait_runs_out_however_often_one_tries(cast):
    lock()
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=4, seconds=30))
    assert "Try again in 1 minute," in attempt("wrong").text
    assert "Try again in 1 minute," in attempt(PASSWORD).text
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=5))
    assert attempt(PASSWORD).status_code == 302


def test_a_good_sign_in_forgets_earlier_slips(cast):
    for password in [*["wrong"] * 4, PASSWORD] * 2:
        assert attempt(password).status_code == (302 if password == PASSWORD else 200)


def test_an_unknown_login_is_locked_like_a_real_one(cast):
    assert WAIT in [attempt("wrong", "nobody") for _ in range(5)][-1].text


def test_an_admin_sees_the_lock_and_lifts_it(cast):
    lock()
    admin = browsing(cast.admin)
    assert "locked from: 10.0.0.1" in admin.get("/staff/dispatcher/").text
    admin.post("/staff/dispatcher/", {"action": "unlock"})
    lock()
    assert calling(cast.owner).post("/api/v1/staff/dispatcher/unlock/").status_code == 403
    assert calling(cast.admin).post("/api/v1/staff/dispatcher/unlock/").status_code == 200
    assert attempt(PASSWORD).status_code == 302


def test_an_unattended_console_gives_no_more_guesses_at_the_password(cast):
    browser = browsing(cast.owner)
    form = {"action": "password", "password": "fresh-words-71", "password_again": "fresh-words-71"}
    for _ in range(5):
        browser.post("/profile/", form | {"current": "wrong"})
    assert WAIT in browser.post("/profile/", form | {"current": PASSWORD}).text


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "10.0.0.7", "127.0.0.1"),
        (1, "10.0.0.7", "10.0.0.7"),
        (1, "10.6.6.6, 10.0.0.7", "10.0.0.7"),
        (2, "10.6.6.6, 10.0.0.7, 10.0.0.1", "10.0.0.7"),
        (1, "::ffff:10.0.0.7", "10.0.0.7"),
        (1, "fe80::1%eth0", "fe80::1"),
        (1, "unknown", "127.0.0.1"),
        (1, "", "127.0.0.1"),
    ],
)
def test_only_our_own_proxies_are_believed(rf, settings, proxies, forwarded, address):
    settings.PROXIES = proxies
    assert address_of(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address
