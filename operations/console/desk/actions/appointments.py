"""Who works a central point by crank handle, and who leads shunting."""

from django.http import QueryDict

from operations.console.scene import Scene
from operations.shift import services


def start_hand_working(scene: Scene, form: QueryDict) -> None:
    names = ("point", "worker", "reason", "handle", "appointed_by_order")
    body = {name: said for name in names if (said := form.get(name, "").strip())}
    services.start_hand_working(scene.station, scene.user, body)


def restore_point(scene: Scene, form: QueryDict) -> None:
    body = {name: form.get(name) or None for name in ("point", "engineer", "note")}
    services.restore_point(scene.station, scene.user, body)


def appoint_leader(scene: Scene, form: QueryDict) -> None:
    services.appoint_leader(scene.station, scene.user, {"leader": form.get("leader", "")})


def release_leader(scene: Scene, form: QueryDict) -> None:
    services.appoint_leader(scene.station, scene.user, {"leader": None})
