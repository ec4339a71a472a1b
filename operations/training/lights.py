"""What a panel indicates. It holds symptoms only: a fault's cause is not in it."""

from dataclasses import dataclass, field
from functools import cached_property

from operations.rules.act import Position
from operations.rules.routes.table import Section
from operations.signalling.rulebooks.chain import Cleared, Showing, showings
from operations.training.run import Run


@dataclass(frozen=True, slots=True)
class SectionLight:
    section: Section
    occupied: bool = False
    locked: bool = False
    releasing: bool = False
    # The tracks of the locked route; a section's other branches stay unlit.
    route_tracks: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class PointLight:
    """No `position` means no detection."""

    position: Position | None
    moving: bool = False
    local: bool = False


@dataclass(frozen=True, slots=True)
class TrainLight:
    name: str
    track: str
    towards: str


@dataclass(frozen=True)
class Lights:
    sections: dict[str, SectionLight]
    points: dict[str, PointLight]
    aspects: dict[str, str]
    trains: list[TrainLight] = field(default_factory=list)
    mainline: dict[str, Showing] = field(default_factory=dict)

    def section_of(self, kind: str, name: str) -> SectionLight | None:
        return self._by_element.get((kind, name))

    @cached_property
    def _by_element(self) -> dict[tuple[str, str], SectionLight]:
        return {element: light for light in self.sections.values() for element in elements_of(light.section)}


def elements_of(section: Section) -> list[tuple[str, str]]:
    parts = {"track": section.tracks, "point": section.points, "crossing": section.crossings}
    return [(kind, name) for kind, names in parts.items() for name in names]


def lights_of(run: Run) -> Lights:
    simulator, state = run.simulator, run.state
    sections = {}
    for name, section in run.table.sections.items():
        route = run.table.routes.get(simulator.locked_by(name) or "")
        sections[name] = SectionLight(
            section,
            occupied=simulator.shows_occupied(name),
            locked=route is not None,
            releasing=name in state.releasing or bool(route and state.routes[route.id].cancel_ms),
            route_tracks=route.path.tracks if route else (),
        )
    points = {
        name: PointLight(simulator.detected(name), bool(blades.moving_ms), name in state.local)
        for name, blades in state.points.items()
    }
    # A metro signal has one proceed aspect, for a train and for a shunting move alike.
    aspects = {name: simulator.aspect(name).replace("shunt", "proceed") for name in run.layout.signals}
    trains = [TrainLight(name, *stock.tracks[-1]) for name, stock in state.stock.items() if stock.tracks]
    cleared = {
        route.from_signal: Cleared(held.aspect, route)
        for route, held in simulator.set_routes()
        if held.aspect != "stop"
    }
    return Lights(sections, points, aspects, trains, showings(run.layout, cleared))
