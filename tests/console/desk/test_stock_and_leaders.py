"""Shoes, coupling, hand working, the leader and the run-out, on the console and the phone."""

import pytest

from operations.console.obstacles import obstacles_of
from operations.orders import services as orders
from operations.rules.errors import Rule, Violation
from operations.rules.text import Text
from operations.shift import services as shift
from tests import stations
from tests.console.pages import Console
from tests.console.phone.test_track_page import Phone


@pytest.fixture
def working(open_station, crew):
    station = open_station(stations.equipped())
    orders.record_observation(station, crew.dispatcher, {"tracks": {"П": [stations.train()]}})
    return station


@pytest.fixture
def phone(working, crew, client_of):
    return lambda login: Phone(client_of(getattr(crew, login)), working)


def the_order(console):
    (order,) = console.state.orders.values()
    return order


def order_shoes(console, shoes, **more):
    return console.press("order-shoes", shoes=shoes, to="pointsman", channel="radio", **more)


def lay(console, *shoes):
    console.pick(stock="0101")
    order_shoes(console, shoes)
    console.see_through()


def confirmed_move(console):
    console.pick(stock="0101", to="2А")
    console.press("issue-move")
    console.query = {}
    console.press("repeated", then="confirm")
    return the_order(console)


def test_shoes_laid_by_voice_stop_a_move_until_they_are_lifted(console):
    lay(console, "Б1", "Б2")
    board = console.pick(stock="0101", to="2А")
    assert not board.offers("issue-move")
    assert board.find(data_picks="show=stock%3A0101")
    board = console.pick(stock="0101", to="2А", show="stock:0101")
    assert "open" in board.find(id="lift-shoes")[0]
    assert order_shoes(console, ["Б1", "Б2"]).find(data_rule="securing-norm")
    order_shoes(console, ["Б1", "Б2"], left_as="attended")
    console.see_through()
    assert console.pick(stock="0101", to="2А").offers("issue-move")


def test_a_securing_alarm_leads_to_the_lay_order_with_the_norm(console, crew):
    orders.record_observation(console.station, crew.dispatcher, {"tracks": {"3": [stations.train("7", 50, "none")]}})
    assert "Have shoes laid" in console.refresh().text
    board = console.pick(show="stock:7")
    assert "open" in board.find(id="lay-shoes")[0]
    assert "norm is 2 shoes. Gradient 4" in board.text


def test_a_wrong_shoe_heard_is_a_wrong_repeat_and_a_blank_report_is_no_report(console):
    console.pick(stock="0101")
    order_shoes(console, ["Б1"])
    console.press("repeat-heard", work="lay", stock="0101", track="П", shoes="Б2")
    assert console.kinds[-1] == "order.repeat_mismatch"
    console.press("repeated", then="confirm")
    assert "say that there is none" in console.press("report", as_ordered="", secured="shoes").text
    console.press("report", as_ordered="", shoes="б2", secured="shoes")
    assert list(console.state.shoes) == ["Б2"]


def test_shoes_left_by_a_train_that_has_gone_are_lifted_from_the_track(console, crew):
    lay(console, "Б1")
    orders.record_observation(console.station, crew.dispatcher, {"left": ["0101"]})
    console.pick(show="track:П")
    order_shoes(console, ["Б1"])
    console.see_through()
    assert not console.state.shoes


def test_a_shoes_order_is_repeated_and_reported_on_the_phone(console, phone):
    console.pick(stock="0101")
    order_shoes(console, ["Б1", "Б2"])
    order, mine = the_order(console), phone("pointsman")
    assert "Lay " in mine.page
    said = {"work": "lay", "stock": "101", "track": "п", "shoes": "б2 б1"}
    assert mine.send("repeat", order, said | {"work": "lift"}).status_code == 409
    assert mine.send("repeat", order, said).status_code == 200
    console.refresh()
    console.press("confirm")
    assert mine.modes == ["go"]
    assert mine.send("report", order, {"under": "some", "secured": "shoes"}).status_code == 400
    mine.send("report", order, {"under": "some", "under_train": "Б1, Б2", "secured": "shoes"})
    assert (set(console.state.shoes), mine.modes) == ({"Б1", "Б2"}, ["ended"])


def test_dividing_and_coupling_keep_lengths_and_shoes(console):
    lay(console, "Б1")
    parts = {"number.0": "0101", "number.1": "0202", "secured.0": "handbrake", "secured.1": "shoes", "shoe.Б1": "1"}
    assert "shorter than 78" in console.press("divide-stock", length_m="78", **parts).text
    console.press("divide-stock", length_m="19,2", **parts)
    assert [(one.stock, one.length_m) for one in console.state.standing("П")] == [("0101", 19.2), ("0202", 58.8)]
    assert console.state.shoes["Б1"].stock == "0202"
    assert "0202: 78 m in all" in console.pick(stock="0101").text
    assert "has changed" in console.press("couple-stock", other="0202", number="9", was="stale").text
    console.press("couple-stock", other="0202", number="9")
    assert [(one.stock, one.length_m, one.secured) for one in console.state.standing("П")] == [("9", 78, "shoes")]


def test_a_hand_worked_point_takes_an_order_and_a_padlock_until_it_is_restored(console, phone):
    console.pick(show="point:1")
    start = {"reason": "no detection", "handle": "КР"}
    assert console.press("start-hand-working", worker="driver", **start).find(data_rule="not-operator")
    board = console.press("start-hand-working", worker="foreman", **start)
    assert board.offers("order-point")
    assert not board.offers("throw-point")
    assert (
        'data-normal="plus" data-lock="padlock"'
        in console.client.get("/stations/north/survey/").text.split('data-point="3"')[0]
    )
    console.pick(stock="0101", to="2А")
    console.press("set-points")
    order = the_order(console)
    assert (order.recipient.login, order.job.locks) == ("foreman", {"1": "padlock"})
    restore = {"do": "restore", "block": "point:1", "point": "1"}
    assert "held by order" in phone("engineer").post(restore).text
    console.see_through()
    assert console.board.offers("issue-move")
    assert phone("foreman").post(restore).status_code == 403
    assert phone("engineer").post(restore).status_code == 200
    assert console.pick(show="point:1").offers("throw-point")


def test_the_director_enters_the_engineers_restoration(console):
    console.pick(show="point:1")
    console.press("start-hand-working", worker="driver", reason="fault", handle="КР", appointed_by_order="12 of 1 May")
    assert "1" in console.state.hand_worked
    console.press("restore-point", engineer="engineer")
    assert not console.state.hand_worked


@pytest.mark.parametrize("by_phone", [True, False])
def test_the_driver_waits_for_the_leaders_word(console, phone, by_phone):
    console.press("appoint-leader", leader="chief")
    order, driver, leader = confirmed_move(console), phone("driver"), phone("chief")
    assert (driver.modes, leader.modes) == (["wait"], ["word"])
    assert driver.send("word", order, {}).status_code == 403
    if by_phone:
        leader.send("word", order, {})
    else:
        console.press("leader-word")
    assert driver.modes == ["go"]
    console.refresh()
    console.press("release-leader")
    assert console.state.leader is None


def test_a_sites_manager_is_offered_as_leader_only_for_a_move_into_it(console, crew):
    shift.declare_site(console.station, crew.dispatcher, {"track": "2А", "manager": "foreman", "reason": "rails"})
    for track, leaders in ("1", ["chief"]), ("2А", ["foreman", "chief"]):
        offered = console.pick(stock="0101", to=track).html.split('id="ask-leader"')[1].split("</select>")[0]
        assert [option.split('"')[0] for option in offered.split('value="')[2:]] == leaders
    assert not console.answer(leader="foreman").find(data_rule="site-protected")


def test_a_cleared_point_frees_the_path_and_the_order_keeps_its_origin(console, phone):
    order, driver = confirmed_move(console), phone("driver")
    for _ in range(2):
        assert driver.send("cleared", order, {"point": "1"}).status_code == 200
    assert console.kinds.count("order.cleared") == 1
    assert "П → 2А" in driver.page
    assert "П → 2А" in console.refresh().text
    console.press("cleared")
    assert the_order(console).move.path.tracks == ("3-5", "2А")
    console.press("report")
    assert console.state.locate("0101")[0] == "2А"


def test_picking_a_trains_own_track_draws_it_up(console, crew, client_of):
    console.pick(stock="0101", to="П")
    console.answer(draw_up="b")
    console.press("issue-move")
    move = the_order(console).move
    assert (move.draws_up, move.path.exits) == (True, ("b",))
    assert "draw up along П" in Console(client_of(crew.chief), console.station).refresh().text


def test_every_refusal_of_the_shift_has_a_way_out():
    rules = list(Rule)[list(Rule).index(Rule.NOT_LEADER) :]
    obstacles = obstacles_of(Violation(rule, None, Text("Reason")) for rule in rules)
    assert [obstacle.rule for obstacle in obstacles if not obstacle.way_out] == []


def test_the_composer_outlives_a_leader_who_has_left_the_staff(console, crew):
    console.press("appoint-leader", leader="chief")
    console.station.staff.remove(crew.chief)
    assert console.pick(stock="0101", to="2А").offers("release-leader")
