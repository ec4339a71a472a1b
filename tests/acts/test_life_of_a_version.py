from datetime import timedelta

import pytest
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from operations.acts import services
from operations.acts.models import ActVersion, Status
from operations.journal import clock
from operations.journal.models import Entry
from operations.orders import services as orders
from operations.rules.errors import Refused, Rule
from tests import stations

ALLOWED = {("draft", "submit"): "submitted", ("submitted", "return"): "draft", ("submitted", "approve"): "in_force"}
MOVES = {
    "draft": {"submitted"},
    "submitted": {"draft", "approved"},
    "approved": {"in_force", "superseded", "withdrawn"},
    "withdrawn": set(),
    "in_force": {"superseded"},
    "superseded": set(),
}


def statuses():
    return list(ActVersion.objects.order_by("version").values_list("status", flat=True))


@pytest.mark.parametrize("step", ["submit", "return", "approve"])
@pytest.mark.parametrize("status", Status.values)
def test_a_step_follows_only_from_its_status(version_in, crew, client_of, status, step):
    version_in(status)
    client = client_of(crew.chief if step == "submit" else crew.admin)
    body = {"reason": "Check track 4"} if step == "return" else {}
    answer = client.post(f"/api/v1/stations/north/acts/1/{step}/", body, "application/json").json()
    if (status, step) in ALLOWED:
        assert answer["status"] == statuses()[0] == ALLOWED[status, step]
    else:
        assert [violation["rule"] for violation in answer["violations"]] == ["act-status"]
        assert (statuses()[0], Entry.objects.latest("seq").kind) == (status, "refused")


def test_an_act_with_an_error_is_kept_but_cannot_be_submitted(station, crew):
    services.draft_act(station, crew.chief, stations.depot(keys=[]))
    with pytest.raises(Refused) as refusal:
        services.submit_act(station, crew.chief, 1)
    assert (refusal.value.rules, statuses()) == ({Rule.ACT_INVALID}, ["draft"])


def test_nobody_approves_their_own_act(version_in, station, crew):
    version_in("submitted")
    crew.chief.roles = ["station_chief", "admin"]
    crew.chief.save()
    with pytest.raises(Refused) as refusal:
        services.approve_act(station, type(crew.chief).objects.get(login="chief"), 1, {})
    assert refusal.value.rules == {Rule.SELF_APPROVAL}


def test_an_act_waits_for_its_time(working, enact):
    due = timezone.now() + timedelta(hours=1)
    enact(stations.scissors(), effective_from=due.isoformat())
    for moment, expected in (due - timedelta(seconds=1), ["in_force", "approved"]), (due, ["superseded", "in_force"]):
        with clock.stopped_at(moment):
            orders.attend_to(working)
        assert statuses() == expected


def test_acts_wait_for_the_last_open_order_and_the_latest_wins(working, crew, enact):
    order = orders.issue_order(
        working, crew.dispatcher, stations.points_order({"3": "minus"}, clear_confirmed_by="pointsman")
    )
    enact(stations.depot(name="Second"))
    enact(stations.depot(name="Third"))
    assert statuses() == ["in_force", "approved", "approved"]
    orders.cancel_order(orders.find_order(crew.dispatcher, order.id), crew.dispatcher, {"reason": "Not needed"})
    assert statuses() == ["superseded", "superseded", "in_force"]


@pytest.mark.parametrize("status", Status.values[1:])
def test_the_database_refuses_to_change_a_submitted_act(version_in, status):
    version_in(status)
    first = ActVersion.objects.filter(version=1)
    changes = [{"source": "{}"}, {"fingerprint": "x"}, {"name": "x"}, {"editors": []}, {"version": 9}]
    changes += [{"status": other} for other in set(Status.values) - MOVES[status] - {status}]
    changes += [{"status": allowed, "source": "{}"} for allowed in MOVES[status]]
    for change in changes:
        with pytest.raises(IntegrityError, match="never changes"), transaction.atomic():
            first.update(**change)
    connection.check_constraints()
    for sql in "DELETE FROM acts_actversion WHERE version = 1", "TRUNCATE acts_actversion CASCADE":
        with pytest.raises(IntegrityError, match="never changes"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(sql)


def test_the_database_lets_a_draft_change_but_not_skip_approval(version_in):
    version_in("draft")
    assert ActVersion.objects.update(name="Renamed") == 1
    with pytest.raises(IntegrityError, match="never changes"):
        ActVersion.objects.update(status="in_force")
