"""Rows that several kinds of train signal share, waiting for their meaning and clause."""

from collections.abc import Iterator
from functools import partial

from operations.signalling.rulebooks import aspect_words as say
from operations.signalling.rulebooks.aspect import SignalKind
from operations.signalling.rulebooks.aspect_row import STRAIGHT, Row, when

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


def four_aspect(signal: SignalKind) -> Iterator[Row]:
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
