from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from operations.people import services
from operations.people.models import Token
from operations.people.shapes import StaffChanges
from tests.people.cast import bad_fields, browsing, calling

URL = "/api/v1/staff/dispatcher/tokens/"
WHO = [("admin", True), ("owner", True), ("colleague", False), ("inspector", False), ("outsider", False)]


def works(secret):
    return Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).status_code == 200


@pytest.mark.parametrize(("who", "allowed"), WHO)
def test_tokens_are_for_an_admin_or_that_person(cast, who, allowed):
    token, secret = services.issue_token(cast.owner)
    client = calling(getattr(cast, who))
    answers = [client.post(URL, {}), client.get(URL), client.post(f"{URL}{token.pk}/revoke/")]
    assert [answer.status_code for answer in answers] == ([201, 200, 200] if allowed else [403] * 3)
    assert works(secret) != allowed


def test_a_colleague_cannot_revoke_a_token_through_their_own_address(cast):
    token, secret = services.issue_token(cast.owner)
    assert calling(cast.colleague).post(f"/api/v1/staff/driver/tokens/{token.pk}/revoke/").status_code == 404
    assert browsing(cast.colleague).post("/profile/", {"action": "revoke", "token": token.pk}).status_code == 404
    assert works(secret)


def test_a_refusal_does_not_tell_which_logins_exist(cast):
    assert calling(cast.colleague).get("/api/v1/staff/nobody/tokens/").status_code == 403
    assert calling(cast.admin).get("/api/v1/staff/nobody/tokens/").status_code == 404


def test_a_token_is_shown_once_and_not_stored(cast):
    browser = browsing(cast.owner)
    page = browser.post("/profile/", {"action": "token", "label": "Tablet", "days": 30})
    secret = page.context["secret"]
    assert secret in page.text
    assert "no-store" in page["Cache-Control"]
    assert works(secret)
    assert secret not in browser.get("/profile/").text + browser.get(URL).text + str(list(Token.objects.values()))
    browser.post("/profile/", {"action": "revoke", "token": Token.objects.get(label="Tablet").pk})
    assert not works(secret)


def test_a_token_ends_at_its_expiry(cast):
    answer = calling(cast.admin).post(URL, {"expires_at": (timezone.now() + timedelta(hours=1)).isoformat()}).json()
    assert works(answer["token"])
    Token.objects.filter(pk=answer["id"]).update(expires_at=timezone.now())
    assert not works(answer["token"])


@pytest.mark.parametrize("when", ["2001-01-01T00:00:00Z", "9999-12-31T23:59:59-12:00", "2099-01-01T00:00:00", "soon"])
def test_an_impossible_expiry_is_refused(cast, when):
    assert bad_fields(calling(cast.admin).post(URL, {"expires_at": when})) == {"expires_at"}


def test_a_deactivated_person_gets_no_token(cast):
    services.change_staff(cast.owner, StaffChanges(is_active=False))
    assert bad_fields(calling(cast.admin).post(URL, {})) == {"login"}


def test_token_and_station_cost_one_read_each(cast, django_assert_num_queries):
    client = calling(cast.owner)
    with django_assert_num_queries(2) as queries:
        assert client.get("/api/v1/stations/north/").status_code == 200
    assert all(query["sql"].startswith("SELECT") for query in queries)
