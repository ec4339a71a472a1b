"""How a station's own table of routes differs from the one that its layout gives (17.3)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from operations.rules.act import Position
from operations.rules.act.layout import Layout
from operations.rules.names import natural_order
from operations.rules.routes.conflicts import conflicts_of
from operations.rules.routes.table import Route, RouteTable
from operations.rules.text import Joined, Text

DifferenceKind = Literal[
    "wrong-point",
    "impossible-route",
    "missing-point",
    "missing-flank",
    "missing-conflict",
    "one-way-conflict",
    "route-left-out",
    "repeated-route",
    "no-run-through",
    "needless-point",
    "needless-conflict",
]
# The gravest first.
TITLES: dict[DifferenceKind, Text] = {
    "wrong-point": Text("Point in the wrong position"),
    "impossible-route": Text("Impossible route"),
    "missing-point": Text("Missing point"),
    "missing-flank": Text("Missing flank protection"),
    "missing-conflict": Text("Missing conflict"),
    "one-way-conflict": Text("One-way conflict"),
    "route-left-out": Text("Route left out"),
    "repeated-route": Text("Route listed twice"),
    "no-run-through": Text("No running through"),
    "needless-point": Text("Needless point"),
    "needless-conflict": Text("Needless conflict"),
}
SIGNS: dict[Position, str] = {"plus": "+", "minus": "−"}
_MOST_NAMED = 20


@dataclass(frozen=True, slots=True)
class Written:
    """A row of the station's table. Names that the act knows are in its spelling; None is a column that is absent."""

    label: str
    start: str
    end: str
    to_signal: str | None
    to_track: str | None
    points: dict[str, Position]
    # Rows by their place in the table, and signals, each of which stands for every route from it.
    conflicts: frozenset[int] | None = None
    hostile_signals: frozenset[str] = frozenset()
    flank_signals: frozenset[str] | None = None


@dataclass(frozen=True, slots=True)
class Difference:
    """`row` is a place in the station's table, and `route` an id in ours."""

    kind: DifferenceKind
    dangerous: bool
    message: Text
    row: int | None = None
    route: str | None = None
    point: str | None = None

    @property
    def title(self) -> Text:
        return TITLES[self.kind]


def differences(layout: Layout, table: RouteTable, rows: Sequence[Written]) -> list[Difference]:
    held = [_with_partners(layout, row.points) for row in rows]
    matched = _match(table, rows, held)
    found: list[Difference] = []
    if firm := {place: route for place, route in matched.items() if _holds_as_alone(table, route, held[place])}:
        for place, ours in firm.items():
            message = Text(
                "Holding these flank points keeps a train from running through: {points}.",
                points=_some(table.points_left_free(ours)),
            )
            found.append(Difference("no-run-through", False, message, place, ours.id))
        routes = _held_as_alone(layout, table, firm.values())
        matched = {place: routes[route.id] for place, route in matched.items()}
    first: dict[str, int] = {}
    for place, row in enumerate(rows):
        if (route := matched.get(place)) is None:
            found.append(Difference("impossible-route", True, _why_impossible(layout, row), place))
            continue
        if (earlier := first.setdefault(route.id, place)) != place:
            message = Text("This is the same route as {other}.", other=rows[earlier].label)
            found.append(Difference("repeated-route", False, message, place, route.id))
        found += _points(layout, place, row, held[place], route)
    found += _conflicts(rows, held, matched)
    for route in table.routes.values():
        if route.id not in first:
            message = Text("The layout gives this route, but the table does not list it.")
            found.append(Difference("route-left-out", False, message, route=route.id))
    order = list(TITLES)
    return sorted(found, key=lambda one: (not one.dangerous, order.index(one.kind), one.row or 0))


def _holds_as_alone(table: RouteTable, route: Route, held: dict[str, Position]) -> bool:
    """A row that keeps the flank points which ours leaves free is as safe, and needs nothing in their place."""
    return route.id in table.alone and table.alone[route.id].flank.items() <= held.items()


def _held_as_alone(layout: Layout, table: RouteTable, firm: Iterable[Route]) -> dict[str, Route]:
    routes = list((table.routes | {route.id: table.alone[route.id] for route in firm}).values())
    conflicts = conflicts_of(layout, routes)
    return {route.id: replace(route, conflicts=ids) for route, ids in zip(routes, conflicts, strict=True)}


def _with_partners(layout: Layout, points: dict[str, Position]) -> dict[str, Position]:
    """Paired points move as one, so a table may name only one of them."""
    return {partner: lie for point, lie in points.items() for partner in layout.gang(point)} | points


def _match(table: RouteTable, rows: Sequence[Written], held: list[dict[str, Position]]) -> dict[int, Route]:
    """Each row's nearest route. Faultless rows choose first, so that a faulty one gets the variant that is left."""
    between: dict[tuple[str, str, str | None], list[Route]] = defaultdict(list)
    exact: dict[tuple[str, frozenset[tuple[str, Position]]], list[Route]] = defaultdict(list)
    for route in table.routes.values():
        between[route.from_signal, "track", route.to_track].append(route)
        if route.to_signal:
            between[route.from_signal, "signal", route.to_signal].append(route)
        exact[route.from_signal, frozenset((route.path.points | route.flank).items())].append(route)

    nearest: dict[int, tuple[tuple[int, int], list[Route]]] = {}
    for place, (row, points) in enumerate(zip(rows, held, strict=True)):
        candidates = [
            route
            for route in exact.get((row.start, frozenset(points.items())), ())
            if route.to_track == row.to_track or (row.to_signal and route.to_signal == row.to_signal)
        ] or between[row.start, "signal", row.to_signal] + between[row.start, "track", row.to_track]
        by_distance: dict[tuple[int, int], list[Route]] = defaultdict(list)
        for route in candidates:
            astray = route.path.points.items() - points.items()
            by_distance[sum(point in points for point, _ in astray), len(astray)].append(route)
        if by_distance:
            nearest[place] = min(by_distance), by_distance[min(by_distance)]

    matched: dict[int, Route] = {}
    taken: set[str] = set()
    for place in sorted(nearest, key=lambda place: nearest[place][0]):
        matched[place] = min(nearest[place][1], key=lambda route: route.id in taken)
        taken.add(matched[place].id)
    return dict(sorted(matched.items()))


def _why_impossible(layout: Layout, row: Written) -> Text:
    if row.start not in layout.signals:
        return Text("The act has no signal “{name}”.", name=row.start)
    if not (row.to_signal or row.to_track):
        return Text("The act has no signal or track “{name}”.", name=row.end)
    return Text(
        "No route runs from {start} to {end}: there is no way without reversing, or it ends at another signal.",
        start=row.start,
        end=row.end,
    )


def _points(layout: Layout, place: int, row: Written, held: dict[str, Position], route: Route) -> Iterator[Difference]:
    needed = route.path.points | route.flank
    told: set[tuple[str, ...]] = set()
    for point, lie in needed.items():
        if held.get(point) == lie or layout.gang(point) in told:
            continue
        told.add(layout.gang(point))
        values = {"point": "/".join(sorted(layout.gang(point), key=natural_order)), "sign": SIGNS[lie]}
        kind: DifferenceKind
        if point in held:
            kind, message = "wrong-point", Text("Point {point} must lie in ({sign}).", **values)
        elif point in route.path.points:
            kind, message = "missing-point", Text("The route runs over point {point} in ({sign}).", **values)
        else:
            kind, message = "missing-flank", Text("Flank point {point} must be held in ({sign}).", **values)
        yield Difference(kind, True, message, place, route.id, point)
    for point in row.points:
        if point not in layout.points:
            yield Difference(
                "needless-point", False, Text("The act has no point “{name}”.", name=point), place, route.id
            )
        elif point not in needed:
            message = Text("The route neither runs over point {point} nor is protected by it.", point=point)
            yield Difference("needless-point", False, message, place, route.id, point)
    if row.flank_signals is not None:
        named = row.flank_signals | row.hostile_signals
        if absent := [signal for signal in route.flank_signals if signal not in named]:
            message = Text("These signals must be held at stop: {signals}.", signals=_some(absent))
            yield Difference("missing-flank", True, message, place, route.id)


def _conflicts(
    rows: Sequence[Written], held: list[dict[str, Position]], matched: dict[int, Route]
) -> Iterator[Difference]:
    places: dict[str, list[int]] = defaultdict(list)
    for place, route in matched.items():
        places[route.id].append(place)

    def names(one: int, other: int) -> bool:
        return other in (rows[one].conflicts or ()) or rows[other].start in rows[one].hostile_signals

    for place, route in matched.items():
        if (listed := rows[place].conflicts) is None:
            continue
        true = {other for name in route.conflicts for other in places.get(name, ())}
        lacking: dict[tuple[bool, bool], list[str]] = defaultdict(list)
        for other in sorted(true - listed):
            if not names(place, other):
                # Many tables leave out the conflicts that points already rule out. That is safe.
                by_points = any(held[other].get(point, lie) != lie for point, lie in held[place].items())
                lacking[names(other, place), by_points].append(rows[other].label)
        for (one_way, by_points), labels in lacking.items():
            message = (
                Text("These routes name it as conflicting, but it does not name them: {routes}.", routes=_some(labels))
                if one_way
                else Text("It conflicts with these routes, and neither side says so: {routes}.", routes=_some(labels))
            )
            if by_points:
                message = Joined([message, Text("The points in the table already keep them apart.")], " ")
            yield Difference(
                "one-way-conflict" if one_way else "missing-conflict", not by_points, message, place, route.id
            )
        if needless := [rows[other].label for other in sorted(listed - true - {place}) if other in matched]:
            message = Text("The layout lets these routes be set together with it: {routes}.", routes=_some(needless))
            yield Difference("needless-conflict", False, message, place, route.id)


def _some(names: Iterable[str]) -> Text:
    listed = list(names)
    if len(listed) <= _MOST_NAMED:
        return Joined(listed)
    return Text("{names} and {count} others", names=Joined(listed[:_MOST_NAMED]), count=len(listed) - _MOST_NAMED)
