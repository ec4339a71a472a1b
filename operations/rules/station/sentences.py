"""Orders, repeats and reports as they are spoken."""

from collections.abc import Iterable, Iterator, Mapping

from operations.rules.act import Position
from operations.rules.act.layout import POSITIONS, Layout
from operations.rules.names import natural_order
from operations.rules.station.fouling import Overhang
from operations.rules.station.state import Order, Party, PointState, Securing, Standing
from operations.rules.text import Joined, Text
from operations.rules.words import SECURING_NAMES

_TOWARDS = {"plus": Text("to plus"), "minus": Text("to minus")}
_LYING = {"plus": Text("lies plus"), "minus": Text("lies minus")}
_LOCKED = {"latch": Text("latched"), "padlock": Text("latched and padlocked")}


def spoken(speaker: Party, listener: Party, words: Text) -> Text:
    """Addressed to a post or train, and signed with the speaker's post and name."""
    signature = Joined(dict.fromkeys((speaker.title, speaker.name)))
    return Text("{listener}! {words} {signature}.", listener=listener.title, words=words, signature=signature)


def driver_title(stock: str) -> Text:
    return Text("driver of train {stock}", stock=stock)


def points_towards(points: Mapping[str, Position]) -> Text:
    return Joined(Joined((names, towards), " ") for names, towards in by_position(points))


def repeat(order: Order) -> Text:
    return order.rules.repeat_words(order.task)


def points_standing(points: Mapping[str, PointState]) -> Text:
    return Joined((_point_standing(point, seen) for point, seen in points.items()), " ")


def stock_standing(stock: str, track: str, secured: Securing, tail_on: str | None = None) -> Text:
    values = {"stock": stock, "track": track, "secured": SECURING_NAMES[secured]}
    if tail_on and tail_on != track:
        return Text(
            "Train {stock} is on track {track}, with its tail on track {tail}, {secured}.", tail=tail_on, **values
        )
    return Text("Train {stock} is on track {track}, {secured}.", **values)


def stock_foul(layout: Layout, overhang: Overhang) -> Text:
    values = {"stock": Joined(overhang.stock), "track": overhang.track}
    if len(overhang.astride) > 1:
        where = Text(
            "Train {stock} stands astride tracks {track} and {tail}.", tail=overhang.astride[-1].track, **values
        )
    elif layout.tracks[overhang.track].link:
        where = Text("Train {stock} stands on track {track}, between points.", **values)
    else:
        where = Text("Train {stock} does not fit on track {track}.", **values)
    parts = sorted(overhang.fouls | overhang.beside, key=lambda part: natural_order(part[1]))
    points = [Text("point {name}", name=name) for kind, name in parts if kind == "point"]
    crossings = [Text("crossing {name}", name=name) for kind, name in parts if kind == "crossing"]
    if not (points or crossings):
        return where
    return Joined((where, Text("Not clear: {parts}.", parts=Joined((*points, *crossings)))), " ")


def stock_cleared(stock: str, point: str) -> Text:
    return Text("Train {stock} has cleared point {point}.", stock=stock, point=point)


def stock_left(stock: str) -> Text:
    return Text("Train {stock} has left the station.", stock=stock)


def track_standing(track: str, row: tuple[Standing, ...]) -> Text:
    if not row:
        return Text("Track {track} is clear.", track=track)
    return Text("On track {track}: {stock}.", track=track, stock=Joined(_in_row(track, one) for one in row))


def _in_row(track: str, one: Standing) -> Text:
    values = {"stock": one.stock, "length": one.length_m, "secured": SECURING_NAMES[one.secured]}
    if not one.collectors:
        values["secured"] = Joined((values["secured"], Text("no collectors")))
    if one.tail_on and one.tail_on != track:
        return Text("train {stock} ({length} m, {secured}, tail on track {tail})", tail=one.tail_on, **values)
    return Text("train {stock} ({length} m, {secured})", **values)


def by_position(points: Mapping[str, Position]) -> Iterator[tuple[Text, Text]]:
    for position in POSITIONS:
        names = [point for point, wanted in points.items() if wanted == position]
        # No number is spoken, so the form follows one-or-many and not the count's own plural.
        if len(names) == 1:
            yield Text("point {moved}", moved=names[0]), _TOWARDS[position]
        elif names:
            yield Text("points {moved}", moved=Joined(names)), _TOWARDS[position]


def _point_standing(point: str, seen: PointState) -> Text:
    if seen.position == "unknown":
        return Text("The position of point {point} is unknown.", point=point)
    if seen.lock == "none":
        return Text("Point {point} {lying}.", point=point, lying=_LYING[seen.position])
    return Text("Point {point} {lying}, {locked}.", point=point, lying=_LYING[seen.position], locked=_LOCKED[seen.lock])


def points_doubted(points: Iterable[str]) -> Text:
    return Text("Points now unknown: {points}.", points=Joined(dict.fromkeys(points)))
