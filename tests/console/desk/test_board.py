import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from operations.console.desk.actions import ACTIONS
from operations.orders import services as orders
from operations.people.models import Staff
from tests import stations
from tests.console.pages import Board, Console

HOSTILE = '<img src=x onerror="a()">'


def test_a_colleague_reads_the_console_and_is_offered_nothing(console, crew, client_of):
    orders.issue_order(console.station, crew.dispatcher, stations.shunt_order("0101", "П", "2А"))
    board = Console(client_of(crew.colleague), console.station).pick(stock="0101", to="3")
    assert "Awaited: repeat · Driver" in board.text
    assert not [form for form in board.forms if form["action"]]


def test_an_outsider_finds_no_console(working, crew, client_of):
    client = client_of(crew.outsider)
    assert {client.get(f"/stations/north/{page}").status_code for page in ("", "console/", "survey/")} == {404}
    assert client.post("/stations/north/console/take-post/", {"post": "ЭЦ"}).status_code == 404


@pytest.mark.parametrize("person", ["dispatcher", "inspector"])
@pytest.mark.slow
def test_no_action_does_anything_with_an_empty_or_senseless_form(console, crew, client_of, person):
    desk, before = Console(client_of(getattr(crew, person)), console.station), console.state
    names = ("post", "key", "to", "point", "position", "track", "stock", "order", "alarm", "length_m", "seq")
    for action in ACTIONS:
        for form in {}, dict.fromkeys(names, "nan"), dict.fromkeys(names, "9" * 5000):
            desk.send(action, form)
    assert console.state == before


def test_a_station_without_an_act_says_what_to_do(station, crew, client_of):
    assert "Draw up the act and submit it" in client_of(crew.chief).get("/stations/north/").text
    assert "Ask the station chief" in client_of(crew.dispatcher).get("/stations/north/").text


def test_the_holder_of_a_panel_throws_its_points_without_directing(enact, station, crew, client_of):
    act = stations.depot(shunting_post="ДЦ")
    enact(act | {"posts": [*act["posts"], {"id": "ДЦ", "name": "Диспетчер", "kind": "dispatcher"}]})
    console = Console(client_of(crew.officer), station)
    assert not console.pick(show="point:1").offers("throw-point")
    console.press("take-post")
    assert "clear-not-confirmed" in console.press("throw-point", purpose="maintenance").text
    assert ("point", "1") in console.board.marked("blocked")
    console.press("throw-point", purpose="maintenance", clear_confirmed_by="panel")
    assert console.state.point("1").position == "plus"


def test_stock_is_placed_corrected_and_removed(console):
    console.pick(show="track:П")
    console.press("place-stock", stock="7", length_m="19,2", secured="shoes", end="b")
    assert [(s.stock, s.length_m) for s in console.state.standing("П")] == [("0101", 78), ("7", 19.2)]
    assert "already recorded on track П" in console.press("place-stock", stock="07", length_m="1", secured="shoes").text
    console.pick(stock="7")
    console.press("correct-stock", track="П", length_m="20", secured="attended")
    assert [(s.stock, s.secured) for s in console.state.standing("П")] == [("0101", "handbrake"), ("7", "attended")]
    console.press("remove-stock", left="yes")
    assert (console.state.locate("7"), console.state.alarms) == (None, {})


def test_hostile_names_stay_text(console, crew):
    Staff.objects.filter(login="driver").update(name=HOSTILE)
    orders.record_observation(
        console.station, crew.dispatcher, {"tracks": {"П": [stations.train(HOSTILE, 50, "none")]}}
    )
    boards = [console.pick(stock=HOSTILE), console.pick(stock=HOSTILE, to="2А"), console.press("issue-move")]
    boards += [console.press("repeated", then="confirm"), console.press("cancel", reason=HOSTILE)]
    boards.append(Board(console.client.get("/stations/north/survey/")))
    for board in boards:
        assert HOSTILE in board.text
        assert not board.find(src="x")
        assert not [tag for tag in board.tags if "onerror" in tag]


def test_a_refresh_makes_the_same_few_queries_however_busy_the_station(console, crew):
    def queries():
        with CaptureQueriesContext(connection) as made:
            console.pick(stock="0101", to="9", show="point:5")
        return len(made)

    orders.issue_order(console.station, crew.dispatcher, stations.points_order({"3": "minus"}))
    quiet = queries()
    orders.issue_order(console.station, crew.dispatcher, stations.points_order({"7": "minus"}))
    orders.issue_order(console.station, crew.dispatcher, stations.points_order({"8": "minus"}, "driver"))
    rows = {track: [stations.train(track, 50, "none")] for track in ("1", "11", "3", "4")}
    orders.record_observation(console.station, crew.dispatcher, {"tracks": rows})
    assert queries() == quiet <= 11
