import json
from datetime import datetime, timedelta
from io import StringIO

import pytest
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command
from django.utils import timezone

from operations.acts.commands import look
from operations.acts.models import ActVersion
from operations.acts.services import findings
from operations.circulation.signatures import unsigned_by
from operations.journal.models import Entry
from operations.night.following import Following
from operations.night.models import FleetTrain
from operations.night.sheets import sheet_of, tonight
from operations.night.tonight import Tonight
from operations.orders import services as orders
from operations.people.models import Staff, Station, Token
from operations.rules.roles import Role
from tests.stations import shunt_order


@pytest.fixture
def path(tmp_path):
    return tmp_path / "accounts.json"


@pytest.fixture
def load(db, path):
    def load():
        call_command("load_demo", "--accounts", str(path), stdout=StringIO())
        return json.loads(path.read_text())

    return load


def opens(token):
    return Token.objects.valid().filter(digest=Token.digest_of(token)).values_list("staff__login", flat=True).first()


def test_every_role_has_an_account_with_secrets_that_work(load, path, settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    accounts = load()
    assert path.stat().st_mode & 0o777 == 0o600
    for role in Role:
        assert Staff.objects.get(login=role).roles == [role]
        assert opens(accounts[role]["token"]) == role
    assert authenticate(username="driver", password=accounts["driver"]["password"])
    assert len({account["password"] for account in accounts.values()}) == len(accounts)


def test_a_visitor_finds_calm_stations_with_a_history_and_can_order_a_move_at_once(load):
    load()
    assert [findings(act) for act in ActVersion.objects.all()] == [[], [], []]
    assert ActVersion.objects.filter(status="submitted").count() == 1
    assert not Entry.objects.filter(at__gt=timezone.now()).exists()
    kinds = set(Entry.objects.values_list("kind", flat=True))
    assert kinds >= {"order.repeat_mismatch", "refused", "order.cancelled", "alarm.acknowledged", "key.returned"}
    assert kinds >= {"handover.accepted", "site.given_back", "defect.cleared", "hand_working.ended", "item.issued"}
    assert not any(unsigned_by(staff).exists() for staff in Staff.objects.all())
    works = look(Station.objects.get(code="depot")).state
    assert [site.protected for site in works.sites.values()] == [True]
    assert (len(works.restrictions), len(works.defects), len(works.shoes), works.hand_worked) == (1, 1, 4, {})
    depot = look(Station.objects.get(code="depot")).layout
    assert (works.power, works.links) == (dict.fromkeys(depot.power_sections, "on"), {})
    said = [entry.details.get("said", {}) for entry in Entry.objects.filter(kind="order.reported").order_by("seq")]
    assert [one["state"] for one in said if "links" in one] == ["earthed", "off", "on"]
    assert [entry.details["alarm"] for entry in Entry.objects.filter(kind="alarm.raised")] == ["stock-unsecured"]
    assert sum(track.kind in ("park", "depot") and not track.link for track in depot.tracks.values()) >= 20
    for code, move in {"depot": ("115", "П", "4"), "terminus": ("204", "1", "3", "driver3")}.items():
        station = Station.objects.get(code=code)
        state = look(station).state
        assert (state.orders, state.alarms, state.keys) == ({}, {}, {})
        assert orders.issue_order(station, Staff.objects.get(login="dispatcher"), shunt_order(*move)).state == "issued"


@pytest.mark.parametrize("hour", ["12:01", "23:50", "11:50"])
def test_the_depot_works_to_a_plan_at_whatever_hour_it_is_loaded(load, monkeypatch, hour):
    loaded = datetime.fromisoformat(f"2031-03-14T{hour}+03:00")
    monkeypatch.setattr(timezone, "now", lambda: loaded)
    load()
    depot = Station.objects.get(code="depot")
    for minutes in 0, 29:
        monkeypatch.setattr(timezone, "now", lambda later=timedelta(minutes=minutes): loaded + later)
        following = Following(Tonight(sheet_of(depot, tonight(depot)), look(depot)))
        first, plan = following.next, following.tonight.plan
        assert (first.move.train, first.move.tracks[-1], first.can_start, first.late_s) == ("115", "4", True, 0)
        assert following.because() is None
        assert (len(plan.jobs), sum(bool(move.duty) for move in plan.moves)) == (3, 10)
        assert set(FleetTrain.objects.values_list("number", flat=True)) == {*following.tonight.accepted.roads} - {
            "МК-2"
        }


def test_loading_again_changes_nothing_and_replaces_only_lost_secrets(load, path):
    first, entries = load(), Entry.objects.count()
    assert load() == first
    path.write_text(json.dumps(first | {"driver": None}))
    again = load()
    assert (opens(first["driver"]["token"]), opens(again["driver"]["token"])) == (None, "driver")
    assert again["admin"] == first["admin"]
    assert Entry.objects.count() == entries


def test_real_namesakes_are_left_alone(load):
    admin = Staff.objects.create(login="Admin", name="Admin", roles=["admin"], password="!")
    station = Station.objects.create(code="depot", name="Real")
    accounts = load()
    admin.refresh_from_db()
    assert (admin.password, admin.tokens.count(), station.entries.count(), station.staff.count()) == ("!", 0, 0, 0)
    assert "admin" not in accounts
    assert opens(accounts["demo-admin"]["token"]) == "demo-admin"
    assert Station.objects.get(code="demo-depot").entries.exists()


def test_a_load_that_fails_at_its_last_step_leaves_nothing_behind(load, path):
    path.mkdir()
    with pytest.raises(CommandError, match="Cannot keep"):
        load()
    assert (Staff.objects.count(), Station.objects.count()) == (0, 0)
