"""An act as tables of words, in the active language."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

from django.utils.translation import get_language, gettext, pgettext

from operations.rules import words
from operations.rules.act import Point, Port, Signal, Track
from operations.rules.layout import Layout
from operations.rules.names import natural_order
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.speeds import Driving, permitted_speed
from operations.rules.text import Joined, Text

_DRIVINGS = (
    Driving("leading", "signal", "proceed"),
    Driving("leading", "order"),
    Driving("trailing", "signal", "proceed"),
    Driving("trailing", "order"),
)


class Row(NamedTuple):
    name: str
    cells: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Table:
    """`kind` is the kind of element that each row is about, if it is about one."""

    id: str
    title: str
    kind: str
    columns: tuple[str, ...]
    rows: list[Row]
    note: str = ""

    @property
    def is_drawn(self) -> bool:
        return self.kind in ("track", "point", "signal", "crossing")


def tables_of(layout: Layout) -> list[Table]:
    tables = (_tracks, _points, _keys, _signals, _crossings, _speeds, _posts)
    return [_without_blank_columns(table) for build in tables if (table := build(layout)).rows]


def _without_blank_columns(table: Table) -> Table:
    used = [any(column) for column in zip(*(row.cells for row in table.rows), strict=True)]
    rows = [Row(row.name, tuple(compress(row.cells, used))) for row in table.rows]
    return replace(table, columns=tuple(compress(table.columns, [True, *used])), rows=rows)


def _say(*parts: object) -> str:
    return Joined(part for part in parts if part).say(get_language())


def _listed(names: Iterable[str]) -> str:
    return ", ".join(sorted(names, key=natural_order))


def _by_name(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: natural_order(row.name))


def _end(text: str) -> str:
    port = Port.read(text)
    if port.kind == "buffer":
        return pgettext("act", "Buffer stop")
    if port.kind == "boundary":
        return pgettext("act", "Station boundary")
    legs = {"toe": pgettext("leg", "toe"), "plus": "+", "minus": "−"}
    name = _say(words.element_name(port.kind, port.id))
    return (f"{name} ({legs.get(port.leg, port.leg)})" if port.leg else name).replace("№ ", "№\N{NO-BREAK SPACE}")


def _roads_first(track: Track) -> tuple[bool, list[tuple[int, int, str]]]:
    return track.link, natural_order(track.id)


def _track_kind(track: Track) -> str:
    return _say(words.TRACK_KIND_NAMES[track.kind], track.link and pgettext("act", "no stabling"))


def _tracks(layout: Layout) -> Table:
    columns = (
        pgettext("act", "Track"),
        pgettext("act", "Purpose"),
        pgettext("act", "Useful length, m"),
        pgettext("act", "End a"),
        pgettext("act", "End b"),
    )
    tracks = sorted(layout.act.tracks, key=_roads_first)
    rows = [Row(t.id, (_track_kind(t), _say(t.length_m), _end(t.a), _end(t.b))) for t in tracks]
    return Table("tracks", pgettext("act", "Tracks"), "track", columns, rows)


def _points(layout: Layout) -> Table:
    def cells(point: Point) -> tuple[str, ...]:
        post = layout.posts.find(point.post)
        remarks = (
            point.paired_with and Text("paired with {point}", point=point.paired_with),
            point.indicator and Text("indicator: {kind}", kind=words.INDICATOR_NAMES[point.indicator]),
        )
        return (
            _say(words.CONTROL_NAMES[point.control]),
            _say(point.normal and words.POSITION_NAMES[point.normal]),
            _say(point.required_lock != "none" and words.LOCK_NAMES[point.required_lock]),
            point.key or "",
            _say(post.name if post else point.post, *(role.title_text for role in point.operators)),
            _say(*remarks),
        )

    columns = (
        pgettext("act", "Point"),
        pgettext("act", "Control"),
        pgettext("act", "Normal position"),
        pgettext("act", "Lock"),
        pgettext("act", "Key"),
        pgettext("act", "Worked by"),
        pgettext("act", "Remarks"),
    )
    rows = _by_name(Row(point.id, cells(point)) for point in layout.act.points)
    return Table("points", pgettext("act", "Points"), "point", columns, rows)


def _keys(layout: Layout) -> Table:
    opens = defaultdict(list)
    for point in layout.points.values():
        opens[layout.keys.spelling(point.key)].append(point.id)
    columns = (pgettext("act", "Key"), pgettext("act", "Points"), pgettext("act", "Kept at"))
    rows = _by_name(Row(key.id, (_listed(opens[key.id]), key.kept_at or "")) for key in layout.act.keys)
    return Table("keys", pgettext("act", "Keys"), "key", columns, rows)


def _signals(layout: Layout) -> Table:
    kinds = {
        "shunting": pgettext("signal", "shunting"),
        "entry": pgettext("signal", "entry"),
        "exit": pgettext("signal", "exit"),
        "route": pgettext("signal", "route"),
    }

    def cells(signal: Signal) -> tuple[str, ...]:
        track = layout.tracks.find(signal.track)
        remarks = (
            signal.calling_on and pgettext("act", "has a calling-on signal"),
            signal.guards_exit and pgettext("act", "guards the exit"),
        )
        towards = _end(getattr(track, signal.end)) if track else signal.end
        return kinds.get(signal.kind, signal.kind), signal.track, towards, _say(*remarks)

    columns = (
        pgettext("act", "Signal"),
        pgettext("act", "Purpose"),
        pgettext("act", "From track"),
        pgettext("act", "Towards"),
        pgettext("act", "Remarks"),
    )
    rows = _by_name(Row(signal.id, cells(signal)) for signal in layout.act.signals)
    return Table("signals", pgettext("act", "Signals"), "signal", columns, rows)


def _crossings(layout: Layout) -> Table:
    def line(crossing: str, letter: str) -> str:
        ends = (layout.track_at(Port("crossing", crossing, letter + side)) for side in "12")
        return " – ".join(end.track if end else "?" for end in ends)

    columns = (pgettext("act", "Crossing"), "a1 – a2", "b1 – b2")
    rows = _by_name(Row(c.id, (line(c.id, "a"), line(c.id, "b"))) for c in layout.act.crossings)
    return Table("crossings", pgettext("act", "Crossings"), "crossing", columns, rows)


def _speeds(layout: Layout) -> Table:
    """Tracks of one purpose and with the same speeds share a row."""

    def speed(track: Track, driving: Driving) -> str:
        usual, straight, diverging = (
            permitted_speed(layout.act, [track], driving, course).kmh for course in (None, "straight", "diverging")
        )
        if usual == straight == diverging:
            return str(usual)
        return _say(
            Text(
                "{straight} straight, {diverging} diverging, {usual} over a crossing",
                straight=straight,
                diverging=diverging,
                usual=usual,
            )
        )

    alike = defaultdict(list)
    for track in sorted(layout.tracks.values(), key=_roads_first):
        alike[(_say(words.TRACK_KIND_NAMES[track.kind]), *(speed(track, way) for way in _DRIVINGS))].append(track.id)
    columns = (
        pgettext("act", "Tracks"),
        pgettext("act", "Purpose"),
        gettext("Leading cab, proceed signal"),
        gettext("Leading cab, no proceed signal"),
        gettext("Trailing cab, proceed signal"),
        gettext("Trailing cab, no proceed signal"),
    )
    note = gettext("A move takes the lowest speed on its path. Conditions such as a nearby obstacle lower it further.")
    if layout.act.als:
        note += " " + gettext("The speeds on a proceed signal hold while ALS also shows proceed.")
    rows = [Row(", ".join(tracks), cells) for cells, tracks in alike.items()]
    return Table("speeds", gettext("Shunting speeds, km/h"), "", columns, rows, note)


def _posts(layout: Layout) -> Table:
    works = defaultdict(list)
    for point in layout.points.values():
        works[layout.posts.spelling(point.post)].append(point.id)
    rows = [
        Row(
            post.id,
            (
                post.name,
                _say(
                    words.POST_KIND_NAMES[post.kind],
                    post.id == layout.shunting_post and pgettext("act", "directs shunting"),
                ),
                _say(*(role.title_text for role in Role if role in POST_HOLDERS[post.kind])),
                _listed(works[post.id]),
            ),
        )
        for post in layout.act.posts
    ]
    columns = (
        pgettext("act", "Post"),
        pgettext("act", "Name"),
        pgettext("act", "Purpose"),
        pgettext("act", "Held by"),
        pgettext("act", "Points"),
    )
    return Table("posts", gettext("Posts and responsible staff"), "post", columns, rows)
