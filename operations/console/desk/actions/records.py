"""Posts, keys, alarms, and what is seen of one point or train."""

from django.http import QueryDict

from operations.console.clicks import Click, harmless_twice
from operations.console.desk.arrivals import known_train, way_in
from operations.console.desk.stabling import collectors_said
from operations.console.desk.tails import places_of
from operations.console.outcome import Changed, Outcome
from operations.console.scene import digest, number_in
from operations.orders import services
from operations.rules.station.changes import Json
from operations.rules.station.desk import named
from operations.rules.station.fouling import others_on
from operations.rules.station.state import Standing
from operations.rules.text import Text

_RECORD_CHANGED = Text("Nothing was recorded: the record has changed since it was shown. Look at it again.")


@harmless_twice
def take_post(click: Click, form: QueryDict) -> None:
    services.take_post_by_sheet.at(click.live, {"post": form.get("post")})


@harmless_twice
def leave_post(click: Click, form: QueryDict) -> None:
    services.leave_post.at(click.live, {"post": form.get("post")})


def issue_key(click: Click, form: QueryDict) -> None:
    services.issue_key.at(click.live, {"key": form.get("key"), "to": form.get("to")})


def return_key(click: Click, form: QueryDict) -> None:
    services.return_key.at(click.live, {"key": form.get("key")})


@harmless_twice
def acknowledge(click: Click, form: QueryDict) -> None:
    if alarm := click.state.alarms.get(form.get("alarm", "")):
        services.acknowledge.at(click.live, alarm.id, {"note": form.get("note") or None})


def observe_point(click: Click, form: QueryDict) -> None:
    seen = {"position": form.get("position"), "lock": form.get("lock")}
    services.record_observation.at(click.live, {"points": {form.get("point", ""): seen}})


def padlock_off(click: Click, form: QueryDict) -> None:
    point = named(click.layout.points, form.get("point", ""), "point").id
    if (was := click.state.point(point)).lock != "padlock":
        raise Changed(_RECORD_CHANGED)
    services.record_observation.at(click.live, {"points": {point: {"position": was.position, "lock": "none"}}})


def place_stock(click: Click, form: QueryDict) -> Outcome:
    stock = form.get("stock", "").strip()
    if found := click.state.locate(stock):
        message = Text(
            "Train {stock} is already recorded on track {track}. Pick it to correct its record.",
            stock=found[1].stock,
            track=found[0],
        )
        return Outcome([message])
    _stand(click, form, stock)
    return Outcome()


def arrive(click: Click, form: QueryDict) -> Outcome:
    """It stands nearest the boundary, behind any train that came before it."""
    track = named(click.layout.tracks, form.get("track", ""), "track")
    if not ((train := known_train(click.station, form.get("stock", ""))) and (end := way_in(track))):
        raise Changed(_RECORD_CHANGED)
    seen = QueryDict(mutable=True)
    seen.update({"track": track.id, "end": end, "stock": train.number, "secured": "attended"})
    seen.update({"length_m": f"{train.length_m:g}", "collectors": "yes" if train.collectors else "no"})
    return place_stock(click, seen)


def correct_stock(click: Click, form: QueryDict) -> None:
    _stand(click, form, _as_shown(click, form)[1].stock)


def say_tail(click: Click, form: QueryDict) -> None:
    track, standing = _as_shown(click, form)
    _record_train(click, track, as_seen(standing) | {"tail_on": form.get("tail_on", "")})


def confirm_place(click: Click, form: QueryDict) -> None:
    """One of the places of a train in doubt is the true one."""
    track, standing = _as_shown(click, form)
    attendant = {"attended_by": standing.attendant.login} if standing.attendant else {}
    _record_train(click, track, as_seen(standing) | attendant)


def remove_stock(click: Click, form: QueryDict) -> Outcome:
    state, stock = click.state, _as_shown(click, form)[1].stock
    seen: dict[str, object] = {"left": [stock]}
    if form.get("left") != "yes":
        rows = {track: others_on(state.standing(track), stock) for track in state.tracks_of(stock)}
        seen = {
            "tracks": {track: [as_seen(other) for other in row] for track, row in rows.items()},
            "as_recorded": [other.stock for row in rows.values() for other in row],
        }
    services.record_observation.at(click.live, seen)
    return Outcome(query=QueryDict())


def _stand(click: Click, form: QueryDict, stock: str) -> None:
    track, found = named(click.layout.tracks, form.get("track", ""), "track").id, click.state.locate(stock)
    seen = {
        "stock": stock,
        "length_m": number_in(form.get("length_m", "")),
        "secured": form.get("secured"),
        "tail_on": form.get("tail_on", found and found[1].tail_on) or None,
        "attended_by": form.get("attended_by") or None,
        **collectors_said(form.get("collectors"), found[1] if found else None),
    }
    _record_train(click, track, seen, form.get("end", ""), correction=form.get("correction") == "yes")


def _record_train(click: Click, track: str, seen: Json, end: str = "", *, correction: bool = False) -> None:
    """The rest of the row stays as it is recorded now, so nobody else's change is undone and no doubt is lifted."""
    row = click.state.standing(track)
    others = others_on(row, seen["stock"])
    kept = next((i for i, standing in enumerate(row) if standing not in others), 0)
    said = [as_seen(other) for other in others]
    said.insert({"a": 0, "b": len(others)}.get(end, kept), seen)
    body: Json = {"tracks": {track: said}}
    if others:
        body["as_recorded"] = [other.stock for other in others]
    services.record_observation.at(click.live, body | ({"correction": True} if correction else {}))


def as_seen(one: Standing) -> Json:
    tail = {"tail_on": one.tail_on} if one.tail_on else {}
    return {"stock": one.stock, "length_m": one.length_m, "secured": one.secured, **tail, **collectors_said(None, one)}


def _as_shown(click: Click, form: QueryDict) -> tuple[str, Standing]:
    for place in places_of(click.state, form.get("stock", "")):
        if digest(place) == form.get("was"):
            return place
    raise Changed(_RECORD_CHANGED)
