"""What a control offers, in words."""

from operations.editor.editing.elements import MEET
from operations.rules.act import LEGS, Port
from operations.rules.act.directions import track_end
from operations.rules.act.layout import Layout
from operations.rules.act.parts import Item, port_in_words
from operations.rules.names import natural_order
from operations.rules.text import Joined, Text
from operations.rules.words import element_name

Option = tuple[str, Text | str]
Options = list[tuple[Text | None, list[Option]]]

# Not one of the act's lists: the ends of all tracks, where a builder may start.
TRACK_ENDS = "track ends"


def options_of(item: Item, layout: Layout, value: str, owner: str | None) -> Options:
    """A value that is not on offer, as in a faulty draft, is added: saving another field must not change it."""
    if item.form == "port":
        return _ports(layout, value, owner)
    options: list[Option] = [(str(key), words) for key, words in (item.choices or {}).items()]
    if item.refers_to == TRACK_ENDS:
        ends = sorted(layout.ports, key=lambda end: (layout.tracks[end.track].link, natural_order(end.track)))
        options = [(":".join(end), track_end(layout, end)) for end in ends]
    elif item.refers_to == "posts":
        options = [(post.id, f"{post.id} · {post.name}") for post in layout.posts.values()]
    elif item.refers_to:
        names = sorted((one.id for one in getattr(layout.act, item.refers_to)), key=natural_order)
        options = [(name, name) for name in names if (item.name, name) != ("paired_with", owner)]
    elif not item.choices:
        return []
    offered = dict(options)
    return [(None, options + [(one, one) for one in value.split(":") if one and one not in offered])]


def _ports(layout: Layout, value: str, owner: str | None) -> Options:
    legs = [Port("point", name, leg) for name in layout.points for leg in LEGS["point"]]
    legs += [Port("crossing", name, leg) for name in layout.crossings for leg in LEGS["crossing"]]
    free = [leg for leg in legs if leg not in layout.attached]
    free += [port for port, ends in layout.attached.items() if port.kind == "joint" and len(ends) == 1]
    taken = [leg for leg in legs if leg in layout.attached]

    def named(port: Port) -> Option:
        others = [element_name("track", end.track) for end in layout.attached.get(port, ()) if end.track != owner]
        return str(port), Joined((port_in_words(port), *others), " · ")

    def listed(ports: list[Port]) -> list[Option]:
        return [named(port) for port in ports if str(port) != value]

    dead_ends: list[Option] = [
        (f"{MEET}:{end.track}:{end.end}", track_end(layout, end))
        for end, port in layout.ports.items()
        if port.kind == "buffer" and end.track != owner
    ]
    groups: Options = [
        (None, [named(Port.read(value))] if value else []),
        (Text("Free legs and joints"), listed(free)),
        (Text("The track ends here"), listed([Port("buffer"), Port("boundary")])),
        (Text("A joint, in place of another track's buffer stop"), dead_ends),
        (Text("Legs that already have a track"), listed(taken)),
    ]
    return [group for group in groups if group[1]]
