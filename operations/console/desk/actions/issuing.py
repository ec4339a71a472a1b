"""Giving orders, and throwing points from the panel."""

from django.http import QueryDict

from operations.console.clicks import Click
from operations.console.desk.board import point_work
from operations.console.desk.composer import compose
from operations.console.desk.itinerary import picks_after_order
from operations.console.outcome import Changed, Outcome
from operations.orders import services
from operations.rules.text import Text

_NOT_AS_SHOWN = Text("Nothing was ordered: the move has changed since it was shown. Check it again.")


def issue_move(click: Click, form: QueryDict) -> Outcome:
    composition = compose(click)
    if not composition or composition.preview != form.get("preview"):
        raise Changed(_NOT_AS_SHOWN)
    if composition.unanswered:
        return Outcome(composition.unanswered)
    order = {**composition.order, "brakes_tested": form.get("brakes_tested") == "yes"}
    services.issue_order.at(click.live, order)
    return Outcome(query=picks_after_order(click))


def set_points(click: Click, form: QueryDict) -> None:
    """Every point that lies wrong for the composed move, each by whoever works it."""
    composition = compose(click)
    work = point_work(click, composition) if composition else None
    if not work or work.preview != form.get("preview"):
        raise Changed(_NOT_AS_SHOWN)
    for task in work.ready:
        clear = form.get("clear_confirmed_by") if task.central else None
        body = {"points": task.points, "purpose": "shunting", "clear_confirmed_by": clear}
        if task.on_panel:
            services.throw_points.at(click.live, body)
        elif task.worker:
            order = {**body, "kind": "points", "to": task.worker.login, "channel": work.channel}
            services.issue_order.at(click.live, order)


def throw_point(click: Click, form: QueryDict) -> None:
    services.throw_points.at(click.live, _job(form))


def order_point(click: Click, form: QueryDict) -> None:
    order = {**_job(form), "kind": "points", "to": form.get("to"), "channel": form.get("channel")}
    services.issue_order.at(click.live, order)


def _job(form: QueryDict) -> dict[str, object]:
    return {
        "points": {form.get("point", ""): form.get("position")},
        "purpose": form.get("purpose"),
        "clear_confirmed_by": form.get("clear_confirmed_by") or None,
    }
