"""Whole pieces of layout in one step. Points go in at a track's end, so the track keeps its name and length."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import islice, pairwise

from operations.editor.editing.content import (
    Element,
    check_new_name,
    ends_at,
    find,
    free_name,
    free_numbers,
    names_in,
    new_joint,
    signals_at,
)
from operations.editor.editing.elements import references_to
from operations.rules.act import Act, Content, End, Port
from operations.rules.act.findings import prescribed_normal
from operations.rules.act.layout import Layout
from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from operations.rules.text import Text

MOST_ROADS = 60


@dataclass(frozen=True, slots=True)
class Wishes:
    """`at` and `to` are track ends, as "4:b". Names are parted by commas; with none, the next free numbers serve."""

    at: str = ""
    to: str = ""
    trailing: bool = False
    count: int = 4
    roads: str = ""
    kind: str = "park"
    length_m: float = 160
    points: str = ""
    control: str = "central"
    post: str | None = None
    link_m: float = 25
    onward_m: float = 50


def first_track(content: Content, wishes: Wishes) -> None:
    _road(content, wishes, _names(content, "tracks", wishes.roads, 1)[0], "boundary", "buffer")


def siding(content: Content, wishes: Wishes) -> None:
    track, end = _end(content, wishes.at, "at")
    (road,), (point,) = _names(content, "tracks", wishes.roads, 1), _points(content, wishes, 1)
    _road(content, wishes, road, f"point:{point}:minus", "buffer", track)
    near, far = ("plus", "toe") if wishes.trailing else ("toe", "plus")
    _insert(content, wishes, track, end, f"point:{point}:{near}", f"point:{point}:{far}")
    _set_normals(content, [point])


def fan(content: Content, wishes: Wishes) -> None:
    track, end = _end(content, wishes.at, "at")
    if not 2 <= wishes.count <= MOST_ROADS:
        raise Malformed({"count": Text("A fan has from 2 to {most} roads.", most=MOST_ROADS)})
    if track[end] != "buffer":
        raise Malformed({"at": Text("A fan starts in place of a buffer stop.")})
    roads, points = _names(content, "tracks", wishes.roads, wishes.count), _points(content, wishes, wishes.count - 1)
    track[end] = f"point:{points[0]}:toe"
    legs = [*(f"point:{point}:minus" for point in points), f"point:{points[-1]}:plus"]
    for road, leg in zip(roads, legs, strict=True):
        _road(content, wishes, road, leg, "buffer", track)
    for one, following in pairwise(points):
        _link(content, wishes, track, f"point:{one}:plus", f"point:{following}:toe", {"kind": wishes.kind})
    _set_normals(content, points)


def crossover(content: Content, wishes: Wishes) -> None:
    """A move that leaves the first track by its end can cross to the line of the second."""
    one, other = _two_ends(content, wishes)
    first, second = points = _points(content, wishes, 2)
    _insert(content, wishes, *one, f"point:{first}:toe", f"point:{first}:plus")
    _insert(content, wishes, *other, f"point:{second}:plus", f"point:{second}:toe")
    _link(content, wishes, one[0], f"point:{first}:minus", f"point:{second}:minus", _off_line(one[0]))
    _pair(content, wishes, first, second)
    _set_normals(content, points)


def scissors(content: Content, wishes: Wishes) -> None:
    sides = _two_ends(content, wishes)
    points = _points(content, wishes, 4)
    crossing = free_name(content, "crossings", "X")
    content.setdefault("crossings", []).append({"id": crossing})
    for side, (track, end) in enumerate(sides):
        near, far, across, line = points[side], points[side + 2], points[3 - side], "ab"[side]
        _insert(content, wishes, track, end, f"point:{near}:toe", f"point:{far}:toe")
        _link(content, wishes, track, f"point:{near}:plus", f"point:{far}:plus")
        _link(content, wishes, track, f"point:{near}:minus", f"crossing:{crossing}:{line}1", _off_line(track))
        _link(content, wishes, track, f"crossing:{crossing}:{line}2", f"point:{across}:minus", _off_line(track))
        _pair(content, wishes, near, across)
    _set_normals(content, points)


def split(content: Content, track: Element, at_m: float, name: str) -> None:
    """The part towards end b gets the new name, and the signals that stood at that end."""
    if not 0 < at_m < track["length_m"]:
        raise Malformed({"at_m": Text("The joint must lie within the track's {length} m.", length=track["length_m"])})
    check_new_name(names_in(content, "tracks"), name, "rest")
    joint, rest = new_joint(content), float(Decimal(str(track["length_m"])) - Decimal(str(at_m)))
    content["tracks"].append(track | {"id": name, "a": joint, "length_m": int(rest) if rest.is_integer() else rest})
    track.update(b=joint, length_m=at_m)
    for signal in signals_at(content, track, "b"):
        signal["track"] = name
    for _, holder, item in references_to(content, "tracks", track["id"]):
        if item.form == "references":
            holder[item.name].append(name)
    if moved := content.get("drawing", {}).pop(f"end:{track['id']}:b", None):
        content["drawing"][f"end:{name}:b"] = moved


def _end(content: Content, text: str, field: str) -> tuple[Element, End]:
    name, _, end = text.partition(":")
    return find(content, "tracks", name, field), "a" if end == "a" else "b"


def _two_ends(content: Content, wishes: Wishes) -> tuple[tuple[Element, End], tuple[Element, End]]:
    one, other = _end(content, wishes.at, "at"), _end(content, wishes.to, "to")
    if one[0] is other[0]:
        raise Malformed({"to": Text("Choose two different tracks.")})
    return one, other


def _names(content: Content, part: str, typed: str, wanted: int) -> list[str]:
    field, taken = "roads" if part == "tracks" else part, names_in(content, part)
    names = [name.strip() for name in typed.replace(";", ",").split(",") if name.strip()]
    if names and len(names) != wanted:
        raise Malformed({field: Text("Names needed: {wanted}. Given: {given}.", wanted=wanted, given=len(names))})
    for index, name in enumerate(names):
        check_new_name(taken + names[:index], name, field)
    return names or list(islice(free_numbers(taken), wanted))


def _points(content: Content, wishes: Wishes, wanted: int) -> list[str]:
    names = _names(content, "points", wishes.points, wanted)
    lock = {"lock": "latch"} if wishes.control == "hand" else {}
    content["points"] += [{"id": name, "control": wishes.control, "post": wishes.post} | lock for name in names]
    return names


def _pair(content: Content, wishes: Wishes, one: str, other: str) -> None:
    if wishes.control == "central":
        find(content, "points", one)["paired_with"], find(content, "points", other)["paired_with"] = other, one


def _set_normals(content: Content, points: list[str]) -> None:
    layout = Layout(parse(Act, content))
    for name in points:
        find(content, "points", name)["normal"] = (prescribed_normal(layout, name) or ("plus",))[0]


def _road(content: Content, wishes: Wishes, name: str, a: str, b: str, source: Element | None = None) -> None:
    _lay(content, {"id": name, "kind": wishes.kind, "length_m": wishes.length_m, "a": a, "b": b}, source)


def _lay(content: Content, track: Element, source: Element | None) -> None:
    """New track is fed like the one that it is built from. Left out, it would count as having no contact rail."""
    content["tracks"].append(track)
    if source is None:
        return
    if source.get("cable"):
        track["cable"] = True
    for part, section, _ in references_to(content, "tracks", source["id"]):
        if part == "power_sections":
            section["tracks"].append(track["id"])
            break


def _like(track: Element) -> Element:
    return {field: track[field] for field in ("kind", "max_kmh") if field in track}


def _off_line(track: Element) -> Element:
    return _like(track) | ({"kind": "station"} if track["kind"] in ("main", "safety") else {})


def _link(content: Content, wishes: Wishes, source: Element, a: str, b: str, like: Element | None = None) -> None:
    name = free_name(content, "tracks", f"{Port.read(a).id}-{Port.read(b).id}")
    _lay(
        content, {"id": name, **_like(like or source), "length_m": wishes.link_m, "a": a, "b": b, "link": True}, source
    )


def _insert(content: Content, wishes: Wishes, track: Element, end: End, near: str, far: str) -> None:
    """The track's end now meets `near`, and what it met before is reached from `far`."""
    met, track[end] = Port.read(track[end]), near
    if met.kind == "joint" and len(beyond := ends_at(content, "joint", met.id)) == 1:
        beyond[0][0][beyond[0][1]] = far
    elif met.leg:
        _link(content, wishes, track, far, str(met))
    else:
        name = free_name(content, "tracks", track["id"])
        ports = {"a": far, "b": str(met)} if end == "b" else {"a": str(met), "b": far}
        _lay(content, {"id": name, **_like(track), "length_m": wishes.onward_m, **ports}, track)
        # These stood at the boundary or the buffer stop, and still do.
        for signal in signals_at(content, track, end):
            signal["track"] = name
