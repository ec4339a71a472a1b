"""Selection, locking, and the trains of the training field."""

import pytest

from tests.stations import act, central, link, track
from tests.training.interlocking.panels import crossover, ladder, panel, refused, signal


def test_points_move_first_and_the_signal_clears_last():
    model = panel(crossover())
    model.select_start("N")
    assert refused(model.select_start, "M2") == {("selection-in-progress", "N")}
    model.select_end(track="B")
    assert ("conflict", "N-[B]") in refused(model.set_route, "M2-[B]")
    model.advance(2.9)
    assert (model.aspect("N"), model.detected("1")) == ("stop", None)
    model.advance(0.1)
    assert [event.kind for event in model.events][-3:] == ["point-minus", "route-locked", "signal-cleared"]


def test_a_jammed_point_ends_the_attempt_and_its_partner_shares_its_detection():
    model = panel(crossover(paired_with="2"))
    model.set_fault("jam", "2")
    model.set_route("N-[B]")
    model.advance(10)
    assert (model.state.routes, model.detected("1")) == ({}, None)
    assert "Point 2 is not detected" in model.events[-1].message.say("en")
    model.set_route("N-[A]")
    model.advance(3)
    assert model.aspect("N") == "proceed"


def test_auxiliary_control_serves_when_a_flank_point_has_lost_detection():
    model = panel(crossover())
    model.set_fault("no_detection", "2")
    assert refused(model.set_route, "N-[A]") == {("flank-position", "2")}
    model.set_route("N-[A]", auxiliary=True)
    assert (model.aspect("N"), model.state.counters) == ("proceed", {"auxiliary": 1})
    assert refused(model.throw, "2", "minus") == {("point-locked", "2")}


def test_a_variant_is_set_by_laying_its_points():
    tracks = [track("W", "boundary", "point:1:toe"), track("D", "point:2:toe", "buffer")]
    tracks += [link(leg, f"point:1:{leg}", f"point:2:{leg}") for leg in ("plus", "minus")]
    model = panel(act(tracks, [central("1"), central("2")], signals=[signal("M", "W", "b")]))
    assert ("point-position", "1") in refused(model.set_route, "M-[D]/1,2")
    for point in "12":
        model.throw(point, "minus")
    model.advance(3)
    model.select_start("M")
    model.select_end(track="D", auxiliary=True)
    assert (list(model.state.routes), model.aspect("M")) == (["M-[D]/1,2"], "shunt")


@pytest.mark.parametrize(("point", "condition"), [("2", "local-control"), ("4", "far-throat")])
def test_local_control_and_a_route_exclude_each_other(point, condition):
    model = panel(ladder("entry"))
    model.set_local(point, True)
    assert refused(model.set_route, "N-E") == {(condition, point)}
    model.set_local(point, False)
    model.set_route("N-E")
    assert refused(model.set_local, point, True)


def test_a_departure_needs_the_line_and_locks_its_direction():
    model = panel(ladder("exit"))
    model.set_line("L", "in")
    assert refused(model.set_route, "E-[L]") == {("line-direction", "L")}
    model.set_line("L", "out")
    model.set_route("E-[L]")
    assert refused(model.set_line, "L", "in") == {("line-locked", "L")}


def test_a_train_route_needs_its_destination_clear_and_every_route_a_circuit_in_its_throat():
    model = panel(ladder("entry"))
    model.place("T", "D", "b", 50, 20)
    assert refused(model.set_route, "N-E") == {("destination-occupied", "D")}
    assert refused(panel(ladder("shunting", without_circuit="a")).set_route, "N-E") == {("no-circuit", "1СП")}


@pytest.mark.parametrize("fault", [("lamp", "N"), ("no_detection", "3"), ("false_occupancy", "b")])
def test_a_fault_puts_the_signal_back_for_good_and_calling_on_lets_the_train_by(fault):
    model = panel(ladder("entry"))
    model.place("T", "W", "b", 50, 36)
    model.set_route("N-E")
    model.set_fault(*fault, seconds=5)
    model.drive("T")
    model.advance(60)
    assert (model.aspect("N"), model.extent("T")) == ("stop", [("W", 110, 160)])
    model.set_fault(*fault)
    model.call_on("N")
    model.advance(60)
    assert (model.aspect("N"), model.extent("T")) == ("stop", [("D", 110, 160)])
    assert model.state.counters == {"calling_on": 1}


def test_a_train_runs_through_and_leaves_and_all_is_released_behind_it():
    model = panel(ladder("entry"))
    model.place("T", "W", "b", 100, 40)
    model.set_route("N-E")
    model.set_route("E-[L]")
    model.drive("T")
    model.advance(120)
    assert [event.element for event in model.events if event.kind == "section-released"] == list("abcDeL")
    assert (model.state.routes, model.state.stock, model.state.occupied) == ({}, {}, set())


def test_a_train_does_not_heed_a_shunting_signal_within_its_route():
    content = ladder("entry")
    content["signals"][1]["kind"] = "shunting"
    model = panel(content)
    model.place("T", "W", "b", 100, 40)
    model.set_route("N-[L]")
    model.drive("T")
    model.advance(120)
    assert (model.state.routes, model.state.stock) == ({}, {})


def test_a_consist_stops_short_of_stock_on_its_destination():
    model = panel(ladder("shunting"))
    model.place("Standing", "D", "b", 50, 10)
    model.place("T", "W", "b", 50, 20)
    model.set_route("N-E")
    model.drive("T")
    model.advance(120)
    assert (model.extent("T"), model.state.routes) == ([("D", 58, 108)], {})


def test_bad_input_is_refused_by_name():
    model = panel(crossover())
    assert refused(model.throw, "9", "plus") == {("unknown", "9")}
    assert refused(model.advance, float("nan")) == {("out-of-range", "nan")}
    assert refused(model.place, "T", "W", "b", 101, 20) == {("no-room", "W")}
