"""What went wrong on other railways, played here. The station is drawn in tests/stations.py."""

from operations.shift import services as do
from tests.shift import refused
from tests.stations import edited, equipped, train


def test_washington_2016_a_wrong_read_back_cannot_be_confirmed(shift):
    order = shift.shunt("0101", "П", "2А")
    with refused("repeat-mismatch"):
        shift.repeat(order, order.facts | {"to_track": "11"})
    with refused("not-repeated"):
        shift.confirm(order)


def test_ealing_broadway_2016_no_point_of_the_route_is_missed_and_the_act_in_force_decides(shift):
    shift.cancel(shift.shunt("0101", "П", "2А"))
    shift.enact(edited(equipped(), "points", "3", lock="padlock", key="К5"))
    with refused("points-not-locked") as caught:
        shift.shunt("0101", "П", "2А")
    assert [violation.element for violation in caught.value.violations] == ["3"]


def test_stonehaven_2018_points_do_not_move_under_a_shunting_train(shift):
    shift.agree(shift.shunt("0101", "П", "2А"))
    shift.wait(86_400)
    shift.sweep()
    with refused("point-in-use"):
        shift.throw({"1": "minus"})


def test_graniteville_2005_a_hand_point_left_reversed_is_answered_for_at_handover(shift):
    shift.carry_out(shift.points({"3": "minus"}))
    shift.run("dispatcher", do.hand_over, post="ЭЦ", to="colleague")
    with refused("handover-incomplete") as caught:
        shift.run("colleague", do.accept_post, post="ЭЦ")
    assert [violation.element for violation in caught.value.violations] == ["3"]


def test_cayce_2018_a_hand_point_left_reversed_is_answered_for_when_the_site_is_given_back(shift):
    site = shift.close(track="3-5")
    shift.carry_out(shift.points(site.points, purpose="protection"))
    shift.run("foreman", do.give_back, site.id)
    assert [(alarm.kind, alarm.element) for alarm in shift.state.alarms.values()] == [("point-off-normal", "3")]


def test_chicago_2013_stock_left_unsecured_raises_an_alarm(shift):
    shift.report(shift.agree(shift.shunt("0101", "П", "2А")), track="2А", secured="none")
    assert shift.alarms == ["stock-unsecured"]


def test_kineton_2023_too_little_brake_force_for_the_gradient_raises_an_alarm(shift):
    shift.place({"4": [train("0202", secured="handbrake")]})
    assert shift.alarms == []
    shift.place({"3": [train("0202", secured="handbrake")]})
    assert shift.alarms == ["stock-unsecured"]
