"""What bears on safety is in the act, or a guess names it."""

import pytest

from operations.rules.act import Port
from operations.rules.act.guesses import guess_message
from operations.rules.errors import Malformed
from tests.imports.osm.maps import (
    BUFFER,
    SWITCH,
    degrees,
    document,
    elements,
    ends,
    guessed,
    imported,
    moves,
    named,
    sound,
)
from tests.imports.osm.test_layouts import FORK, LINE, signal

STAR = {"a": (0, 0), "t": (100, 0), "b": (160, 20), "c": (160, 0), "d": (160, -20)}


def told(layout, what, language="en"):
    return " ".join(guess_message(guess).say(language) for guess in layout.act.guesses if guess.what == what)


@pytest.mark.parametrize("metres", [0, 0.03, 0.3, 0.7])
def test_a_signal_right_at_a_point_guards_it_from_its_own_track(metres):
    at = {"y": (80 - metres, -4), "z": (80 + metres, -4.01)}
    nodes = {"b": SWITCH | {"ref": "7"}, "y": signal("forward"), "z": signal("backward") | {"ref": "M3"}}
    layout = imported(FORK, named("aybc", "bzd"), nodes, at)
    for name, leg in (("M1", "toe"), ("M3", "minus")):
        assert layout.signals_at(layout.track_at(Port("point", "7", leg))) == [layout.signals[name]]


@pytest.mark.parametrize("direction", ["forward", "backward"])
@pytest.mark.parametrize("metres", [0.03, 0.3])
def test_a_signal_right_at_a_buffer_stop_leaves_both(metres, direction):
    layout = imported(LINE, ["abcyd"], {"d": BUFFER, "y": signal(direction)}, {"y": (240 - metres, 0)})
    assert list(layout.signals) == ["M1"]
    assert len(guessed(layout, "buffer")) == 1


def test_signals_back_to_back_on_one_spot_are_both_kept():
    nodes = {"b": signal("forward"), "y": signal("backward") | {"ref": "M3"}}
    layout = imported(LINE, ["abycd"], nodes, {"y": (80.2, 0)})
    assert {(one.id, one.end) for one in layout.act.signals} == {("M1", "b"), ("M3", "a")}


def test_a_signal_on_the_node_of_a_point_is_kept_only_where_one_track_leads_up_to_it():
    assert list(imported(FORK, ["abc", "bd"], {"b": signal("forward")}).signals) == ["M1"]
    assert "M1 (node 98)" in told(imported(FORK, ["abc", "bd"], {"b": signal("backward")}), "signal-unclear")


@pytest.mark.parametrize(
    ("tags", "what"),
    [
        ({"railway": "derail"}, "derailer"),
        ({"railway": "signal"}, "signal-unclear"),
        ({"railway": "signal", "railway:signal:distant": "yes"}, "signal-no-stop"),
        ({"railway": "level_crossing"}, "level-crossing"),
        ({"railway": "milestone;crossing"}, "level-crossing"),
        ({"railway": "railway_crossing"}, "on-track"),
        ({"railway": "wash"}, "on-track"),
        ({"barrier": "gate"}, "on-track"),
    ],
)
def test_what_stands_on_a_track_is_named_with_it(tags, what):
    layout = imported(LINE, ["abycd"], {"b": {"railway": "milestone"}, "y": tags | {"ref": "Z9"}}, {"y": (80.1, 0)})
    assert guessed(layout, what) == ["1"]
    assert "Z9 (node 121)" in told(layout, what)


def test_a_buffer_stop_on_a_junction_and_a_signal_beside_the_track_are_named():
    nodes = {"b": BUFFER, "y": signal("forward"), "z": signal("forward") | {"ref": "FAR"}}
    layout = imported(FORK, ["abc", "bd"], nodes, {"y": (40, 0), "z": (40, 500)})
    assert "railway=buffer_stop (node 98)" in told(layout, "on-track")
    assert "M1" in told(layout, "off-track")
    assert "FAR" not in told(layout, "off-track")


def test_no_name_is_cut_off_a_long_list():
    at = {chr(0x430 + n): (81 + n * 2, 0) for n in range(32)}
    nodes = {letter: {"railway": "derail", "ref": f"Derailer-{letter}"} for letter in at}
    layout = imported(LINE, [f"ab{''.join(at)}cd"], nodes, at)
    assert all(said["ref"] in told(layout, "derailer") for said in nodes.values())


@pytest.mark.parametrize("kind", ["turntable", "traverser"])
@pytest.mark.parametrize("ways", [["at", "tb", "tc", "td"], ["at", "tc"]])
def test_tracks_end_at_a_turntable_or_traverser(kind, ways):
    layout = imported("", named(*ways), {"t": {"railway": kind, "ref": "T1"}}, STAR)
    assert (len(layout.points), moves(layout), sorted(guessed(layout, f"at-{kind}"))) == (0, set(), ways)
    assert "T1 (node 116)" in told(layout, kind)


@pytest.mark.parametrize("ways", [["at", "tb", "tc", "td"], ["aptrc"]])
def test_so_they_do_at_one_that_is_drawn_as_an_outline(ways):
    rim = {"p": (90, 0), "q": (100, 10), "r": (110, 0), "s": (100, -10)}
    layout = imported("", [*named(*ways), ("pqrsp", {"railway": "turntable", "area": "yes"})], at=STAR | rim)
    assert (len(layout.points), moves(layout)) == (0, set())
    assert f"way {len(ways) + 1}" in told(layout, "turntable")


def test_light_rail_is_track_trams_are_on_request_and_other_kinds_are_counted():
    kinds = {"ab": "light_rail", "bc": "tram", "cd": "narrow_gauge", "da": "platform"}
    data = document(elements(LINE, [(way, {"railway": kind}) for way, kind in kinds.items()]))
    layout = sound(data)
    assert ([track.length_m for track in layout.act.tracks], ends(layout, "L1")) == ([80], ["boundary", "buffer"])
    assert "railway=tram: 1" in told(layout, "trams-left-out")
    assert "railway=tram (node 98)" in told(layout, "other-way")
    assert [guess.detail for guess in layout.act.guesses if guess.what == "ways-left-out"] == [
        "railway=narrow_gauge: 1"
    ]
    layout = sound(data, tram=True)
    assert ([track.length_m for track in layout.act.tracks], told(layout, "trams-left-out")) == ([160], "")
    assert not told(sound(data, degrees(10, -5, 20, 5)), "ways-left-out")


def test_a_map_of_trams_alone_says_how_to_take_them():
    with pytest.raises(Malformed) as raised:
        imported(LINE, [("abcd", {"railway": "tram"})])
    assert "taken on request" in raised.value.fields["file"].say("en")


@pytest.mark.parametrize("y", [(80.1, 0), (79.9, 0), (80, 0.1), (80.9, 0)])
def test_ends_that_all_but_meet_are_joined(y):
    layout = imported(LINE, ["ab", ("ycd", {"layer": "-1"})], at={"y": y})
    assert list(layout.tracks) == guessed(layout, "joined") == ["1"]


def test_a_branch_that_stops_just_short_of_its_point_is_joined():
    layout = imported(FORK, named("abc", "yd"), at={"y": (80.2, -4.1)})
    assert guessed(layout, "joined") == list(layout.points) == ["1"]


@pytest.mark.parametrize(
    ("ways", "nodes", "y"),
    [(["ab", "ycd"], {}, (82, 0)), (["ab", "ycd"], {"b": BUFFER}, (80.1, 0)), (["ab", "ye"], {}, (80, 0.5))],
)
def test_but_not_over_a_wider_gap_through_a_buffer_stop_or_round_a_corner(ways, nodes, y):
    assert len(imported(LINE, ways, nodes, {"y": y, "e": (80, 90)}).tracks) == 2


@pytest.mark.parametrize("last", [{}, BUFFER])
def test_rail_behind_a_buffer_stop_is_no_track(last):
    layout = imported(FORK, named("ab", "bcy", "bd"), {"c": BUFFER, "y": last}, {"y": (300, -4)})
    assert (len(layout.tracks), layout.tracks["bcy"].length_m) == (3, 80)
    assert guessed(layout, "buffer-midway") == ["bcy"]


def test_track_that_leads_somewhere_from_behind_a_buffer_stop_is_kept():
    at = {"e": (240, -4), "f": (320, -4), "g": (320, -12)}
    assert len(imported(FORK, ["abcef", "bd", "eg"], {"c": BUFFER}, at).tracks) == 6
