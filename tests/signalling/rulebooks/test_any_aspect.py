"""What holds over every combination. Promises are read from the lights, as a driver reads them."""

from functools import cache
from itertools import combinations, product
from typing import get_args

from operations.rules.act.rulebooks import Block, Turnout
from operations.signalling.rulebooks.aspect import Line, Next, SignalKind
from operations.signalling.rulebooks.aspects import NotProvided, _cases, as_next, aspect_for, aspects_of

LINE_SPEED, REDUCED = 200, 40
ALLOWS = {"stop": 0, "reduced": REDUCED, "limit_60": 60, "limit_80": 80, "limit_120": 120}
TRAIN_SIGNALS = ("entry", "route", "exit", "block", "distant", "protecting")
WAYS = [("straight", None), *(("diverging", turnout) for turnout in get_args(Turnout))]


@cache
def answers():
    found = []
    for book, signal, (route, turnout), ahead, block, line in product(
        ("ru", "kz"), TRAIN_SIGNALS, WAYS, get_args(Next), get_args(Block), get_args(Line)
    ):
        try:
            found.append(
                (aspect_for(book, signal, route, turnout, ahead, block, line=line), turnout, ahead, block, line)
            )
        except NotProvided:
            continue
    assert len(found) > 2000
    return found


def promised(aspect):
    """The speed at which the lights let a driver expect to pass the next signal."""
    match tuple(light for light in aspect.lights if light != "white"):
        case ("green",) | ("green", "green") | ("yellow", "green"):
            return LINE_SPEED
        case ("green_flashing", "yellow"):
            return LINE_SPEED if aspect.bars == 2 and aspect.signal != "exit" else aspect.speed_kmh
        case ("green_flashing",):
            return 80 if aspect.signal == "block" else 60
        case ("yellow_flashing",) if "white" in aspect.lights:
            return 0  # The cab signal takes over.
        case ("yellow_flashing",) | ("yellow_flashing", "yellow"):
            return REDUCED
        case ("yellow",) | ("yellow", "yellow") | ():
            return 0
    raise AssertionError(aspect)


def test_no_aspect_promises_more_than_the_next_signal_allows():
    for aspect, _, ahead, block, _ in answers():
        # Here green speaks of the line alone: the next signal has a distant of its own.
        if block == "semi_automatic" and aspect.signal in ("exit", "block") and "green" in aspect.lights:
            continue
        assert promised(aspect) <= ALLOWS.get(ahead, LINE_SPEED), (aspect, ahead)


def test_no_turnout_is_signalled_faster_than_it_may_be_taken():
    most = {"1/9": REDUCED, "1/11": REDUCED, "1/18": 80, "1/22": 120}
    for aspect, turnout, *_ in answers():
        if turnout:
            assert ALLOWS.get(as_next(aspect), LINE_SPEED) <= most[turnout], (aspect, turnout)


def test_green_under_four_aspect_block_needs_three_clear_sections():
    for aspect, _, ahead, block, line in answers():
        if (block, line, aspect.lights) == ("four_aspect", "right", ("green",)) and aspect.signal != "protecting":
            assert ahead == "clear", aspect


def test_an_aspect_counts_for_no_more_than_it_allows():
    for aspect in (*aspects_of("ru"), *aspects_of("kz")):
        allows = ALLOWS.get(as_next(aspect), LINE_SPEED)
        assert allows <= (aspect.speed_kmh or LINE_SPEED), aspect
        if {"red", "blue"} & set(aspect.lights) or aspect.lights == ("white",):
            assert allows == 0, aspect


def test_the_cab_signal_on_approach_agrees_with_the_cab_signal_clause():
    for aspect, *_ in answers():
        if aspect.cab:
            assert "_".join(aspect_for(aspect.book, "cab", next=as_next(aspect)).lights) == aspect.cab, aspect


def test_every_meaning_is_in_both_languages_and_states_its_speed():
    for aspect in (*aspects_of("ru"), *aspects_of("kz")):
        russian = aspect.meaning.say("ru")
        assert not any("a" <= letter <= "z" for letter in russian), russian
        if aspect.speed_kmh:
            assert f"не более {aspect.speed_kmh} км/ч" in russian
            assert f"exceed {aspect.speed_kmh} km/h" in aspect.meaning.say("en")


def test_no_situation_has_two_aspects():
    for book, signal in product(("ru", "kz"), get_args(SignalKind)):
        for (one, first), (other, second) in combinations(_cases(book, signal), 2):
            overlap = all(set(first[field]) & set(second[field]) for field in first.keys() & second.keys())
            assert one is other or not overlap, (one.id, other.id)
