"""Posts, keys, alarms, and what is seen of one point or train."""

from collections.abc import Iterable

from django.http import QueryDict

from operations.console.clicks import Click, harmless_twice
from operations.console.outcome import Changed, Outcome
from operations.console.scene import digest, number_in
from operations.orders import services
from operations.rules.station.desk import named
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


def correct_stock(click: Click, form: QueryDict) -> None:
    _stand(click, form, _as_shown(click, form)[1].stock)


def remove_stock(click: Click, form: QueryDict) -> Outcome:
    track, gone = _as_shown(click, form)
    if form.get("left") == "yes":
        seen: dict[str, object] = {"left": [gone.stock]}
    else:
        seen = {"tracks": {track: as_seen(other for other in click.state.standing(track) if other != gone)}}
    services.record_observation.at(click.live, seen)
    return Outcome(query=QueryDict())


def _stand(click: Click, form: QueryDict, stock: str) -> None:
    """The rest of the row is taken from the record as it is now, so nobody else's change is undone."""
    track = named(click.layout.tracks, form.get("track", ""), "track").id
    row = as_seen(click.state.standing(track))
    others = [standing for standing in row if standing["stock"] != stock]
    kept = next((i for i, standing in enumerate(row) if standing["stock"] == stock), 0)
    place = {"a": 0, "b": len(others)}.get(form.get("end", ""), kept)
    others.insert(
        place, {"stock": stock, "length_m": number_in(form.get("length_m", "")), "secured": form.get("secured")}
    )
    services.record_observation.at(click.live, {"tracks": {track: others}})


def as_seen(row: Iterable[Standing]) -> list[dict[str, object]]:
    return [{"stock": one.stock, "length_m": one.length_m, "secured": one.secured} for one in row]


def _as_shown(click: Click, form: QueryDict) -> tuple[str, Standing]:
    found = click.state.locate(form.get("stock", ""))
    if found is None or digest(found) != form.get("was"):
        raise Changed(_RECORD_CHANGED)
    return found
