"""The lists that can be imported, and the headings by which their columns are known."""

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
    """The first item names a row. `shape` checks the values.

    `borrowed` columns belong to another list in the act: they are read, but never written.
    """

    name: str
    title: Text
    items: tuple[Item, ...]
    shape: type[BaseModel]
    borrowed: tuple[Item, ...] = ()

    @property
    def key(self) -> Item:
        return self.items[0]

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
        for item in self.items:
            written = (vocabulary.HEADINGS.get(name, "") for name in (item.name, f"{self.name}.{item.name}"))
            units = {"", *keys_of(vocabulary.units_of(item.name))}
            found |= {word + unit: item for word in keys_of("|".join(written)) for unit in units}
        for item in self.items:
            found |= dict.fromkeys({word_key(item.name), *spellings(item.label)}, item)
        return found

    def requires(self, item: Item) -> bool:
        return item not in self.borrowed and self.shape.model_fields[item.name].is_required()

    def is_named(self, title: str) -> bool:
        """A sheet's name is cut at 31 letters."""
        key = word_key(title)
        return any(name == key or (len(key) > 20 and name.startswith(key)) for name in self._titles)

    @cached_property
    def _titles(self) -> set[str]:
        return {word_key(self.name), *spellings(self.title)}


FED_BY = Item("power_section", Text("power section"), "reference", refers_to="power_sections")
SCHEMAS = {
    name: Schema(name, part.title, part.items, part.shape, (FED_BY,) if name == "tracks" else ())
    for name, part in LISTS.items()
}
