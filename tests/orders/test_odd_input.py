"""Whatever is typed gets an answer, and leaves a journal that rebuilds the state."""

import json

from operations.acts.commands import look
from operations.journal.replay import rebuild_state
from tests.stations import equipped, points_order, shunt_order, train

S = "/api/v1/stations/north/"
ODD = [
    '"a\\u0000b"',
    '"\\ud800"',
    '"{x} %s"',
    '"№"',
    "1e999",
    "9" * 5000,
    "1e-320",
    "[" * 900 + "]" * 900,
    "{}",
    "null",
]


def test_odd_values_are_never_a_server_error(open_station, client_of, crew):
    station, client = open_station(equipped()), client_of(crew.dispatcher)

    def post(path, body):
        return client.post(path, body, content_type="application/json")

    post(S + "observations/", {"tracks": {"П": [train()]}})
    move = post(S + "orders/", shunt_order("0101", "П", "2А")).json()
    points = post(S + "orders/", points_order({"7": "minus"})).json()
    calls = [
        (f"/api/v1/orders/{move['id']}/repeat/", move["facts"] | {"speed_kmh": "ODD"}),
        (f"/api/v1/orders/{points['id']}/repeat/", {"points": {"7": "ODD"}}),
        (f"/api/v1/orders/{points['id']}/repeat/", {"points": {"ODD": "minus"}, "ODD": 1}),
        (S + "observations/", {"tracks": {"9": [train("ODD")]}}),
        (S + "observations/", {"tracks": {"9": [train("0202", "ODD")]}}),
        (S + "throws/", {"points": {"1": "plus"}, "purpose": "shunting", "clear_confirmed_by": "ODD"}),
        (S + "orders/", shunt_order("0202", "9", "3", to="ODD")),
        (S + "restrictions/", {"track": "4", "kmh": 5, "reason": "ODD"}),
        (f"/api/v1/orders/{move['id']}/cancel/", {"reason": "ODD"}),
        (f"/api/v1/orders/{move['id']}/report/", {"track": "ODD", "secured": "attended"}),
    ]
    for path, body in calls:
        for odd in ODD:
            status = post(path, json.dumps(body).replace('"ODD"', odd).encode()).status_code
            assert status in (200, 201, 400, 409), (path, odd[:20])
    for path in ("alarms/{}/acknowledge/", "sites/{}/sign-on/"):
        assert post(S + path.format("9" * 30), {}).status_code == 404
    assert rebuild_state(station) == look(station).state
