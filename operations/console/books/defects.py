"""The defect book as one reader sees it."""

from collections.abc import Sized
from dataclasses import dataclass

from operations.console.scene import Scene
from operations.journal.encoding import subject
from operations.journal.models import Entry
from operations.journal.search import Search
from operations.people.models import Station
from operations.rules.act.layout import Layout
from operations.rules.duty.defects import SERVICE_ROLES
from operations.rules.roles import Person, Role
from operations.rules.station.shift_state import Defect, Service
from operations.rules.station.state import State
from operations.rules.text import Text

CLEARED_ON_A_PAGE = 20

_PARTS = {
    "point:track": Text("Turnout"),
    "point:signalling": Text("Point's signalling equipment"),
    "track:track": Text("Track: rails and bed"),
    "track:signalling": Text("Track circuit"),
    "signal:signalling": Text("Signal"),
    "crossing:track": Text("Diamond crossing"),
}


@dataclass(frozen=True, slots=True)
class Chapter:
    """One service's open defects. The reader `belongs` to the service, or at least `keeps` its entries."""

    service: Service
    defects: list[Defect]
    belongs: bool
    keeps: bool
    menders: list[Person]


def parts_of(layout: Layout, only: str | None = None) -> list[tuple[str, Text]]:
    """What can be at fault at this station, each with the service that it goes to."""
    present: dict[str, Sized] = {
        "point": layout.points,
        "track": layout.tracks,
        "signal": layout.signals,
        "crossing": layout.crossings,
    }
    kinds = [only] if only else [kind for kind, elements in present.items() if len(elements)]
    return [(part, label) for part, label in _PARTS.items() if part.partition(":")[0] in kinds]


def defects_for(state: State, person: Person) -> list[Defect]:
    return [defect for defect in _worst_first(state) if person.has(SERVICE_ROLES[defect.service])]


def chapters_of(scene: Scene) -> list[Chapter]:
    """The reader's own service first."""
    person, defects = scene.desk.person, _worst_first(scene.state)
    chapters = [
        Chapter(
            service,
            [defect for defect in defects if defect.service == service],
            person.has(role),
            scene.directs or person.has(role, Role.STATION_CHIEF),
            scene.having(role),
        )
        for service, role in SERVICE_ROLES.items()
    ]
    return sorted(chapters, key=lambda chapter: (not chapter.belongs, not chapter.defects))


def cleared(station: Station, before: int | None) -> tuple[list[list[Entry]], int | None]:
    """Each cleared defect's entries from first to last, the latest defect first; and where the next page starts."""
    entries = Entry.objects.filter(station=station)
    found = Search(station, kinds=["defect.cleared"]).first(CLEARED_ON_A_PAGE + 1, before=before or None, newest=True)
    page = found[:CLEARED_ON_A_PAGE]
    stories: dict[str, list[Entry]] = {subject("defect", str(entry.details["defect"])): [] for entry in page}
    for entry in entries.filter(subjects__overlap=list(stories)).order_by("seq") if stories else ():
        for about in stories.keys() & entry.subjects:
            stories[about].append(entry)
    return list(stories.values()), page[-1].seq if len(found) > len(page) else None


def _worst_first(state: State) -> list[Defect]:
    return sorted(state.defects.values(), key=lambda defect: (not defect.out_of_use, defect.id))
