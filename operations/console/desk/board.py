"""Everything that the console shows, in a fixed number of queries."""

from functools import lru_cache
from typing import Any

from operations.acts.layouts import layout_of
from operations.acts.waiting import due_version
from operations.console.books.sites import proposed_site, with_site
from operations.console.desk import itinerary
from operations.console.desk.cards import cards_of
from operations.console.desk.composer import Composition, compose
from operations.console.desk.elements import panel_of
from operations.console.desk.itinerary_marks import marks_of, numbered
from operations.console.desk.latest import latest_lines
from operations.console.desk.power import emergencies_of, rails_of
from operations.console.desk.remedies import remedied
from operations.console.desk.setting import setting_of
from operations.console.desk.stabling import neighbours_of
from operations.console.names import names_of
from operations.console.obstacles import blocked
from operations.console.point_tasks import PointWork, share_out
from operations.console.scene import Scene
from operations.night.sheets import tonight
from operations.plan.svg import render_live_plan
from operations.rules.checks.path import points_to_set
from operations.rules.checks.securing import numbers_its_shoes
from operations.rules.duty.waiting_act import waits_for
from operations.rules.errors import Rule, Violation
from operations.rules.names import natural_order
from operations.rules.orders.kinds import KINDS
from operations.rules.roles import GROUND_STAFF
from operations.rules.text import Text

_MENDED_BY_SETTING = (Rule.POINTS_NOT_SET, Rule.POINTS_NOT_LOCKED)

Marks = dict[tuple[str, str], str]


def board_of(scene: Scene, refused: Marks) -> dict[str, Any]:
    layout, state, query = scene.layout, scene.state, scene.query
    composition = compose(scene)
    work = point_work(scene, composition) if composition else None
    way, against = itinerary.taken(scene), _against(composition, work) if composition else []
    if composition and not query.get("via"):
        direct = composition.proposal.move
        if way := itinerary.offered(scene, direct.path if direct else None, against):
            composition = work = None
    found = state.locate(query.get("stock", ""))
    kind, _, name = query.get("show", "").partition(":")
    panel = panel_of(scene, kind, name)
    if found and not (panel or composition or way):
        panel = panel_of(scene, "stock", found[1].stock)
    marks = (marks_of(way) if way else {}) | (_marks(composition, work) if composition else {})
    proposed = proposed_site(scene, panel.kind, panel.name) if panel else None
    if proposed:
        marks |= {("point", point): "preview" for point in proposed.points}
    if panel:
        marks[panel.kind, panel.name] = "selected"
    on_the_direct_way = (v for v in against if v.rule not in (Rule.NO_PATH, *_MENDED_BY_SETTING))
    rails = scene.once(rails_of)
    follows_night = state.planned_night and state.planned_night >= str(tonight(scene.station))
    due = due_version(scene.station, scene.desk)
    posts = [(post, state.posts.get(post.id), scene.may_take(post)) for post in layout.posts.values()]
    return {
        "station": scene.station,
        "scene": scene,
        "directs": scene.directs,
        "setting": setting_of(scene, follows_night, rails),
        "proposed_site": proposed,
        "plan": numbered(render_live_plan(layout, with_site(state, proposed), marks | refused), layout, way),
        "way": way,
        "follows_night": follows_night,
        "order_kinds": KINDS,
        "way_obstacles": remedied(scene, way.violations) if way else [],
        "direct_obstacles": remedied(scene, on_the_direct_way) if way and not way.taken else [],
        "picked": found[1].stock if found else "",
        "composition": composition,
        "work": work,
        **(_obstacles(scene, composition, work, against) if composition else {}),
        "panel": panel,
        "cards": cards_of(scene),
        "alarms": sorted(state.alarms.values(), key=lambda alarm: alarm.id),
        "rails": list(rails.values()),
        "section_names": tuple(rails),
        "rails_to_note": [rail for rail in rails.values() if rail.power != "on" or rail.linked or rail.demands],
        "unknown_rails": [rail.section for rail in rails.values() if rail.unexplained],
        "emergencies": emergencies_of(rails),
        "emergency_reason": scene.desk.say(Text("an emergency demand to switch off")),
        "posts": posts,
        "waiting_act": due,
        "act_waits_for": waits_for(state, layout_of(due.fingerprint), scene.layout) if due else [],
        "directing_post": next((held for held in posts if held[0].id == layout.shunting_post), None),
        "keys": [(key, state.keys.get(key.id)) for key in layout.keys.values()],
        "latest_lines": scene.once(latest_lines),
        "trains": _trains(tuple((standing.stock, track) for track, row in state.tracks.items() for standing in row)),
        **names_of(layout),
        "unknown_points": sum(state.point(point).position == "unknown" for point in layout.points),
        "staff": list(scene.staff.values()),
        "witnesses": scene.having(*GROUND_STAFF),
        "leaders": scene.having(*layout.act.leaders),
        "numbered_shoes": numbers_its_shoes(layout),
    }


@lru_cache(maxsize=256)
def _trains(placed: tuple[tuple[str, str], ...]) -> tuple[tuple[str, str], ...]:
    return tuple(sorted(placed, key=lambda train: natural_order(train[0])))


def point_work(scene: Scene, composition: Composition) -> PointWork | None:
    move = composition.proposal.move
    points = points_to_set(scene.layout, scene.state, move.path) if move else {}
    return share_out(scene, points, composition.answers, composition.proposal.driver) if points else None


def _against(composition: Composition, work: PointWork | None) -> list[Violation]:
    """The orders that are setting the move's own points are no obstacle."""
    being_set = {point for order in work.running for point in order.holds.setting} if work else set()
    found = [*composition.proposal.violations, *(v for task in (work.tasks if work else ()) for v in task.violations)]
    distinct = {(v.rule, v.message.say("en")): v for v in found}.values()
    return [v for v in distinct if not (v.rule == Rule.POINT_IN_USE and v.element in being_set)]


def _obstacles(
    scene: Scene, composition: Composition, work: PointWork | None, standing: list[Violation]
) -> dict[str, object]:
    """Points that lie wrong are listed with the work that mends them. No work mends one under the train."""
    in_hand = {point for task in work.tasks for point in task.points} if work else set()
    in_hand |= {point for order in work.running for point in order.holds.setting} if work else set()
    mended = [v for v in standing if v.rule in _MENDED_BY_SETTING and v.element in in_hand]
    point_obstacles, asked = remedied(scene, mended, composition), composition.request
    found = scene.state.locate(asked.stock) if asked.approach else None
    return {
        "obstacles": remedied(scene, (v for v in standing if v not in mended), composition),
        "point_obstacles": point_obstacles,
        "point_remedies": list({one.picks: one for each in point_obstacles for one in each.remedies}.values()),
        "may_couple": found and any(one.stock == asked.approach for one in neighbours_of(scene, found)),
    }


def _marks(composition: Composition, work: PointWork | None) -> Marks:
    marks: Marks = {("stock", composition.request.stock): "selected"}
    if composition.request.approach:
        marks["stock", composition.request.approach] = "preview"
    if move := composition.proposal.move:
        parts = {"track": move.path.tracks, "point": move.path.points, "crossing": move.path.crossings}
        marks |= {(kind, name): "preview" for kind, names in parts.items() for name in names}
    for task in work.tasks if work else ():
        marks |= blocked(task.violations)
    return marks | blocked(composition.proposal.violations)
