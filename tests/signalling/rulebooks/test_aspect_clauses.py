"""Every aspect clause of both books, written out apart from the tables."""

import pytest

from operations.rules.errors import Malformed
from operations.signalling.rulebooks.aspects import NotProvided, aspect_for, aspects_of

LIGHTS = {"G": "green", "Y": "yellow", "R": "red", "W": "white", "B": "blue"}
CABS = {"G": "green", "Y": "yellow", "YR": "yellow_red", "-": None}

# Russian clause | Kazakh clause | signals | situation | lights (small ones flash, = is a bar) | km/h | cab signal
CLAUSES = """
9(1)  | 14(1) | entry | straight clear | G | - | G
9(2)  | 14(2) | entry | straight reduced | y | - | G
9(3)  | 14(3) | entry | straight stop | Y | - | Y
9(4)  | 14(4) | entry | 1/11 clear | yY | - | Y
9(4)  | 14(4) | entry | 1/9 reduced | yY | - | Y
9(5)  | 14(5) | entry | 1/9 stop | YY | - | Y
9(6)  | 14(6) | entry | show=stop | R | - | YR
9(1)  | -     | entry | straight clear line=wrong | G | - | G
-     | 14    | entry | straight clear line=wrong | YY | - | Y
9     | -     | entry | line=wrong show=legacy | YY | - | Y
9     | -     | entry | show=shunt track=non_public | W | - | -
10(1) | 15(1) | entry route | 1/18 clear | gY= | 80 | Y
10(1) | 15(1) | entry route | 1/18 limit_80 | gY= | 80 | Y
10(2) | 15(2) | entry route | 1/18 reduced | yY= | 80 | Y
10(3) | 15(2) | entry route | 1/18 stop | YY= | 60 | Y
10(4) | 15(3) | entry route | 1/22 clear | gY== | 120 | Y
10(5) | -     | entry route | 1/22 reduced | yY== | 80 | Y
10(6) | -     | entry route | 1/22 stop | YY== | 60 | Y
10    | 15    | entry route | straight limit_60 | g | - | G
10    | -     | entry route | show=part_occupied | YYY | 20 | Y
-     | 15    | entry route | show=part_occupied track=non_public | YYY | 20 | -
10    | -     | entry route | show=part_occupied track=non_public | YYY | 15 | Y
11    | 16    | entry route | show=calling_on | Rw | 20 | YR
11    | 16, 17 | exit | show=calling_on | Rw | 20 | YR
11    | -     | entry route exit | show=calling_on track=non_public | Rw | 15 | YR
12(1) | 18(1) | exit | straight clear | G | - | G
12(2) | 18(2) | exit | straight stop | Y | - | Y
12(3) | 18(3) | exit | 1/11 clear | yY | - | Y
12(4) | 18(4) | exit | 1/11 stop | YY | - | Y
12(5) | 18(5) | exit | show=stop | R | - | YR
13(1) | 19(1) | exit | 1/18 clear | gY= | 80 | Y
13(2) | 19(2) | exit | 1/18 stop | YY= | 60 | Y
13(3) | -     | exit | 1/22 clear | gY== | 120 | Y
13(4) | -     | exit | 1/22 stop | YY== | 60 | Y
14(1) | 20(1) | exit | straight block=semi_automatic | G | - | -
14(2) | 20(2) | exit | show=stop block=semi_automatic | R | - | -
14(3) | 20(3) | exit | 1/9 stop block=semi_automatic | YY | - | -
14(4) | 20(4) | exit | 1/9 clear block=semi_automatic | yY | - | -
15(1) | 21(1) | exit | straight clear block=cab_only | GW | - | G
15(2) | 21(2) | exit | straight stop block=cab_only | YW | - | Y
15(3) | -     | exit | 1/11 clear block=cab_only | yYW | - | Y
15(4) | -     | exit | 1/11 stop line=wrong | YYW | - | Y
15(5) | -     | exit | 1/18 clear block=cab_only | gYW= | 80 | Y
15(6) | -     | exit | 1/18 stop block=cab_only | YYW= | 60 | Y
15(7) | -     | exit | 1/22 clear block=cab_only | gYW== | 120 | Y
15(8) | -     | exit | 1/22 stop block=cab_only | YYW== | 60 | Y
15(9) | 21(3) | exit | show=stop block=cab_only | R | - | YR
16    | 22    | exit | clear line=wrong_signalled | GG | - | -
16    | 22    | exit | line=branch block=semi_automatic | GG | - | -
16    | -     | exit | line=wrong show=legacy | yW | - | -
-     | 22    | exit | line=wrong | yW | 40 | -
17    | 23    | exit | line=branch_unblocked | W | - | -
18(1) | 24(1) | route | straight clear | G | - | G
18(2) | 24(2) | route | straight stop | Y | - | Y
18(3) | 24(4) | route | straight reduced | y | - | G
18(4) | 24(5) | route | 1/11 clear | yY | - | Y
18(5) | 24(6) | route | 1/11 stop | YY | - | Y
18(6) | 24(3) | route | show=stop | R | - | YR
19(1) | 25(1) | block | caution | G | - | G
19(2) | 25(2) | block | stop | Y | - | Y
19(3) | 25(3) | block | show=stop | R | - | YR
20    | -     | entry route | straight caution show=short_block | YG | - | Y
21(1) | 26(1) | entry route exit block | straight clear block=four_aspect | G | - | G
21(2) | 26(2) | entry route exit block | straight caution block=four_aspect | YG | - | G
21(3) | 26(3) | entry route exit block | straight stop block=four_aspect | Y | - | Y
21(4) | 26(4) | exit block | show=stop block=four_aspect | R | - | YR
22(1) | 27(1) | block | reduced | y | - | G
22(1) | 27(1) | block | limit_60 | y | - | G
22(2) | 27(2) | block | limit_80 | g | - | G
22(2) | 27(2) | block | limit_120 block=four_aspect | g | - | G
-     | 27(1) | block | reduced line=wrong | y | - | G
23(1) | 28    | block | block=semi_automatic | G | - | -
23(2) | 28    | block | show=stop block=semi_automatic | R | - | -
24    | 36    | block | show=climb | R | 20 | YR
24    | -     | block | show=climb track=non_public | R | 15 | YR
25(1) | 30(1) | protecting | | G | - | -
25(2) | 30(2) | protecting | show=stop | R | - | -
26    | 31    | obstruction | show=stop | R | - | -
26    | 31    | obstruction obstruction_distant | clear | | - | -
26    | 31    | obstruction_distant | stop | Y | - | -
-     | 31    | entry block | show=derailment | RR | - | YR
27(1) | 32(1) | distant | clear | G | - | -
27(2) | 32(2) | distant | stop | Y | - | -
27(3) | 32(3) | distant | reduced | y | - | -
28    | 33    | repeater | reduced | G | - | -
28    | 33    | repeater | stop | | - | -
28(1) | -     | repeater | show=shunt track=non_public | W | - | -
28(2) | -     | repeater | show=works_open track=non_public | Y | - | -
29(1) | 34(1) | cab | clear | G | - | -
29(2) | 34(2) | cab | reduced | Y | - | -
29(3) | 34(3) | cab | stop | YR | - | -
29(4) | 34    | cab | show=stop | R | - | -
29    | 34    | cab | show=no_code | W | - | -
30(1) | 35(1) | cab | clear block=cab_only | G | - | -
30(2) | 35(2) | cab | caution block=cab_only | Y | - | -
30(3) | 35(3) | cab | stop block=cab_only | YR | - | -
30    | 35    | cab | show=stop block=cab_only | R | - | -
30    | 35    | cab | show=no_code block=cab_only | W | - | -
31    | -     | works process | | Y | - | -
31    | -     | works process | show=stop | R | - | -
31    | -     | process | show=back | W | - | -
31    | -     | process | show=back_red | RW | - | -
80(1) | 98    | shunting | | W | - | -
80(2) | 98    | shunting | show=stop | B | - | -
80    | 98    | shunting | show=stop_red | R | - | -
80    | 98    | shunting | show=beyond_limit | W | - | -
80    | 98    | exit route | show=shunt | W | - | -
80    | -     | entry | show=helper | RW | - | YR
-     | 98    | shunting | show=track_clear | WW | - | -
81(1) | 99    | hump hump_repeater | | G | - | -
81(2) | 99    | hump hump_repeater | show=slow | Y | - | -
81(3) | 99    | hump hump_repeater | show=medium | YG | - | -
81(4) | -     | hump hump_repeater | show=shunt | W | - | -
81(5) | 99    | hump hump_repeater | show=stop | R | - | -
81(6) | 99    | hump hump_repeater | show=back_red | R | - | -
81(6) | -     | hump hump_repeater | show=back | | - | -
81    | 99    | hump_repeater | show=stop_blue | B | - | -
"""


def ask(book, signal, situation):
    arguments = {}
    for word in situation.split():
        if "=" in word:
            arguments.update([word.split("=")])
        elif "/" in word:
            arguments.update(route="diverging", turnout=word)
        else:
            arguments["route" if word in ("straight", "diverging") else "next"] = word
    return aspect_for(book, signal, **arguments)


def cases():
    for line in CLAUSES.strip().splitlines():
        ru, kz, signals, *rest = (cell.strip() for cell in line.split("|"))
        for book, clause in (("ru", ru), ("kz", kz)):
            if clause != "-":
                yield from ((book, clause, signal, *rest) for signal in signals.split())


@pytest.mark.parametrize(("book", "clause", "signal", "situation", "seen", "speed", "cab"), list(cases()))
def test_a_signal_shows_what_its_clause_says(book, clause, signal, situation, seen, speed, cab):
    aspect = ask(book, signal, situation)
    lights = tuple(LIGHTS[letter.upper()] + "_flashing" * letter.islower() for letter in seen.rstrip("="))
    assert (aspect.clause, aspect.lights, aspect.bars) == (clause, lights, seen.count("="))
    assert (aspect.speed_kmh, aspect.cab) == (None if speed == "-" else int(speed), CABS[cab])


def test_every_aspect_has_an_id_of_its_own_and_a_case_above():
    cited = {ask(book, signal, situation).id for book, _, signal, situation, *_ in cases()}
    assert sorted(cited) == sorted(aspect.id for aspect in (*aspects_of("ru"), *aspects_of("kz")))


def test_letters_go_with_the_lights():
    assert ask("kz", "block", "show=climb").sign == "Т"
    assert ask("ru", "hump", "show=back").sign == "Н"


@pytest.mark.parametrize(
    ("books", "signal", "situation", "field"),
    [
        ("kz", "entry", "1/22 stop", "next"),
        ("kz", "route", "1/22 reduced", "next"),
        ("kz", "exit", "1/22 clear", "turnout"),
        ("kz", "exit", "1/11 clear block=cab_only", "route"),
        ("kz", "hump", "show=shunt", "show"),
        ("kz", "works", "", "signal"),
        ("ru", "shunting", "show=track_clear", "show"),
        ("ru", "block", "clear line=wrong", "line"),
        ("ru kz", "exit", "straight reduced", "next"),
        ("ru kz", "exit", "1/18 reduced", "next"),
        ("ru kz", "exit", "1/18 clear block=semi_automatic", "turnout"),
        ("ru kz", "exit", "show=calling_on line=wrong", "line"),
        ("ru kz", "exit", "show=calling_on block=semi_automatic", "block"),
        ("ru kz", "exit", "stop line=branch", "next"),
        ("ru kz", "block", "show=calling_on", "show"),
        ("ru kz", "block", "1/11 clear", "route"),
        ("ru kz", "block", "clear block=cab_only", "block"),
        ("ru kz", "distant", "clear block=three_aspect", "block"),
    ],
)
def test_what_a_book_does_not_provide_for_is_refused(books, signal, situation, field):
    for book in books.split():
        with pytest.raises(NotProvided) as refusal:
            ask(book, signal, situation)
        assert list(refusal.value.fields) == [field]


@pytest.mark.parametrize(
    ("situation", "fields"), [("", ["route", "next"]), ("straight", ["next"]), ("diverging stop", ["turnout"])]
)
def test_nothing_that_decides_the_aspect_is_assumed(situation, fields):
    with pytest.raises(Malformed) as refusal:
        ask("ru", "entry", situation)
    assert not isinstance(refusal.value, NotProvided)
    assert list(refusal.value.fields) == fields
