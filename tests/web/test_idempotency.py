from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from operations.people import services
from operations.people.models import Token
from operations.people.shapes import StaffChanges
from operations.web.idempotency import KEPT_FOR, forget_old_answers
from operations.web.models import KeptAnswer
from tests.people.cast import bad_fields, calling, make_cast
from tests.web.probe import URL, marks

pytestmark = pytest.mark.urls("tests.web.probe")


def send(client, body, key="first", url=URL):
    return client.post(url, body, headers={"Idempotency-Key": key})


@pytest.mark.parametrize(("end", "status"), [("done", 201), ("refused", 409)])
def test_a_resent_command_gets_the_first_answer_and_does_nothing(cast, end, status):
    client = calling(cast.owner)
    first, again = send(client, {"end": end, "n": 1}), send(client, {"n": 1, "end": end})
    assert (first.status_code, again.status_code, marks()) == (status, status, 1)
    assert again.content == first.content
    assert (again["Content-Type"], again.get("Location")) == (first["Content-Type"], first.get("Location"))
    assert (first.get("Idempotent-Replayed"), again["Idempotent-Replayed"]) == (None, "true")


def test_a_key_serves_one_request(cast):
    client = calling(services.change_staff(cast.owner, StaffChanges(stations=["north", "south"])))
    send(client, {"n": 1})
    assert send(client, {"n": 2}).status_code == 422
    assert send(client, {"n": 1}, url=URL.replace("north", "south")).status_code == 422
    assert marks() == 1


def test_two_people_may_choose_the_same_key(cast):
    relief = services.create_staff("relief", "Relief", ["dispatcher"], [cast.north])
    assert send(calling(cast.owner), {}).json() != send(calling(relief), {}).json()


def test_a_malformed_request_does_not_use_up_its_key(cast):
    client = calling(cast.owner)
    assert send(client, {"end": "malformed"}).status_code == 400
    assert send(client, {}).status_code == 201


def test_a_crash_leaves_neither_the_change_nor_the_key(cast):
    with pytest.raises(RuntimeError):
        send(calling(cast.owner), {"end": "crash"})
    assert (marks(), KeptAnswer.objects.count()) == (0, 0)


def test_an_answer_is_not_replayed_to_one_who_has_lost_access(cast):
    client = calling(cast.owner)
    send(client, {})
    services.change_staff(cast.owner, StaffChanges(stations=[]))
    assert send(client, {}).status_code == 404


def test_a_kept_token_is_not_readable_in_the_database(cast):
    client, url = calling(cast.admin), "/api/v1/staff/driver/tokens/"
    secret = send(client, {}, url=url).json()["token"]
    assert send(client, {}, url=url).json()["token"] == secret
    assert Token.objects.filter(staff=cast.colleague).count() == 1
    assert secret.encode() not in bytes(KeptAnswer.objects.get().sealed)


def test_a_new_secret_key_never_lets_a_command_run_twice(cast, settings):
    client, old = calling(cast.owner), settings.SECRET_KEY
    send(client, {})
    settings.SECRET_KEY = "another"
    assert send(client, {}).status_code == 422
    settings.SECRET_KEY_FALLBACKS = [old]
    assert (send(client, {}).status_code, marks()) == (201, 1)


@pytest.mark.parametrize("key", ["", "k" * 256])
def test_an_unusable_key_is_refused(cast, key):
    assert bad_fields(send(calling(cast.owner), {}, key)) == {"Idempotency-Key"}


def test_without_a_key_nothing_is_added_to_the_command(cast, django_assert_num_queries):
    client = calling(cast.owner)
    with django_assert_num_queries(3):
        client.post(URL, {})


def test_only_old_answers_are_forgotten(cast):
    client = calling(cast.owner)
    send(client, {}, "old")
    KeptAnswer.objects.update(created_at=timezone.now() - KEPT_FOR - timedelta(seconds=1))
    send(client, {}, "new")
    assert forget_old_answers() == 1
    assert "Idempotent-Replayed" in send(client, {}, "new")


@pytest.mark.django_db(transaction=True)
def test_simultaneous_resends_run_the_command_once():
    owner = make_cast().owner

    def resend(client):
        try:
            answer = send(client, {"end": "slowly"})
            return answer.status_code, answer.json()["mark"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        answers = set(pool.map(resend, [calling(owner) for _ in range(4)]))
    assert [status for status, _ in answers] == [201]
    assert marks() == 1
