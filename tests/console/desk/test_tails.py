"""What the desk asks and keeps of where a train's two ends are."""

import re

import pytest

from operations.orders import services as orders
from operations.orders.models import OrderRecord
from operations.rules.errors import Refused
from tests.console.desk.test_survey import entered, observe, opened, send
from tests.stations import shunt_order, train


@pytest.fixture
def under_way(console):
    console.pick(stock="0101", to="2А")
    console.press("issue-move")
    console.pick()
    console.press("repeated", then="confirm")
    return console


@pytest.fixture
def astride(console, crew):
    """Train 5 is on road 1, with its tail on 11 and a driver in it."""
    observe(console, crew, tracks={"1": [train("5", 60, "attended") | {"tail_on": "11", "attended_by": "driver2"}]})
    return console


@pytest.fixture
def doubted(console, crew):
    """Train 0101 is recorded on П, and a late word puts it on 2А."""
    order = orders.issue_order(console.station, crew.dispatcher, shunt_order("0101", "П", "2А"))
    record = OrderRecord.objects.get(pk=order.id)
    orders.cancel_order(record, crew.dispatcher, {"reason": "Not needed"})
    with pytest.raises(Refused):
        orders.report_order(record, crew.driver, {"track": "2А", "secured": "handbrake"})
    assert console.state.tracks_of("0101") == ["П", "2А"]
    return console


def standing(console, stock):
    return console.state.locate(stock)[1]


def test_a_report_off_the_destination_is_not_taken_without_its_tail(under_way):
    assert "Ask the driver where the train's tail is." in under_way.press("report", track="3-5").text
    assert under_way.state.orders
    under_way.press("report", track="3-5", tail="track:П")
    assert standing(under_way, "0101").tracks == ("3-5", "1-3", "П")


def test_a_tail_that_nobody_can_place_is_left_to_the_fouling_rule(under_way):
    under_way.press("report", track="3-5", tail="unknown")
    assert (under_way.state.locate("0101")[0], standing(under_way, "0101").tail_on) == ("3-5", None)


def test_the_head_can_arrive_without_the_tail(under_way):
    assert "The tail is not in" in under_way.board.text
    offered = re.findall(r'value="track:([^"]+)"', under_way.board.html.partition('id="other-')[2])
    assert offered[:4] == ["2А", "3-5", "1-3", "П"]
    assert under_way.press("report", tail="track:3-5").find(data_alarm="stock-foul")
    assert standing(under_way, "0101").tracks == ("2А", "3-5")


def test_a_cancelled_move_asks_for_the_tail_even_on_its_destination(under_way):
    board = under_way.press("cancel", reason="Person on the line")
    assert "required" in board.find(tag="select", name="tail")[0]
    assert "Ask the driver" in under_way.press("report", track="2А", tail="", secured="attended").text


def test_recording_a_neighbour_keeps_a_tail_and_an_attendant(astride):
    before = standing(astride, "5")
    astride.pick(show="track:1")
    astride.press("place-stock", stock="7", length_m="20", secured="handbrake", end="a")
    sheet = opened(astride)
    sheet["tracks"]["1"]["row"][0]["length_m"] = "21"
    send(astride, sheet)
    assert standing(astride, "7").length_m == 21
    astride.pick(stock="7")
    astride.press("remove-stock", left="no")
    assert astride.state.standing("1") == (before,)


def test_a_trains_own_form_shows_its_tail_and_attendant_and_can_change_them(astride):
    board = astride.pick(stock="5")
    assert all(any("selected" in one for one in board.find(tag="option", value=value)) for value in ("11", "driver2"))
    astride.press("correct-stock", track="1", length_m="61", secured="attended")
    assert (standing(astride, "5").tail_on, standing(astride, "5").attendant.login) == ("11", "driver2")
    astride.press("correct-stock", track="1", length_m="61", secured="attended", tail_on="", attended_by="driver")
    assert (standing(astride, "5").tail_on, standing(astride, "5").attendant.login) == (None, "driver")


def test_the_survey_and_a_track_take_a_tail_and_an_attendant(console):
    sheet = opened(console)
    sheet["tracks"]["1"]["row"] = [entered("5", secured="attended") | {"tail_on": "11", "attended_by": "driver2"}]
    send(console, sheet)
    console.pick(show="track:В")
    console.press("place-stock", stock="6", length_m="20", secured="attended", tail_on="П", attended_by="driver")
    said = [(standing(console, stock).tail_on, standing(console, stock).attendant.login) for stock in "56"]
    assert said == [("11", "driver2"), ("П", "driver")]


def test_each_part_of_a_divided_train_has_its_own_tail(astride):
    astride.pick(stock="5")
    first = {"number.0": "5", "secured.0": "attended", "attended_by.0": "driver", "tail_on.0": "1"}
    astride.press("divide-stock", length_m="20", **first, **{"number.1": "6", "secured.1": "handbrake"})
    assert [one.tail_on for one in astride.state.standing("1")] == [None, "11"]
    assert standing(astride, "5").attendant.login == "driver"


def test_a_track_shows_a_tail_that_lies_on_it_and_the_room_that_is_left(astride):
    text = astride.pick(show="track:11").text
    assert "from track 1 to track 11" in text
    assert re.search(r"Room left, m 100\b", text)


def test_a_train_in_doubt_stays_so_until_someone_says_that_it_is_here(doubted):
    doubted.pick(show="track:2А")
    doubted.press("place-stock", stock="7", length_m="20", secured="handbrake", end="b")
    sheet = opened(doubted)
    sheet["tracks"]["П"]["row"].append(entered("8", "20"))
    assert "HX-Redirect" in send(doubted, sheet).headers
    assert sorted(doubted.state.tracks_of("0101")) == ["2А", "П"]
    doubted.pick(stock="0101", to="В")
    assert "It is here" in doubted.follow("Say where train 0101 is").text
    doubted.pick(show="track:2А")
    doubted.press("confirm-place")
    assert (doubted.state.tracks_of("0101"), standing(doubted, "0101").doubted) == (["2А"], False)


def test_the_survey_settles_a_doubt_only_when_told_to(doubted):
    sheet = opened(doubted)
    sheet["tracks"]["2А"]["row"][0]["length_m"] = "77"
    assert "say that it is here" in send(doubted, sheet).text
    sheet["tracks"]["2А"]["row"][0]["here"] = "yes"
    send(doubted, sheet)
    assert (doubted.state.tracks_of("0101"), standing(doubted, "0101").length_m) == (["2А"], 77)


@pytest.mark.parametrize(("correction", "alarms"), [("", ["deviation"]), ("yes", [])])
def test_only_a_correction_moves_a_train_against_the_points_without_an_alarm(console, correction, alarms):
    assert "checked" not in console.pick(stock="0101").find(name="correction")[0]
    console.press("correct-stock", track="4", length_m="78", secured="handbrake", correction=correction)
    assert [alarm.kind for alarm in console.state.alarms.values()] == alarms


def test_the_survey_can_be_a_correction(console):
    sheet = opened(console)
    sheet["tracks"]["П"]["row"], sheet["tracks"]["4"]["row"] = [], [entered("0101")]
    send(console, sheet, correction=True)
    assert (console.state.tracks_of("0101"), console.state.alarms) == (["4"], {})
