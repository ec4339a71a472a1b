"""Which routes the page lists, and how the picked one is lit on the plan."""

from dataclasses import dataclass

from django.http import QueryDict

from operations.rules.act.findings import Finding
from operations.rules.act.layout import Layout
from operations.rules.names import name_key
from operations.rules.routes.sections import pieces_along
from operations.rules.routes.table import Route, RouteTable
from operations.rules.text import Text

_HEADINGS = {
    "flank-open": Text("Tracks from which a flank is unprotected"),
    "no-run-through": Text("Signals at which a train cannot run through"),
}


@dataclass(frozen=True, slots=True)
class RouteFilter:
    signal: str
    over: str
    show: str
    against: str

    @classmethod
    def read(cls, query: QueryDict) -> "RouteFilter":
        return cls(*(query.get(name, "").strip() for name in ("signal", "over", "show", "against")))

    def routes(self, layout: Layout, table: RouteTable) -> list[Route]:
        rival = table.routes.get(self.against)
        routes = [table.routes[name] for name in rival.conflicts] if rival else list(table.routes.values())
        if self.signal:
            routes = [route for route in routes if route.from_signal == layout.signals.spelling(self.signal)]
        if self.show in ("train", "shunting"):
            routes = [route for route in routes if route.kind == self.show]
        if self.show in ("main", "variant"):
            routes = [route for route in routes if route.variant == (self.show == "variant")]
        if self.over:
            point, track = layout.points.spelling(self.over), layout.tracks.spelling(self.over)
            sections = {name for name in table.sections if name_key(name) == name_key(self.over)}
            routes = [
                route
                for route in routes
                if point in route.path.points
                or point in route.flank
                or track in route.path.tracks
                or not sections.isdisjoint(route.sections)
            ]
        return routes


def findings_by_kind(table: RouteTable) -> list[tuple[Text, list[Finding]]]:
    other = Text("Points needed in both positions")
    kinds: dict[Text, list[Finding]] = {}
    for finding in table.findings:
        kinds.setdefault(_HEADINGS.get(finding.rule, other), []).append(finding)
    return list(kinds.items())


def routes_let_past(table: RouteTable, route: Route) -> list[str]:
    """Those that may pass one of its flank signals, as the same train takes them just before or after it."""
    held, barred = set(route.flank_signals), set(route.conflicts)
    return [other.id for other in table.routes.values() if other.from_signal in held and other.id not in barred]


def marks_of(layout: Layout, table: RouteTable, route: Route) -> dict[tuple[str, str], str]:
    """The route lies over its flank protection, and that over the routes it bars."""
    rivals = [table.routes[name] for name in route.conflicts]
    marks = {("track", track): "conflict" for rival in rivals for track in rival.path.tracks[1:]}
    marks |= {("signal", rival.from_signal): "conflict" for rival in rivals}
    marks |= {("point", point): "flank" for point in route.flank}
    marks |= {("signal", signal): "flank" for signal in route.flank_signals}
    marks |= dict.fromkeys([("track", route.path.tracks[0]), *pieces_along(layout, route.path)], "route")
    if route.to_signal:
        marks["signal", route.to_signal] = "route"
    marks["signal", route.from_signal] = "selected"
    return marks
