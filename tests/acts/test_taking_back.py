from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from operations.acts import services
from operations.acts.models import ActVersion, Status
from operations.acts.taking_back import recall_act, redraft_act, withdraw_approval
from operations.acts.verify import verify_acts
from operations.circulation import signatures
from operations.journal import clock
from operations.journal.models import Head
from operations.journal.verify import Broken
from operations.orders import services as orders
from operations.printing.register import certify_copy, find_copy
from operations.printing.versions import marking_of, signatures_of
from operations.rules.errors import Forbidden, Refused
from tests import stations
from tests.acts.conftest import tomorrow

WHY = {"reason": "Стрелка 5 <b>не уложена</b>"}
SHOWN = "Стрелка 5 &lt;b&gt;не уложена&lt;/b&gt;"
PAGE = "/stations/north/acts/1/"


def days_on(days):
    return clock.stopped_at(timezone.now() + timedelta(days=days))


def statuses(station):
    return list(station.acts.order_by("version").values_list("status", flat=True))


def verify(station):
    verify_acts(station, Head.objects.get(pk=station.pk))


def forge(**values):
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; ALTER TABLE acts_actversion DISABLE TRIGGER frozen")
    ActVersion.objects.update(**values)


def test_a_recalled_version_is_edited_and_submitted_again(station, crew, version_in, client_of):
    read = version_in("submitted").fingerprint
    page = client_of(crew.chief).post(PAGE, {"step": "recall"}, follow=True).text
    assert "Edit the draft" in page
    assert "Returned" not in page
    assert station.entries.order_by("seq").last().kind == "act.recalled"
    verify(station)
    services.save_draft(station, crew.chief, 1, stations.complete(), 1)
    services.submit_act(station, crew.chief, 1)
    with pytest.raises(Refused):
        services.approve_act(station, crew.admin, 1, {"fingerprint": read})
    act = services.approve_act(station, crew.admin, 1, {})
    assert [step.by for step in act.steps] == [crew.chief, crew.chief, crew.chief, crew.admin, None]
    verify(station)


@pytest.mark.parametrize("status", Status.values)
@pytest.mark.parametrize(
    ("step", "who", "needs", "gives"),
    [("recall", "chief", "submitted", "draft"), ("withdraw", "admin", "approved", "withdrawn")],
)
def test_each_step_back_needs_its_status(station, crew, version_in, client_of, status, step, who, needs, gives):
    version_in(status)
    answer = client_of(getattr(crew, who)).post(f"/api/v1{PAGE}{step}/", WHY, "application/json")
    assert (answer.status_code, statuses(station)[0]) == ((200, gives) if status == needs else (409, status))


def test_each_step_back_belongs_to_one_role(station, crew, version_in, settings):
    version_in("approved")
    for step in (
        lambda: recall_act(station, crew.admin, 1),
        lambda: withdraw_approval(station, crew.chief, 1, WHY),
        lambda: redraft_act(station, crew.admin, 1),
    ):
        with pytest.raises(Forbidden):
            step()
    settings.SECOND_FACTOR_REQUIRED = True
    with pytest.raises(Forbidden):
        withdraw_approval(station, crew.admin, 1, WHY)


def test_a_withdrawn_version_never_comes_into_force_and_the_next_still_does(station, crew, enact):
    enact(stations.depot(), effective_from=tomorrow())
    later = enact(stations.complete(), effective_from=(timezone.now() + timedelta(days=3)).isoformat())
    withdraw_approval(station, crew.admin, 1, WHY)
    assert Head.objects.get().next_act_at == later.effective_from
    for days, second in (2, "approved"), (4, "in_force"):
        with days_on(days):
            orders.attend_to(station)
        assert statuses(station) == ["withdrawn", second]
    verify(station)


def test_it_is_too_late_once_the_time_has_come_even_if_no_worker_has_noticed(station, crew, version_in):
    version_in("approved")
    with days_on(2), pytest.raises(Refused):
        withdraw_approval(station, crew.admin, 1, WHY)
    assert statuses(station) == ["in_force"]


def test_a_version_held_up_by_an_order_can_be_withdrawn(working, crew, enact):
    order = orders.issue_order(working, crew.dispatcher, stations.points_order({"3": "minus"}))
    enact(stations.complete())
    withdraw_approval(working, crew.admin, 2, WHY)
    orders.cancel_order(orders.find_order(crew.dispatcher, order.id), crew.dispatcher, {"reason": "Не нужно"})
    assert statuses(working) == ["in_force", "withdrawn"]


@pytest.mark.django_db(transaction=True)
def test_of_a_recall_and_an_approval_sent_at_once_only_one_is_taken(station, crew):
    def attempt(step):
        start.wait()
        try:
            return step().status
        except Refused:
            return None
        finally:
            connection.close()

    start = Barrier(2)
    for version in range(1, 6):
        services.submit_act(station, crew.chief, services.draft_act(station, crew.chief, stations.depot()).version)
        steps = (
            lambda version=version: recall_act(station, crew.chief, version),
            lambda version=version: services.approve_act(station, crew.admin, version, {}),
        )
        with ThreadPoolExecutor(2) as pool:
            assert list(filter(None, pool.map(attempt, steps))) == statuses(station)[-1:]
    verify(station)


def test_the_chief_is_told_of_a_return_until_the_version_is_submitted_again(station, crew, version_in, client_of):
    version_in("submitted")
    chief = client_of(crew.chief)
    services.return_act(station, crew.admin, 1, WHY)
    assert "Version 1 is returned for correction by Admin" in chief.get("/").text
    assert SHOWN in chief.get("/").text
    for step in services.submit_act, recall_act:
        step(station, crew.chief, 1)
        assert SHOWN not in chief.get("/").text


def test_the_chief_is_told_of_a_withdrawal_and_starts_again_from_its_text(station, crew, version_in, client_of):
    approved = version_in("approved")
    admin, chief = client_of(crew.admin), client_of(crew.chief)
    assert admin.post(PAGE, {"step": "withdraw", "reason": " "}).status_code == 400
    assert "will not come into force" in admin.post(PAGE, {"step": "withdraw", **WHY}, follow=True).text
    assert SHOWN in chief.get("/").text
    assert "is approved" not in chief.get("/stations/north/").text
    assert chief.post(PAGE, {"step": "redraft"}).url == "/stations/north/acts/2/"
    assert services.find_act(station, 2).fingerprint == approved.fingerprint
    assert SHOWN not in chief.get("/").text


def test_whoever_wrote_a_withdrawn_version_cannot_approve_its_copy(station, crew, version_in):
    version_in("approved")
    withdraw_approval(station, crew.admin, 1, WHY)
    crew.colleague.roles = ["station_chief"]
    assert redraft_act(station, crew.colleague, 1).editors == ["chief", "colleague"]


def test_paper_and_signatures_know_of_a_withdrawal(station, crew, enact, client_of):
    enact(stations.depot())
    enact(stations.complete(), effective_from=tomorrow())
    for version in 1, 2:
        signatures.sign_act(station, crew.driver, version)
    certify_copy(station, crew.chief, {"kind": "act", "kept_at": "Пост", "version": 2})
    act = withdraw_approval(station, crew.admin, 2, WHY)

    assert find_copy(station, 1).standing == "out_of_date"
    assert marking_of(act).watermark
    assert str(station.entries.get(kind="act.withdrawn").seq) in signatures_of(act)[1].notes[0].split()
    assert "which you signed for, will not come into force" in client_of(crew.driver).get("/my/").text
    assert [one.version for one in signatures.news_for(crew.pointsman)] == [1]
    with pytest.raises(Refused):
        signatures.sign_act(station, crew.pointsman, 2)

    third = enact(stations.equipped(), effective_from=tomorrow())
    assert signatures.last_signed(crew.driver, third).version == 1
    signatures.sign_act(station, crew.driver, 3)
    assert not signatures.news_for(crew.driver)


@pytest.mark.parametrize("change", [{"status": "approved"}, {"status": "draft"}, {"withdrawal_reason": "Другая"}])
def test_the_database_and_verify_both_guard_a_withdrawal(station, crew, version_in, change):
    version_in("approved")
    withdraw_approval(station, crew.admin, 1, WHY)
    with pytest.raises(IntegrityError), transaction.atomic():
        ActVersion.objects.update(**change)
    forge(**change)
    with pytest.raises(Broken, match="withdrawn here"):
        verify(station)


def test_verify_finds_a_withdrawal_that_nobody_made(station, version_in):
    version_in("approved")
    forge(status="withdrawn")
    with pytest.raises(Broken, match="no entry withdraws"):
        verify(station)


def test_verify_finds_a_recalled_version_put_back(station, crew, version_in):
    version_in("submitted")
    recall_act(station, crew.chief, 1)
    forge(status="submitted")
    with pytest.raises(Broken, match="recalled here"):
        verify(station)
