"""An act as tables of words, in the active language, for the page and for print. Its prose is in `sections`."""

from collections import defaultdict
from dataclasses import replace
from itertools import compress

from django.utils.translation import gettext, pgettext

from operations.acts.table import Row, Table, by_name, cells_of, listed, plain_table, say, titled
from operations.rules import words
from operations.rules.act import Point, Port, Signal, Track
from operations.rules.act.layout import Layout
from operations.rules.act.parts import LISTS
from operations.rules.act.statements import Statements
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
    "tracks": "kind length_m a b link max_kmh gradient_permille securing_shoes securing_note extent",
    "points": "control post normal lock key operators paired_with indicator turnout procedure in_charge_of "
    "normal_leads_to",
    "keys": "kept_at issue_procedure",
    "signals": "track end kind calling_on guards_exit mainline route_indicator facing",
    "crossings": "",
    "posts": "name kind",
    "power_sections": "tracks operators switch",
}


def tables_of(layout: Layout) -> list[Table]:
    """Only those with something in them."""
    builders = (_tracks, _securing, _points, _unattended, _charge, _keys, _signals, _crossings, _speeds, _posts)
    tables = [_with_other_fields(build(layout), layout) for build in (*builders, _power_sections)]
    tables += [*_other_lists(layout), _with_other_fields(_links(layout), layout, "tracks")]
    return [_without_blank_columns(table) for table in tables if table.rows]


def _with_other_fields(table: Table, layout: Layout, name: str = "") -> Table:
    if (name := name or table.id) not in _WORDED:
        return table
    part = LISTS[name]
    items = [item for item in part.items[1:] if item.name not in _WORDED[part.name].split()]
    # A faulty draft may use a name twice, and each of the two has its row.
    cells = defaultdict(list)
    for element in getattr(layout.act, part.name):
        if getattr(element, "link", False) == (table.id == "links"):
            cells[element.id].append(cells_of(part, element, items))
    rows = [Row(row.name, row.cells + cells[row.name].pop(0)) for row in table.rows]
    return replace(table, columns=(*table.columns, *(titled(item.label) for item in items)), rows=rows)


def _without_blank_columns(table: Table) -> Table:
    used = [any(column) for column in zip(*(row.cells for row in table.rows), strict=True)]
    rows = [Row(row.name, tuple(compress(row.cells, used))) for row in table.rows]
    return replace(table, columns=tuple(compress(table.columns, [True, *used])), rows=rows)


def _label(part: str, field: str) -> str:
    return next(titled(item.label) for item in LISTS[part].items if item.name == field)


def _phrase(said: object) -> str:
    return say(said).replace("№ ", "№\N{NO-BREAK SPACE}")


def _roads_first(track: Track) -> tuple[bool, list[tuple[int, int, str]]]:
    return track.link, natural_order(track.id)


def _tracks(layout: Layout) -> Table:
    roads = [track for track in layout.act.tracks if not track.link]
    return _table_of_tracks(layout, "tracks", pgettext("act", "Tracks"), pgettext("act", "Useful length, m"), roads)


def _links(layout: Layout) -> Table:
    links, title = [track for track in layout.act.tracks if track.link], gettext("For reference: links between points")
    table = _table_of_tracks(layout, "links", title, pgettext("act", "Length, m"), links)
    return replace(table, note=gettext("No stock is left standing on a link."))


def _table_of_tracks(layout: Layout, table_id: str, title: str, length: str, tracks: list[Track]) -> Table:
    stated = Statements(layout.act, layout)
    columns = (
        pgettext("act", "Track"),
        pgettext("act", "Purpose"),
        pgettext("act", "Runs"),
        length,
        _label("tracks", "max_kmh"),
    )
    rows = by_name(
        Row(t.id, tuple(map(_phrase, (words.TRACK_KIND_NAMES[t.kind], stated.extent(t), stated.length(t), t.max_kmh))))
        for t in tracks
    )
    return Table(table_id, title, "track", columns, rows)


def _securing(layout: Layout) -> Table:
    stated, fields = Statements(layout.act, layout), ("securing_shoes", "securing_note")
    items = [item for item in LISTS["tracks"].items if item.name in fields]
    rows = (Row(t.id, (_phrase(stated.gradient(t)), *cells_of(LISTS["tracks"], t, items))) for t in layout.act.tracks)
    columns = (pgettext("act", "Track"), pgettext("act", "Gradient, ‰"), *(titled(item.label) for item in items))
    title = gettext("Gradients and securing norms")
    return Table("securing", title, "track", columns, by_name(row for row in rows if any(row.cells)))


def _points(layout: Layout) -> Table:
    stated = Statements(layout.act, layout)

    def cells(point: Point) -> tuple[str, ...]:
        post = layout.posts.find(point.post)
        return (
            say(words.CONTROL_NAMES[point.control]),
            _phrase(stated.normal(point)),
            say(
                point.required_lock != "none" and words.LOCK_NAMES[point.required_lock],
                point.key and LISTS["keys"].named(point.key),
            ),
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
    stated = Statements(layout.act, layout)

    def cells(signal: Signal) -> tuple[str, ...]:
        remarks = (
            signal.calling_on and pgettext("act", "has a calling-on signal"),
            signal.guards_exit and pgettext("act", "guards the exit"),
            signal.mainline and Text("main-line aspects"),
            signal.route_indicator and Text("route indicator"),
        )
        towards = _phrase(stated.facing(signal))
        return say(words.SIGNAL_KIND_NAMES.get(signal.kind, signal.kind)), signal.track, towards, say(*remarks)

    columns = (
        pgettext("act", "Signal"),
        pgettext("act", "Purpose"),
        pgettext("act", "On track"),
        _label("signals", "end"),
        pgettext("act", "Features"),
    )
    rows = by_name(Row(signal.id, cells(signal)) for signal in layout.act.signals)
    return Table("signals", pgettext("act", "Signals"), "signal", columns, rows)


def _crossings(layout: Layout) -> Table:
    def line(crossing: str, letter: str) -> str:
        ends = (layout.track_at(Port("crossing", crossing, letter + side)) for side in "12")
        return " – ".join(end.track if end else "?" for end in ends)

    columns = (pgettext("act", "Crossing"), gettext("Joins the tracks"), gettext("And, across them, the tracks"))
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
        alike[(say(words.TRACK_KIND_NAMES[track.kind]), *(speed(track, way) for way in _DRIVINGS))].append(track)

    def named(tracks: list[Track]) -> str:
        """Links are named only where those of one purpose differ in speed."""
        links = [track for track in tracks if track.link]
        if links and len(links) == sum(one.link and one.kind == links[0].kind for one in layout.tracks.values()):
            return say(*(track.id for track in tracks if not track.link), gettext("links between points"))
        return say(*(track.id for track in tracks))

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
    rows = [Row(named(tracks), cells) for cells, tracks in alike.items()]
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
    railed = [track.id for track in rest if track.contact_rail == "fitted"]
    rest = [track for track in rest if track.contact_rail != "fitted"]
    notes = (
        (gettext("Contact rail that is in no section: {tracks}."), railed),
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
