"""Whole pieces of layout in one step. Points go in at a track's end, so the track keeps its name and length.

A builder adopts the tracks and points that a list has brought in and nothing has joined, and keeps their facts.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice, pairwise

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
    signals_at,
)
from operations.editor.editing.elements import references_to, rename
from operations.editor.editing.ladders import open_claims
from operations.rules.act import Act, Content, End, Port, Position
from operations.rules.act.bearings import leg_meant
from operations.rules.act.findings import prescribed_normal
from operations.rules.act.guesses import DIRECTION
from operations.rules.act.hints import UNKNOWN
from operations.rules.act.layout import ENDS, Layout, other_position
from operations.rules.act.unjoined import loose_tracks
from operations.rules.errors import Malformed
from operations.rules.name_lists import new_names
from operations.rules.names import Names, same_name
from operations.rules.shapes import Invalid, parse
from operations.rules.text import Text

MOST_ROADS = 60
USUAL_ROADS = 4


@dataclass(frozen=True, slots=True)
class Wishes:
    """`at` and `to` are track ends, as "4:b". Names are a list or a range; with none, the next free numbers serve.

    `branch` is the leg that leads to a road. `unmeasured` names the lengths that nobody entered.
    """

    at: str = ""
    to: str = ""
    trailing: bool = False
    count: int | None = None
    roads: str = ""
    kind: str = "park"
    length_m: float = 160
    points: str = ""
    control: str = "central"
    post: str | None = None
    link_m: float = 25
    onward_m: float = 50
    branch: Position = "minus"
    unmeasured: tuple[str, ...] = ()


def first_track(content: Content, wishes: Wishes) -> None:
    for name in _names(content, "tracks", wishes.roads, None) or _names(content, "tracks", "", 1):
        _road(content, wishes, name, "boundary")


def siding(content: Content, wishes: Wishes) -> None:
    track, end = _end(content, wishes.at, "at")
    (road,) = _roads(content, wishes, track, 1)
    (point,) = _points(content, wishes, 1, [road])
    _road(content, wishes, road, f"point:{point}:{wishes.branch}", track)
    straight = other_position(wishes.branch)
    near, far = (straight, "toe") if wishes.trailing else ("toe", straight)
    _insert(content, wishes, track, end, f"point:{point}:{near}", f"point:{point}:{far}")
    _finish(content, wishes, [point], track)


def fan(content: Content, wishes: Wishes) -> None:
    track, end = _end(content, wishes.at, "at")
    count = wishes.count
    if count is None:
        count = len(_listed(content, "tracks", wishes.roads, None)) or USUAL_ROADS
    if not 2 <= count <= MOST_ROADS:
        raise Malformed({"count": Text("A fan has from 2 to {most} roads.", most=MOST_ROADS)})
    if track[end] != "buffer":
        raise Malformed({"at": Text("A fan starts in place of a buffer stop.")})
    roads = _roads(content, wishes, track, count)
    points, straight = _points(content, wishes, count - 1, roads[:-1]), other_position(wishes.branch)
    track[end] = f"point:{points[0]}:toe"
    legs = [*(f"point:{point}:{wishes.branch}" for point in points), f"point:{points[-1]}:{straight}"]
    for road, leg in zip(roads, legs, strict=True):
        _road(content, wishes, road, leg, track)
    kind = {"kind": find(content, "tracks", roads[0])["kind"]}
    for one, following in pairwise(points):
        _link(content, wishes, track, f"point:{one}:{straight}", f"point:{following}:toe", kind)
    _finish(content, wishes, points, track)


def crossover(content: Content, wishes: Wishes) -> None:
    """A move that leaves the first track by its end can cross to the line of the second."""
    one, other = _two_ends(content, wishes)
    had = names_in(content, "points")
    first, second = points = _points(content, wishes, 2)
    _insert(content, wishes, *one, f"point:{first}:toe", f"point:{first}:plus")
    _insert(content, wishes, *other, f"point:{second}:plus", f"point:{second}:toe")
    _link(content, wishes, one[0], f"point:{first}:minus", f"point:{second}:minus", _off_line(one[0]))
    _pair(content, first, second, had)
    _finish(content, wishes, points, one[0], other[0])


def scissors(content: Content, wishes: Wishes) -> None:
    sides = _two_ends(content, wishes)
    had = names_in(content, "points")
    points = _points(content, wishes, 4)
    crossing = free_name(content, "crossings", "X")
    content.setdefault("crossings", []).append({"id": crossing})
    for side, (track, end) in enumerate(sides):
        near, far, across, line = points[side], points[side + 2], points[3 - side], "ab"[side]
        _insert(content, wishes, track, end, f"point:{near}:toe", f"point:{far}:toe")
        _link(content, wishes, track, f"point:{near}:plus", f"point:{far}:plus")
        _link(content, wishes, track, f"point:{near}:minus", f"crossing:{crossing}:{line}1", _off_line(track))
        _link(content, wishes, track, f"crossing:{crossing}:{line}2", f"point:{across}:minus", _off_line(track))
        _pair(content, near, across, had)
    _finish(content, wishes, points, *(track for track, _ in sides))


def split(content: Content, track: Element, at_m: float, name: str) -> None:
    """The part towards end b gets the new name, and the signals that stood at that end."""
    if not 0 < at_m < track["length_m"]:
        raise Malformed({"at_m": Text("The joint must lie within the track's {length} m.", length=track["length_m"])})
    check_new_name(names_in(content, "tracks"), name, "rest")
    joint, rest = new_joint(content), float(Decimal(str(track["length_m"])) - Decimal(str(at_m)))
    content["tracks"].append(track | {"id": name, "a": joint, "length_m": int(rest) if rest.is_integer() else rest})
    if lengths.is_made_up(content, track):
        lengths.mark_entered(content, track)
        lengths.mark_made_up(content, content["tracks"][-1])
    track.update(b=joint, length_m=at_m)
    # These were said of the whole track.
    for part in track, content["tracks"][-1]:
        part.pop("extent", None)
        part.pop("capacity_cars", None)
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


def _waiting(content: Content, part: str) -> list[str]:
    """What a builder may adopt. A through road waits for its second throat if its hint names a point there."""
    layout = Layout(parse(Act, content))
    if part == "tracks":
        return [*loose_tracks(layout), *(end.track for end, bound in open_claims(layout) if bound.kind == "point")]
    joined = {port.id for port in layout.attached if port.kind == "point"}
    return [name for name in layout.points if name not in joined]


def _listed(content: Content, part: str, typed: str, wanted: int | None) -> list[str]:
    try:
        return new_names(typed, wanted, _waiting(content, part))
    except Invalid as fault:
        raise Malformed({"roads" if part == "tracks" else part: fault.message}) from None


def _names(content: Content, part: str, typed: str, wanted: int | None) -> list[str]:
    field, waiting = "roads" if part == "tracks" else part, Names(_waiting(content, part))
    names, taken = _listed(content, part, typed, wanted), names_in(content, part)
    if names and wanted and len(names) != wanted:
        raise Malformed({field: Text("Names needed: {wanted}. Given: {given}.", wanted=wanted, given=len(names))})
    if len(names) > MOST_ROADS:
        raise Malformed({field: Text("Name at most {most} at once.", most=MOST_ROADS)})
    for index, name in enumerate(names):
        check_new_name(([] if waiting.find(name) else taken) + names[:index], name, field)
    return [waiting.find(name) or name for name in names] or list(islice(free_numbers(taken), wanted or 0))


def _roads(content: Content, wishes: Wishes, source: Element, wanted: int) -> list[str]:
    roads = _names(content, "tracks", wishes.roads, wanted)
    if source["id"] in roads:
        raise Malformed({"roads": Text("Choose two different tracks.")})
    return roads


def _points(content: Content, wishes: Wishes, wanted: int, roads: Sequence[str] = ()) -> list[str]:
    """With no numbers typed, those that the roads' hints name serve, if each has one."""
    claims = open_claims(Layout(parse(Act, content)))
    hinted = {end.track: bound.name for end, bound in reversed(claims) if bound.kind == "point"}
    typed = wishes.points or (", ".join(map(hinted.__getitem__, roads)) if set(roads) <= set(hinted) else "")
    names, had = _names(content, "points", typed, wanted), names_in(content, "points")
    lock = {"lock": "latch"} if wishes.control == "hand" else {}
    new = [name for name in names if name not in had]
    content["points"] += [{"id": name, "control": wishes.control, "post": wishes.post} | lock for name in new]
    return names


def _pair(content: Content, one: str, other: str, adopted: list[str]) -> None:
    """Whether an adopted point is paired is for its list to say."""
    first, second = find(content, "points", one), find(content, "points", other)
    if first["control"] == "central" and one not in adopted and other not in adopted:
        first["paired_with"], second["paired_with"] = other, one


def _finish(content: Content, wishes: Wishes, points: list[str], *sources: Element) -> None:
    for track in sources:
        _shorten_to_link(content, wishes, track)
    layout = Layout(parse(Act, content))
    for name in points:
        point = find(content, "points", name)
        if point.get("normal"):
            continue
        if words := point.get("normal_leads_to"):
            normal = leg_meant(layout, name, words)
        else:
            normal = (prescribed_normal(layout, name) or ("plus",))[0]
        if normal:
            point["normal"] = normal


def _shorten_to_link(content: Content, wishes: Wishes, track: Element) -> None:
    """The stub that one builder left for the next to build on is no road, once it lies between two points."""
    a, b = Port.read(track["a"]), Port.read(track["b"])
    is_stub = re.search(r"\.\d+$", track["id"]) and not track.get("link") and lengths.is_made_up(content, track)
    if is_stub and a.leg and b.leg:
        lengths.mark_entered(content, track)
        rename(content, "tracks", track, free_name(content, "tracks", f"{a.id}-{b.id}"))
        track.update(link=True, length_m=wishes.link_m)
        if "link_m" in wishes.unmeasured:
            lengths.mark_made_up(content, track)


def _road(content: Content, wishes: Wishes, name: str, start: str, source: Element | None = None) -> None:
    if name not in names_in(content, "tracks"):
        road = {"id": name, "kind": wishes.kind, "length_m": wishes.length_m, "a": start, "b": "buffer"}
        _lay(content, road, source, "length_m" in wishes.unmeasured)
        return
    # The list's "from" and "to" stay as they are, since its gradient is read from one to the other.
    road, port = find(content, "tracks", name), Port.read(start)
    bounds = {end.end: bound for end, bound in open_claims(Layout(parse(Act, content))) if end.track == name}

    def unfitness(end: End) -> tuple[bool, bool, bool]:
        bound = bounds.get(end, UNKNOWN)
        is_named = same_name(bound.name, port.id) if port.id else bound.kind == "outside"
        return road[end] != "buffer", not is_named, bound.kind == "buffer"

    road[min(ENDS, key=unfitness)] = start


def _lay(content: Content, track: Element, source: Element | None, is_made_up: bool) -> None:
    """New track is fed like the one that it is built from. Left out, it would count as having no contact rail."""
    content["tracks"].append(track)
    if is_made_up:
        lengths.mark_made_up(content, track)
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
    link = {"id": name, **_like(like or source), "length_m": wishes.link_m, "a": a, "b": b, "link": True}
    _lay(content, link, source, "link_m" in wishes.unmeasured)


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
        onward = {"id": name, **_like(track), "length_m": wishes.onward_m, **ports}
        _lay(content, onward, track, "onward_m" in wishes.unmeasured)
        # These stood at the boundary or the buffer stop, and still do, unless their end is only a stand-in.
        doubted = [guess.get("element") for guess in content.get("guesses", []) if guess["what"] == DIRECTION]
        for signal in signals_at(content, track, end):
            if signal["id"] not in doubted:
                signal["track"] = name
