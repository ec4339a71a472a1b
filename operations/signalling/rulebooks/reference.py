"""The reference: every signal of the two books as what is seen or heard, what it means and where that is said."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from operations.rules.act.rulebooks import Rulebook
from operations.rules.text import Text
from operations.signalling.rulebooks import catalogue


class Group(StrEnum):
    LIGHTS = "lights"
    CAB = "cab"
    SEMAPHORES = "semaphores"
    INDICATORS = "indicators"
    PORTABLE = "portable"
    HAND = "hand"
    SIGNS = "signs"
    TRAIN_MARKS = "train-marks"
    SOUNDS = "sounds"
    ALARMS = "alarms"


GROUP_NAMES = {
    Group.LIGHTS: Text("Light signals"),
    Group.CAB: Text("Cab signals"),
    Group.SEMAPHORES: Text("Semaphores"),
    Group.INDICATORS: Text("Route, point and other indicators"),
    Group.PORTABLE: Text("Discs and portable signals"),
    Group.HAND: Text("Hand signals"),
    Group.SIGNS: Text("Lineside signs"),
    Group.TRAIN_MARKS: Text("Head and tail marks"),
    Group.SOUNDS: Text("Sound signals"),
    Group.ALARMS: Text("Alarm signals"),
}


class Figure:
    """What to draw. Each kind is a frozen dataclass, with a drawing registered in `operations.signalling.figures`."""


@dataclass(frozen=True, eq=False)
class Entry:
    """One signal. It is in the books that `clauses` names; where they disagree, each has an entry of its own.

    `topic` is its heading within the group. `figure` is None where the book's text does not give the look.
    """

    id: str
    group: Group
    clauses: Mapping[Rulebook, str]
    seen: Text
    meaning: Text
    figure: Figure | None = None
    topic: Text | None = None


@cache
def entries(book: Rulebook) -> tuple[Entry, ...]:
    """The book's entries, group by group."""
    modules = (import_module(f"{catalogue.__name__}.{found.name}") for found in iter_modules(catalogue.__path__))
    listed = (entry for module in modules for entry in module.ENTRIES if book in entry.clauses)
    return tuple(sorted(listed, key=lambda entry: list(Group).index(entry.group)))
