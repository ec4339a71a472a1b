"""Posts, keys, alarms, and what is seen of one point or train."""

from collections.abc import Iterable

from django.http import QueryDict

from operations.console.outcome import Changed, Outcome
from operations.console.scene import Scene, digest, number_in
from operations.orders import services
from operations.rules.station.desk import named
from operations.rules.station.state import Standing
from operations.rules.text import Text

_RECORD_CHANGED = Text("Nothing was recorded: the record has changed since it was shown. Look at it again.")


def take_post(scene: Scene, form: QueryDict) -> None:
    services.take_post(scene.station, scene.user, {"post": form.get("post")})


def leave_post(scene: Scene, form: QueryDict) -> None:
    services.leave_post(scene.station, scene.user, {"post": form.get("post")})


def issue_key(scene: Scene, form: QueryDict) -> None:
    services.issue_key(scene.station, scene.user, {"key": form.get("key"), "to": form.get("to")})


def return_key(scene: Scene, form: QueryDict) -> None:
    services.return_key(scene.station, scene.user, {"key": form.get("key")})


def acknowledge(scene: Scene, form: QueryDict) -> None:
    if alarm := scene.state.alarms.get(form.get("alarm", "")):
        services.acknowledge_alarm(scene.station, scene.user, alarm.id, {"note": form.get("note") or None})


def observe_point(scene: Scene, form: QueryDict) -> None:
    seen = {"position": form.get("position"), "lock": form.get("lock")}
    services.record_observation(scene.station, scene.user, {"points": {form.get("point", ""): seen}})


def place_stock(scene: Scene, form: QueryDict) -> Outcome:
    stock = form.get("stock", "").strip()
    if found := scene.state.locate(stock):
        message = Text(
            "Train {stock} is already recorded on track {track}. Pick it to correct its record.",
            stock=found[1].stock,
            track=found[0],
        )
        return Outcome([message])
    _stand(scene, form, stock)
    return Outcome()


def correct_stock(scene: Scene, form: QueryDict) -> None:
    _stand(scene, form, _as_shown(scene, form)[1].stock)


def remove_stock(scene: Scene, form: QueryDict) -> Outcome:
    track, gone = _as_shown(scene, form)
    if form.get("left") == "yes":
        seen: dict[str, object] = {"left": [gone.stock]}
    else:
        seen = {"tracks": {track: as_seen(other for other in scene.state.standing(track) if other != gone)}}
    services.record_observation(scene.station, scene.user, seen)
    return Outcome(query=QueryDict())


def _stand(scene: Scene, form: QueryDict, stock: str) -> None:
    """The rest of the row is taken from the record as it is now, so nobody else's change is undone."""
    track = named(scene.layout.tracks, form.get("track", ""), "track").id
    row = as_seen(scene.state.standing(track))
    others = [standing for standing in row if standing["stock"] != stock]
    kept = next((i for i, standing in enumerate(row) if standing["stock"] == stock), 0)
    place = {"a": 0, "b": len(others)}.get(form.get("end", ""), kept)
    others.insert(
        place, {"stock": stock, "length_m": number_in(form.get("length_m", "")), "secured": form.get("secured")}
    )
    services.record_observation(scene.station, scene.user, {"tracks": {track: others}})


def as_seen(row: Iterable[Standing]) -> list[dict[str, object]]:
    return [{"stock": one.stock, "length_m": one.length_m, "secured": one.secured} for one in row]


def _as_shown(scene: Scene, form: QueryDict) -> tuple[str, Standing]:
    found = scene.state.locate(form.get("stock", ""))
    if found is None or digest(found) != form.get("was"):
        raise Changed(_RECORD_CHANGED)
    return found
