"""What the signal engineer must know of a table that the layout gives. The gravest come first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from operations.rules.act.findings import Finding, warning
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.names import natural_order
from operations.rules.routes.conflicts import end_of, start_of
from operations.rules.routes.run_through import RunThrough
from operations.rules.routes.table import Route
from operations.rules.text import Joined, Text

_MOST_NAMED = 6


def table_findings(
    layout: Layout, routes: Sequence[Route], through: RunThrough, impassable: dict[str, set[str]]
) -> Iterator[Finding]:
    """`impassable` has, for a point, the signals from which some way on would need it both ways."""
    flanks = through.protections
    for track, names in _routes_by(routes, (flank.unguarded | flank.loops for flank in flanks)):
        # Nothing is left standing on a safety siding.
        if layout.tracks[track].kind != "safety":
            message = Text(
                "No signal or point keeps a vehicle on track {track} from running into the side of these routes: "
                "{routes}.",
                track=track,
                routes=_some(names),
            )
            yield warning("flank-open", "track", track, None, message)
    yield from _no_run_through(routes, through)
    for point in sorted(impassable, key=natural_order):
        message = Text(
            "A way on from these signals needs point {point}, or its pair, in both positions, "
            "and so is no route: {signals}.",
            point=point,
            signals=_some(sorted(impassable[point], key=natural_order)),
        )
        yield warning("point-both-ways", "point", point, None, message)
    for point, names in _routes_by(routes, (flank.both_ways for flank in flanks)):
        message = Text(
            "These routes need flank point {point} in both positions: {routes}. "
            "It is held in one, and protection for the other is sought beyond it.",
            point=point,
            routes=_some(names),
        )
        yield warning("flank-both-ways", "point", point, None, message)


def _no_run_through(routes: Sequence[Route], through: RunThrough) -> Iterator[Finding]:
    ending: dict[TrackEnd, set[str]] = defaultdict(set)
    for route in routes:
        ending[end_of(route.path)].add(route.id)
    pairs: dict[str, list[str]] = defaultdict(list)
    for place, route in enumerate(routes):
        if last := ending.get(start_of(route.path)):
            barred = last.intersection(route.conflicts).union(routes[one].id for one in through.held_against(place))
            if barred and len(pairs[route.from_signal]) <= _MOST_NAMED:
                pairs[route.from_signal] += [f"{name} → {route.id}" for name in sorted(barred, key=natural_order)]
    for signal, names in pairs.items():
        message = Text(
            "A train cannot run through at signal {signal}, as these routes cannot be set together: {routes}.",
            signal=signal,
            routes=_some(names),
        )
        yield warning("no-run-through", "signal", signal, None, message)


def _routes_by(routes: Sequence[Route], elements: Iterable[Iterable[str]]) -> list[tuple[str, list[str]]]:
    names: dict[str, list[str]] = defaultdict(list)
    for route, some in zip(routes, elements, strict=True):
        for element in some:
            names[element].append(route.id)
    return sorted(names.items(), key=lambda one: natural_order(one[0]))


def _some(names: list[str]) -> Text:
    return Joined(names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "…"])
