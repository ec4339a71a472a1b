"""What the director sees or is told about points and tracks. A fact is recorded as said."""

from collections.abc import Iterable, Mapping

from operations.rules.act.layout import Layout
from operations.rules.duty.alarms import after_new_fact, alarm_if_closed, alarm_if_unsecured
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.station import sentences
from operations.rules.station.desk import Desk, spelt
from operations.rules.station.requests import Observation, PointSeen
from operations.rules.station.state import PointState, Standing, State
from operations.rules.text import Joined, Text


def points_seen(layout: Layout, said: Mapping[str, PointSeen]) -> dict[str, PointState]:
    spellings = spelt(layout.points, said, "points")
    return {spellings[name]: PointState(seen.position, seen.lock) for name, seen in said.items()}


def note_points(state: State, seen: Mapping[str, PointState], own_order: str | None = None) -> list[str]:
    """Record how points lie, except those that another order has under way (17.10). Returns the exceptions."""
    working = {
        point
        for order in state.orders.values()
        if order.under_way and order.id != own_order
        for point in order.holds.setting
    }
    state.points.update({point: lie for point, lie in seen.items() if point not in working})
    return [point for point in seen if point in working]


def lift_stock(state: State, stock: Iterable[str]) -> None:
    """Take stock off whatever track it is recorded on."""
    keys = {name_key(name) for name in stock}
    for track, row in list(state.tracks.items()):
        if any(name_key(standing.stock) in keys for standing in row):
            state.stand(track, tuple(standing for standing in row if name_key(standing.stock) not in keys))


def record_observation(desk: Desk, request: Observation) -> None:
    state = desk.state
    points, rows = points_seen(desk.layout, request.points), _rows_seen(desk.layout, request)
    if not (points or rows or request.left):
        raise Malformed({"body": Text("Name at least one point, track or train that has left.")})
    desk.check(Text("recording an observation"), desk.not_director())

    before = _places(state)
    placed = [standing.stock for row in rows.values() for standing in row]
    working = note_points(state, points)
    lift_stock(state, [*placed, *request.left])
    for track, row in rows.items():
        state.stand(track, row)
    said = [sentences.points_standing(points)] if points else []
    said += [Text("Point {point} is being worked, and counts as unknown until the report.", point=p) for p in working]
    said += [sentences.track_standing(track, row) for track, row in rows.items()]
    said += [sentences.stock_left(stock) for stock in request.left]
    subjects = [("point", point) for point in points] + [("track", track) for track in rows]
    subjects += [("stock", stock) for stock in (*placed, *request.left)]
    desk.log("observation", Joined(said, " "), subjects=subjects, data=request.model_dump(exclude_unset=True))

    after, left = _places(state), {name_key(stock) for stock in request.left}
    for key, (track, standing) in before.items():
        if key not in after and key not in left:
            text = Text(
                "Train {stock} is gone from track {track}, and nobody has said where.",
                stock=standing.stock,
                track=track,
            )
            desk.alarm("stock-missing", text, ("stock", standing.stock))
    for key, (track, standing) in after.items():
        if before.get(key) != (track, standing):
            alarm_if_unsecured(desk, standing.stock)
        if key not in before or before[key][0] != track:
            alarm_if_closed(desk, standing.stock, track)
    after_new_fact(desk)


def _places(state: State) -> dict[str, tuple[str, Standing]]:
    return {name_key(standing.stock): (track, standing) for track, row in state.tracks.items() for standing in row}


def _rows_seen(layout: Layout, request: Observation) -> dict[str, tuple[Standing, ...]]:
    spellings = spelt(layout.tracks, request.tracks, "tracks")
    mentions = [
        (f"tracks.{t}.{i}.stock", seen.stock) for t, row in request.tracks.items() for i, seen in enumerate(row)
    ]
    mentions += [(f"left.{i}", stock) for i, stock in enumerate(request.left)]
    first_mentions: dict[str, str] = {}
    twice = {
        field: Text("“{name}” is named twice.", name=stock)
        for field, stock in mentions
        if first_mentions.setdefault(name_key(stock), field) != field
    }
    if twice:
        raise Malformed(twice)
    return {
        spellings[track]: tuple(Standing(seen.stock.strip(), seen.length_m, seen.secured) for seen in row)
        for track, row in request.tracks.items()
    }
