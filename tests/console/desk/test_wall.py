"""What the wall view tells besides the plan."""

import pytest

from operations.orders import services as orders
from operations.shift import services as books
from tests.stations import as_the_act_locks, electrified, train


@pytest.fixture
def working(open_station, crew):
    station = open_station(electrified())
    points = as_the_act_locks(electrified(), {"3": "minus", "7": "minus"})
    seen = {"tracks": {"П": [train()]}, "power": {"Г": "on", "П": "on"}, "points": points}
    orders.record_observation(station, crew.dispatcher, seen)
    return station


@pytest.fixture
def wall(working, crew, client_of):
    def words():
        page = client_of(crew.pointsman).get(f"/stations/{working.code}/wall/", headers={"Accept-Language": "en"})
        return " ".join(page.text.partition('id="wall-alarms"')[2].partition("</ul>")[0].split())

    return words


def test_an_emergency_demand_is_on_the_wall(wall, working, crew):
    assert "<li" not in wall()
    books.demand_power_off(working, crew.foreman, {"section": "П", "reason": "Man down"})
    assert "EMERGENCY: switch section П off" in wall()


def test_the_latest_alarms_are_shown_and_all_are_counted(wall, working, crew):
    for road in "1", "3", "9", "11":
        orders.record_observation(working, crew.dispatcher, {"tracks": {road: [train(f"U{road}x", secured="none")]}})
    words = wall()
    assert ("U11x" in words, "U1x" in words, words.count('id="alarm-')) == (True, False, 4)
    assert "Alarms: " in words
