"""The forms of the one-step builders."""

from collections.abc import Callable
from dataclasses import dataclass

from operations.editor.choices import TRACK_ENDS
from operations.editor.editing import builders
from operations.rules import words
from operations.rules.act import Content
from operations.rules.act.parts import Item
from operations.rules.text import Text

REQUIRED = ("at", "to", "kind", "control", "at_m", "rest", "one", "other")
LENGTHS = ("length_m", "link_m", "onward_m")
SPLIT = (
    Item("at_m", Text("distance of the joint from the start of the track, m"), "number"),
    Item("rest", Text("name of the part beyond the joint"), "name"),
)

_AT = Item("at", Text("at which track's end"), "reference", refers_to=TRACK_ENDS)
_TO = Item("to", Text("the neighbouring track's end, on the same side"), "reference", refers_to=TRACK_ENDS)
_ROADS = (
    Item("roads", Text("numbers of the tracks"), "line"),
    Item("kind", Text("purpose of the track"), "choice", choices=words.TRACK_KIND_NAMES),
    Item("length_m", Text("useful length, m"), "number"),
)
_POINTS = (
    Item("points", Text("numbers of the points"), "line"),
    Item("control", Text("how it is controlled"), "choice", choices=words.CONTROL_NAMES),
    Item("post", Text("post that works it"), "reference", refers_to="posts"),
    Item("link_m", Text("length of each link, m"), "number"),
)
_LEGS = {leg: words.POSITION_NAMES[leg] for leg in ("minus", "plus")}
_BRANCH = Item("branch", Text("leg that branches off"), "choice", choices=_LEGS)
_ONWARD = Item("onward_m", Text("length on to a buffer stop or the boundary, m"), "number")
BETWEEN = (
    Item("name", Text("number or name"), "name"),
    Item("length_m", Text("useful length, m"), "number"),
    Item("kind", Text("purpose of the track"), "choice", choices=words.TRACK_KIND_NAMES),
)
# On a point's form, after its key.
KEY_OF_POINT = (
    Item("new_key", Text("or a new key, numbered"), "name"),
    Item("key_kept_at", Text("where the key is kept"), "name"),
)


@dataclass(frozen=True, slots=True)
class Recipe:
    title: Text
    help: Text
    build: Callable[[Content, builders.Wishes], None]
    items: tuple[Item, ...]


RECIPES = {
    "track": Recipe(
        Text("Track from the boundary"),
        Text("It runs from the station's boundary to a buffer stop. Build on from the buffer stop."),
        builders.first_track,
        _ROADS,
    ),
    "siding": Recipe(
        Text("Siding"),
        Text("A point goes in at the track's end, and one leg leads to the siding."),
        builders.siding,
        (
            _AT,
            Item("trailing", Text("the siding runs back alongside the track"), "flag"),
            *_ROADS,
            *_POINTS,
            _BRANCH,
            _ONWARD,
        ),
    ),
    "fan": Recipe(
        Text("Fan of roads"),
        Text("A ladder of points replaces a buffer stop. It has one point fewer than it has roads."),
        builders.fan,
        (_AT, *_ROADS, Item("count", Text("number of roads, if they are not named"), "whole"), _BRANCH, *_POINTS),
    ),
    "crossover": Recipe(
        Text("Crossover"),
        Text("A move leaving the first track by this end can cross to the other line. Central points are paired."),
        builders.crossover,
        (_AT, _TO, *_POINTS, _ONWARD),
    ),
    "scissors": Recipe(
        Text("Scissors crossover"),
        Text("Four points and a crossing. Number the near points first, then the far ones, first track first."),
        builders.scissors,
        (_AT, _TO, *_POINTS, _ONWARD),
    ),
}
