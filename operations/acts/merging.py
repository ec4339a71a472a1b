"""Carrying a draft's changes onto another version, field by field."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from operations.rules.act import Content
from operations.rules.act.parts import GENERAL, LISTS, Item, in_words
from operations.rules.names import name_key
from operations.rules.text import Joined, Text
from operations.rules.words import element_name

Path = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Difference:
    """`path` is a field of the act, or a list, an element's name and perhaps its field."""

    path: Path
    mine: Any
    theirs: Any

    @property
    def key(self) -> str:
        return ":".join(self.path)

    @property
    def item(self) -> Item | None:
        listed = LISTS.get(self.path[0])
        items, name = (listed.items, ".".join(self.path[2:])) if listed else (GENERAL, ".".join(self.path))
        return next((item for item in items if item.name == name), None)

    @property
    def subject(self) -> Text:
        listed = LISTS.get(self.path[0])
        owner = element_name(listed.kind, self.path[1]) if listed else element_name("act", None)
        return Joined((owner, self.item.label)) if self.item else owner if listed else Joined((owner, self.key))

    def said(self, value: Any) -> Text:
        if value is None:
            return Text("absent")
        return in_words(self.item, value) if self.item else Text("present")


def merge(base: Content, mine: Content, theirs: Content, keep: Mapping[str, str]) -> tuple[Content, list[Difference]]:
    """The result and every conflict. A conflict goes their way unless `keep` has "mine" under its key."""
    conflicts: list[Difference] = []

    def merged(path: Path, was: Any, one: Any, other: Any) -> Any:
        if one in (was, other):
            return other
        if other == was:
            return one
        if isinstance(one, dict) and isinstance(other, dict):
            fields = {
                key: merged((*path, _step(path, key, one, other)), (was or {}).get(key), one.get(key), other.get(key))
                for key in other | one
            }
            return {key: value for key, value in fields.items() if value is not None}
        conflicts.append(conflict := Difference(path, one, other))
        return one if keep.get(conflict.key) == "mine" else other

    result = merged((), _keyed(base), _keyed(mine), _keyed(theirs))
    kept = {key: value for key, value in result.items() if key not in LISTS or value or key in theirs or key in mine}
    return {key: list(value.values()) if key in LISTS else value for key, value in kept.items()}, conflicts


def differences(mine: Content, theirs: Content) -> list[Difference]:
    def compared(path: Path, one: Any, other: Any) -> list[Difference]:
        if one == other:
            return []
        if not (isinstance(one, dict) and isinstance(other, dict)):
            return [Difference(path, one, other)]
        steps = {key: (*path, _step(path, key, one, other)) for key in one | other}
        return [found for key, step in steps.items() for found in compared(step, one.get(key), other.get(key))]

    return compared((), _keyed(mine), _keyed(theirs))


def _step(path: Path, key: str, one: Content, other: Content) -> str:
    return str((one.get(key) or other[key])["id"]) if len(path) == 1 and path[0] in LISTS else key


def _keyed(content: Content) -> Content:
    lists: Content = {part: {} for part in LISTS}
    for part, elements in lists.items():
        for element in content.get(part, []):
            key = name_key(element["id"])
            while key in elements:  # A faulty draft's namesakes are all kept.
                key += ":"
            elements[key] = element
    # The plan's arrangement is nobody's edit: it is worked out again for the result.
    return {name: value for name, value in content.items() if name != "arrangement"} | lists
