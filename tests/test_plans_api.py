from operations.journal.models import Entry
from operations.orders import services
from tests.stations import train

S = "/api/v1/stations/north/"


def post(client, route, body):
    return client.post(S + route, body, content_type="application/json")


def test_anyone_of_the_station_gets_steps_that_can_be_posted_as_they_are(working, crew, client_of):
    services.record_observation(working, crew.dispatcher, {"tracks": {"П": [], "2А": [train()]}})
    entries = Entry.objects.count()
    answer = post(client_of(crew.driver), "plans/", {"stock": "101", "to_track": "11", "driver": "driver2"}).json()
    assert Entry.objects.count() == entries
    throw, move, points, _ = answer["steps"]
    assert (throw["kind"], move["to"], points["to"]) == ("throw", "driver2", "pointsman")
    assert [need["element"] for note in answer["notes"] for need in note["needs"]] == ["К5"]
    director = client_of(crew.dispatcher)
    assert post(director, "throws/", throw).status_code < 300
    assert post(director, "orders/", move).status_code == 201


def test_a_blocked_way_and_a_bad_request_are_explained_and_not_journalled(working, crew, client_of):
    services.record_observation(working, crew.dispatcher, {"tracks": {"1": [train("0202")]}})
    client, entries = client_of(crew.dispatcher), Entry.objects.count()
    blocked = post(client, "plans/", {"stock": "0101", "to_track": "11"})
    assert blocked.status_code == 409
    assert [(v["rule"], v["element"]) for v in blocked.json()["violations"]] == [("path-obstructed", "1")]
    for wrong in ({"to_track": "99"}, {"driver": "nobody"}, {"speed": 5}):
        assert post(client, "plans/", {"stock": "0101", "to_track": "1", **wrong}).status_code == 400
    assert post(client_of(crew.outsider), "plans/", {"stock": "0101", "to_track": "1"}).status_code == 404
    assert Entry.objects.count() == entries
