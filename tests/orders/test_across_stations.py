"""People who work at two stations. `working` is in the north; the colleague directs in the south."""

from importlib import import_module

import pytest
from django.apps import apps

from operations.orders import services
from operations.orders.models import CrewMember
from tests.console.pages import Console
from tests.shift import refused
from tests.stations import shunt_order

MOVE = shunt_order("0101", "П", "2А")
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
