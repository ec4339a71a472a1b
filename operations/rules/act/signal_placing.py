"""Where RU-55 wants calling-on signals and route indicators, and how far apart signals. It serves the Russian book."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from operations.rules.act import Signal
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.names import natural_order
from operations.rules.text import Joined, Text

PLACING_CLAUSES = {
    "calling-on-missing": "RU-55 6.1",
    "calling-on-misplaced": "RU-55 6.1, 6.2",
    "route-indicator-missing": "RU-55 5.2",
}
_STATION_KINDS = ("entry", "route", "exit")
_STOP_KINDS = (*_STATION_KINDS, "block")
_NEVER_CALLING_ON = ("block", "distant", "repeater", "protecting", "obstruction", "shunting", "hump")


class Misplacing(NamedTuple):
    rule: str
    signal: str
    field: str
    message: Text


def misplacings(layout: Layout) -> Iterator[Misplacing]:
    if layout.act.rulebook != "ru":
        return
    signals = [signal for signal in layout.signals.values() if signal.mainline]
    lines = _lines_ahead(layout)
    for signal in signals:
        yield from _calling_on(layout, signal)
        if track := layout.tracks.spelling(signal.track):
            yield from _route_indicator(layout, signal, TrackEnd(track, signal.end), lines)
            yield from _spacing(layout, signal, TrackEnd(track, signal.end))


def _calling_on(layout: Layout, signal: Signal) -> Iterator[Misplacing]:
    rule = "calling-on-misplaced"
    if not signal.calling_on:
        if signal.kind not in ("entry", "route"):
            return
        rule = "calling-on-missing"
        message = Text(
            "Signal {signal} has no calling-on signal. Under the Russian rule book every entry and route signal "
            "needs one (RU-55, 6.1).",
            signal=signal.id,
        )
    elif signal.kind == "exit" and layout.act.block in ("semi_automatic", "cab_only"):
        message = Text(
            "Exit signal {signal} has a calling-on signal. Under the Russian rule book that is only for leaving "
            "by the right line of a double line with automatic block (RU-55, 6.2).",
            signal=signal.id,
        )
    elif signal.kind in _NEVER_CALLING_ON:
        message = Text(
            "Signal {signal} has a calling-on signal. Under the Russian rule book only entry, route and exit "
            "signals carry one (RU-55, 6.1 and 6.2).",
            signal=signal.id,
        )
    else:
        return
    yield Misplacing(rule, signal.id, "calling_on", message)


def _lines_ahead(layout: Layout) -> dict[tuple[TrackEnd, bool], set[str]]:
    """For a move leaving by an end, straight or diverging: up to two lines that it can reach with no station signal.

    Worked backwards from the boundaries, so that a yard costs one pass however many signals it has.
    """
    reached: dict[tuple[TrackEnd, bool], set[str]] = defaultdict(set)
    pending = [(end, False, end.track) for end, port in layout.ports.items() if port.kind == "boundary"]
    while pending:
        end, diverged, line = pending.pop()
        lines = reached[end, diverged]
        if line in lines or len(lines) == 2:
            continue
        lines.add(line)
        if not any(signal.kind in _STATION_KINDS for signal in layout.signals_at(end)):
            pending += [(way.enters, diverged or way.position == "minus", line) for way in layout.onward[end.opposite]]
    return reached


def _route_indicator(
    layout: Layout, signal: Signal, start: TrackEnd, lines: dict[tuple[TrackEnd, bool], set[str]]
) -> Iterator[Misplacing]:
    if signal.route_indicator:
        return
    # Two yellows tell a diverging way from the straight one, but not two diverging ways from each other.
    alike = lines.get((start, True), set())
    if signal.kind == "exit" and len(alike) > 1:
        message = Text(
            "Exit signal {signal} leads by diverging routes to more than one line ({lines}). Under the Russian "
            "rule book it needs a route indicator, unless its lights alone tell the direction (RU-55, 5.2, item 3).",
            signal=signal.id,
            lines=Joined(sorted(alike, key=natural_order)),
        )
    elif signal.kind == "hump" or (signal.kind == "repeater" and _repeats_hump(layout, start)):
        message = Text(
            "Signal {signal} has no route indicator. Under the Russian rule book a hump signal and its repeater "
            "need one (RU-55, 5.2, item 4).",
            signal=signal.id,
        )
    else:
        return
    yield Misplacing("route-indicator-missing", signal.id, "route_indicator", message)


def _straight_on(layout: Layout, start: TrackEnd) -> Iterator[tuple[list[Signal], float]]:
    """The signals met with every point in plus, and the length of the tracks up to them."""
    end, metres, seen = start, 0.0, {start}
    while way := next((way for way in layout.onward[end] if way.position != "minus"), None):
        end = way.enters.opposite
        if end in seen:
            return
        seen.add(end)
        metres += layout.tracks[end.track].length_m
        if signals := layout.signals_at(end):
            yield signals, metres


def _repeats_hump(layout: Layout, start: TrackEnd) -> bool:
    ahead = (signal for signals, _ in _straight_on(layout, start) for signal in signals if signal.kind != "shunting")
    return next((signal.kind == "hump" for signal in ahead), False)


def _spacing(layout: Layout, signal: Signal, start: TrackEnd) -> Iterator[Misplacing]:
    braking = layout.act.braking_distance_m
    if not braking or signal.kind not in _STOP_KINDS:
        return
    for signals, metres in _straight_on(layout, start):
        if round(metres, 2) >= braking:
            return
        if ahead := next((one for one in signals if one.mainline and one.kind in _STOP_KINDS), None):
            message = Text(
                "Signal {ahead} stands {metres} m beyond signal {signal}, less than the braking distance of "
                "{braking} m. Under the Russian rule book that needs the infrastructure owner's permission and "
                "white light indicators (RU-55, note 1 to the drawing of signals closer than the braking distance).",
                signal=signal.id,
                ahead=ahead.id,
                metres=metres,
                braking=braking,
            )
            yield Misplacing("signals-too-close", signal.id, "track", message)
            return
