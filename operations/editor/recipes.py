"""The forms of the one-step builders."""

from collections.abc import Callable
from dataclasses import dataclass

from operations.editor.choices import TRACK_ENDS
from operations.editor.editing import builders
from operations.rules import words
from operations.rules.act import Content
from operations.rules.act.parts import Item
from operations.rules.text import Text

REQUIRED = ("at", "to", "count", "kind", "length_m", "control", "link_m", "onward_m", "at_m", "rest")
SPLIT = (
    Item("at_m", Text("distance of the joint from the start of the track, m"), "number"),
    Item("rest", Text("name of the part beyond the joint"), "name"),
)

_AT = Item("at", Text("at which track's end"), "reference", refers_to=TRACK_ENDS)
_TO = Item("to", Text("the neighbouring track's end, on the same side"), "reference", refers_to=TRACK_ENDS)
_ROADS = (
    Item("roads", Text("names of the new tracks"), "line"),
    Item("kind", Text("purpose of the track"), "choice", choices=words.TRACK_KIND_NAMES),
    Item("length_m", Text("useful length, m"), "number"),
)
_POINTS = (
    Item("points", Text("numbers of the new points"), "line"),
    Item("control", Text("how it is controlled"), "choice", choices=words.CONTROL_NAMES),
    Item("post", Text("post that works it"), "reference", refers_to="posts"),
    Item("link_m", Text("length of each link, m"), "number"),
)
_ONWARD = Item("onward_m", Text("length on to a buffer stop or the boundary, m"), "number")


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
        Text("A point goes in at the track's end, and its minus leg leads to the siding."),
        builders.siding,
        (_AT, Item("trailing", Text("the siding runs back alongside the track"), "flag"), *_ROADS, *_POINTS, _ONWARD),
    ),
    "fan": Recipe(
        Text("Fan of roads"),
        Text("A ladder of points replaces a buffer stop. It has one point fewer than it has roads."),
        builders.fan,
        (_AT, Item("count", Text("number of roads"), "whole"), *_ROADS, *_POINTS),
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
