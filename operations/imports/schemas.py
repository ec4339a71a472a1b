"""The lists that can be imported, and the headings by which their columns are known."""

import re
from dataclasses import dataclass
from functools import cached_property

from pydantic import BaseModel

from operations.imports import vocabulary
from operations.imports.vocabulary import keys_of, word_key
from operations.rules.act.parts import LISTS, Item
from operations.rules.text import LANGUAGES, Text


def spellings(text: Text) -> set[str]:
    return {word_key(text.say(language)) for language in LANGUAGES}


@dataclass(frozen=True)
class Schema:
    """The first item names a row, unless `named_by` does. `shape` checks the values.

    `borrowed` columns belong to another list in the act: they are read, but never written.
    `aside` columns are known only in people's own lists.
    """

    name: str
    title: Text
    items: tuple[Item, ...]
    shape: type[BaseModel]
    borrowed: tuple[Item, ...] = ()
    aside: tuple[Item, ...] = ()
    named_by: str = ""

    @property
    def key(self) -> Item:
        return next((item for item in self.items if item.name == self.named_by), self.items[0])

    @property
    def readable(self) -> tuple[Item, ...]:
        return (*self.items, *self.borrowed, *self.aside)

    @cached_property
    def own_headings(self) -> set[str]:
        """Headings that can only mean the name of one of this list's elements, such as "Point No."."""
        nouns = keys_of(vocabulary.NOUNS.get(self.name, ""))
        numbers = keys_of(f"{vocabulary.NUMBER}|№№")
        if all(item.name != "name" for item in self.items):
            numbers |= keys_of(vocabulary.NAME)
        return nouns | {pair for noun in nouns for number in numbers for pair in (noun + number, number + noun)}

    @cached_property
    def headings(self) -> dict[str, Item]:
        """Later entries win: the product's own labels come last."""
        general = keys_of(f"{vocabulary.NUMBER}|№№|{vocabulary.NAME}") if self.key.name == "id" else set()
        found = dict.fromkeys(general | self.own_headings, self.key)
        for item in self.borrowed:
            found |= dict.fromkeys({word_key(item.name), *SCHEMAS[item.refers_to or ""].own_headings}, item)
        for item in (*self.aside, *self.items):
            written = (vocabulary.HEADINGS.get(name, "") for name in (item.name, f"{self.name}.{item.name}"))
            units = {"", *keys_of(vocabulary.units_of(item.name))}
            found |= {word + unit: item for word in keys_of("|".join(written)) for unit in units}
        for item in (*self.aside, *self.items):
            found |= dict.fromkeys({word_key(item.name), *spellings(item.label)}, item)
        return found

    def item_under(self, heading: str) -> Item | None:
        """Also where the heading has words that change nothing: "Наличие указателя стрелки (да/нет)"."""
        if item := self.headings.get(word_key(heading)):
            return item
        heading = heading[:300]
        if FULL_LENGTH in self.aside and (lengths := vocabulary.lengths_named(heading)) and _is_metres(heading):
            return self.headings[word_key("length_m")] if "useful" in lengths else FULL_LENGTH
        plain = re.sub(
            rf"\b(?:наличие|the|of|{vocabulary.NOUNS.get(self.name, 'of')})\b", "", heading, flags=re.IGNORECASE
        )
        item = self.headings.get(word_key(plain))
        # Brackets after a number's heading hold its unit.
        worded = self.headings.get(word_key(re.sub(r"\(.*\)", "", plain)))
        item = item or (worded if worded and worded.form not in ("number", "whole") else None)
        return None if item is self.key else item

    def requires(self, item: Item) -> bool:
        return item in self.items and self.shape.model_fields[item.name].is_required()

    def is_named(self, title: str) -> bool:
        """A sheet's name is cut at 31 letters."""
        key = word_key(title)
        return any(name == key or (len(key) > 20 and name.startswith(key)) for name in self._titles)

    @cached_property
    def _titles(self) -> set[str]:
        return {word_key(self.name), *spellings(self.title)}


def _is_metres(heading: str) -> bool:
    other_unit = r"\b(?:км|km|ваг|cars?\b|ft|feet|foot|yd|yards|miles?|chains?|мм|см|cm|mm)"
    is_length = r"длин|\bдл\b|протяж|length|standage|^\w+\W*(?:[мm]\W*)?$"
    return bool(re.search(is_length, heading, re.IGNORECASE)) and not re.search(other_unit, heading, re.IGNORECASE)


FED_BY = Item("power_section", Text("power section"), "reference", refers_to="power_sections")
FULL_LENGTH = Item("full_length_m", Text("full length (not kept)"), "number")
KEY_PLACE = Item("key_kept_at", Text("where the key is kept"), "line")
_BORROWED, _ASIDE = {"tracks": (FED_BY,)}, {"tracks": (FULL_LENGTH,), "points": (KEY_PLACE,)}
SCHEMAS = {
    name: Schema(name, part.title, part.items, part.shape, _BORROWED.get(name, ()), _ASIDE.get(name, ()))
    for name, part in LISTS.items()
}
