"""An approved act waits for what it has no place for."""

import pytest

from operations.acts.commands import look
from operations.orders import services as orders
from operations.shift import services as shift
from tests.console.pages import Console
from tests.stations import edited, equipped, train

RENAMED = edited(equipped(), "tracks", "11", id="12")


def site(station, crew):
    closed = shift.declare_site(station, crew.dispatcher, {"track": "11", "manager": "foreman", "reason": "Rails"})
    return RENAMED, "closed for work", lambda: shift.give_back(station, crew.foreman, closed.id, {})


def restriction(station, crew):
    slow = shift.restrict_speed(station, crew.dispatcher, {"track": "11", "kmh": 5, "reason": "Dip"})
    return RENAMED, "5 km/h", lambda: shift.lift_restriction(station, crew.dispatcher, slow.id, {})


def defect(station, crew):
    broken = {"element_kind": "track", "element": "11", "text": "Broken rail", "out_of_use": True}
    found = shift.report_defect(station, crew.dispatcher, broken)
    return RENAMED, "Broken rail", lambda: shift.clear_defect(station, crew.foreman, found.id, {"how": "Welded"})


def key(station, crew):
    orders.issue_key(station, crew.dispatcher, {"key": "К5", "to": "pointsman"})
    rekeyed = edited(edited(equipped(), "keys", "К5", id="К6"), "points", "5", key="К6")
    return rekeyed, "Key К5", lambda: orders.return_key(station, crew.dispatcher, {"key": "К5"})


def shoe(station, crew):
    def have(action, under, **more):
        job = {"action": action, "stock": "0101", "track": "4", "shoes": ["Б1"], **more}
        order = orders.issue_order(
            station, crew.dispatcher, {"kind": "shoes", "to": "driver", "channel": "radio", **job}
        )
        record = orders.find_order(crew.driver, order.id)
        orders.repeat_order(record, crew.driver, order.facts)
        orders.confirm_order(record, crew.dispatcher)
        orders.report_order(record, crew.driver, {"shoes": under})

    orders.record_observation(station, crew.dispatcher, {"tracks": {"4": [train()]}})
    have("lay", ["Б1"])
    return edited(equipped(), "equipment", "Б1", id="Б9"), "shoe Б1", lambda: have("lift", [], left_as="handbrake")


@pytest.mark.parametrize("record", [site, restriction, defect, key, shoe])
def test_an_act_comes_into_force_with_the_command_that_ends_what_it_waits_for(
    open_station, crew, enact, client_of, record
):
    station, client = open_station(equipped()), client_of(crew.dispatcher)
    content, words, end = record(station, crew)
    assert enact(equipped() | {"name": "Has a place for it"}).status == "in_force"
    enact(content)
    orders.attend_to(station)
    waiting = client.get("/api/v1/stations/north/acts/3/").json()
    (reason,) = waiting["waits_for"]
    assert (waiting["status"], words in reason) == ("approved", True)
    assert reason in client.get("/stations/north/acts/3/").text
    assert reason in Console(client, station).pick().text
    end()
    in_force = client.get("/api/v1/stations/north/acts/3/").json()
    assert (in_force["status"], in_force["waits_for"], look(station).state.alarms) == ("in_force", [], {})
    assert not Console(client, station).pick().find(id="waiting-act")


def test_a_later_version_that_has_a_place_overtakes_one_that_waits(open_station, crew, enact):
    site(open_station(equipped()), crew)
    waiting = enact(RENAMED)
    assert enact(equipped()).status == "in_force"
    waiting.refresh_from_db()
    assert waiting.status == "superseded"
