"""Who works a central point by crank handle, and who leads shunting."""

from django.http import QueryDict

from operations.console.clicks import Click
from operations.shift import services


def start_hand_working(click: Click, form: QueryDict) -> None:
    names = ("point", "worker", "reason", "handle", "appointed_by_order")
    body = {name: said for name in names if (said := form.get(name, "").strip())}
    services.start_hand_working.at(click.live, body)


def restore_point(click: Click, form: QueryDict) -> None:
    body = {name: form.get(name) or None for name in ("point", "engineer", "note")}
    services.restore_point.at(click.live, body)


def appoint_leader(click: Click, form: QueryDict) -> None:
    services.appoint_leader.at(click.live, {"leader": form.get("leader", "")})


def release_leader(click: Click, form: QueryDict) -> None:
    services.appoint_leader.at(click.live, {"leader": None})
