"""The act's track circuits: what is in each, and whether they could be so on the ground."""

from collections import defaultdict
from collections.abc import Iterator

from operations.rules.act import TrackCircuit
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.text import Text
from operations.rules.words import element_name

# A kind ("track", "point" or "crossing") and a name.
Piece = tuple[str, str]


def pieces_of(layout: Layout, circuit: TrackCircuit) -> list[Piece]:
    """Its members that the act has, in the act's spelling."""
    named = (
        [("track", layout.tracks.spelling(name)) for name in circuit.tracks]
        + [("point", layout.points.spelling(name)) for name in circuit.points]
        + [("crossing", layout.crossings.spelling(name)) for name in circuit.crossings]
    )
    return list(dict.fromkeys((kind, name) for kind, name in named if name))


def section_faults(layout: Layout) -> Iterator[tuple[str, str, Text]]:
    """The rule, the section and the message."""
    if not layout.act.sections:
        return
    touching = _touching(layout)
    holding: dict[Piece, str] = {}
    for section in layout.act.sections:
        pieces = pieces_of(layout, section)
        for piece in pieces:
            if (first := holding.setdefault(piece, section.id)) != section.id:
                message = Text(
                    "{element} is in two sections: {first} and {second}.",
                    element=element_name(*piece),
                    first=first,
                    second=section.id,
                )
                yield "section-overlap", section.id, message
        if apart := _cut_off(pieces, touching):
            message = Text(
                "{element} does not join the rest of section {section}.",
                element=element_name(*apart[0]),
                section=section.id,
            )
            yield "section-disconnected", section.id, message
    for signal in (one for one in layout.signals.values() if one.can_stop):
        track = layout.tracks.spelling(signal.track)
        inside = holding.get(("track", track or ""))
        if track and inside and any(holding.get(one) == inside for one in _met(layout, TrackEnd(track, signal.end))):
            message = Text(
                "Signal {signal} stands inside section {section}. A section must end at a signal.",
                signal=signal.id,
                section=inside,
            )
            yield "signal-in-section", inside, message


def _met(layout: Layout, end: TrackEnd) -> list[Piece]:
    port = layout.ports[end]
    if port.kind == "joint":
        return [("track", passage.enters.track) for passage in layout.onward[end]]
    return [(port.kind, port.id)] if port.id else []


def _touching(layout: Layout) -> dict[Piece, set[Piece]]:
    touching: dict[Piece, set[Piece]] = defaultdict(set)
    for end in layout.ports:
        for piece in _met(layout, end):
            touching["track", end.track].add(piece)
            touching[piece].add(("track", end.track))
    return touching


def _cut_off(pieces: list[Piece], touching: dict[Piece, set[Piece]]) -> list[Piece]:
    pending, apart = pieces[:1], set(pieces[1:])
    while pending:
        reached = touching[pending.pop()] & apart
        apart -= reached
        pending += reached
    return [piece for piece in pieces if piece in apart]
