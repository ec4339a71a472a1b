"""Train signals at stop, and the aspects that let a train creep past them or only part of the way."""

from collections.abc import Iterator
from functools import partial

from operations.rules.text import Text
from operations.signalling.rulebooks import aspect_words as say
from operations.signalling.rulebooks.aspect import Cab, Light, SignalKind
from operations.signalling.rulebooks.aspect_row import ANY_LINE, AUTOMATIC, OPEN, STRAIGHT, Row, When, when

stop = partial(when, show="stop", line=ANY_LINE)
red = partial(Row, name="red", lights=("red",), sentences=(say.STOP,), cases=(stop(),), cab="yellow_red")


def _reds() -> Iterator[Row]:
    yield red("entry", ru="9(6)", kz="14(6)")
    yield red("route", ru="18(6)", kz="24(3)")
    yield red("exit", cases=(stop(block="three_aspect"),), ru="12(5)", kz="18(5)")
    yield red("exit", name="red-cab-only", cases=(stop(block="cab_only"),), ru="15(9)", kz="21(3)")
    yield red(
        "block",
        cases=(stop(block="three_aspect"), stop(book="kz", line="wrong", block="cab_only")),
        ru="19(3)",
        kz="25(3)",
    )
    semi = partial(red, name="red-semi-automatic", cases=(stop(block="semi_automatic"),), cab=None)
    yield semi("exit", ru="14(2)", kz="20(2)")
    yield semi("block", ru="23(2)", kz="28")
    four = partial(red, name="red-four-aspect", cases=(stop(block="four_aspect"),), ru="21(4)", kz="26(4)")
    yield four("exit")
    yield four("block")
    derailed = partial(
        red,
        name="red-derailment",
        sentences=(say.DERAILMENT,),
        cases=(stop(show="derailment"),),
        lights=("red", "red"),
        kz="31",
    )
    yield derailed("entry")
    yield derailed("block")


def _creeping(
    signal: SignalKind,
    name: str,
    lights: tuple[Light, ...],
    sentences: tuple[Text, ...],
    case: When,
    *,
    ru: str,
    kz: str,
    ru_cab: Cab = "yellow_red",
    kz_cab: Cab | None = "yellow_red",
    sign: str | None = None,
) -> Iterator[Row]:
    """20 km/h in both books, but 15 km/h on Russia's non-public track."""
    row = partial(Row, signal, lights=lights, sign=sign)
    usual = partial(row, name, sentences=(*sentences, say.at_most(20)), speed_kmh=20)
    yield usual(cases=(case | {"track": ("public",)},), ru=ru, cab=ru_cab)
    yield usual(cases=(case,), kz=kz, cab=kz_cab)
    yield row(
        f"{name}-non-public",
        sentences=(*sentences, say.at_most(15), say.NON_PUBLIC),
        cases=(case | {"track": ("non_public",)},),
        speed_kmh=15,
        ru=ru,
        cab=ru_cab,
    )


def _past_red() -> Iterator[Row]:
    calling_on = partial(
        _creeping,
        name="calling-on",
        lights=("red", "white_flashing"),
        sentences=(say.CALLING_ON, say.VIGILANT),
        ru="11",
    )
    receiving: tuple[SignalKind, ...] = ("entry", "route")
    for signal in receiving:
        yield from calling_on(signal, case=when(show="calling_on", line=ANY_LINE), kz="16")
        yield from _creeping(
            signal,
            "three-yellows",
            ("yellow", "yellow", "yellow"),
            (say.PART_OCCUPIED,),
            when(show="part_occupied"),
            ru="10",
            kz="15",
            ru_cab="yellow",
            kz_cab=None,
        )
        yield Row(
            signal,
            "yellow-green-short-block",
            ("yellow", "green"),
            (say.SLOW, say.SHORT_BLOCK),
            (when(STRAIGHT, show="short_block", block="three_aspect", next=OPEN),),
            ru="20",
            counts_as="reduced",
            cab="yellow",
        )
    yield from calling_on("exit", case=when(show="calling_on", block=AUTOMATIC), kz="16, 17")
    yield from _creeping(
        "block",
        "red-climb",
        ("red",),
        (say.CLIMB, say.VIGILANT),
        when(show="climb", block=AUTOMATIC),
        ru="24",
        kz="36",
        sign="Т",
    )
    yield Row(
        "entry",
        "white-non-public",
        ("white",),
        (say.ENTER_SHUNTING, say.NON_PUBLIC),
        (when(show="shunt", track="non_public"),),
        ru="9",
    )
    yield Row(
        "entry", "white-helper", ("red", "white"), (say.HELPER,), (when(show="helper"),), ru="80", cab="yellow_red"
    )


STOP_ROWS = (*_reds(), *_past_red())
