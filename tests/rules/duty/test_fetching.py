"""Going up to a train, and coupling to it wherever it stands. The depot is drawn in tests/stations.py."""

import pytest

from operations.shift import services as do
from tests.shift import Shift, refused
from tests.stations import depot, train

WARNED = {"occupied_warning": True, "approach": "0101"}


@pytest.fixture
def shift():
    shift = Shift(depot(signals=[]))
    shift.lay({"5": "minus"})
    shift.place({"П": [train("Л", 19)]})
    return shift


def couple(shift):
    shift.run("dispatcher", do.couple_stock, stock=["Л", "0101"], name="ЛС")


def test_a_train_that_fills_its_road_is_fetched_across_the_joint(shift):
    shift.place({"11": [train(length_m=155)]})
    with refused("track-too-short"):
        shift.shunt("Л", "П", "11", occupied_warning=True)
    with refused("occupied-no-warning"):
        shift.shunt("Л", "П", "11", approach="0101")
    order = shift.agree(shift.shunt("Л", "П", "11", **WARNED))
    assert (order.move.speed_kmh, "up to train 0101" in order.text) == (5, True)
    assert shift.report(order, track="11", tail_on="1", secured="attended").state == "done"
    couple(shift)
    assert shift.carry_out(shift.shunt("ЛС", "11", "П")).state == "done"


@pytest.mark.parametrize(
    "stopped", [{"track": "1-3", "tail_on": "П"}, {"track": "1-3"}, {"track": "3-5", "tail_on": "1-3"}]
)
def test_a_train_that_has_failed_on_the_points_is_assisted(shift, stopped):
    shift.place({"3-5": [train()]})
    order = shift.agree(shift.shunt("Л", "П", "3-5", **WARNED))
    assert shift.report(order, secured="attended", **stopped).state == "done"
    couple(shift)
    # Nobody said where its far end was, so the coupled train may still be over point 5.
    shift.give_key("К5", "pointsman")
    with refused("point-occupied"):
        shift.points({"5": "plus"})
    assert shift.carry_out(shift.shunt("ЛС", "3-5", "П")).state == "done"
    assert shift.points({"5": "plus"}).state == "issued"


def test_an_approach_enters_only_what_its_own_train_fouls(shift):
    shift.place({"1": [train()], "3-7": [train("0202", 10)]})
    with refused("path-obstructed"):
        shift.shunt("Л", "П", "1", **WARNED)


def test_an_approach_meets_its_train_first_and_where_it_is(shift):
    shift.place({"1": [train("0202", 40), train()]})
    with refused("path-obstructed"):
        shift.shunt("Л", "П", "1", **WARNED)
    shift.place({"1": [train()]})
    with refused("stock-not-there"):
        shift.shunt("Л", "П", "11", **WARNED)


def test_nobody_goes_up_to_a_train_that_has_an_order(shift):
    shift.place({"1": [train()]})
    shift.shunt("0101", "1", "11", to="driver2")
    with refused("path-conflict"):
        shift.shunt("Л", "П", "1", **WARNED)


def test_an_approach_along_one_track_finds_its_own_direction(shift):
    shift.place({"П": [train(), train("Л", 19)]})
    assert shift.shunt("Л", "П", "П", **WARNED).move.path.exits == ("a",)


@pytest.mark.parametrize(
    "tracks", [{"1": [train()]}, {"П": [train("Л", 19), train("0202"), train()]}, {"Т": [train()]}]
)
def test_trains_that_are_apart_are_not_coupled(shift, tracks):
    shift.place(tracks)
    with refused("not-adjacent"):
        couple(shift)


def test_the_parts_of_a_train_astride_keep_its_place_and_the_leading_one_can_go(shift):
    shift.place({"1": [train(length_m=100) | {"tail_on": "1-3"}]})
    shift.run("dispatcher", do.divide_stock, stock="0101", parts=[train("А", 60), train("Б", 40)])
    with refused("path-obstructed"):
        shift.shunt("Б", "1", "П", occupied_warning=True)
    shift.carry_out(shift.shunt("А", "1", "П", occupied_warning=True))
    with refused("point-occupied"):
        shift.points({"3": "minus"})
