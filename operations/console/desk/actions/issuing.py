"""Giving orders, and throwing points from the panel."""

from django.http import QueryDict

from operations.console.desk.board import point_work
from operations.console.desk.composer import compose
from operations.console.desk.itinerary import picks_after_order
from operations.console.outcome import Changed, Outcome
from operations.console.scene import Scene
from operations.orders import services
from operations.rules.text import Text

_NOT_AS_SHOWN = Text("Nothing was ordered: the move has changed since it was shown. Check it again.")


def issue_move(scene: Scene, form: QueryDict) -> Outcome:
    composition = compose(scene)
    if not composition or composition.preview != form.get("preview"):
        raise Changed(_NOT_AS_SHOWN)
    if composition.unanswered:
        return Outcome(composition.unanswered)
    order = {**composition.order, "brakes_tested": form.get("brakes_tested") == "yes"}
    services.issue_order(scene.station, scene.user, order)
    return Outcome(query=picks_after_order(scene))


def set_points(scene: Scene, form: QueryDict) -> None:
    """Every point that lies wrong for the composed move, each by whoever works it."""
    composition = compose(scene)
    work = point_work(scene, composition) if composition else None
    if not work or work.preview != form.get("preview"):
        raise Changed(_NOT_AS_SHOWN)
    for task in work.ready:
        clear = form.get("clear_confirmed_by") if task.central else None
        body = {"points": task.points, "purpose": "shunting", "clear_confirmed_by": clear}
        if task.on_panel:
            services.throw_points(scene.station, scene.user, body)
        elif task.worker:
            order = {**body, "kind": "points", "to": task.worker.login, "channel": work.channel}
            services.issue_order(scene.station, scene.user, order)


def throw_point(scene: Scene, form: QueryDict) -> None:
    services.throw_points(scene.station, scene.user, _job(form))


def order_point(scene: Scene, form: QueryDict) -> None:
    order = {**_job(form), "kind": "points", "to": form.get("to"), "channel": form.get("channel")}
    services.issue_order(scene.station, scene.user, order)


def _job(form: QueryDict) -> dict[str, object]:
    return {
        "points": {form.get("point", ""): form.get("position")},
        "purpose": form.get("purpose"),
        "clear_confirmed_by": form.get("clear_confirmed_by") or None,
    }
