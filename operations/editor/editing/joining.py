"""Joining two free ends. An end is a leg, "point:7:toe", or a track's dead end, "end:4:b", as the plan keys them."""

from dataclasses import dataclass

from operations.editor.editing import lengths
from operations.editor.editing.content import (
    Element,
    check_new_name,
    ends_at,
    find,
    free_name,
    free_numbers,
    names_in,
    new_joint,
)
from operations.editor.editing.ladders import open_claims
from operations.rules.act import LEGS, Content, Port
from operations.rules.act.guesses import DIRECTION
from operations.rules.act.layout import Layout, TrackEnd
from operations.rules.act.unjoined import loose_tracks
from operations.rules.errors import Malformed
from operations.rules.text import Text

ENDINGS = ("buffer", "boundary")
LINK_M, STUB_M = 25, 50


@dataclass(frozen=True, slots=True)
class Between:
    """The track that is laid where neither end is a track's."""

    name: str = ""
    kind: str = "station"
    length_m: float | None = None


def usual_kind(layout: Layout) -> str:
    """For a track that no list describes. A kind sets the speed, so in a depot it is never a faster station track."""
    return "park" if any(track.kind in ("park", "depot") for track in layout.tracks.values()) else "station"


def end_key(end: TrackEnd) -> str:
    return f"end:{end.track}:{end.end}"


def dead_ends(layout: Layout) -> list[TrackEnd]:
    return [
        end
        for end, port in layout.ports.items()
        if port.kind == "buffer" or (port.kind == "joint" and len(layout.attached[port]) == 1)
    ]


def as_listed(layout: Layout, key: str, other: str) -> str:
    """A loose track's two ends look alike, yet its list gives the gradient from a named one. That one is taken."""
    doubted = {guess.element for guess in layout.act.guesses if guess.what == DIRECTION}
    point, loose = other.split(":")[:2], loose_tracks(layout)
    named = [end for end, bound in open_claims(layout) if [bound.kind, bound.name] == point and end.track in loose]
    for end in named:
        is_fixed = any(signal.id not in doubted for side in (end, end.opposite) for signal in layout.signals_at(side))
        if key == end_key(end.opposite) and end.opposite not in named and not is_fixed:
            return end_key(end)
    return key


def join(content: Content, one: str, other: str, between: Between | None = None) -> None:
    """`other` may also be one of ENDINGS."""
    first = _free(content, one, "one")
    second = Port.read(other) if other in ENDINGS else _free(content, other, "other")
    if isinstance(first, Port) and isinstance(second, Port):
        if first[:2] == second[:2]:
            raise Malformed({"other": Text("Choose ends of two different things.")})
        _lay_between(content, first, second, between or Between())
    elif isinstance(first, Port) or isinstance(second, Port):
        (port,) = (end for end in (first, second) if isinstance(end, Port))
        ((track, end),) = (end for end in (first, second) if not isinstance(end, Port))
        track[end] = str(port)
    elif first[0] is second[0]:
        raise Malformed({"other": Text("Choose ends of two different things.")})
    else:
        first[0][first[1]] = second[0][second[1]] = new_joint(content)


def _free(content: Content, key: str, field: str) -> Port | tuple[Element, str]:
    match key.split(":"):
        case ["end", name, "a" | "b" as end]:
            port = Port.read((track := find(content, "tracks", name, field))[end])
            if port.kind == "buffer" or (port.kind == "joint" and len(ends_at(content, "joint", port.id)) == 1):
                return track, end
        case ["point" | "crossing" as kind, name, leg] if leg in LEGS[kind]:
            name = find(content, f"{kind}s", name, field)["id"]
            if all(port.leg != leg for _, _, port in ends_at(content, kind, name)):
                return Port.read(f"{kind}:{name}:{leg}")
    raise Malformed({field: Text("This end is not free.")})


def _lay_between(content: Content, one: Port, other: Port, between: Between) -> None:
    taken = names_in(content, "tracks")
    if between.name:
        check_new_name(taken, between.name, "name")
    usual = free_name(content, "tracks", f"{one.id}-{other.id}") if other.id else next(free_numbers(taken))
    a, b = (other, one) if other.kind == "boundary" else (one, other)
    length_m = between.length_m or (LINK_M if other.id else STUB_M)
    track: Element = {"id": between.name or usual, "kind": between.kind, "length_m": length_m, "a": str(a), "b": str(b)}
    if other.id and not between.name:
        track["link"] = True
    content["tracks"].append(track)
    if not between.length_m:
        lengths.mark_made_up(content, track)
