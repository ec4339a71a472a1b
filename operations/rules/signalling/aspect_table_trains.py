"""The open aspects of entry, route, exit and block signals: those that follow from the route and the next signal."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from operations.rules.signalling import aspect_words as say
from operations.rules.signalling.aspect import SignalKind
from operations.rules.signalling.aspect_row import (
    AUTOMATIC,
    FAST,
    FLAT_18,
    FLAT_22,
    LIMITED,
    OPEN,
    ORDINARY,
    STRAIGHT,
    UNLIMITED,
    Row,
    When,
    when,
)

# The same lights count for the same to the signal behind, and give the same cab signal, wherever they stand.
green = partial(Row, name="green", lights=("green",), counts_as="clear", cab="green")
yellow = partial(Row, name="yellow", lights=("yellow",), counts_as="caution", cab="yellow")
yellow_green = partial(Row, name="yellow-green", lights=("yellow", "green"), counts_as="clear", cab="green")
flashing_yellow = partial(Row, name="flashing-yellow", lights=("yellow_flashing",), counts_as="clear", cab="green")
flashing_green = partial(Row, name="flashing-green", lights=("green_flashing",), counts_as="clear", cab="green")
two_yellows = partial(Row, name="two-yellows", lights=("yellow", "yellow"), counts_as="reduced", cab="yellow")
upper_flashing = partial(two_yellows, name="two-yellows-flashing", lights=("yellow_flashing", "yellow"))
open_80 = partial(
    Row,
    name="flashing-green-yellow-bar",
    lights=("green_flashing", "yellow"),
    bars=1,
    speed_kmh=80,
    counts_as="limit_80",
    cab="yellow",
)
open_120 = partial(open_80, name="flashing-green-yellow-two-bars", bars=2, speed_kmh=120, counts_as="limit_120")
slow_80 = partial(open_80, name="two-yellows-flashing-bar", lights=("yellow_flashing", "yellow"))
stop_60 = partial(two_yellows, name="two-yellows-bar", bars=1, speed_kmh=60, counts_as="limit_60")
stop_60_two_bars = partial(stop_60, name="two-yellows-two-bars", bars=2)


def _four_aspect(signal: SignalKind) -> Iterator[Row]:
    four = partial(when, STRAIGHT, block="four_aspect")
    yield green(
        signal,
        name="green-four-aspect",
        sentences=(say.LINE_SPEED, say.THREE_OR_MORE),
        cases=(four(next="clear"),),
        ru="21(1)",
        kz="26(1)",
    )
    yield yellow_green(
        signal, sentences=(say.PROCEED, say.TWO_BLOCKS), cases=(four(next="caution"),), ru="21(2)", kz="26(2)"
    )
    yield yellow(
        signal,
        name="yellow-four-aspect",
        sentences=(say.ONE_BLOCK, say.NEXT_STOP),
        cases=(four(next="stop"),),
        ru="21(3)",
        kz="26(3)",
    )


def _reception(signal: SignalKind, ru: tuple[str, ...], kz: tuple[str, ...]) -> Iterator[Row]:
    """Entry and route signals show the same; only the clauses of their five plain aspects differ."""
    main = partial(when, STRAIGHT, block=("three_aspect", "semi_automatic", "cab_only"))
    plain = (
        green(signal, sentences=(say.LINE_SPEED, say.MAIN, say.NEXT_OPEN), cases=(main(next=UNLIMITED),)),
        flashing_yellow(
            signal, sentences=(say.LINE_SPEED, say.MAIN, say.NEXT_SLOW), cases=(when(STRAIGHT, next="reduced"),)
        ),
        yellow(signal, sentences=(say.PROCEED, say.MAIN, say.NEXT_STOP), cases=(main(next="stop"),)),
        upper_flashing(signal, sentences=(say.SLOW, say.SIDE, say.NEXT_OPEN), cases=(when(ORDINARY, next=OPEN),)),
        two_yellows(signal, sentences=(say.SLOW, say.SIDE, say.NEXT_STOP), cases=(when(ORDINARY, next="stop"),)),
    )
    for row, in_ru, in_kz in zip(plain, ru, kz, strict=True):
        yield replace(row, ru=in_ru, kz=in_kz)
    yield from _four_aspect(signal)
    yield flashing_green(
        signal,
        sentences=(say.LINE_SPEED, say.MAIN, say.next_at_most(60)),
        cases=(when(STRAIGHT, next=LIMITED),),
        ru="10",
        kz="15",
    )
    yield open_80(
        signal,
        sentences=(say.SIDE, say.at_most(80), say.next_at_most(80)),
        cases=(when(FLAT_18, next=(*FAST, *UNLIMITED)),),
        ru="10(1)",
        kz="15(1)",
    )
    slowing = (say.SIDE, say.at_most(80), say.NEXT_SLOW)
    stopping = (say.SIDE, say.at_most(60), say.NEXT_STOP)
    yield slow_80(
        signal, sentences=slowing, cases=(when(FLAT_18, next=("reduced", "limit_60")),), ru="10(2)", kz="15(2)"
    )
    yield stop_60(signal, sentences=stopping, cases=(when(FLAT_18, next="stop"),), ru="10(3)", kz="15(2)")
    yield open_120(
        signal,
        sentences=(say.SIDE, say.at_most(120), say.NEXT_CLEAR),
        cases=(when(FLAT_22, next=UNLIMITED),),
        ru="10(4)",
        kz="15(3)",
    )
    yield slow_80(
        signal,
        name="two-yellows-flashing-two-bars",
        bars=2,
        sentences=slowing,
        cases=(when(FLAT_22, next=("reduced", *LIMITED)),),
        ru="10(5)",
    )
    yield stop_60_two_bars(signal, sentences=stopping, cases=(when(FLAT_22, next="stop"),), ru="10(6)")


def _exit_under_automatic_block() -> Iterator[Row]:
    """No exit aspect warns of a lower speed at the next signal, so none applies where the train would be too fast."""
    three = partial(when, STRAIGHT, block="three_aspect")
    auto = partial(when, block=AUTOMATIC)
    leave = (say.DEPART, say.DIVERGES)
    yield green(
        "exit",
        sentences=(say.DEPART, say.LINE_SPEED, say.TWO_OR_MORE),
        cases=(three(next=UNLIMITED),),
        ru="12(1)",
        kz="18(1)",
    )
    yield yellow("exit", sentences=(say.DEPART, say.NEXT_STOP), cases=(three(next="stop"),), ru="12(2)", kz="18(2)")
    yield upper_flashing(
        "exit", sentences=(*leave, say.SLOW, say.NEXT_OPEN), cases=(auto(ORDINARY, next=OPEN),), ru="12(3)", kz="18(3)"
    )
    yield two_yellows(
        "exit",
        sentences=(*leave, say.SLOW, say.NEXT_STOP),
        cases=(auto(ORDINARY, next="stop"),),
        ru="12(4)",
        kz="18(4)",
    )
    yield from _four_aspect("exit")
    stopping = (*leave, say.at_most(60), say.NEXT_STOP)
    yield open_80(
        "exit",
        sentences=(*leave, say.at_most(80), say.NEXT_OPEN),
        cases=(auto(FLAT_18, next=(*FAST, *UNLIMITED)),),
        ru="13(1)",
        kz="19(1)",
    )
    yield stop_60("exit", sentences=stopping, cases=(auto(FLAT_18, next="stop"),), ru="13(2)", kz="19(2)")
    yield open_120(
        "exit", sentences=(*leave, say.at_most(120), say.NEXT_OPEN), cases=(auto(FLAT_22, next=UNLIMITED),), ru="13(3)"
    )
    yield stop_60_two_bars("exit", sentences=stopping, cases=(auto(FLAT_22, next="stop"),), ru="13(4)")


def _semi_automatic() -> Iterator[Row]:
    """The books give the cab signal for automatic block only."""
    semi = partial(when, block="semi_automatic")
    clear = partial(green, name="green-semi-automatic", cab=None, cases=(semi(STRAIGHT),))
    diverging = (say.DEPART, say.DIVERGES, say.SLOW, say.LINE_CLEAR)
    yield clear("exit", sentences=(say.DEPART, say.LINE_SPEED, say.LINE_CLEAR), ru="14(1)", kz="20(1)")
    yield two_yellows(
        "exit",
        name="two-yellows-semi-automatic",
        cab=None,
        sentences=diverging,
        cases=(semi(ORDINARY, next="stop"),),
        ru="14(3)",
        kz="20(3)",
    )
    yield upper_flashing(
        "exit",
        name="two-yellows-flashing-semi-automatic",
        cab=None,
        sentences=(*diverging, say.ENTRY_OPEN),
        cases=(semi(ORDINARY, next=OPEN),),
        ru="14(4)",
        kz="20(4)",
    )
    yield clear("block", sentences=(say.LINE_SPEED, say.LINE_CLEAR), ru="23(1)", kz="28")


def _exit_by_cab_signals() -> Iterator[Row]:
    """A white light joins the usual aspect. Russia uses these for the wrong line too."""

    def cases(way: When, ahead: str | tuple[str, ...]) -> tuple[When, ...]:
        return when(way, next=ahead, block="cab_only"), when(
            way, next=ahead, book="ru", line="wrong", block=(*AUTOMATIC, "cab_only")
        )

    leave = (say.DEPART, say.DIVERGES)
    rows = (
        green(
            "exit", sentences=(say.DEPART, say.TWO_OR_MORE), cases=cases(STRAIGHT, UNLIMITED), ru="15(1)", kz="21(1)"
        ),
        yellow("exit", sentences=(say.DEPART, say.ONE_BLOCK), cases=cases(STRAIGHT, "stop"), ru="15(2)", kz="21(2)"),
        upper_flashing("exit", sentences=(*leave, say.SLOW, say.TWO_OR_MORE), cases=cases(ORDINARY, OPEN), ru="15(3)"),
        two_yellows("exit", sentences=(*leave, say.SLOW, say.ONE_BLOCK), cases=cases(ORDINARY, "stop"), ru="15(4)"),
        open_80(
            "exit",
            sentences=(*leave, say.at_most(80), say.TWO_OR_MORE),
            cases=cases(FLAT_18, (*FAST, *UNLIMITED)),
            ru="15(5)",
        ),
        stop_60("exit", sentences=(*leave, say.at_most(60), say.ONE_BLOCK), cases=cases(FLAT_18, "stop"), ru="15(6)"),
        open_120(
            "exit", sentences=(*leave, say.at_most(120), say.TWO_OR_MORE), cases=cases(FLAT_22, UNLIMITED), ru="15(7)"
        ),
        stop_60_two_bars(
            "exit", sentences=(*leave, say.at_most(60), say.ONE_BLOCK), cases=cases(FLAT_22, "stop"), ru="15(8)"
        ),
    )
    for row in rows:
        yield replace(row, name=f"{row.name}-white", lights=(*row.lights, "white"))


def _other_lines() -> Iterator[Row]:
    """Wrong-line working and branches. Where the lights do not tell of the route, they count as reduced speed."""
    wrong = ("wrong", "wrong_signalled")
    wrong_in = partial(two_yellows, "entry", name="two-yellows-wrong-line")
    yield wrong_in(
        sentences=(say.SLOW, say.WRONG_IN),
        cases=(when(book="kz", line=wrong), when(book="ru", line=wrong, show="legacy")),
        ru="9",
        kz="14",
    )
    wrong_out = partial(Row, "exit", "flashing-yellow-white", ("yellow_flashing", "white"), counts_as="reduced")
    by_cab = partial(when, line="wrong", block=(*AUTOMATIC, "cab_only"))
    yield wrong_out((say.DEPART, say.WRONG_OUT), (by_cab(show="legacy"),), ru="16")
    yield wrong_out((say.DEPART, say.at_most(40), say.WRONG_OUT), (by_cab(),), kz="22", speed_kmh=40)
    two_greens = partial(Row, "exit", lights=("green", "green"), counts_as="reduced", ru="16", kz="22")
    yield two_greens(
        "two-greens",
        sentences=(say.DEPART, say.OTHER_LINE, say.TWO_OR_MORE, say.NO_INDICATOR),
        cases=(when(line=("branch", "wrong_signalled"), block=AUTOMATIC, next=UNLIMITED),),
    )
    yield two_greens(
        "two-greens-semi-automatic",
        sentences=(say.DEPART, say.BRANCH, say.LINE_CLEAR, say.NO_INDICATOR),
        cases=(when(line="branch", block="semi_automatic"),),
    )
    unblocked = partial(Row, "exit", "white-branch", ("white",), cases=(when(line="branch_unblocked"),))
    yield unblocked((say.UNBLOCKED_KEY,), ru="17")
    yield unblocked((say.UNBLOCKED,), kz="23")


def _block() -> Iterator[Row]:
    """Only an entry signal can ask for a lower speed, so a block signal that warns of one is the last before it."""

    def cases(block: str | tuple[str, ...], ahead: str | tuple[str, ...]) -> tuple[When, ...]:
        # Kazakhstan gives the last signal on the wrong line the aspects of three-aspect block.
        return when(STRAIGHT, block=block, next=ahead), when(
            STRAIGHT, book="kz", line="wrong", block=(*AUTOMATIC, "cab_only"), next=ahead
        )

    yield green(
        "block",
        sentences=(say.LINE_SPEED, say.TWO_OR_MORE),
        cases=cases("three_aspect", UNLIMITED),
        ru="19(1)",
        kz="25(1)",
    )
    yield yellow(
        "block", sentences=(say.PROCEED, say.NEXT_STOP), cases=cases("three_aspect", "stop"), ru="19(2)", kz="25(2)"
    )
    yield from _four_aspect("block")
    # Flashing green announces 80 km/h, which is more than an entry signal at 60 km/h allows.
    yield flashing_yellow(
        "block",
        sentences=(say.LINE_SPEED, say.NEXT_SLOW, say.ENTRY_SIDE),
        cases=cases(AUTOMATIC, ("reduced", "limit_60")),
        ru="22(1)",
        kz="27(1)",
    )
    yield flashing_green(
        "block",
        sentences=(say.LINE_SPEED, say.next_at_most(80), say.ENTRY_SIDE),
        cases=cases(AUTOMATIC, FAST),
        ru="22(2)",
        kz="27(2)",
    )


TRAIN_ROWS = (
    *_reception("entry", ru=("9(1)", "9(2)", "9(3)", "9(4)", "9(5)"), kz=("14(1)", "14(2)", "14(3)", "14(4)", "14(5)")),
    *_reception(
        "route", ru=("18(1)", "18(3)", "18(2)", "18(4)", "18(5)"), kz=("24(1)", "24(4)", "24(2)", "24(5)", "24(6)")
    ),
    *_exit_under_automatic_block(),
    *_block(),
    *_semi_automatic(),
    *_exit_by_cab_signals(),
    *_other_lines(),
)
