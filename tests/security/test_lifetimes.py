"""Sessions and tokens end, and changes of access leave a trace."""

import json
from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from depot.celery import app
from operations.demo.services import load_demo
from operations.people import services, tasks
from operations.people.models import Token
from tests.people.cast import PASSWORD, browsing, calling


def is_in_about(moment, **span):
    return abs(moment - timezone.now() - timedelta(**span)) < timedelta(minutes=1)


def test_a_token_lasts_90_days_unless_told_otherwise(cast):
    assert is_in_about(services.issue_token(cast.owner)[0].expires_at, days=90)


def test_the_tokens_of_an_old_demo_folder_work_again(db, tmp_path):
    load_demo(path := tmp_path / "accounts.json")
    accounts = json.loads(path.read_text())
    Token.objects.update(expires_at=timezone.now() - timedelta(days=400))
    load_demo(path)
    assert json.loads(path.read_text()) == accounts
    assert Token.objects.valid().count() == len(accounts)


def test_a_session_outlasts_a_shift_and_is_then_tidied_away(cast, client):
    client.post("/sign-in/", {"username": "dispatcher", "password": PASSWORD})
    ends = Session.objects.get().expire_date
    assert is_in_about(ends, hours=16)
    client.get("/profile/second-factor/")
    assert Session.objects.get().expire_date == ends
    Session.objects.update(expire_date=timezone.now())
    live = browsing(cast.colleague)
    tasks.forget_expired()
    assert Session.objects.get().pk == live.session.session_key
    assert tasks.forget_expired.name in {entry["task"] for entry in app.conf.beat_schedule.values()}


def test_the_log_says_who_changed_whose_access_and_holds_no_secret(cast, caplog, django_capture_on_commit_callbacks):
    admin = calling(cast.admin)
    with django_capture_on_commit_callbacks(execute=True):
        admin.post("/api/v1/staff/", {"login": "relief", "name": "Relief", "roles": ["driver"], "password": PASSWORD})
        admin.patch("/api/v1/staff/relief/", {"roles": ["dispatcher"], "password": PASSWORD})
        token = admin.post("/api/v1/staff/relief/tokens/", {}).json()
        admin.post(f"/api/v1/staff/relief/tokens/{token['id']}/revoke/")
        browsing(cast.admin).post("/staff/relief/", {"action": "deactivate"})
    lines = [record.getMessage().partition(" ") for record in caplog.records if record.name == "depot.security"]
    facts = [json.loads(line[2]) for line in lines]
    events = ["staff.created", "staff.changed", "token.issued", "token.revoked", "staff.changed"]
    assert [line[0] for line in lines] == events
    assert {(fact["login"], fact["by"]) for fact in facts} == {("relief", "admin")}
    assert (facts[1]["roles_before"], facts[1]["roles"], facts[4]["is_active"]) == (["driver"], ["dispatcher"], False)
    assert PASSWORD not in caplog.text
    assert token["token"] not in caplog.text
