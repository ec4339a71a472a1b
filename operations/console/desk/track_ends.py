"""A track's ends by what they meet, since nobody on the ground knows which is `a`."""

from operations.rules.act import End
from operations.rules.act.layout import ENDS, Layout, TrackEnd
from operations.rules.text import Text
from operations.rules.words import element_name


def ends_named(layout: Layout, track: str) -> list[tuple[End, Text]]:
    plain = {"buffer": Text("Buffer stop"), "boundary": Text("Station boundary")}
    ports = [(end, layout.ports[TrackEnd(track, end)]) for end in ENDS]
    return [(end, plain.get(port.kind) or element_name(port.kind, port.id)) for end, port in ports]
