from operations.people.services import create_staff
from operations.routes import approval
from operations.rules.roles import Role
from tests import stations
from tests.mainline import through_station
from tests.training.test_panel import Panel, shown


def test_the_panel_shows_true_aspects_with_meaning_book_and_clause(open_station, crew, client_of):
    open_station(stations.edited(through_station("1/18"), "signals", "2", mainline=False))
    panel = Panel(client_of(crew.dispatcher))
    assert shown(panel.look(), "signal", "НМ", "data-lights") == "red"
    panel.press("route", element="НМ", end="signal:Н3", kind="train")
    page = panel.look(after=5, pick="signal:НМ")
    assert shown(page, "signal", "НМ", "data-lights") == "yellow yellow"
    assert "one green bar" in shown(page, "signal", "НМ", "aria-label")
    assert "aspect-bar" in page
    assert "Do not exceed 60 km/h" in page
    assert "2010 rules of technical operation, clause " in page
    assert shown(page, "signal", "2", "aria-label").endswith("at stop")


def test_a_route_struck_out_of_the_approved_table_cannot_be_set(open_station, crew, client_of):
    station = open_station(through_station())
    panel = Panel(client_of(crew.dispatcher))
    panel.press("route", element="НМ", end="signal:Н3", kind="train")
    approval.draw_up_table(station, crew.engineer, {"version": 1, "struck_out": {"НМ-Н3": "No conductor rail"}})
    assert "struck out" not in panel.look()
    for person in crew.inspector, crew.admin:
        approval.agree_table(station, person, 1, {})
    approval.approve_table(station, create_staff("head", "Head of the metro", [Role.METRO_HEAD]), 1)
    page = panel.look(pick="signal:НМ")
    assert "struck out of the table, so the exercise starts again" in page
    assert 'data-end="signal:Н3"' not in page
    panel.press("route", 409, element="НМ", end="signal:Н3", kind="train")
    panel.press("route", element="НМ", end="signal:Н1", kind="train")
