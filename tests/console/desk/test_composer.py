import re

import pytest

from operations.orders import services as orders
from tests import stations
from tests.console.pages import Console


def place(console, crew, track, *stock):
    orders.record_observation(console.station, crew.dispatcher, {"tracks": {track: list(stock)}})


def test_a_preview_lights_the_path_and_journals_nothing(console):
    before = console.kinds
    board = console.pick(stock="0101", to="2А")
    assert {("track", "1-3"), ("track", "2А"), ("point", "5")} <= board.marked("preview")
    assert "15 km/h leading cab on park and other tracks" in board.text
    assert console.kinds == before


def test_the_order_given_is_the_sentence_shown(console):
    shown = console.pick(stock="0101", to="2А").text
    console.press("issue-move")
    (order,) = console.state.orders.values()
    assert order.text in shown
    assert (order.recipient.login, order.move.authority, order.move.brakes_tested) == ("driver", "signal", True)


def test_the_brake_test_is_recorded_only_when_the_button_states_it(console):
    console.pick(stock="0101", to="2А")
    assert "brakes-not-tested · clause 17.25" in console.press("issue-move", brakes_tested="").text
    assert not console.state.orders


def test_a_move_that_changed_since_its_preview_is_shown_afresh(console, crew):
    console.pick(stock="0101", to="2А")
    form = console.form("issue-move", seq="")
    place(console, crew, "2А", stations.train("7", 20))
    console.query |= console.board.draft | {"occupied_warning": "yes"}
    assert "the move has changed since it was shown" in console.send("issue-move", form).text
    assert not console.state.orders
    assert "refused" not in console.kinds


def test_the_occupied_warning_is_never_ticked_for_the_dispatcher(console, crew):
    place(console, crew, "2А", stations.train("7", 20))
    board = console.pick(stock="0101", to="2А")
    assert "occupied-no-warning · clause 17.23" in board.text
    assert ("track", "2А") in board.marked("blocked")
    assert not board.offers("issue-move")
    assert console.answer(occupied_warning="yes").offers("issue-move")


def test_a_tick_counts_neither_for_another_move_nor_from_a_link(console, crew):
    place(console, crew, "2А", stations.train("7", 20))
    console.pick(stock="0101", to="2А")
    console.answer(occupied_warning="yes")
    assert " checked" not in console.client.get("/stations/north/", console.query).text
    place(console, crew, "3", stations.train("8", 20))
    console.query["to"] = "3"
    assert "occupied-no-warning" in console.refresh().text


@pytest.mark.parametrize(
    ("origin", "to", "offered"),
    [
        ("П", "2А", ["signal", "calling_on", "order", "hand_signal", "sound_signal"]),
        ("Т", "2А", ["signal", "order", "hand_signal", "sound_signal"]),
        ("1", "11", ["order", "hand_signal", "sound_signal"]),
    ],
)
def test_only_authorities_that_the_path_allows_are_offered(console, crew, origin, to, offered):
    place(console, crew, origin, stations.train())
    options = [tag["value"] for tag in console.pick(stock="0101", to=to).find(tag="option")]
    assert [value for value in options if "signal" in value or value in ("order", "calling_on")] == offered


def test_a_hand_signal_needs_its_giver_the_warning_and_a_failed_calling_on_signal(console, enact):
    enact(stations.depot(leaders=["station_chief"]))
    console.pick(stock="0101", to="2А")
    for answer in {"authority": "hand_signal"}, {"signalled_by": "pointsman"}, {"driver_warned": "yes"}:
        assert not console.answer(**answer).offers("issue-move")
    console.answer(calling_on_failed="yes", conditions=["trailing_cable"], leader="chief")
    console.press("issue-move")
    ((_, move),) = console.state.open_moves()
    assert (move.signalled_by.login, move.driver_warned, move.leader.login) == ("pointsman", True, "chief")
    assert move.speed_kmh == 5


def test_a_post_officer_names_the_supervising_dispatcher_on_the_line(open_station, crew, client_of):
    station = open_station(stations.scissors())
    orders.record_observation(station, crew.dispatcher, {"tracks": {"1Г": [stations.train()]}})
    orders.leave_post(station, crew.dispatcher, {"post": "ЭЦ"})
    orders.take_post(station, crew.officer, {"post": "ЭЦ"})
    console = Console(client_of(crew.officer), station)
    console.pick(stock="0101", to="1Т")
    assert console.board.offers("issue-move")
    console.answer(authority="order", calling_on_failed="yes")
    assert "Name the dispatcher who supervises" in console.press("issue-move").text
    assert not console.state.orders
    console.answer(supervisor="dispatcher")
    console.press("issue-move")
    ((_, move),) = console.state.open_moves()
    assert (move.supervisor.login, move.speed_kmh) == ("dispatcher", 20)
    assert not console.state.alarms


def offered(board, field):
    return re.findall(r'value="(\w+)"', re.search(rf'name="{field}">(.*?)</select>', board.html, re.DOTALL)[1])


def test_only_fit_people_and_listed_channels_are_offered_or_sent(console):
    console.pick(stock="0101", to="2А")
    board = console.answer(authority="hand_signal", cab="trailing", signalled_by="foreman", assistant="driver")
    assert (offered(board, "signalled_by"), offered(board, "assistant")) == (["officer", "pointsman"], ["driver2"])
    assert not board.offers("issue-move")
    board = console.answer(authority="order", cab="leading", calling_on_failed="yes", channel="in_person")
    assert "in_person" not in offered(board, "channel")
    console.press("issue-move")
    assert ([order.channel for order in console.state.open_orders()], console.state.alarms) == (["radio"], {})


def test_points_are_ordered_only_by_a_listed_channel(console):
    listed = ["in_person", "radio", "points_phone"]
    assert offered(console.pick(show="point:3"), "channel") == listed
    console.pick(stock="0101", to="3")
    assert offered(console.answer(points_channel="tunnel_phone"), "points_channel") == listed
    console.press("set-points")
    assert ([order.channel for order in console.state.open_orders()], console.state.alarms) == (["points_phone"], {})


def test_the_last_driver_of_a_train_is_offered_again_while_free(console, crew):
    console.pick(stock="0101", to="2А")
    console.answer(driver="driver2")
    console.press("issue-move")
    console.see_through()
    board = console.pick(stock="0101", to="П")
    assert "selected" in board.find(tag="option", value="driver2")[0]
    place(console, crew, "1", stations.train("7"))
    orders.issue_order(console.station, crew.dispatcher, stations.shunt_order("7", "1", "11", "driver2"))
    assert "selected" in console.pick(stock="0101", to="П").find(tag="option", value="driver")[0]


def test_one_button_throws_the_central_points_and_orders_the_hand_ones_by_worker(console, crew):
    seen = {"1": {"position": "minus"}, "8": {"position": "plus"}}
    orders.record_observation(console.station, crew.dispatcher, {"points": seen})
    orders.record_observation(console.station, crew.dispatcher, {"points": {"7": {"position": "plus"}}})
    assert "Points 1 seen clear on the panel" in console.pick(stock="0101", to="9").text
    board = console.press("set-points")
    assert console.state.point("1").position == "plus"
    given = {order.recipient.login: order.job.points for order in console.state.orders.values()}
    assert given == {"pointsman": {"3": "minus", "7": "plus"}, "driver": {"8": "plus"}}
    assert not board.offers("set-points")
    assert "point-in-use" not in board.text
    console.see_through()
    console.see_through()
    assert console.board.offers("issue-move")


def test_the_key_of_a_padlocked_point_is_offered_first(console):
    board = console.pick(stock="0101", to="1")
    assert "key-not-issued · clause 17.12" in board.text
    assert not board.offers("set-points")
    assert console.press("issue-key").offers("set-points")
    assert console.state.keys["К5"].login == "pointsman"


def test_points_of_a_vacant_post_say_so(console, crew):
    orders.leave_post(console.station, crew.pointsman, {"post": "СП"})
    board = console.pick(stock="0101", to="3")
    assert "someone must take the post “Стрелочный пост”" in board.text
    assert not board.offers("set-points")
