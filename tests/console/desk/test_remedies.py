"""Each job that must be possible, begun at the refusal that it answers."""

import pytest

from operations.orders import services as orders
from operations.people.services import create_staff
from operations.routes import approval
from operations.rules.roles import Role
from operations.shift import services as shift
from tests.console.desk.test_survey import observe
from tests.console.pages import Console
from tests.rules.routes.test_approved_routes import CROSSOVER
from tests.stations import depot, edited, train


def given(console, **answers):
    console.answer(**answers)
    console.press("issue-move")
    ((order, move),) = console.state.open_moves()
    return order, move


def report(console, **said):
    console.press("repeated", then="confirm")
    return console.press("report", **said)


@pytest.mark.parametrize(("to", "rule"), [("2А", "path-obstructed"), ("3-5", "no-path")])
def test_a_failed_train_is_fetched_and_coupled_across_a_point(console, crew, to, rule):
    observe(console, crew, tracks={"3-5": [train("7", 30) | {"tail_on": "1-3"}]})
    assert console.pick(stock="0101", to=to).find(data_rule=rule)
    assert not console.follow("Go up to train 7").offers("issue-move")
    order, move = given(console, occupied_warning="yes")
    assert (move.approach, move.to_track, move.speed_kmh) == ("7", "1-3", 5)
    assert "на занятый путь 1-3 к составу № 7" in order.text
    assert console.board.find(id="board")[0]["data-picked"] == "stock=0101&via=couple"
    console.pick(stock="0101", via="couple")
    assert "Ask the driver" in report(console, track="1-3").text
    assert console.press("report", track="1-3", tail="track:П").find(id="couple-now")
    console.press("couple-stock", other="7", number="0101")
    assert [(one.length_m, set(one.tracks)) for row in console.state.tracks.values() for one in row] == [
        (108, {"П", "1-3", "3-5"})
    ]


def test_on_a_full_track_only_the_nearest_train_is_offered(console, crew):
    observe(console, crew, tracks={"2А": [train("7", 50), train("8", 50)]})
    board = console.pick(stock="0101", to="2А")
    assert board.find(data_rule="track-too-short")
    assert ("Go up to train 7" in board.text, "Go up to train 8" in board.text) == (True, False)


def test_a_train_goes_up_to_another_along_one_track_and_the_order_can_be_reissued(console, crew):
    observe(console, crew, tracks={"П": [train(), train("7", 50)]})
    console.pick(stock="0101", to="П")
    assert "couple them" in console.follow("Go up to train 7").text
    order, _ = given(console, occupied_warning="yes")
    assert "по занятому пути П к составу № 7" in order.text
    console.send("reissue", console.form("repeated"))
    assert "to=stock%3A7" in console.board.find(id="board")[0]["data-picked"]


def test_the_train_picked_before_can_be_sent_up_to_this_one(console, crew):
    observe(console, crew, tracks={"2А": [train("7", 100)]})
    console.pick(stock="7", last="0101")
    assert "к составу № 7" in console.follow("Send train 0101 up to it").text


@pytest.mark.parametrize(
    ("to", "origin", "authority"), [("2А", "3-5", "order"), ("П", "1-3", "order"), ("В", "П", "signal")]
)
def test_a_train_astride_sets_out_from_its_leading_end(console, crew, to, origin, authority):
    observe(console, crew, tracks={"2А": [train() | {"tail_on": "П"}]})
    board = console.pick(stock="0101")
    assert ("Draw it in to track 2А" in board.text, "Draw it in to track 3-5" in board.text) == (True, False)
    console.pick(stock="0101", to=to)
    _, move = given(console, for_service="yes")
    assert (move.from_track, move.authority) == (origin, authority)
    report(console)
    assert (console.state.locate("0101")[0], console.state.locate("0101")[1].tail_on) == (to, None)


@pytest.mark.parametrize(("head", "tail"), [("3-5", "П"), ("П", "3-5")])
def test_the_planner_takes_a_train_off_the_point_that_its_way_needs(console, crew, enact, head, tail):
    enact(depot(signals=[]))
    observe(console, crew, tracks={head: [train() | {"tail_on": tail}]})
    assert "To track 4: 2 moves" in console.pick(stock="0101", to="4").text
    console.pick(stock="0101", to="4", via="plan")
    _, move = given(console)
    assert move.path.tracks == ("1-3", "П")
    assert report(console).offers("set-points")


def test_a_tail_is_asked_for_where_a_point_only_may_be_under_a_train(console, crew):
    observe(console, crew, tracks={"1": [train("7", 170)]})
    console.pick(stock="0101", to="2А")
    console.follow("Say where the tail of train 7 is")
    console.press("say-tail", tail_on="11")
    assert console.pick(stock="0101", to="2А").offers("issue-move")


def test_an_unknown_point_under_the_train_is_shown_and_can_be_recorded(console, crew):
    observe(console, crew, tracks={"3-5": [train() | {"tail_on": "П"}]})
    observe(console, crew, points={"1": {"position": "unknown"}})
    assert "Point 1 may be under the train" in console.pick(stock="0101", to="2А", via="direct").text
    console.follow("Record how point 1 lies")
    assert console.press("observe-point", position="plus", lock="none").offers("issue-move")


def test_an_unknown_point_ahead_can_be_recorded_or_set(console, crew):
    observe(console, crew, points={"1": {"position": "unknown"}})
    board = console.pick(stock="0101", to="2А")
    assert board.offers("set-points")
    assert "Record how point 1 lies" in board.text


def test_a_padlock_is_recorded_off_at_the_refused_throw(console, crew):
    observe(console, crew, points={"1": {"position": "minus", "lock": "padlock"}})
    assert not console.pick(stock="0101", to="2А").offers("set-points")
    assert console.press("padlock-off").offers("set-points")
    assert (console.state.point("1").position, console.state.point("1").lock) == ("minus", "none")


def test_the_way_into_a_site_is_shown_step_by_step(console, crew):
    station = console.station
    site = shift.declare_site(station, crew.dispatcher, {"track": "2А", "manager": "foreman", "reason": "Rails"})
    shift.sign_on(station, crew.engineer, site.id, {})
    board = console.pick(stock="0101", to="2А")
    assert f"Still on the track: {crew.engineer.name}." in board.text
    assert board.find(href=f"/stations/north/shift/sites/#site-{site.id}")
    assert f"{crew.engineer.name} has not signed off" in console.answer(leader="foreman").text
    shift.sign_off(station, crew.engineer, site.id, {})
    shift.admit_train(station, crew.foreman, site.id, {})
    assert console.answer(leader="").find(data_answer="leader", value="foreman")
    assert given(console, leader="foreman")[1].leader.login == "foreman"


def test_leaving_the_limits_asks_for_a_reason_though_the_act_has_no_exit_procedure(console, enact):
    enact(depot(shunting_limits=[{"id": "Приём", "limits": "Reception", "tracks": ["П", "Т"]}]))
    board = console.pick(stock="0101", to="2А")
    assert board.find(data_rule="beyond-limits")
    assert board.find(name="exception")
    assert given(console, exception="Wheel lathe")[1].exception == "Wheel lathe"


def test_a_flank_point_that_cannot_be_had_asks_for_an_exception(open_station, crew, client_of):
    station = open_station(CROSSOVER)
    approval.draw_up_table(station, crew.engineer, {"version": 1})
    for person in crew.inspector, crew.admin:
        approval.agree_table(station, person, 1, {})
    approval.approve_table(station, create_staff("head", "Head of the metro", [Role.METRO_HEAD]), 1)
    broken = {"element_kind": "point", "element": "2", "service": "track", "text": "Blade", "out_of_use": True}
    shift.report_defect(station, crew.dispatcher, broken)
    console = Console(client_of(crew.dispatcher), station)
    observe(console, crew, tracks={"A": [train()]})
    assert not console.pick(stock="0101", to="B").find(name="exception")
    board = console.answer(authority="calling_on")
    assert "These flank points cannot be had: 2." in board.text
    assert not board.offers("issue-move")
    assert given(console, exception="Nothing stands on D")[1].flank_waived == ("2",)


def test_a_train_for_service_is_sent_to_a_short_boundary_track_and_reported_gone(console, enact):
    enact(edited(depot(signals=[]), "tracks", "В", length_m=30))
    assert "need not fit" in console.pick(stock="0101", to="В").text
    given(console, for_service="yes")
    report(console, left="yes")
    assert (console.state.tracks, console.state.alarms) == ({}, {})


def test_a_driver_who_attends_another_train_is_warned_of_until_the_order_is_confirmed(console, crew):
    seen = train("7", 50, "attended") | {"attended_by": "driver"}
    orders.record_observation(console.station, crew.dispatcher, {"tracks": {"4": [seen]}})
    warning = "attends train 7 on track 4"
    assert warning in console.pick(stock="0101", to="2А").text
    console.press("issue-move")
    console.pick()
    assert warning in console.press("repeated").text
    assert warning not in console.press("confirm").text
