import json
from pathlib import Path

import pytest

from operations.rules.act.findings import findings_of
from operations.rules.errors import Refused, Rule
from operations.rules.routes import conflicts, limits
from operations.rules.routes.generate import route_table
from tests.layouts import Builder, layout_of
from tests.route_layouts import crossover_ladder
from tests.stations import act, central, link, track

SHARED = Path(__file__).resolve().parents[4] / "shared" / "stations"


def signal(name, on, end="b", kind="shunting"):
    return {"id": name, "track": on, "end": end, "kind": kind}


def table_of(content):
    return route_table(layout_of(content))


def two_lines(shape, pairs=()):
    """
    --- W1 A> [     ] <C E1 ---
              [shape]
    --- W2 B> [     ] <D E2 ---
    """
    yard = Builder()
    west, east = shape(yard)
    for line in (0, 1):
        yard.road("boundary", west[line], f"W{line + 1}")
        yard.road(east[line], "boundary", f"E{line + 1}")
    for one, other in pairs:
        yard.points[one - 1]["paired_with"], yard.points[other - 1]["paired_with"] = str(other), str(one)
    signals = [signal("A", "W1"), signal("B", "W2"), signal("C", "E1", "a"), signal("D", "E2", "a")]
    return yard.act() | {"signals": signals}


def line(*signals, last="boundary", kind="park"):
    """--- 1 ---|--- 2 ---|--- 3 ---|--- 4 ---"""
    ends = ["boundary", "joint:1", "joint:2", "joint:3", last]
    return act([track(str(n), ends[n - 1], ends[n], kind=kind) for n in (1, 2, 3, 4)], [], signals=list(signals))


def kinds(table):
    return {route.id: route.kind for route in table.routes.values()}


def test_a_train_route_runs_past_shunting_signals_and_a_shunting_route_past_none():
    table = table_of(line(signal("N", "1", kind="entry"), signal("M1", "2"), signal("N1", "3", kind="exit")))
    assert kinds(table) == {"M1-N1": "shunting", "N-M1": "shunting", "N-N1": "train", "N1-[4]": "train"}
    assert set(table.routes["N-N1"].conflicts) == {"M1-N1", "N-M1"}
    assert table.routes["N-M1"].conflicts == ("N-N1",)


@pytest.mark.parametrize(
    ("last", "kind", "runs"), [("boundary", "park", True), ("buffer", "station", True), ("buffer", "park", False)]
)
def test_past_a_shunting_signal_a_train_runs_out_or_to_a_reception_track(last, kind, runs):
    table = table_of(line(signal("N", "1", kind="entry"), signal("M1", "2"), last=last, kind=kind))
    assert ("N-[4]" in table.routes) == runs


def test_two_signals_on_one_mast_each_start_their_own_kind():
    table = table_of(line(signal("N", "1", kind="entry"), signal("M1", "1"), signal("M3", "2")))
    assert kinds(table) == {"M1-M3": "shunting", "M3-[4]": "shunting", "N-[4]": "train"}


def test_shunting_routes_onto_one_track_from_its_two_ends_conflict():
    table = table_of(line(signal("A", "1"), signal("B", "2"), signal("C", "3", "a"), signal("D", "2", "a")))
    assert "C-D" in table.routes["A-B"].conflicts


def test_routes_from_signals_back_to_back_conflict_though_they_share_no_section():
    routes = table_of(line(signal("A", "1"), signal("B", "2"), signal("D", "2", "a"))).routes
    assert set(routes["A-B"].sections).isdisjoint(routes["D-[1]"].sections)
    assert (routes["A-B"].conflicts, routes["D-[1]"].conflicts) == (("D-[1]",), ("A-B",))


@pytest.mark.parametrize("pairs", [(), [(1, 2)]])
def test_moves_run_side_by_side_past_a_crossover_which_protects_both(pairs):
    r"""
    A> --(1)------ <C
            \
    B> ------(2)-- <D
    """
    table = table_of(two_lines(Builder.crossover, pairs))
    upper, lower, across = (table.routes[name] for name in ("A-[E1]", "B-[E2]", "A-[E2]"))
    assert "B-[E1]" not in table.routes
    assert (upper.flank, lower.flank) == ({"2": "plus"}, {"1": "plus"})
    assert lower.id not in upper.conflicts
    assert (across.flank, across.flank_signals, across.sections) == ({}, ("B", "C"), ("1СП", "2СП", "E2"))
    assert not table.findings


@pytest.mark.parametrize("pairs", [(), [(1, 4), (2, 3)]])
def test_a_route_over_a_scissors_keeps_the_other_crossover_normal(pairs):
    r"""
    A> --(1)---(3)-- <C
            \ /
             X
            / \
    B> --(2)---(4)-- <D
    """
    table = table_of(two_lines(Builder.scissors, pairs))
    across = table.routes["A-[E2]"]
    assert len(table.routes) == 8
    assert across.path.points == {"1": "minus", "4": "minus"}
    assert (across.flank, across.flank_signals) == ({"2": "plus", "3": "plus"}, ("B", "C"))
    assert set(across.conflicts) == set(table.routes) - {across.id}
    assert table.routes["A-[E1]"].flank == {"2": "plus", "4": "plus"}
    assert "B-[E2]" not in table.routes["A-[E1]"].conflicts
    assert [(f.rule, f.element) for f in table.findings] == [("flank-both-ways", point) for point in "1234"]


@pytest.mark.parametrize(("shape", "count"), [(Builder.slip, 8), (Builder.diamond, 4)])
def test_a_slip_or_diamond_takes_one_move_at_a_time(shape, count):
    routes = table_of(two_lines(shape)).routes
    assert [len(route.conflicts) for route in routes.values()] == [count - 1] * count
    assert routes["A-[E2]"].flank_signals == ("B", "C")


def test_no_route_needs_a_pair_both_ways():
    table = table_of(two_lines(Builder.slip, [(1, 2)]))
    assert set(table.routes) == {"A-[E2]", "B-[E1]", "C-[W2]", "D-[W1]"}
    assert {finding.rule for finding in table.findings} == {"point-both-ways"}


def test_the_way_with_fewest_diverging_points_is_the_main_route():
    r"""
    A> --(1)--- 1 ---(2)--- E ---]
           '--- 2 ---'
    """
    tracks = [
        track("W", "boundary", "point:1:toe"),
        track("1", "point:1:plus", "point:2:plus", 900),
        track("2", "point:1:minus", "point:2:minus"),
        track("E", "point:2:toe", "buffer"),
    ]
    table = table_of(act(tracks, [central("1"), central("2")], signals=[signal("A", "W")]))
    assert [(r.id, r.variant, r.path.tracks[1]) for r in table.routes.values()] == [
        ("A-[E]", False, "1"),
        ("A-[E]/1,2", True, "2"),
    ]
    assert [(f.rule, f.element) for f in table.findings] == [("flank-open", "1"), ("flank-open", "2")]


def balloon(*signals):
    r"""
    --- S A> (1)--- L1 ---.
               '--- L2 ---'
    """
    tracks = [
        track("S", "boundary", "point:1:toe"),
        track("L1", "point:1:plus", "joint:1"),
        track("L2", "joint:1", "point:1:minus"),
    ]
    return table_of(act(tracks, [central("1")], signals=[signal("A", "S"), *signals]))


def test_a_balloon_loop_needs_a_signal_in_it():
    assert not balloon().routes
    assert [(f.rule, f.element) for f in balloon().findings] == [("point-both-ways", "1")]
    routes = balloon(signal("B", "L2")).routes
    assert {name: route.path.points for name, route in routes.items()} == {
        "A-B": {"1": "plus"},
        "B-[S]": {"1": "minus"},
    }


def test_the_searches_end_on_a_ring():
    r"""
    --- S A> --(1)--- R1 ---.
                 '--- R2 ---'   R2 comes back to the plus leg, so a train can go round for ever.
    """
    tracks = [
        track("S", "boundary", "point:1:minus"),
        track("R1", "point:1:toe", "joint:1"),
        track("R2", "joint:1", "point:1:plus"),
    ]
    signals = [signal("A", "S"), signal("B", "R1")]
    routes = table_of(act(tracks, [central("1")], signals=signals)).routes
    assert list(routes) == ["A-B"]
    assert (routes["A-B"].flank, routes["A-B"].flank_signals) == ({}, ())
    routes = table_of(act(tracks, [central("1")], signals=[*signals, signal("C", "R2")])).routes
    assert list(routes) == ["A-B", "B-C", "C-B"]


def test_a_safety_siding_protects_before_the_signal_behind_it():
    r"""
    --- W A> ---------(1)--- E ---
    --- S B> --(2)----'
                 '--- T ---]
    """
    tracks = [
        track("W", "boundary", "point:1:plus"),
        track("E", "point:1:toe", "boundary"),
        track("S", "buffer", "point:2:toe"),
        link("2-1", "point:2:minus", "point:1:minus"),
        track("T", "point:2:plus", "buffer", kind="safety"),
    ]
    routes = table_of(act(tracks, [central("1"), central("2")], signals=[signal("A", "W"), signal("B", "S")])).routes
    assert (routes["A-[E]"].flank, routes["A-[E]"].flank_signals) == ({"2": "plus"}, ())
    assert routes["A-[E]"].conflicts == ("B-[E]",)


def test_the_acts_own_track_circuits_decide_what_conflicts():
    throat = {"id": "1-2", "tracks": ["S1"], "points": ["1", "2"]}
    layout = layout_of(two_lines(Builder.crossover) | {"sections": [throat]})
    table = route_table(layout)
    assert not [finding for finding in findings_of(layout) if finding.element_kind == "section"]
    assert table.routes["A-[E1]"].sections == ("1-2", "E1")
    assert "B-[E2]" in table.routes["A-[E1]"].conflicts
    assert [name for name, section in table.sections.items() if section.detected] == ["1-2"]


@pytest.mark.parametrize(
    ("sections", "rule"),
    [
        ([{"points": ["9"]}], "unknown-reference"),
        ([{"points": ["1"]}, {"points": ["01"]}], "section-overlap"),
        ([{"points": ["1", "2"]}], "section-disconnected"),
        ([{"tracks": ["W1"], "points": ["1"]}], "signal-in-section"),
        ([{}], "section-empty"),
    ],
)
def test_a_track_circuit_that_cannot_be_is_a_finding(sections, rule):
    content = two_lines(Builder.crossover) | {"sections": [one | {"id": f"C{n}"} for n, one in enumerate(sections)]}
    assert [f.rule for f in findings_of(layout_of(content)) if f.element_kind == "section"] == [rule]


def test_a_ladder_of_crossovers_is_refused_with_the_limit():
    with pytest.raises(Refused) as refused:
        table_of(crossover_ladder(30))
    assert refused.value.rules == {Rule.TOO_MANY_ROUTES}
    assert "more than 5000 routes" in refused.value.violations[0].message.say("en")


@pytest.mark.parametrize(("module", "limit"), [(limits, "MOST_STEPS"), (conflicts, "MOST_CONFLICTS")])
def test_work_and_conflicts_have_limits_too(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 17)
    with pytest.raises(Refused) as refused:
        table_of(crossover_ladder(4))
    assert " 17 " in refused.value.violations[0].message.say("en")


@pytest.mark.skipif(not SHARED.is_dir(), reason="needs ../shared")
def test_every_route_of_the_waterloo_and_city_line_is_generated():
    ours = table_of(json.loads((SHARED / "waterloo-city.json").read_text())).routes.values()
    theirs = json.loads((SHARED / "waterloo-city.routes.json").read_text())["routes"]
    assert len(theirs) == 22
    for one in theirs:
        (main,) = (r for r in ours if (r.from_signal, r.to_signal) == (one["from_signal"], one["to_signal"]))
        assert one["points"].items() <= main.path.points.items()
