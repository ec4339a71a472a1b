"""The table of routes, worked out from the layout alone (17.3)."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

from operations.rules.act.layout import Layout
from operations.rules.errors import Refused, Violation
from operations.rules.names import natural_order
from operations.rules.routes.conflicts import conflicts_of, refuse_if_crowded
from operations.rules.routes.findings import table_findings
from operations.rules.routes.flank import Flanks
from operations.rules.routes.limits import MOST_ROUTES, Budget, too_big
from operations.rules.routes.run_through import RunThrough
from operations.rules.routes.search import Search, Way
from operations.rules.routes.sections import Sections, pieces_along
from operations.rules.routes.table import Route, RouteTable
from operations.rules.text import Text

_tables: WeakKeyDictionary[Layout, RouteTable | tuple[Violation, ...]] = WeakKeyDictionary()


def route_table(layout: Layout) -> RouteTable:
    """Kept for as long as the layout is, so do not change it. Raises Refused past the limits."""
    if layout not in _tables:
        try:
            _tables[layout] = _generate(layout)
        except Refused as refused:
            _tables[layout] = refused.violations
    if isinstance(table := _tables[layout], RouteTable):
        return table
    raise Refused(table)


def _generate(layout: Layout) -> RouteTable:
    budget = Budget()
    search, flanks, sections = Search(layout, budget), Flanks(layout, budget), Sections(layout)
    named = list(_named(_ways(layout, search)))
    ways = [way for _, way, _ in named]
    firm = [flanks.protect(way.from_signal, way.path) for way in ways]
    through = RunThrough(layout, ways, firm)
    through.resolve()
    routes, alone = [], {}
    for (name, way, variant), flank, own in zip(named, through.protections, firm, strict=True):
        approach = sections.holding["track", way.path.tracks[0]]
        beyond = tuple(dict.fromkeys(sections.holding[piece] for piece in pieces_along(layout, way.path)))
        routes.append(Route(name, *way, approach, beyond, flank.points, flank.signals, variant))
        if not own.points.items() <= flank.points.items():
            alone[name] = replace(routes[-1], flank=own.points, flank_signals=own.signals)
    routes = [replace(route, conflicts=ids) for route, ids in zip(routes, conflicts_of(layout, routes), strict=True)]
    findings = tuple(table_findings(layout, routes, through, search.both_ways))
    return RouteTable(sections.by_id, {route.id: route for route in routes}, findings, alone)


def _ways(layout: Layout, search: Search) -> list[Way]:
    ways: list[Way] = []
    for signal in layout.signals.values():
        for way in search.ways_from(signal):
            ways.append(way)
            if len(ways) > MOST_ROUTES:
                busiest = Counter(way.from_signal for way in ways).most_common(1)[0][0]
                what = Text(
                    "there are more than {most} routes, the largest number of them from signal {signal}",
                    most=MOST_ROUTES,
                    signal=busiest,
                )
                raise too_big(what, busiest)
    refuse_if_crowded([way.path for way in ways])
    return ways


def _named(ways: list[Way]) -> Iterator[tuple[str, Way, bool]]:
    """In the table's order, with whether each is a variant. An id says only what the route is, so it is stable.

    М1-М3 runs to a signal and М1-[5] to the end of a track; М1-М3/7,9 is the variant with 7 and 9 in minus.
    """
    between: dict[tuple[str, str], list[Way]] = defaultdict(list)
    for way in ways:
        between[way.from_signal, way.to_signal or f"[{way.path.tracks[-1]}]"].append(way)
    # Names with hyphens or brackets in them can spell one id twice.
    taken: set[str] = set()
    for start, end in sorted(between, key=lambda ends: (natural_order(ends[0]), natural_order(ends[1]))):
        group = [
            (sorted((point for point, lie in way.path.points.items() if lie == "minus"), key=natural_order), way)
            for way in between[start, end]
        ]
        group.sort(key=lambda one: (len(one[0]), len(one[1].path.points), one[0]))
        common = set.intersection(*(set(diverging) for diverging, _ in group))
        for place, (diverging, way) in enumerate(group):
            name = f"{start}-{end}"
            if place:
                name += "/" + ",".join(point for point in diverging if point not in common)
            while name in taken:
                name += "*"
            taken.add(name)
            yield name, way, place > 0
