import pytest

from operations.orders import services as orders
from operations.shift import services
from tests.shift import refused
from tests.stations import equipped


@pytest.fixture(params=["left", "relieved"])
def vacant(request, shift):
    """The interlocking post is vacant, with two points off normal on its sheet."""
    shift.lay({"3": "minus", "7": "minus"})
    if request.param == "left":
        shift.run("dispatcher", orders.leave_post, post="ЭЦ")
    else:
        shift.run("chief", services.relieve, post="ЭЦ", reason="Ill")
    return shift


@pytest.mark.parametrize("body", [{}, {"acknowledged": []}])
def test_a_post_taken_without_its_sheet_is_taken_with_an_alarm(vacant, body):
    for _ in range(2):
        vacant.run("colleague", orders.take_post, post="ЭЦ", **body)
    assert (vacant.state.holder("ЭЦ"), vacant.alarms) == ("colleague", ["handover-skipped"])
    assert vacant.rebuilt_state() == vacant.state


def test_a_sheet_is_acknowledged_whole_or_the_post_is_not_taken(vacant):
    items = [item.id for item in vacant.sheet()]
    with refused("handover-incomplete"):
        vacant.run("colleague", orders.take_post, post="ЭЦ", acknowledged=items[:1])
    vacant.run("colleague", orders.take_post, post="ЭЦ", acknowledged=items)
    assert (vacant.state.holder("ЭЦ"), vacant.alarms) == ("colleague", [])
    assert [item["id"] for item in vacant.journal[-1].data["items"]] == items


def test_whoever_left_a_post_comes_back_to_it_freely(vacant):
    vacant.run("dispatcher", orders.take_post, post="ЭЦ")
    assert vacant.alarms == []


def test_an_empty_sheet_or_a_post_never_held_asks_nothing(shift):
    shift.run("dispatcher", orders.leave_post, post="ЭЦ")
    shift.run("colleague", orders.take_post, post="ЭЦ")
    shift.observe("colleague", points=shift.locked({"3": "minus"}))
    shift.enact(equipped() | {"posts": [*equipped()["posts"], {"id": "ДЦ", "name": "ДЦ", "kind": "dispatcher"}]})
    shift.run("dispatcher", orders.take_post, post="ДЦ")
    assert shift.alarms == []


def test_a_new_act_does_not_forget_who_left(vacant):
    vacant.enact(equipped())
    vacant.run("colleague", orders.take_post, post="ЭЦ")
    assert vacant.alarms == ["handover-skipped"]
