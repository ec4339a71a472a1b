from itertools import product

import pytest

from operations.rules.routes.generate import route_table
from operations.signalling.rulebooks.aspects import as_next
from operations.signalling.rulebooks.chain import Cleared, showings
from tests.layouts import layout_of
from tests.mainline import ring, through_station
from tests.stations import edited

MAIN = ("1-Н", "Н-НМ", "НМ-Н1", "Н1-2", "2-[far]")
YELLOWS, UPPER_FLASHING = ("yellow", "yellow"), ("yellow_flashing", "yellow")


def shown(content, *routes, **others):
    layout = layout_of(content)
    table = route_table(layout).routes
    opened = dict.fromkeys(routes, "proceed") | {name: to for to, name in others.items()}
    return showings(layout, {table[name].from_signal: Cleared(to, table[name]) for name, to in opened.items()})


def lights(found, *names):
    return [found[name].aspect.lights for name in names]


def notes(showing):
    return " ".join(note.say("en") for note in showing.notes)


def test_an_act_with_no_rule_book_has_no_main_line_aspects():
    assert shown(through_station(rulebook=None), *MAIN) == {}


@pytest.mark.parametrize("book", ["ru", "kz"])
def test_each_signal_follows_the_next(book):
    found = shown(through_station(rulebook=book), *MAIN[:3])
    assert lights(found, "1", "Н", "НМ", "Н1") == [("green",), ("green",), ("yellow",), ("red",)]
    assert found["Н"].aspect.book == book


def test_a_diverging_route_is_announced_one_signal_back():
    assert lights(shown(through_station(), "Н-НМ", "НМ-Н3"), "Н", "НМ") == [("yellow_flashing",), YELLOWS]
    assert lights(shown(through_station(), "НМ-Н3", "Н3-2"), "НМ", "Н3") == [UPPER_FLASHING, YELLOWS]


@pytest.mark.parametrize(
    ("turnouts", "bars"),
    [(("1/18", "1/22"), 1), (("1/22", "1/22"), 2), (("1/22", None), 0), (("1/22", "1/5"), 0), (("1/20", "1/40"), 1)],
)
def test_the_slowest_turnout_decides_and_an_unknown_one_is_the_slowest(turnouts, bars):
    content = through_station()
    content["signals"] = [one for one in content["signals"] if one["id"] != "Н3"]
    for point, turnout in zip(content["points"], turnouts, strict=True):
        point["turnout"] = turnout
    aspect = shown(content, "НМ-2")["НМ"].aspect
    assert (aspect.lights, aspect.bars) == (YELLOWS, bars)


def test_what_is_not_known_counts_as_stop():
    found = shown(edited(through_station(), "signals", "НМ", mainline=False), *MAIN)
    assert "НМ" not in found
    assert lights(found, "Н", "2") == [("yellow",), ("yellow",)]
    assert "beyond the boundary" in notes(found["2"])


def test_calling_on_is_a_stop_to_the_signal_behind():
    found = shown(through_station(), "1-Н", calling_on="Н-НМ")
    assert lights(found, "1", "Н") == [("yellow",), ("red", "white_flashing")]


def test_a_signal_before_a_repeater_answers_to_the_main_signal():
    content = edited(through_station(), "signals", "НМ", kind="repeater")
    assert lights(shown(content, "Н-Н1"), "Н", "НМ") == [("yellow",), ()]
    assert lights(shown(content, "Н-Н1", "Н1-2"), "Н", "НМ") == [("green",), ("green",)]
    assert lights(shown(content, "Н-Н3", "Н1-2"), "Н", "НМ") == [YELLOWS, ()]


def test_a_distant_signal_follows_the_entry_signal_with_no_route_of_its_own():
    content = edited(through_station(block="semi_automatic"), "signals", "1", kind="distant")
    assert lights(shown(content), "1") == [("yellow",)]
    assert lights(shown(content, "Н-НМ"), "1") == [("green",)]


def test_where_the_book_has_no_aspect_none_is_made_up():
    found = shown(edited(through_station(), "signals", "Н", kind="home-made"), *MAIN)
    assert found["Н"].aspect is None
    assert lights(found, "1") == [("yellow",)]
    found = shown(edited(through_station(), "signals", "Н", kind="exit"), "Н-НМ", "НМ-Н3")
    assert lights(found, "Н") == [("yellow",)]
    assert "has no aspect for this route with that next signal" in notes(found["Н"])


@pytest.mark.parametrize("block", ["three_aspect", "four_aspect"])
def test_a_ring_of_open_signals_is_green_until_one_closes(block):
    routes = [f"S{n}-S{(n + 1) % 5}" for n in range(5)]
    assert {one.aspect.lights for one in shown(ring(5, block=block), *routes).values()} == {("green",)}
    assert lights(shown(ring(5, block=block), *routes[1:]), "S4", "S0") == [("yellow",), ("red",)]


def test_any_kind_of_signal_in_any_case_gets_an_answer_and_none_is_clear_before_a_stop():
    kinds = ("entry", "exit", "route", "block", "distant", "repeater", "protecting", "obstruction", "hump", "shunting")
    blocks = (None, "four_aspect", "semi_automatic", "cab_only")
    for book, block, kind, turnout in product(("ru", "kz"), blocks, kinds, ("1/9", "1/22")):
        layout = layout_of(edited(through_station(turnout, rulebook=book, block=block), "signals", "НМ", kind=kind))
        routes = [route for route in route_table(layout).routes.values() if route.from_signal == "НМ"]
        for route, to in product(routes, ("shunt", "calling_on") if kind == "shunting" else ("proceed", "shunt")):
            showing = showings(layout, {"НМ": Cleared(to, route)})["НМ"]
            assert showing.aspect or showing.notes
            if showing.aspect and kind in ("entry", "route"):
                assert as_next(showing.aspect) != "clear"
