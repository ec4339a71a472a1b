"""What the books add to an element's panel on the console, as templates with their values."""

from collections.abc import Callable, Iterable

from operations.console.books.defects import parts_of
from operations.console.books.people import writes
from operations.console.books.sites import SITE_KINDS, card_of, proposed_site, protection_work, site_on
from operations.console.obstacles import Obstacle, obstacles_of
from operations.console.power_tasks import earthing_work
from operations.console.scene import Scene
from operations.journal.encoding import subject
from operations.journal.models import Entry
from operations.journal.search import Search
from operations.rules.errors import Rule, Violation
from operations.rules.names import name_key
from operations.rules.roles import Role

_LOOKED_AT = 5
Part = tuple[str, dict[str, object]]
Remedied = Callable[[Scene, Iterable[Violation]], list[Obstacle]]
_WORK_ENDED = ("site.given_back", "defect.cleared", "defect.use_changed")


def in_force(scene: Scene, kind: str, name: str, remedied: Remedied) -> list[Part]:
    """Shown straight after the element's facts."""
    state = scene.state
    parts: list[Part] = []
    if site := site_on(state, kind, name):
        work, power = protection_work(scene, site), earthing_work(scene, site)
        found = (v for task in (work.tasks if work else ()) for v in task.violations if v.rule != Rule.KEY_NOT_ISSUED)
        against_power = (v for task in (power.tasks if power else ()) for v in task.violations)
        obstacles = obstacles_of(found) + remedied(scene, against_power)
        card = card_of(scene.desk, site)
        parts.append(("site.html", {"card": card, "work": work, "power": power, "obstacles": obstacles}))
    restrictions = [one for one in state.restrictions.values() if (kind, name) == ("track", one.track)]
    defects = [one for one in state.defects.values() if (kind, name) == (one.element_kind, one.element)]
    if restrictions or defects:
        parts.append(("limits.html", {"restrictions": restrictions, "defects": defects}))
    if kind == "point" and (entry := _forgotten_after_work(scene, name)):
        parts.append(("worked_on.html", {"entry": entry}))
    return parts


def _forgotten_after_work(scene: Scene, point: str) -> Entry | None:
    """The end of a site or a repair that left the point unknown, if nobody has recorded it since."""
    state = scene.state
    if state.point(point).position != "unknown" or any(point in one.holds.setting for one in state.orders.values()):
        return None
    about = [subject("point", member) for member in scene.layout.gang(point)]
    search = Search(scene.station, kinds=_WORK_ENDED, subjects=[about])
    found = search.first(_LOOKED_AT, after=state.point_seq.get(name_key(point), 0), newest=True)
    return next((one for one in found if point in (one.details.get("changes", {}).get("points") or ())), None)


def on_offer(scene: Scene, kind: str, name: str) -> list[Part]:
    """The entries that can be made about the element, all folded."""
    person = scene.desk.person
    if kind in ("stock", "power_section") or not writes(person):
        return []
    proposed = proposed_site(scene, kind, name)
    values = {
        "kind": kind,
        "may_close": scene.directs and kind in SITE_KINDS and not site_on(scene.state, kind, name),
        "card": proposed and card_of(scene.desk, proposed),
        "managers": [one for one in scene.staff.values() if writes(one)],
        "may_restrict": kind == "track" and (scene.directs or person.has(Role.STATION_CHIEF, Role.TRACK_FOREMAN)),
        "parts": parts_of(scene.layout, kind),
    }
    return [("entries.html", values)]
