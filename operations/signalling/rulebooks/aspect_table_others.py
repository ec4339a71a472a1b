"""Distant, repeater, protecting, obstruction, shunting, hump, works and cab signals."""

from collections.abc import Iterator
from functools import partial

from operations.signalling.rulebooks import aspect_words as say
from operations.signalling.rulebooks.aspect import SignalKind
from operations.signalling.rulebooks.aspect_row import (
    ANY_LINE,
    AUTOMATIC,
    LIMITED,
    OPEN,
    STRAIGHT,
    UNLIMITED,
    Row,
    when,
)

SLOWER = ("reduced", *LIMITED)
STOP = (when(show="stop"),)


def _warning_and_guarding() -> Iterator[Row]:
    distant = partial(when, STRAIGHT, block=("semi_automatic", "cab_only"))
    yield Row(
        "distant",
        "green",
        ("green",),
        (say.LINE_SPEED, say.MAIN_OPEN),
        (distant(next=UNLIMITED),),
        "27(1)",
        "32(1)",
        "clear",
    )
    yield Row(
        "distant",
        "yellow",
        ("yellow",),
        (say.READY, say.MAIN_STOP),
        (distant(next="stop"),),
        "27(2)",
        "32(2)",
        "caution",
    )
    yield Row(
        "distant",
        "flashing-yellow",
        ("yellow_flashing",),
        (say.LINE_SPEED, say.NEXT_SLOW, say.ENTRY_SIDE),
        (distant(next=SLOWER),),
        "27(3)",
        "32(3)",
        "clear",
    )
    yield Row(
        "protecting",
        "green",
        ("green",),
        (say.LINE_SPEED,),
        (when(STRAIGHT, next=UNLIMITED),),
        "25(1)",
        "30(1)",
        "clear",
    )
    yield Row("protecting", "red", ("red",), (say.STOP,), STOP, "25(2)", "30(2)")
    yield Row("obstruction", "red", ("red",), (say.STOP,), STOP, "26", "31")
    yield Row("obstruction", "dark", (), (say.DARK,), (when(),), "26", "31", "clear")
    yield Row(
        "obstruction_distant",
        "yellow",
        ("yellow",),
        (say.READY, say.MAIN_STOP),
        (when(next="stop"),),
        "26",
        "31",
        "caution",
    )
    yield Row("obstruction_distant", "dark", (), (say.DARK,), (when(next=OPEN),), "26", "31", "clear")
    yield Row("repeater", "green", ("green",), (say.REPEATS_OPEN,), (when(next=OPEN),), "28", "33")
    yield Row("repeater", "dark", (), (say.DARK,), (when(next="stop"), *STOP), "28", "33")
    non_public = partial(when, track="non_public")
    yield Row(
        "repeater", "white", ("white",), (say.REPEATS_SHUNT, say.NON_PUBLIC), (non_public(show="shunt"),), "28(1)"
    )
    yield Row(
        "repeater",
        "yellow",
        ("yellow",),
        (say.REPEATS_WORKS, say.NON_PUBLIC),
        (non_public(show="works_open"),),
        "28(2)",
    )


def _shunting() -> Iterator[Row]:
    allowed = (when(show=("proceed", "shunt")),)
    yield Row("shunting", "white", ("white",), (say.SHUNT, say.SHUNT_ON), allowed, ru="80(1)")
    yield Row("shunting", "white", ("white",), (say.SHUNT,), allowed, kz="98")
    yield Row("shunting", "blue", ("blue",), (say.NO_SHUNT,), (when(show=("stop", "stop_blue")),), "80(2)", "98")
    yield Row("shunting", "red", ("red",), (say.STOP,), (when(show="stop_red"),), "80", "98")
    yield Row(
        "shunting", "two-whites", ("white", "white"), (say.SHUNT, say.TRACK_CLEAR), (when(show="track_clear"),), kz="98"
    )
    yield Row(
        "shunting", "white-beyond-limit", ("white",), (say.BEYOND_LIMIT,), (when(show="beyond_limit"),), "80", "98"
    )
    shunt = (when(show="shunt", line=ANY_LINE),)
    yield Row("exit", "white", ("white",), (say.SHUNT,), shunt, "80", "98")
    yield Row("route", "white", ("white",), (say.SHUNT,), shunt, "80", "98")


def _hump(signal: SignalKind) -> Iterator[Row]:
    yield Row(signal, "green", ("green",), (say.HUMP,), (when(),), "81(1)", "99")
    yield Row(signal, "yellow", ("yellow",), (say.HUMP_SLOW,), (when(show="slow"),), "81(2)", "99")
    yield Row(signal, "yellow-green", ("yellow", "green"), (say.HUMP_MEDIUM,), (when(show="medium"),), "81(3)", "99")
    yield Row(signal, "white", ("white",), (say.HUMP_OVER,), (when(show="shunt"),), ru="81(4)")
    yield Row(signal, "red", ("red",), (say.HUMP_STOP,), STOP, "81(5)", "99")
    back = partial(Row, signal, "red-back", ("red",), sign="Н")
    yield back((say.HUMP_BACK,), (when(show="back_red"),), ru="81(6)")
    yield back((say.HUMP_BACK_TO,), (when(show=("back", "back_red")),), kz="99")
    yield Row(signal, "back", (), (say.HUMP_BACK,), (when(show="back"),), ru="81(6)", sign="Н")


def _works() -> Iterator[Row]:
    yield Row("works", "yellow", ("yellow",), (say.WORKS, say.NON_PUBLIC), (when(),), ru="31")
    yield Row("works", "red", ("red",), (say.WORKS_STOP, say.NON_PUBLIC), STOP, ru="31")
    yield Row("process", "yellow", ("yellow",), (say.DELIVER, say.NON_PUBLIC), (when(),), ru="31")
    yield Row("process", "red", ("red",), (say.STOP, say.NON_PUBLIC), STOP, ru="31")
    yield Row("process", "white", ("white",), (say.WITHDRAW, say.NON_PUBLIC), (when(show="back"),), ru="31")
    yield Row(
        "process", "red-white", ("red", "white"), (say.WITHDRAW, say.NON_PUBLIC), (when(show="back_red"),), ru="31"
    )


def _cab() -> Iterator[Row]:
    auto, alone = partial(when, block=AUTOMATIC), partial(when, block="cab_only")
    yield Row("cab", "green", ("green",), (say.PROCEED, say.CAB_GREEN), (auto(next="clear"),), "29(1)", "34(1)")
    yield Row(
        "cab",
        "yellow",
        ("yellow",),
        (say.PROCEED, say.CAB_YELLOW),
        (auto(next=("caution", *SLOWER)), alone(next=SLOWER)),
        "29(2)",
        "34(2)",
    )
    yield Row("cab", "yellow-red", ("yellow", "red"), (say.READY, say.CAB_RED), (auto(next="stop"),), "29(3)", "34(3)")
    yield Row("cab", "red", ("red",), (say.CAB_PASSED,), (auto(show="stop"),), "29(4)", "34")
    yield Row("cab", "white", ("white",), (say.NO_CODE, say.LINESIDE_ONLY), (auto(show="no_code"),), "29", "34")
    yield Row(
        "cab", "green-cab-only", ("green",), (say.LINE_SPEED, say.TWO_OR_MORE), (alone(next="clear"),), "30(1)", "35(1)"
    )
    yield Row(
        "cab", "yellow-cab-only", ("yellow",), (say.SLOW, say.ONE_BLOCK), (alone(next="caution"),), "30(2)", "35(2)"
    )
    yield Row(
        "cab",
        "yellow-red-cab-only",
        ("yellow", "red"),
        (say.READY, say.NO_BLOCK),
        (alone(next="stop"),),
        "30(3)",
        "35(3)",
    )
    yield Row("cab", "red-cab-only", ("red",), (say.CAB_ENTERED,), (alone(show="stop"),), "30", "35")
    yield Row("cab", "white-cab-only", ("white",), (say.NO_CODE,), (alone(show="no_code"),), "30", "35")


OTHER_ROWS = (
    *_warning_and_guarding(),
    *_shunting(),
    *_hump("hump"),
    *_hump("hump_repeater"),
    Row("hump_repeater", "blue", ("blue",), (say.HUMP_STOP,), (when(show="stop_blue"),), "81", "99"),
    *_works(),
    *_cab(),
)
