"""The contact rail at the desk. The depot and its sections are in tests/stations.py."""

import json

import pytest

from operations.console.desk.survey import row_mark
from operations.orders import services as orders
from operations.rules.station.contact_rail import rail_states
from operations.shift import services as books
from tests.console.pages import Board, Console
from tests.shift import layout_from
from tests.stations import depot, electrified, train

ASTRIDE = {"3": [train() | {"tail_on": "3-7"}]}
DIESEL = train("Д1", length_m=20) | {"collectors": False}


@pytest.fixture
def observe(station, crew):
    return lambda **seen: orders.record_observation(station, crew.dispatcher, seen)


@pytest.fixture
def working(open_station, observe):
    station = open_station(electrified())
    observe(tracks={"П": [train()]}, power={"Г": "on", "П": "on"})
    return station


@pytest.fixture
def demand(working, crew):
    return lambda section: books.demand_power_off(working, crew.foreman, {"section": section, "reason": "Man down"})


def rails(console):
    return rail_states(layout_from(electrified()), console.state)


def order(console, section, switching):
    console.pick(show=f"power_section:{section}")
    assert console.board.find(name="switching", value=switching)
    return console.press("order-power", switching=switching, to="electrician", channel="radio")


def carry_out(console, **report):
    console.press("repeated", then="confirm")
    return console.press("report", **report)


def declare(console, kind, name):
    console.pick(show=f"{kind}:{name}", site=f"{kind}:{name}")
    assert "checked" in console.board.find(name="power_off")[0]
    console.press("declare-site", manager="foreman", reason="Changing a rail", power_off="yes")
    return next(iter(console.state.sites.values()))


def test_a_section_is_earthed_and_brought_back_from_its_panel(console):
    order(console, "П", "earth")
    assert "Give its number" in carry_out(console).text
    console.press("report", link=["З1", "З2"])
    assert (rails(console)["П"], console.state.links) == ("earthed", {"П": ("З1", "З2")})

    assert order(console, "П", "on").find(data_rule="power-held")
    console.follow("Have the links taken off section П")
    assert console.board.find(name="switching", value="unearth", **{"class": "primary"})
    order(console, "П", "unearth")
    carry_out(console)
    assert (rails(console)["П"], console.state.links) == ("off", {})
    assert "Switch on…" in console.pick(show="track:4").text
    order(console, "П", "on")
    carry_out(console)
    assert (rails(console)["П"], console.state.alarms) == ("on", {})


def test_links_that_nobody_has_numbered_are_taken_off_from_the_panel_too(console, observe):
    observe(power={"П": "earthed"})
    observe(power={"П": "unknown"})
    assert order(console, "П", "on").find(data_rule="power-held")
    console.follow("Have the links taken off section П")
    assert "not numbered" in console.board.text
    assert "take the links off" in order(console, "П", "unearth").text
    carry_out(console)
    order(console, "П", "on")
    carry_out(console)
    assert (rails(console)["П"], console.state.links) == ("on", {})


def test_a_plain_order_to_switch_off_leaves_the_links_on(console, observe):
    order(console, "П", "earth")
    carry_out(console, link="З1")
    observe(power={"П": "unknown"})
    assert "Take the shorting links off" not in order(console, "П", "off").text
    carry_out(console)
    assert console.state.links == {"П": ("З1",)}


def test_no_link_has_to_be_said(console):
    order(console, "П", "off")
    console.press("repeated", then="confirm")
    assert "Either tick the links" in console.press("report", no_links="").text
    assert "Either tick the links" in console.press("report", link="З1").text
    assert rails(console)["П"] == "unknown"


def test_one_button_orders_a_sites_points_and_every_section_that_meets_there(console, observe):
    observe(points={"3": {"position": "minus", "lock": "latch"}})
    declare(console, "point", "7")
    assert "Nothing was ordered" in console.press("protect-site", power_preview="older").text
    board = console.press("protect-site")
    given = console.state.open_orders()
    assert {one.holds.switching for one in given} == {None, "Г", "П"}
    assert all(one.task.earth for one in given if one.kind == "power")
    assert board.text.count("The contact rail is being switched") == 2
    assert not board.offers("protect-site")


def test_the_way_back_is_offered_only_once_the_site_is_given_back(console, working, crew):
    site = declare(console, "track", "4")
    console.press("protect-site")
    while open_orders := console.state.open_orders():
        carry_out(console, **({"link": "З1"} if open_orders[0].kind == "power" else {}))
    assert console.state.sites[str(site.id)].protected
    assert "Take the links off…" not in console.pick().text
    refusal = order(console, "П", "on").text
    assert ("Open the work site" in refusal, "Have the links taken off" in refusal) == (True, False)
    books.give_back(working, crew.foreman, site.id, {})
    assert "Take the links off…" in console.pick().text


def test_a_train_across_the_gap_has_both_sections_switched_off_then_earthed_in_turn(console, observe):
    observe(tracks=ASTRIDE)
    assert declare(console, "point", "7").power_sections == ("Г", "П")
    assert "Move train 0101" in console.board.text
    console.follow("Have section П switched off")
    assert order(console, "П", "off").find(data_rule="gap-bridged")
    order(console, "П", "despite_gap")
    board = carry_out(console)
    assert (rails(console)["П"], board.find(name="switching", value="off")) == ("unknown", [])
    order(console, "Г", "off")
    carry_out(console)
    assert rails(console) == {"Г": "off", "П": "off"}
    console.pick(show="point:7")
    console.press("protect-site")
    assert [one.holds.switching for one in console.state.open_orders() if one.kind == "power"] == ["Г"]


def test_a_move_into_an_unknown_section_offers_each_answer(console, observe):
    observe(power={"П": "unknown"})
    assert "whether these sections are live: П" in console.pick().text
    board = console.pick(stock="0101", to="4")
    assert "Have section П switched on" in board.text
    assert "If train 0101 has no collectors" in board.text
    console.follow("Record whether section П is live")
    assert not console.press("observe-power", rail="on").find(data_rule="power-off")


def test_a_diesel_is_warned_of_a_dead_section_and_not_refused(console, observe):
    observe(power={"П": "off"}, tracks={"П": [train() | {"collectors": False}]})
    board = console.pick(stock="0101", to="4")
    assert not board.find(data_rule="power-off")
    assert "Power section П: off, not earthed." in board.text


def test_the_cable_is_ticked_for_a_shed_road_until_the_dispatcher_unticks_it(console):
    def ticked(board):
        return "checked" in board.find(name="conditions", value="trailing_cable")[0]

    assert not ticked(console.pick(stock="0101", to="4"))
    assert ticked(console.pick(stock="0101", to="11"))
    assert not ticked(console.answer())


def test_an_emergency_stays_in_sight_until_the_section_is_off(console, demand):
    demand("П")
    assert console.refresh().find(id="emergencies")
    assert "data-unanswered" in console.press("acknowledge").html
    board = console.press("order-power", to="electrician", channel="radio")
    assert ("EMERGENCY" in board.text, "data-unanswered" in board.html) == (True, False)
    board = carry_out(console)
    assert not board.find(id="emergencies")
    assert "Its author (Foreman)" in order(console, "П", "on").text


def test_an_emergency_offers_to_cancel_an_order_to_switch_on(console, observe, demand):
    observe(power={"П": "off"})
    order(console, "П", "on")
    console.press("repeated", then="confirm")
    demand("П")
    assert "to switch it ON is in the way" in console.pick().text
    assert "to switch on is stopped" in console.press("cancel").text
    assert console.press("report", rail="on", no_links="yes").offers("order-power")


def test_an_emergency_is_not_over_while_a_train_feeds_the_section(console, observe, demand):
    observe(tracks=ASTRIDE)
    demand("П")
    console.refresh()
    for section in "П", "Г":
        assert "A train feeds it from section Г" in console.board.text
        assert console.form("order-power")["section"] == [section]
        console.press("order-power", to="electrician", channel="radio")
        carry_out(console)
    assert (rails(console), console.board.find(id="emergencies")) == ({"Г": "off", "П": "off"}, [])


def test_the_director_makes_a_demand_and_withdraws_it(console):
    console.pick(show="power_section:Г")
    assert "EMERGENCY: switch section Г off" in console.press("demand-power-off").text
    assert not console.press("withdraw-demand").find(id="emergencies")


def test_a_diesel_stays_a_diesel_until_someone_says_otherwise(console):
    def collectors():
        return {one.stock: one.collectors for one in console.state.standing("4")}

    console.pick(show="track:4")
    console.press("place-stock", stock="Д1", length_m="20", secured="handbrake", collectors=["yes", "no"])
    console.press("place-stock", stock="0202", length_m="20", secured="handbrake", end="b")
    assert collectors() == {"Д1": False, "0202": True}
    console.pick(show="stock:Д1")
    assert "checked" in console.board.find(name="collectors", value="no")[0]
    console.press("correct-stock", track="4", length_m="21", secured="handbrake", collectors=[])
    assert collectors() == {"Д1": False, "0202": True}
    halves = {"number.0": "Д1", "number.1": "0303", "secured.0": "handbrake", "secured.1": "handbrake"}
    console.press("divide-stock", length_m="10", **halves, **{"collectors.0": "no"})
    assert collectors() == {"Д1": False, "0303": True, "0202": True}


def test_saying_where_a_diesels_tail_is_keeps_it_a_diesel(console, observe):
    observe(tracks={"3-7": [DIESEL | {"length_m": 100}]})
    console.pick(show="stock:Д1")
    console.press("say-tail", tail_on="3")
    standing = console.state.locate("Д1")[1]
    assert (standing.tail_on, standing.collectors) == ("3", False)


def test_the_survey_records_power_and_keeps_a_moved_diesel(console, observe):
    def send(**sheet):
        return console.client.post("/stations/north/survey/", {"sheet": json.dumps({"points": {}} | sheet)})

    observe(tracks={"4": [DIESEL]})
    line = {"stock": "Д1", "length_m": "20", "secured": "handbrake", "collectors": ""}
    tracks = {
        "4": {"was": row_mark(console.state.standing("4")), "row": []},
        "3": {"was": row_mark([]), "row": [line, line | {"stock": "Д2", "collectors": "no"}]},
    }
    send(tracks=tracks, power={"Г": {"was": "on", "state": "on"}, "П": {"was": "on", "state": "off"}})
    assert [one.collectors for one in console.state.standing("3")] == [False, False]
    assert rails(console) == {"Г": "on", "П": "off"}
    stale = Board(send(tracks={}, power={"П": {"was": "unknown", "state": "on"}}))
    assert ("off, not earthed" in stale.text, rails(console)["П"]) == (True, "off")


def test_an_act_with_no_sections_says_nothing_of_power(open_station, observe, crew, client_of):
    console = Console(client_of(crew.dispatcher), open_station(depot()))
    observe(tracks={"П": [train()]})
    boards = [console.pick(show=shown) for shown in ("", "track:П", "stock:0101", "point:7", "power_section:П")]
    boards.append(Board(console.client.get("/stations/north/survey/")))
    assert not [word for word in ("contact rail", "collectors") for board in boards if word in board.text.lower()]
