"""The open aspects of exit signals, and working by the wrong line or onto a branch."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from operations.signalling.rulebooks import aspect_words as say
from operations.signalling.rulebooks.aspect_looks import (
    four_aspect,
    green,
    open_80,
    open_120,
    stop_60,
    stop_60_two_bars,
    two_yellows,
    upper_flashing,
    yellow,
)
from operations.signalling.rulebooks.aspect_row import (
    AUTOMATIC,
    FAST,
    FLAT_18,
    FLAT_22,
    OPEN,
    ORDINARY,
    STRAIGHT,
    UNLIMITED,
    Row,
    When,
    when,
)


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
    yield from four_aspect("exit")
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
        "exit",
        sentences=(*leave, say.at_most(120), say.NEXT_OPEN),
        cases=(auto(FLAT_22, next=("limit_120", *UNLIMITED)),),
        ru="13(3)",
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
            "exit",
            sentences=(*leave, say.at_most(120), say.TWO_OR_MORE),
            cases=cases(FLAT_22, ("limit_120", *UNLIMITED)),
            ru="15(7)",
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


EXIT_ROWS = (*_exit_under_automatic_block(), *_semi_automatic(), *_exit_by_cab_signals(), *_other_lines())
