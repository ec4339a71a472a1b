"""Shoes, coupling, crank handles and kit. The station is drawn in tests/stations.py."""

import pytest

from operations.rules.errors import Forbidden, Malformed
from operations.rules.station.state import Standing
from operations.shift import services as do
from tests.shift import refused
from tests.stations import train


@pytest.fixture
def shod(shift):
    """Train 0202 on the gradient of road 3, on two shoes."""
    shift.place({"3": [train("0202", secured="attended")]})
    shift.carry_out(shift.shoes("lay", "202", "3", ["б1", "Б2"]))
    return shift


def test_shoes_are_laid_against_the_norm_and_repeated_by_number(shift):
    shift.place({"3": [train("0202", secured="attended")]})
    with refused("securing-norm"):
        shift.shoes("lay", "0202", "3", ["Б1"])
    order = shift.shoes("lay", "0202", "3", ["Б1", "Б2"])
    with refused("repeat-mismatch"):
        shift.repeat(order, order.facts | {"shoes": ["Б1", "Б3"]})
    shift.repeat(order, order.facts | {"shoes": ["б2", "Б01"]})
    shift.confirm(order)
    assert shift.report(order, shoes=["Б1"]).state == "deviated"
    assert (list(shift.state.shoes), shift.alarms) == (["Б1"], ["deviation", "stock-unsecured"])


def test_stock_does_not_move_with_a_shoe_under_it(shod):
    with refused("shoe-on-rail"):
        shod.shunt("0202", "3", "9")
    with refused("securing-norm"):
        shod.shoes("lift", "0202", "3", ["Б1", "Б2"], left_as="handbrake")
    order = shod.agree(shod.shoes("lift", "0202", "3", ["Б1", "Б2"], left_as="attended"))
    with refused("shoe-on-rail", "path-conflict"):
        shod.shunt("0202", "3", "9")
    shod.report(order, shoes=[])
    assert (shod.shunt("0202", "3", "9").state, shod.alarms) == ("issued", [])


def test_no_observation_makes_a_shoe_vanish(shod):
    shod.observe(left=["0202"])
    shod.lay({"3": "minus"})
    with refused("shoe-on-rail"):
        shod.shunt("0101", "П", "3")
    shod.carry_out(shod.shoes("lift", "0202", "3", ["Б1", "Б2"]))
    assert shod.shunt("0101", "П", "3").state == "issued"


def test_a_shoe_is_in_one_place(shod):
    with refused("item-out"):
        shod.shoes("lay", "0101", "П", ["Б1"])


def test_nobody_is_sent_under_a_train_that_has_an_order_to_move(shift):
    shift.shunt("0101", "П", "2А")
    with refused("path-conflict"):
        shift.shoes("lay", "0101", "П", ["Б1"])


def test_coupling_and_dividing_keep_length_order_and_shoes(shod):
    shod.place({"3": [train("1", 19.2, "attended"), train("0202", secured="shoes"), train("3", 38.4, "attended")]})
    with refused("not-adjacent"):
        shod.run("dispatcher", do.couple_stock, stock=["1", "3"], name="13")
    shod.run("dispatcher", do.couple_stock, stock=["3", "0202"], name="23")
    assert shod.state.standing("3")[1] == Standing("23", 116.4, "shoes")
    parts = [train("3", 38.4, "attended"), train("2", 78) | {"shoes": ["Б1", "Б2"]}]
    for wrong in ([parts[0], train("2", 78)], [train("3", 40), parts[1]], [train("1", 38.4), parts[1]]):
        with pytest.raises(Malformed):
            shod.run("dispatcher", do.divide_stock, stock="23", parts=wrong)
    shod.run("dispatcher", do.divide_stock, stock="23", parts=parts)
    assert (shod.standing("3"), shod.state.shoes_under("2", "3"), shod.alarms) == (["1", "3", "2"], ("Б1", "Б2"), [])


def test_a_hand_worked_point_leaves_the_panel_until_the_engineer_restores_it(shift):
    start = {"point": "1", "handle": "КР", "reason": "no detection"}
    with refused("not-operator"):
        shift.run("dispatcher", do.start_hand_working, worker="driver", **start)
    shift.run("dispatcher", do.start_hand_working, worker="foreman", **start)
    assert [record.kind for record in shift.journal[-3:]] == ["item.seal_broken", "item.issued", "hand_working.started"]
    with refused("not-operator", "key-not-issued"):
        shift.throw({"1": "minus"})
    with refused("points-not-locked"):
        shift.shunt("0101", "П", "2А")
    order = shift.points({"1": "plus"}, to="foreman")
    assert "padlock" in order.text
    shift.carry_out(order)
    move = shift.shunt("0101", "П", "2А")
    with refused("point-in-use"):
        shift.run("engineer", do.restore_point, point="1")
    shift.cancel(move)
    with pytest.raises(Forbidden):
        shift.run("dispatcher", do.restore_point, point="1")
    shift.run("engineer", do.restore_point, point="1")
    assert shift.position("1") == "unknown"
    with refused("points-padlocked"):
        shift.throw({"1": "plus"})
    shift.observe(points={"1": {"position": "unknown", "lock": "none"}})
    shift.throw({"1": "plus"})
    shift.run("dispatcher", do.return_item, item="КР")
    assert [item.element for item in shift.sheet()] == ["КР"]
    shift.run("engineer", do.seal_item, item="КР", seal="4417")
    assert shift.sheet() == []


def test_a_lost_key_raises_an_alarm_and_is_not_issued(shift):
    shift.give_key("К5", "pointsman")
    shift.run("dispatcher", do.lose_item, kind="key", item="К5")
    assert (shift.alarms, shift.state.keys) == (["item-lost"], {})
    with refused("item-unfit"):
        shift.give_key("К5", "pointsman")
    shift.run("chief", do.find_item, kind="key", item="К5")
    shift.give_key("К5", "pointsman")


def test_no_inspection_keeps_a_detonator_past_ten_years(shift):
    shift.run("chief", do.inspect_item, item="ПТ", made_on="2021-03-15", expires_on="2035-01-01")
    shift.run("dispatcher", do.issue_item, item="ПТ", to="foreman")
    shift.run("dispatcher", do.return_item, item="ПТ")
    shift.wait(86_400)
    with refused("item-unfit"):
        shift.run("dispatcher", do.issue_item, item="ПТ", to="foreman")
