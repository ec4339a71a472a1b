"""People who work at two stations. `working` is in the north; the colleague directs in the south."""

from importlib import import_module

import pytest
from django.apps import apps

from operations.acts.commands import look
from operations.journal.replay import rebuild_state
from operations.orders import services, tasks
from operations.orders.attendants import stations_unaware
from operations.orders.models import CrewMember
from operations.people.services import change_staff
from operations.people.shapes import StaffChanges
from tests.console.pages import Console
from tests.shift import refused
from tests.stations import shunt_order

MOVE = shunt_order("0101", "П", "2А")
ATTENDED = {"track": "2А", "secured": "attended"}
WITH_ASSISTANT = MOVE | {"to": "driver2", "cab": "trailing", "assistant": "driver"}


@pytest.mark.parametrize("first", [MOVE, WITH_ASSISTANT])
def test_a_driver_or_assistant_has_one_open_move_in_the_metro(working, south, crew, first):
    order = services.issue_order(south, crew.colleague, first)
    with refused("recipient-busy") as caught:
        services.issue_order(working, crew.dispatcher, MOVE)
    assert "order 1 at the station “Южное”" in caught.value.violations[0].message.say("en")
    with refused("recipient-busy", "no-assistant"):
        services.issue_order(working, crew.dispatcher, WITH_ASSISTANT)
    services.cancel_order(services.find_order(crew.colleague, order.id), crew.colleague, {"reason": "Not needed"})
    assert services.issue_order(working, crew.dispatcher, WITH_ASSISTANT).state == "issued"


def test_the_previews_name_the_station_and_the_composer_offers_a_free_driver(working, south, crew, client_of):
    services.issue_order(south, crew.colleague, MOVE)
    client = client_of(crew.dispatcher)
    console = Console(client, working)
    assert "selected" in console.pick(stock="0101", to="2А").find(tag="option", value="driver2")[0]
    board = console.answer(driver="driver")
    assert "at the station “Южное”" in board.text
    assert not board.offers("issue-move")
    asked = {name: value for name, value in MOVE.items() if name not in ("kind", "channel")}
    answer = client.post("/api/v1/stations/north/orders/check/", asked, content_type="application/json").json()
    assert [violation["rule"] for violation in answer["violations"]] == ["recipient-busy"]


def test_moves_that_were_open_at_the_upgrade_count_at_confirmation(working, south, crew):
    services.issue_order(south, crew.colleague, WITH_ASSISTANT)
    CrewMember.objects.all().delete()
    order = services.issue_order(working, crew.dispatcher, MOVE)
    CrewMember.objects.all().delete()
    import_module("operations.orders.migrations.0002_crew_members").list_open_crews(apps, None)
    record = services.find_order(crew.dispatcher, order.id)
    services.repeat_order(record, crew.driver, order.facts)
    with refused("recipient-busy"):
        services.confirm_order(record, crew.dispatcher)


def confirmed(station, director, driver):
    order = services.issue_order(station, director, MOVE)
    record = services.find_order(director, order.id)
    services.repeat_order(record, driver, order.facts)
    services.confirm_order(record, director)
    return record


@pytest.fixture
def attended(working, south, crew):
    """The driver attends the south's train. Call it for how that train is held, and the alarms there."""
    services.report_order(confirmed(south, crew.colleague, crew.driver), crew.driver, ATTENDED)

    def in_the_south():
        state = look(south).state
        assert rebuild_state(south) == state
        return state.locate("0101")[1].secured, [alarm.kind for alarm in state.alarms.values()]

    return in_the_south


def change(**changes):
    return lambda working, crew: change_staff(crew.driver, StaffChanges(**changes))


LEAVING = {
    "another station": lambda working, crew: confirmed(working, crew.dispatcher, crew.driver),
    "dismissed": change(is_active=False),
    "no longer a driver": change(roles=["pointsman"]),
    "taken off the station": change(stations=["north"]),
}


@pytest.mark.parametrize("found_by", ["the commit", "the sweep"])
@pytest.mark.parametrize("how", LEAVING)
def test_a_train_is_unsecured_once_its_driver_has_gone(
    attended, working, crew, how, found_by, django_capture_on_commit_callbacks
):
    tasks.sweep()
    assert attended() == ("attended", [])
    with django_capture_on_commit_callbacks(execute=found_by == "the commit"):
        LEAVING[how](working, crew)
    if found_by == "the sweep":
        assert attended() == ("attended", [])
        tasks.sweep()
    assert attended() == ("none", ["stock-unsecured"])
    assert stations_unaware() == set()


def test_word_of_a_departure_is_dropped_if_the_driver_is_back_before_it_is_read(attended, working, south, crew):
    services.report_order(confirmed(working, crew.dispatcher, crew.driver), crew.driver, ATTENDED)
    order = services.issue_order(south, crew.colleague, shunt_order("0101", "2А", "П", for_service=True))
    record = services.find_order(crew.colleague, order.id)
    services.repeat_order(record, crew.driver, order.facts)
    services.confirm_order(record, crew.colleague)
    services.report_order(record, crew.driver, ATTENDED | {"track": "П"})
    tasks.sweep()
    assert attended() == ("attended", [])
    assert [alarm.kind for alarm in look(working).state.alarms.values()] == ["stock-unsecured"]


def test_the_composer_warns_of_a_train_attended_at_another_station(attended, working, crew, client_of):
    console = Console(client_of(crew.dispatcher), working)
    board = console.pick(stock="0101", to="2А")
    assert "Driver attends train 0101 on track 2А at the station “Южное”" in board.text
    assert board.offers("issue-move")
    assert "attends train" not in console.answer(driver="driver2").text
