"""What never changes while an interlocking runs: the layout and its table, indexed."""

from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.routes.table import Route, RouteTable
from operations.training.interlocking.state import Blades, InterlockingState, Settings


class Plant:
    def __init__(self, layout: Layout, table: RouteTable, settings: Settings | None = None) -> None:
        self.layout = layout
        self.table = table
        self.settings = settings or Settings()
        sections = table.sections.values()
        self.section_of_track = {track: section.id for section in sections for track in section.tracks}
        self.section_of_point = {point: section.id for section in sections for point in section.points}
        self.section_of_crossing = {crossing: section.id for section in sections for crossing in section.crossings}
        self.lines = tuple(dict.fromkeys(end.track for end, port in layout.ports.items() if port.kind == "boundary"))
        self.routes_from: dict[str, list[Route]] = {signal: [] for signal in layout.signals}
        for route in table.routes.values():
            self.routes_from[route.from_signal].append(route)

    def at_rest(self) -> InterlockingState:
        """Nothing set, nothing standing, and each point in its normal position."""
        points = self.layout.points
        normal = {point: points[self.layout.gang(point)[0]].normal or "plus" for point in points}
        return InterlockingState({point: Blades(position, position) for point, position in normal.items()})

    def throat(self, route: Route) -> tuple[str, ...]:
        """The route's sections, short of a plain one that ends it."""
        if not route.sections:
            return ()
        last = self.table.sections[route.sections[-1]]
        return route.sections if last.points or last.crossings else route.sections[:-1]

    def line(self, route: Route) -> str | None:
        """The line that a departure route leads out on."""
        return route.to_track if self.layout.ports[_far_end(route)].kind == "boundary" else None

    def far_throat(self, route: Route) -> list[str]:
        """The points beyond the destination by which a move could come onto it from the other end."""
        points, ends = [], [_far_end(route)]
        for end in ends:
            for passage in self.layout.onward[end]:
                if passage.point:
                    points.append(passage.point)
                if self.layout.tracks[passage.enters.track].link and passage.enters.opposite not in ends:
                    ends.append(passage.enters.opposite)
        return list(dict.fromkeys(points))


def _far_end(route: Route) -> TrackEnd:
    return TrackEnd(route.to_track, route.path.exits[-1])
