"""The open aspects of entry, route and block signals, which follow from the route and the next signal."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from operations.signalling.rulebooks import aspect_words as say
from operations.signalling.rulebooks.aspect import SignalKind
from operations.signalling.rulebooks.aspect_looks import (
    flashing_green,
    flashing_yellow,
    four_aspect,
    green,
    open_80,
    open_120,
    slow_80,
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
    LIMITED,
    OPEN,
    ORDINARY,
    STRAIGHT,
    UNLIMITED,
    Row,
    When,
    when,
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
    yield from four_aspect(signal)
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
    yield from four_aspect("block")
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
    *_block(),
)
