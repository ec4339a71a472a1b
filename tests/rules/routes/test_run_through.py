"""A train takes one route after another, and no flank loses its protection unannounced."""

import pytest

from operations.rules.routes import limits, run_through
from tests.route_layouts import consecutive, siding_with_two_ways_out
from tests.rules.routes.test_route_table import signal, table_of
from tests.stations import act, central, edited, link, track
from tests.training.interlocking.panels import panel


def found(table):
    return [(finding.rule, finding.element) for finding in table.findings]


def blocked(table):
    return [(one.id, other.id) for one, other in consecutive(table) if other.id in one.conflicts]


def protection(table, name):
    return table.routes[name].flank, table.routes[name].flank_signals


def test_the_signal_beyond_protects_where_two_routes_need_a_point_both_ways():
    table = table_of(siding_with_two_ways_out())
    assert (blocked(table), found(table)) == ([], [])
    assert protection(table, "N-R") == ({}, ("D",))
    assert protection(table, "R-[E]") == ({"1": "plus"}, ())
    assert table.points_left_free(table.routes["N-R"]) == ["1"]
    assert "D-[E]" in table.routes["N-R"].conflicts


def test_the_point_stays_with_the_route_that_a_train_from_that_signal_runs_on_to():
    content = edited(siding_with_two_ways_out(), "tracks", "s1", a="point:1:minus")
    table = table_of(edited(content, "tracks", "s2", a="point:1:plus"))
    assert blocked(table) == []
    assert protection(table, "N-R") == ({}, ("D",))
    assert protection(table, "R-[E]") == ({"1": "minus"}, ())


def test_with_no_signal_beyond_both_keep_the_point_and_a_finding_names_them():
    table = table_of(siding_with_two_ways_out(signalled=False))
    assert (protection(table, "N-R"), protection(table, "R-[E]")) == (({"1": "minus"}, ()), ({"1": "plus"}, ()))
    assert found(table) == [("no-run-through", "R")]
    assert "N-R → R-[E]" in table.findings[0].message.say("en")


def test_past_the_limit_of_work_the_points_are_kept_and_the_finding_given(monkeypatch):
    spent = limits.Budget()
    spent.spend(limits.MOST_STEPS, "N")
    monkeypatch.setattr(run_through, "Budget", lambda: spent)
    assert found(table_of(siding_with_two_ways_out())) == [("no-run-through", "R")]


def test_a_train_that_stands_on_three_routes_runs_through():
    content = edited(siding_with_two_ways_out(), "tracks", "M", b="joint:J")
    content["tracks"].append(track("M2", "joint:J", "point:3:plus"))
    content["signals"].append(signal("Q", "M2"))
    assert "Q-[E]" not in table_of(content).routes["N-R"].conflicts


@pytest.mark.parametrize("more", [[], [signal("X", "L3")]])
def test_the_route_out_of_a_loop_does_not_hold_a_point_under_the_train(more):
    """--- S A> (1)--- L1 B> --- L2 ---(2)--- L3 --- L4 D> --- back to (1); siding T trails in at (2)."""
    tracks = [
        track("S", "boundary", "point:1:toe"),
        track("L1", "point:1:minus", "joint:1"),
        track("L2", "joint:1", "point:2:minus"),
        track("T", "buffer", "point:2:plus"),
        track("L3", "point:2:toe", "joint:2"),
        track("L4", "joint:2", "point:1:plus"),
    ]
    signals = [signal("A", "S"), signal("B", "L1"), signal("C", "T"), signal("D", "L4"), *more]
    table = table_of(act(tracks, [central("1"), central("2")], signals=signals))
    assert (blocked(table), table.routes["D-[S]"].flank) == ([], {})
    assert any("D-[S]" in one.message.say("en") for one in table.findings if one.rule == "flank-open")


def paired_crossover(*signals):
    r"""
    --- W1 A> -----(2)--- M1 B> ---(3)--- E ---
                   /               /
    --- W2 C> --(1)------ M2 -----'      Points 1 and 2 are a pair.
    """
    tracks = [
        track("W1", "boundary", "point:2:plus"),
        track("M1", "point:2:toe", "point:3:plus"),
        track("E", "point:3:toe", "boundary"),
        track("W2", "boundary", "point:1:toe"),
        link("1-2", "point:1:minus", "point:2:minus"),
        track("M2", "point:1:plus", "point:3:minus"),
    ]
    points = [central("1", paired_with="2"), central("2"), central("3")]
    return act(tracks, points, signals=[signal("A", "W1"), signal("B", "M1"), *signals])


def test_a_flank_signal_still_clears_for_the_train_that_runs_on_to_the_route():
    table = table_of(paired_crossover(signal("C", "W2")))
    assert (blocked(table), protection(table, "B-[E]")) == ([], ({}, ("C",)))
    assert "C-[E]" in table.routes["B-[E]"].conflicts


def test_a_point_is_not_held_against_the_way_in_even_with_nothing_beyond_and_the_open_flank_is_named():
    table = table_of(paired_crossover())
    assert (blocked(table), found(table)) == ([], [("flank-open", "W2")])


@pytest.mark.parametrize(("kind", "findings"), [("park", [("flank-open", "T")]), ("safety", [])])
def test_a_siding_with_no_signal_or_trap_is_an_open_flank(kind, findings):
    tracks = [
        track("W", "boundary", "point:1:plus"),
        track("E", "point:1:toe", "boundary"),
        track("T", "buffer", "point:1:minus", kind=kind),
    ]
    assert found(table_of(act(tracks, [central("1")], signals=[signal("A", "W")]))) == findings


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("content", "names"),
    [(siding_with_two_ways_out(), ["N-R", "R-[E]"]), (paired_crossover(signal("C", "W2")), ["C-B", "B-[E]"])],
)
def test_the_panel_clears_both_signals(content, names, order):
    desk = panel(content)
    for name in names[::order]:
        desk.set_route(name)
        desk.advance(20)
    assert [desk.aspect(name[0]) for name in names] == ["shunt", "shunt"]
