import uuid
from datetime import timedelta

import pytest
from django.utils import timezone

from operations.acts.commands import look
from operations.acts.services import find_act
from operations.journal import clock
from operations.journal.models import Entry
from operations.journal.replay import rebuild_state
from operations.orders import services, tasks
from operations.orders.heartbeat import worker_is_alive
from operations.orders.models import Heartbeat, OrderRecord
from tests.stations import depot, points_order, shunt_order

S = "/api/v1/stations/north/"


@pytest.fixture
def post(client_of, crew):
    def post(who, path, body=None, language="en", **headers):
        url = path if path.startswith("/") else S + path
        client = client_of(getattr(crew, who), language)
        return client.post(url, body or {}, content_type="application/json", headers=headers)

    return post


def step(order, name):
    return f"/api/v1/orders/{order['id']}/{name}/"


def kinds():
    return list(Entry.objects.order_by("seq").values_list("kind", flat=True))


def test_access_is_checked_first_then_the_act_then_the_request(post, enact):
    assert post("outsider", "orders/", {"kind": "?"}).status_code == 404
    assert post("inspector", "orders/", {"kind": "?"}).status_code == 403
    assert [v["rule"] for v in post("dispatcher", "orders/", {"kind": "?"}).json()["violations"]] == ["no-act"]
    enact(depot())
    assert [error["field"] for error in post("dispatcher", "orders/", {"kind": "?"}).json()["errors"]] == ["kind"]


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("orders/", points_order({"99": "minus"}), "points.99"),
        ("orders/", points_order({"3": "minus", "03": "minus"}), "points.03"),
        ("orders/", points_order({"3": "minus"}, to="outsider"), "to"),
        ("orders/", shunt_order("0101", "П", "99"), "to_track"),
        ("orders/", shunt_order("0101", "П", "2А", brakes_tested="no"), "brakes_tested"),
        ("keys/issue/", {"key": "9", "to": "driver"}, "key"),
        ("posts/take/", {"post": "9"}, "post"),
        (
            "observations/",
            {"tracks": {"П": [{"stock": "1", "length_m": -1, "secured": "shoes"}]}},
            "tracks.П.0.length_m",
        ),
    ],
)
def test_a_bad_request_names_its_field_and_writes_nothing(working, post, path, body, field):
    before = kinds()
    response = post("dispatcher", path, body)
    assert (response.status_code, [error["field"] for error in response.json()["errors"]]) == (400, [field])
    assert kinds() == before


def test_a_refusal_is_in_the_readers_language_and_journalled_in_the_stations(working, post):
    (violation,) = post("dispatcher", "orders/", shunt_order("0101", "П", "3")).json()["violations"]
    assert (violation["rule"], violation["clause"], violation["element"]) == ("points-not-set", "17.9", "3")
    assert violation["message"] == "Point 3 lies plus; the move needs minus."
    assert Entry.objects.latest("seq").text.endswith("Стрелка № 3 стоит в положении «плюс», а нужен минус.")


def test_a_move_can_be_checked_without_a_trace(working, post):
    before = kinds()
    body = {key: value for key, value in shunt_order("0101", "П", "4").items() if key not in ("kind", "to", "channel")}
    answer = post("dispatcher", "orders/check/", body).json()
    assert (answer["points_to_set"], answer["speed"]["speed_kmh"]) == ({"3": "minus", "7": "minus"}, 15)
    assert kinds() == before


def test_a_whole_move_leaves_a_state_that_the_journal_rebuilds(working, post, client_of, crew):
    order = post("dispatcher", "orders/", shunt_order("0101", "П", "2А")).json()
    assert post("driver", step(order, "repeat"), order["facts"]).json()["awaited"] == "dispatcher"
    assert rebuild_state(working) == look(working).state
    post("dispatcher", step(order, "confirm"))
    assert post("driver", step(order, "report"), {"track": "2a", "secured": "none"}).json()["state"] == "done"
    state = client_of(crew.inspector).get(S + "state/").json()
    assert state["tracks"]["2А"] == [{"stock": "0101", "length_m": 78, "secured": "none"}]
    assert rebuild_state(working) == look(working).state
    (alarm,) = state["alarms"]
    assert post("dispatcher", f"alarms/{alarm['id']}/acknowledge/").json()["alarms"] == []
    assert post("dispatcher", f"alarms/{alarm['id']}/acknowledge/").status_code == 404


def test_a_resent_wrong_repeat_is_journalled_once(working, post):
    order = post("dispatcher", "orders/", points_order({"3": "minus"})).json()
    for _ in range(2):
        assert post("pointsman", step(order, "repeat"), {"points": {}}, **{"Idempotency-Key": "k"}).status_code == 409
    assert kinds().count("order.repeat_mismatch") == 1


def test_orders_are_listed_newest_first_and_only_to_the_stations_people(working, post, client_of, crew):
    first, second = (post("dispatcher", "orders/", points_order({point: "minus"})).json() for point in "37")
    post("pointsman", step(second, "decline"), {"reason": "frozen"})
    client = client_of(crew.chief)
    assert [order["number"] for order in client.get(S + "orders/").json()["results"]] == [2, 1]
    assert [order["id"] for order in client.get(S + "orders/?open=true").json()["results"]] == [first["id"]]
    assert client_of(crew.outsider).get(f"/api/v1/orders/{first['id']}/").status_code == 404
    assert client.get(f"/api/v1/orders/{uuid.uuid4()}/").status_code == 404


def test_a_waiting_act_comes_into_force_with_the_last_orders_end_and_needs_no_worker(working, post, enact):
    order = post("dispatcher", "orders/", points_order({"3": "minus"})).json()
    assert [enact(depot(name=name)).status for name in ("Second", "Third")] == ["approved", "approved"]
    post("dispatcher", step(order, "cancel"), {"reason": "new act"})
    assert [find_act(working, version).status for version in (1, 2, 3)] == ["superseded", "superseded", "in_force"]


def test_no_order_is_checked_against_an_act_whose_time_is_over(working, crew, enact):
    tomorrow = timezone.now() + timedelta(days=1)
    enact(depot(deadlines_s={"repeat": 5}), effective_from=tomorrow.isoformat())
    with clock.stopped_at(tomorrow):
        order = services.issue_order(working, crew.dispatcher, points_order({"3": "minus"}))
    assert order.due_at == tomorrow + timedelta(seconds=5)


def test_a_sweep_run_twice_owes_nothing_the_second_time(working, crew):
    with clock.stopped_at(timezone.now() - timedelta(hours=1)):
        services.issue_order(working, crew.dispatcher, points_order({"3": "minus"}))
    tasks.sweep()
    after_one = kinds()
    tasks.sweep()
    tasks.attend_station(working.pk)
    assert kinds() == after_one
    assert (after_one.count("order.escalated"), OrderRecord.objects.get().attend_at) == (2, None)


@pytest.mark.parametrize(("age_s", "alive"), [(0, True), (60, False), (-60, False)])
def test_only_a_fresh_heartbeat_shows_a_live_worker(db, age_s, alive):
    Heartbeat.objects.create(at=timezone.now() - timedelta(seconds=age_s))
    assert worker_is_alive() is alive
