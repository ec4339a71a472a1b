import pytest

from operations.rules.act import Port
from tests.imports.osm.maps import BUFFER, SWITCH, degrees, ends, guessed, imported, moves, named

FORK = """
a-------b-------c
         `------d
"""
CROSS = """
a.             .d
        x
c'             'b
"""
LINE = "a-------b-------c-------d"
MAIN = {"service": "", "usage": "main"}
STRAIGHT = {"ax xb", "cx xd"}


def leg(layout, name):
    (point,) = layout.points
    return layout.track_at(Port("point", point, name)).track


@pytest.mark.parametrize("tags", [{}, SWITCH])
def test_a_turnout_is_found_whether_tagged_or_not(tags):
    layout = imported(FORK, named("ab", "cb", "bd"), {"b": tags})
    assert [leg(layout, name) for name in ("toe", "plus", "minus")] == ["ab", "cb", "bd"]
    assert guessed(layout, "minus-right") == guessed(layout, "number") == ["1"]
    assert layout.tracks["ab"].length_m == 80
    assert "OpenStreetMap contributors" in layout.act.credit


def test_a_points_tags_outweigh_the_guesses():
    tags = SWITCH | {"ref": "7", "railway:turnout_side": "left", "railway:local_operated": "yes"}
    layout = imported(FORK, named("ab", "bc", "bd"), {"b": tags})
    assert leg(layout, "plus") == "bd"
    assert layout.points["7"].control == "hand"
    assert layout.posts[layout.points["7"].post].kind == "points"
    assert guessed(layout, "control") == []


def test_a_point_lies_normally_along_the_main_track_even_where_that_curves():
    layout = imported(FORK, [("abd", MAIN), "bc"])
    assert layout.points["1"].normal == "minus"


@pytest.mark.parametrize(
    ("tags", "points", "curves", "guess"),
    [
        ({}, 0, 0, "diamond"),
        ({"railway": "railway_crossing"}, 0, 0, None),
        (SWITCH, 2, 2, "double-slip"),
        (SWITCH | {"railway:switch": "double_slip"}, 2, 2, None),
        (SWITCH | {"railway:switch": "single_slip"}, 2, 1, "single-slip"),
    ],
)
def test_diamonds_and_slips_allow_only_the_moves_that_their_rails_do(tags, points, curves, guess):
    layout = imported(CROSS, named("ax", "xb", "cx", "xd"), {"x": tags})
    assert len(layout.points) == points
    assert STRAIGHT <= moves(layout) <= STRAIGHT | {"ax xd", "cx xb"}
    assert len(moves(layout)) == 2 + curves
    assert {g.what for g in layout.act.guesses} & {"diamond", "double-slip", "single-slip"} == {guess} - {None}


def test_a_three_way_point_becomes_two_points():
    layout = imported(FORK, named("ab", "bc", "bd", "be"), at={"e": (160, 2)})
    assert len(layout.points) == 2
    assert moves(layout) == {"ab bc", "ab bd", "ab be"}


def test_five_tracks_at_one_node_lead_across_it_and_never_back():
    layout = imported(CROSS, named("ax", "xb", "cx", "xd", "xe"), at={"e": (160, -8)})
    assert moves(layout) == {f"{west} {east}" for west in ("ax", "cx") for east in ("xb", "xd", "xe")}


def test_no_move_turns_a_right_angle_or_a_hairpin():
    square = imported(FORK, named("ab", "bc", "be"), at={"e": (80, 90)})
    assert moves(square) == {"ab bc"}
    assert guessed(square, "sharp") == ["be"]
    toeless = imported(FORK, named("bc", "bd"), {"b": SWITCH})
    assert moves(toeless) == set()
    assert ends(toeless, "bc") == ["boundary", "buffer"]


@pytest.mark.parametrize("offset", [(0.03, 0), (0, 0.03), (-0.03, 0.01)])
def test_centimetres_between_two_points_do_not_turn_them_round(offset):
    at = {"y": (80 + offset[0], -8 + offset[1])}
    toes = imported(CROSS, [*named("ax", "cx", "yb", "yd"), "xy"], at=at)
    assert moves(toes) == {"ax yb", "ax yd", "cx yb", "cx yd"}
    assert [track.length_m for track in toes.act.tracks if track.link] == [1]


def test_a_centimetre_long_way_at_a_toe_or_as_a_stub_changes_nothing():
    at = {"y": (80, -4.03), "z": (80.02, -3.97)}
    layout = imported(FORK, [*named("ay", "bc", "bd"), "yb", "bz"], at=at)
    assert moves(layout) == {"ay bc", "ay bd"}
    assert len(layout.tracks) == 3


@pytest.mark.parametrize("ways", [["abcd", "dcba"], ["abc", "bcd"], ["abbccd"], ["abcd", "bd"], ["abcd", "ad"]])
def test_track_drawn_twice_is_one_track(ways):
    assert [track.length_m for track in imported(LINE, ways).act.tracks] == [240]


def test_ends_on_one_spot_are_joined_with_a_warning():
    layout = imported(LINE, ["ab", "ycd"], at={"y": (80, 0)})
    assert list(layout.tracks) == guessed(layout, "glued") == ["1"]


def test_a_bridge_joins_nothing_even_with_a_node_right_above_another():
    layout = imported(CROSS, named("axb", "cyd"), at={"y": (80, -8)})
    assert (len(layout.tracks), moves(layout)) == (2, set())


def test_a_ring_closes_on_a_joint():
    at = {"a": (0, 0), "b": (100, 0), "c": (150, 80), "d": (100, 160), "e": (0, 160), "f": (-50, 80)}
    layout = imported("", named("abcdefa"), at=at)
    assert ends(layout, "abcdefa") == ["joint", "joint"]


def test_a_way_cut_by_missing_nodes_ends_at_a_boundary():
    layout = imported(LINE, ["abcdXYZ"], {"a": BUFFER})
    assert ends(layout, "L1") == ["boundary", "buffer"]
    assert guessed(layout, "buffer") == guessed(layout, "boundary") == []


def test_only_a_short_gap_with_no_junction_in_it_is_bridged():
    assert guessed(imported(LINE, ["abXcd"]), "gap") == ["1"]
    assert len(imported(LINE, ["abXYZcd"]).tracks) == 2
    assert len(imported(LINE, ["abXcd", "XY"]).tracks) == 2


@pytest.mark.parametrize(
    ("way", "first", "kind"),
    [
        ({}, BUFFER, "buffer"),
        (MAIN, BUFFER, "boundary"),
        ({"tunnel": "yes"}, BUFFER, "boundary"),
        ({"tunnel": "yes"}, {}, "buffer"),
    ],
)
def test_a_bare_end_is_always_a_guess(way, first, kind):
    layout = imported(LINE, [("abcd", way)], {"a": first})
    assert layout.act.tracks[0].b == kind
    assert guessed(layout, kind) == list(layout.tracks)


def test_no_move_passes_a_buffer_stop():
    assert moves(imported(LINE, named("ab", "bcd"), {"b": BUFFER})) == set()


def test_a_box_takes_whole_ways_even_one_with_no_node_in_it():
    layout = imported(LINE, named("abc", "cd"), bbox=degrees(20, -5, 30, 5))
    assert [(track.id, track.length_m) for track in layout.act.tracks] == [("abc", 160)]
    assert ends(layout, "abc") == ["boundary", "buffer"]


def test_a_branch_outside_the_box_is_reported():
    layout = imported(FORK, named("abc", "bd"), bbox=degrees(20, -9, 30, 5))
    assert guessed(layout, "branch") == ["abc"]


@pytest.mark.parametrize(
    ("numbers", "names"),
    [
        (["4А", "04a", ""], {"04a", "4А.2", "1"}),
        (["", "1", "2"], {"1", "2", "3"}),
        (["a:b", "x" * 40, "№"], {"a/b", "x" * 32, "1"}),
    ],
)
def test_numbers_are_kept_where_they_can_be_and_never_clash(numbers, names):
    ways = [(way, {"ref": number}) for way, number in zip(("ab", "bd", "bc"), numbers, strict=True)]
    layout = imported(FORK, ways)
    assert set(layout.tracks) == names
    warned = {guess.element for guess in layout.act.guesses if guess.about == "track" and "number" in guess.what}
    assert warned == names - set(numbers)


def test_a_lines_number_names_no_track():
    layout = imported(FORK, [("abc", MAIN | {"ref": "3557"}), ("bd", {"ref": "3557"})])
    assert not any("3557" in name for name in layout.tracks)


@pytest.mark.parametrize(("value", "kmh"), [("15", 15), ("5 mph", 8), ("60;30", 30), ("signals", None), ("0", 40)])
def test_a_track_takes_its_lowest_speed_limit(value, kmh):
    layout = imported(LINE, [("ab", {"maxspeed": value}), ("bcd", {"maxspeed": "40"} if kmh else {})])
    assert layout.act.tracks[0].max_kmh == kmh


def signal(direction):
    return {"railway": "signal", "ref": "M1", "railway:signal:shunting": "yes", "railway:signal:direction": direction}


@pytest.mark.parametrize(("way", "direction"), [("ayb", "forward"), ("bya", "backward")])
def test_a_signal_guards_the_end_that_it_faces(way, direction):
    layout = imported(FORK, named(way, "bc", "bd"), {"y": signal(direction)}, at={"y": (70, -4)})
    assert layout.signals_at(layout.track_at(Port("point", "1", "toe"))) == [layout.signals["M1"]]


def test_a_signal_far_from_any_end_divides_its_track():
    layout = imported(LINE, ["abcd"], {"b": signal("forward")})
    guarded = layout.tracks[layout.signals["M1"].track]
    assert (guarded.length_m, getattr(guarded, layout.signals["M1"].end)) == (80, "joint:1")


@pytest.mark.parametrize(("ways", "direction"), [(["abcd"], "both"), (["ab", "dcb"], "forward")])
def test_a_signal_of_doubtful_direction_is_left_out_with_a_warning(ways, direction):
    layout = imported(LINE, ways, {"b": signal(direction)})
    assert not layout.signals
    assert guessed(layout, "signal-unclear") == ["1"]
