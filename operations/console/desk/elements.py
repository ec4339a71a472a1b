"""The panel of one element: its facts and its rarer actions.

To add to it, write a function that gives a Section (or None where it does not apply) and list it in SECTIONS.
A section's forms name their actions in `actions.ACTIONS`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import mode

from operations.console.books.sections import in_force, on_offer
from operations.console.desk.stabling import coupling_offer, forgotten_shoes, shoes_offer
from operations.console.desk.track_ends import ends_named
from operations.console.point_tasks import channels_for, keys_of, throws_from_panel, workers_of
from operations.console.scene import Scene, digest
from operations.rules.checks.points import as_worked, held_points, may_work
from operations.rules.roles import GROUND_STAFF, Role
from operations.rules.station.fouling import length_of
from operations.rules.text import Text
from operations.rules.words import element_name


@dataclass(frozen=True, slots=True)
class Section:
    """`template` is in templates/console/desk/elements/, and reads its values from `it`."""

    template: str
    it: dict[str, object]


@dataclass(frozen=True, slots=True)
class Panel:
    kind: str
    name: str
    title: Text
    sections: list[Section]


def panel_of(scene: Scene, kind: str, name: str) -> Panel | None:
    layout, found = scene.layout, scene.state.locate(name)
    spellings = {
        "point": layout.points.spelling(name),
        "track": layout.tracks.spelling(name),
        "signal": layout.signals.spelling(name),
        "crossing": layout.crossings.spelling(name),
        "stock": found[1].stock if found else None,
    }
    if not (spelling := spellings.get(kind)):
        return None
    sections = [section for build in SECTIONS[kind] if (section := build(scene, spelling))]
    sections[1:1] = [Section(*part) for part in in_force(scene, kind, spelling)]
    sections += [Section(*part) for part in on_offer(scene, kind, spelling)]
    return Panel(kind, spelling, element_name(kind, spelling), sections)


def _point_facts(scene: Scene, name: str) -> Section:
    layout, point = scene.layout, scene.layout.points[name]
    post = layout.posts.find(point.post)
    facts = {
        "point": point,
        "seen": scene.state.point(name),
        "by_hand": scene.state.hand_worked.get(name),
        "post": post,
        "holder": post and scene.state.posts.get(post.id),
        "partners": [partner for partner in layout.gang(name) if partner != name],
        "orders": [order for order in scene.state.open_orders() if name in held_points(layout, order)],
    }
    return Section("point_facts.html", facts)


def _point_moving(scene: Scene, name: str) -> Section | None:
    gang = [as_worked(scene.layout, scene.state, member) for member in scene.layout.gang(name)]
    on_panel = all(point.control == "central" and may_work(scene.desk, point, scene.desk.person) for point in gang)
    if not (on_panel or scene.directs):
        return None
    values = {
        "on_panel": on_panel,
        "by_order": scene.directs and not throws_from_panel(scene, name),
        "central": any(point.control == "central" for point in gang),
        "workers": workers_of(scene, name),
        "channels": channels_for(scene, [name]),
    }
    return Section("point_moving.html", values)


def _point_key(scene: Scene, name: str) -> Section | None:
    for key, holder in keys_of(scene, [scene.layout.points[name]]):
        worker = next(iter(workers_of(scene, name)), None)
        return Section("point_key.html", {"key": key, "holder": holder, "worker": worker})
    return None


def _point_observation(scene: Scene, name: str) -> Section | None:
    return Section("point_observation.html", {"seen": scene.state.point(name)}) if scene.directs else None


def _point_hand_working(scene: Scene, name: str) -> Section | None:
    layout, by_hand = scene.layout, scene.state.hand_worked.get(name)
    restores = by_hand and scene.desk.person.has(Role.SIGNAL_ENGINEER)
    if layout.points[name].control != "central" or not (scene.directs or restores):
        return None
    handles = (item.id for item in layout.equipment.values() if item.kind == "crank_handle")
    values: dict[str, object] = {
        "by_hand": by_hand,
        "handles": [(handle, scene.state.upkeep("equipment", handle).holder) for handle in handles],
        "others": [person for person in scene.staff.values() if not person.has(*GROUND_STAFF)],
        "engineers": scene.having(Role.SIGNAL_ENGINEER),
    }
    return Section("point_hand_working.html", values)


def _track_shoes(scene: Scene, name: str) -> Section | None:
    return Section("track_shoes.html", values) if (values := forgotten_shoes(scene, name)) else None


def _track_facts(scene: Scene, name: str) -> Section:
    track, row = scene.layout.tracks[name], scene.state.standing(name)
    facts = {
        "track": track,
        "row": row,
        "room": round(max(track.length_m - length_of(row), 0), 2),
        "orders": [order for order, move in scene.state.open_moves() if name in move.path.tracks],
    }
    return Section("track_facts.html", facts)


def _track_placing(scene: Scene, name: str) -> Section | None:
    if not scene.directs:
        return None
    ends = ends_named(scene.layout, name) if scene.state.standing(name) else ()
    return Section("track_placing.html", {"length": usual_length(scene), "ends": ends})


def _stock_facts(scene: Scene, name: str) -> Section | None:
    if not (found := scene.state.locate(name)):
        return None
    orders = [one for one in scene.state.open_orders() if one.holds.stock == name]
    shoes = scene.state.shoes_under(name, found[0])
    return Section("stock_facts.html", {"track": found[0], "standing": found[1], "orders": orders, "shoes": shoes})


def _stock_shoes(scene: Scene, name: str) -> Section | None:
    return Section("stock_shoes.html", values) if (values := shoes_offer(scene, name)) else None


def _stock_coupling(scene: Scene, name: str) -> Section | None:
    if not (values := coupling_offer(scene, name)):
        return None
    return Section("stock_coupling.html", {**values, "ends": ends_named(scene.layout, str(values["track"]))})


def _stock_record(scene: Scene, name: str) -> Section | None:
    if not (scene.directs and (found := scene.state.locate(name))):
        return None
    return Section("stock_record.html", {"track": found[0], "standing": found[1], "was": digest(found)})


def _stock_removal(scene: Scene, name: str) -> Section | None:
    return Section("stock_removal.html", {"was": digest(scene.state.locate(name))}) if scene.directs else None


def _signal_facts(scene: Scene, name: str) -> Section:
    return Section("signal_facts.html", {"signal": scene.layout.signals[name]})


def usual_length(scene: Scene) -> float | str:
    lengths = [standing.length_m for row in scene.state.tracks.values() for standing in row]
    return mode(lengths) if lengths else ""


SECTIONS: dict[str, list[Callable[[Scene, str], Section | None]]] = {
    "point": [_point_facts, _point_moving, _point_key, _point_observation, _point_hand_working],
    "track": [_track_facts, _track_shoes, _track_placing],
    "stock": [_stock_facts, _stock_shoes, _stock_coupling, _stock_record, _stock_removal],
    "signal": [_signal_facts],
    "crossing": [],
}
