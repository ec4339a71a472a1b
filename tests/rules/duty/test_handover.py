import pytest

from operations.rules.errors import Forbidden
from operations.shift import services as do
from tests.shift import refused
from tests.stations import train


def accept(shift, who, post):
    shift.run(who, do.accept_post, post=post, acknowledged=[item.id for item in shift.sheet()])


def test_a_station_at_rest_has_an_empty_sheet(shift):
    assert shift.sheet() == []


def test_the_sheet_lists_all_that_is_not_at_rest(shift):
    shift.points({"7": "minus"})
    shift.lay({"3": "minus"})
    shift.give_key("К5", "pointsman")
    shift.place({"4": [train("0202", secured="none")], "9": [train("0303", secured="attended")]})
    shift.close(track="11")
    shift.run("dispatcher", do.restrict_speed, track="4", kmh=5, reason="dip")
    shift.run("dispatcher", do.report_defect, element_kind="signal", element="М4", text="dim")
    shift.run("dispatcher", do.start_hand_working, point="1", worker="engineer", handle="КР", reason="no detection")
    shift.run("dispatcher", do.appoint_leader, leader="chief")
    kinds = ", ".join(item.kind for item in shift.sheet())
    assert kinds == "alarm, order, point, hand_working, stock, stock, site, restriction, defect, leader, key, equipment"


def test_an_item_that_changed_after_it_was_read_must_be_read_again(shift):
    order = shift.shunt("0101", "П", "2А")
    shift.run("dispatcher", do.hand_over, post="ЭЦ", to="colleague")
    read = [item.id for item in shift.sheet()]
    shift.agree(order)
    with refused("handover-incomplete"):
        shift.run("colleague", do.accept_post, post="ЭЦ", acknowledged=read)
    assert shift.state.holder("ЭЦ") == "dispatcher"


def test_the_post_passes_in_one_step_with_its_orders(shift):
    order = shift.repeat(shift.shunt("0101", "П", "2А"))
    shift.run("dispatcher", do.hand_over, post="ЭЦ", to="colleague")
    with pytest.raises(Forbidden):
        accept(shift, "officer", "ЭЦ")
    accept(shift, "colleague", "ЭЦ")
    assert shift.orders[order.id].awaited.login == "colleague"
    with pytest.raises(Forbidden):
        shift.confirm(order, by="dispatcher")
    assert shift.confirm(order, by="colleague").state == "confirmed"


def test_a_pointsmans_successor_takes_his_orders_keys_and_kit(shift):
    shift.staff["relief"] = type(shift.staff["pointsman"])("relief", "Relief", shift.staff["pointsman"].roles)
    shift.give_key("К5", "pointsman")
    shift.run("dispatcher", do.issue_item, item="Ф", to="pointsman")
    order = shift.points({"5": "minus"})
    shift.run("pointsman", do.hand_over, post="СП", to="relief")
    accept(shift, "relief", "СП")
    assert shift.carry_out(shift.orders[order.id]).state == "done"
    assert shift.state.upkeep("equipment", "Ф").holder.login == "relief"


def test_only_the_holder_hands_over_and_only_to_someone_fit(shift):
    with refused("post-held"):
        shift.run("colleague", do.hand_over, post="ЭЦ", to="officer")
    with refused("not-operator"):
        shift.run("dispatcher", do.hand_over, post="ЭЦ", to="driver")


def test_a_chief_relieves_an_absent_holder_but_never_strands_an_order(shift):
    order = shift.points({"3": "minus"})
    with pytest.raises(Forbidden):
        shift.run("colleague", do.relieve, post="ЭЦ", to="colleague", reason="ill")
    with refused("post-busy"):
        shift.run("chief", do.relieve, post="ЭЦ", reason="ill")
    shift.run("chief", do.relieve, post="ЭЦ", to="colleague", reason="ill")
    accept(shift, "colleague", "ЭЦ")
    shift.cancel(order, by="colleague")
    shift.run("chief", do.relieve, post="СП", reason="gone home")
    assert set(shift.state.posts) == {"ЭЦ"}


@pytest.mark.parametrize(
    "give", [lambda s: s.points({"3": "minus"}), lambda s: s.shoes("lay", "0101", "П", ["Б1"])], ids=["points", "shoes"]
)
def test_a_successor_repeats_an_order_afresh_before_it_is_confirmed(shift, give):
    shift.staff["relief"] = type(shift.staff["pointsman"])("relief", "Relief", shift.staff["pointsman"].roles)
    order = shift.repeat(give(shift))
    shift.run("pointsman", do.hand_over, post="СП", to="relief")
    accept(shift, "relief", "СП")
    with refused("not-repeated"):
        shift.confirm(order)
    assert shift.carry_out(shift.orders[order.id]).state == "done"
    assert shift.rebuilt_state() == shift.state
