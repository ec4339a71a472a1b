"""Random edits of an act, and what each of them does to the rest of the plan, judged from the picture alone."""

from copy import deepcopy
from dataclasses import dataclass, field
from itertools import combinations

from operations.editor.editing import builders, elements
from operations.editor.editing.content import free_name
from operations.plan.amending import drawn_like
from operations.plan.drawing.network import networks
from operations.rules.errors import Malformed
from tests.layouts import layout_of, shuffled


@dataclass
class Edit:
    """`touched` and `renamed` hold keys such as "track:4" and "point:7"."""

    kind: str
    content: dict
    touched: set = field(default_factory=set)
    renamed: dict = field(default_factory=dict)


def _end(edit, chance, only=None):
    ends = [f"{t['id']}:{end}" for t in edit.content["tracks"] for end in "ab" if only in (None, t[end])]
    return chance.choice(ends or ["none:a"])


def siding(edit, chance):
    wishes = builders.Wishes(at=_end(edit, chance), trailing=chance.random() < 0.5, roads=_name(edit, chance))
    builders.siding(edit.content, wishes)


def fan(edit, chance):
    builders.fan(edit.content, builders.Wishes(at=_end(edit, chance, "buffer"), count=chance.randint(2, 6)))


def crossover(edit, chance):
    """Between any two tracks, even those that lie far apart or run opposite ways."""
    builders.crossover(edit.content, builders.Wishes(at=_end(edit, chance), to=_end(edit, chance)))


def scissors(edit, chance):
    builders.scissors(edit.content, builders.Wishes(at=_end(edit, chance), to=_end(edit, chance)))


def split(edit, chance):
    track = chance.choice(edit.content["tracks"])
    builders.split(edit.content, track, track["length_m"] / 2, _name(edit, chance))


def remove_track(edit, chance):
    elements.delete(edit.content, "tracks", chance.choice(edit.content["tracks"]))


def remove_point(edit, chance):
    if edit.content["points"]:
        elements.delete(edit.content, "points", chance.choice(edit.content["points"]))


def swap_legs(edit, chance):
    if edit.content["points"]:
        elements.swap_legs(edit.content, point := chance.choice(edit.content["points"]))
        edit.touched.add(f"point:{point['id']}")


def rename(edit, chance):
    part = chance.choice(["tracks", "points"] if edit.content["points"] else ["tracks"])
    element, name = chance.choice(edit.content[part]), _name(edit, chance, part)
    edit.renamed[f"{part[:-1]}:{element['id']}"] = f"{part[:-1]}:{name}"
    elements.rename(edit.content, part, element, name)


def reorder(edit, chance):
    edit.content = shuffled(edit.content, chance)


def alter(edit, chance):
    track = chance.choice(edit.content["tracks"])
    track |= chance.choice([{"length_m": 30}, {"length_m": 700}, {"kind": "main"}, {"link": not track.get("link")}])
    edit.touched.add(f"track:{track['id']}")


def signal(edit, chance):
    track, _, end = _end(edit, chance).rpartition(":")
    name = free_name(edit.content, "signals", "М100")
    edit.content.setdefault("signals", []).append({"id": name, "track": track, "end": end, "kind": "shunting"})


def _name(edit, chance, part="tracks"):
    return free_name(edit.content, part, chance.choice(["0", "5", "99", "Я"]))


KINDS = (siding, fan, crossover, scissors, split, remove_track, remove_point, swap_legs, rename, reorder, alter, signal)


def random_edit(content, chance, kinds=KINDS):
    for _ in range(50):
        make = chance.choice(kinds)
        edit = Edit(make.__name__, deepcopy(content))
        try:
            make(edit, chance)
        except Malformed:
            continue
        if edit.content["tracks"]:
            return edit
    raise LookupError("None of these edits can be made")


def saved(before, content):
    return drawn_like(layout_of(before), content)


def _picture(content, drawing):
    """By key: each point, crossing and dead end, the row of each road, and the part that each is in."""
    layout = layout_of(content)
    spots = {key: node.at for key, node in drawing.nodes.items() if node.kind in ("point", "crossing")}
    part_of = {node.key: at for at, part in enumerate(networks(layout)) for node in part}
    for name, track in drawing.tracks.items():
        key, ends = f"track:{name}", [drawing.nodes[node] for node in track.nodes.values()]
        part_of[key] = part_of[track.nodes["a"]]
        dead = [node.at.x for node in ends if node.kind in ("buffer", "boundary")]
        if not layout.tracks[name].link and len(track.strokes) == 1 and f"turn:{name}:1" not in drawing.nodes:
            spots[key] = (dead[0] if len(dead) == 1 else None, track.run[0].y)
    return spots, part_of


def upsets(before, old, edit, new):
    """What has changed among the things that the edit has left alone, and that are still joined to each other."""
    (was, old_part), (now, new_part) = _picture(before, old), _picture(edit.content, new)
    now, new_part = (
        found | {key: found[name] for key, name in edit.renamed.items() if name in found} for found in (now, new_part)
    )
    kept = sorted(was.keys() & now.keys() - edit.touched - _relaid(before, edit))
    for key in kept:
        if key.startswith("point:") and _branching(old.nodes[key]) != _branching(new.nodes[edit.renamed.get(key, key)]):
            yield f"{key} is mirrored"
    for one, other in combinations(kept, 2):
        if old_part[one] == old_part[other] and new_part[one] == new_part[other]:
            for axis, words in enumerate(("left and right", "above and below")):
                a, b, c, d = (spots[key][axis] for spots in (was, now) for key in (one, other))
                if None not in (a, b, c, d) and a != b and (a - b) * (c - d) <= 0:
                    yield f"{one} and {other} have changed {words}"


def _relaid(before, edit):
    """The tracks that end somewhere else now."""
    if edit.renamed:
        return set()
    ends = [{(t["id"], *sorted((t["a"], t["b"]))) for t in content["tracks"]} for content in (before, edit.content)]
    return {f"track:{name}" for name, *_ in ends[0] - ends[1]}


def _branching(point):
    plus, minus = point.legs["plus"], point.legs["minus"]
    return plus.x > 0, plus.y < minus.y
