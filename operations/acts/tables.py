"""An act as tables of words, in the active language, for the page and for print. Its prose is in `sections`."""

from collections import defaultdict
from dataclasses import replace
from itertools import compress

from django.utils.translation import gettext, pgettext

from operations.acts.table import Row, Table, by_name, cells_of, listed, plain_table, say, titled
from operations.rules import words
from operations.rules.act import Point, Port, Signal, Track
from operations.rules.act.layout import Layout
from operations.rules.act.parts import LISTS, port_in_words
from operations.rules.checks.speeds import Driving, permitted_speed
from operations.rules.names import natural_order
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.text import Text

__all__ = ["Row", "Table", "tables_of"]

_DRIVINGS = (
    Driving("leading", "signal", "proceed"),
    Driving("leading", "order"),
    Driving("trailing", "signal", "proceed"),
    Driving("trailing", "order"),
)

# The fields that the tables below word in their own way. Any other field gets a column in its list's table, and any
# other list a table, so that nothing new is left out.
_WORDED = {
    "tracks": "kind length_m a b link max_kmh gradient_permille securing_shoes securing_note",
    "points": "control post normal lock key operators paired_with indicator turnout procedure in_charge_of",
    "keys": "kept_at issue_procedure",
    "signals": "track end kind calling_on guards_exit mainline route_indicator",
    "crossings": "",
    "posts": "name kind",
    "power_sections": "tracks operators switch",
}


def tables_of(layout: Layout) -> list[Table]:
    """Only those with something in them."""
    builders = (_tracks, _securing, _points, _unattended, _charge, _keys, _signals, _crossings, _speeds, _posts)
    tables = [_with_other_fields(build(layout), layout) for build in (*builders, _power_sections)]
    tables += _other_lists(layout)
    return [_without_blank_columns(table) for table in tables if table.rows]


def _with_other_fields(table: Table, layout: Layout) -> Table:
    if table.id not in _WORDED:
        return table
    part = LISTS[table.id]
    items = [item for item in part.items[1:] if item.name not in _WORDED[part.name].split()]
    # A faulty draft may use a name twice, and each of the two has its row.
    cells = defaultdict(list)
    for element in getattr(layout.act, part.name):
        cells[element.id].append(cells_of(part, element, items))
    rows = [Row(row.name, row.cells + cells[row.name].pop(0)) for row in table.rows]
    return replace(table, columns=(*table.columns, *(titled(item.label) for item in items)), rows=rows)


def _without_blank_columns(table: Table) -> Table:
    used = [any(column) for column in zip(*(row.cells for row in table.rows), strict=True)]
    rows = [Row(row.name, tuple(compress(row.cells, used))) for row in table.rows]
    return replace(table, columns=tuple(compress(table.columns, [True, *used])), rows=rows)


def _label(part: str, field: str) -> str:
    return next(titled(item.label) for item in LISTS[part].items if item.name == field)


def _end(text: str) -> str:
    port = Port.read(text)
    if port.kind != "point":
        return say(port_in_words(port)).replace("№ ", "№\N{NO-BREAK SPACE}")
    # Nearly every row has one, so it is short enough for one line.
    point = pgettext("track end", "Point {point}").format(point=port.id)
    legs = {**words.POSITION_NAMES, "toe": pgettext("track end", "toe")}
    return say(point, legs.get(port.leg, port.leg))


def _roads_first(track: Track) -> tuple[bool, list[tuple[int, int, str]]]:
    return track.link, natural_order(track.id)


def _track_kind(track: Track) -> str:
    return say(words.TRACK_KIND_NAMES[track.kind], track.link and pgettext("act", "no stabling"))


def _tracks(layout: Layout) -> Table:
    columns = (
        pgettext("act", "Track"),
        pgettext("act", "Purpose"),
        pgettext("act", "Useful length, m"),
        pgettext("act", "End a"),
        pgettext("act", "End b"),
        _label("tracks", "max_kmh"),
    )
    tracks = sorted(layout.act.tracks, key=_roads_first)
    rows = [Row(t.id, (_track_kind(t), say(t.length_m), _end(t.a), _end(t.b), say(t.max_kmh))) for t in tracks]
    return Table("tracks", pgettext("act", "Tracks"), "track", columns, rows)


def _securing(layout: Layout) -> Table:
    title, fields = gettext("Gradients and securing norms"), ("gradient_permille", "securing_shoes", "securing_note")
    return plain_table("securing", title, "tracks", pgettext("act", "Track"), layout.act.tracks, *fields)


def _points(layout: Layout) -> Table:
    def cells(point: Point) -> tuple[str, ...]:
        post = layout.posts.find(point.post)
        return (
            say(words.CONTROL_NAMES[point.control]),
            say(point.normal and words.POSITION_NAMES[point.normal]),
            say(point.required_lock != "none" and words.LOCK_NAMES[point.required_lock]),
            point.key or "",
            say(post.name if post else point.post, *(role.title_text for role in point.operators)),
            point.paired_with or "",
            say(point.indicator and words.INDICATOR_NAMES[point.indicator]),
            point.turnout or "",
        )

    columns = (
        pgettext("act", "Point"),
        pgettext("act", "Control"),
        pgettext("act", "Normal position"),
        pgettext("act", "Lock"),
        pgettext("act", "Key"),
        pgettext("act", "Worked by"),
        _label("points", "paired_with"),
        _label("points", "indicator"),
        _label("points", "turnout"),
    )
    rows = by_name(Row(point.id, cells(point)) for point in layout.act.points)
    return Table("points", pgettext("act", "Points"), "point", columns, rows)


def _unattended(layout: Layout) -> Table:
    title, first = gettext("Unattended points and how points are worked"), pgettext("act", "Point")
    return plain_table("unattended", title, "points", first, layout.act.points, "operators", "procedure")


def _charge(layout: Layout) -> Table:
    title, first = gettext("Points in other services' charge"), pgettext("act", "Point")
    return plain_table("charge", title, "points", first, layout.act.points, "in_charge_of")


def _keys(layout: Layout) -> Table:
    opens = defaultdict(list)
    for point in layout.points.values():
        opens[layout.keys.spelling(point.key)].append(point.id)
    columns = (
        pgettext("act", "Key"),
        pgettext("act", "Points"),
        _label("keys", "kept_at"),
        _label("keys", "issue_procedure"),
    )
    rows = by_name(
        Row(key.id, (listed(opens[key.id]), key.kept_at or "", key.issue_procedure or "")) for key in layout.act.keys
    )
    return Table("keys", pgettext("act", "Keys"), "key", columns, rows)


def _signals(layout: Layout) -> Table:
    def cells(signal: Signal) -> tuple[str, ...]:
        track = layout.tracks.find(signal.track)
        remarks = (
            signal.calling_on and pgettext("act", "has a calling-on signal"),
            signal.guards_exit and pgettext("act", "guards the exit"),
            signal.mainline and Text("main-line aspects"),
            signal.route_indicator and Text("route indicator"),
        )
        towards = _end(getattr(track, signal.end)) if track else signal.end
        return say(words.SIGNAL_KIND_NAMES.get(signal.kind, signal.kind)), signal.track, towards, say(*remarks)

    columns = (
        pgettext("act", "Signal"),
        pgettext("act", "Purpose"),
        pgettext("act", "From track"),
        pgettext("act", "Towards"),
        pgettext("act", "Remarks"),
    )
    rows = by_name(Row(signal.id, cells(signal)) for signal in layout.act.signals)
    return Table("signals", pgettext("act", "Signals"), "signal", columns, rows)


def _crossings(layout: Layout) -> Table:
    def line(crossing: str, letter: str) -> str:
        ends = (layout.track_at(Port("crossing", crossing, letter + side)) for side in "12")
        return " – ".join(end.track if end else "?" for end in ends)

    columns = (pgettext("act", "Crossing"), "a1 – a2", "b1 – b2")
    rows = by_name(Row(c.id, (line(c.id, "a"), line(c.id, "b"))) for c in layout.act.crossings)
    return Table("crossings", pgettext("act", "Crossings"), "crossing", columns, rows)


def _speeds(layout: Layout) -> Table:
    """Tracks of one purpose and with the same speeds share a row."""

    def speed(track: Track, driving: Driving) -> str:
        usual, straight, diverging = (
            permitted_speed(layout.act, [track], driving, course).kmh for course in (None, "straight", "diverging")
        )
        if usual == straight == diverging:
            return str(usual)
        return say(
            Text(
                "{straight} straight, {diverging} diverging, {usual} over a crossing",
                straight=straight,
                diverging=diverging,
                usual=usual,
            )
        )

    alike = defaultdict(list)
    for track in sorted(layout.tracks.values(), key=_roads_first):
        alike[(say(words.TRACK_KIND_NAMES[track.kind]), *(speed(track, way) for way in _DRIVINGS))].append(track.id)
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
                say(
                    words.POST_KIND_NAMES[post.kind],
                    post.id == layout.shunting_post and pgettext("act", "directs shunting"),
                ),
                say(*(role.title_text for role in Role if role in POST_HOLDERS[post.kind])),
                listed(works[post.id]),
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
    return Table("posts", titled(LISTS["posts"].title), "post", columns, rows)


def _power_sections(layout: Layout) -> Table:
    """The note names the tracks that are left, so that no reader has to work out where there is no rail."""
    part, sections = LISTS["power_sections"], layout.act.power_sections
    fields = _WORDED[part.name].split()
    items = [item for item in part.items if item.name in fields]
    columns = (pgettext("act", "Section"), *(titled(item.label) for item in items))
    rest = [track for track in layout.tracks.values() if track.id not in layout.fed_by]
    notes = (
        (gettext("Trailing cable and no contact rail: {tracks}."), [track.id for track in rest if track.cable]),
        (gettext("Neither contact rail nor cable: {tracks}."), [track.id for track in rest if not track.cable]),
    )
    note = " ".join(text.format(tracks=listed(tracks)) for text, tracks in notes if tracks)
    rows = by_name(Row(one.id, cells_of(part, one, items)) for one in sections)
    return Table(part.name, titled(part.title), part.kind, columns, rows, note)


def _other_lists(layout: Layout) -> list[Table]:
    titles = {name: titled(part.title) for name, part in LISTS.items() if name not in _WORDED}
    if any(item.kind == "shorting_link" for item in layout.act.equipment):
        titles["equipment"] = gettext("Crank handles, brake shoes, shorting links and signalling kit")
    return [plain_table(name, titles[name], name, _label(name, "id"), getattr(layout.act, name)) for name in titles]
