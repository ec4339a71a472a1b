"""Putting a list into a draft. Rows are matched by name; what the file does not give stays as it is."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from operations.imports.lists import Listing
from operations.imports.power import feed_tracks, move_tracks
from operations.imports.remarks import Remark
from operations.imports.rows import Entry
from operations.imports.schemas import FED_BY
from operations.imports.vocabulary import without_noun
from operations.rules.act import Act, Port
from operations.rules.act.parts import LISTS, Item
from operations.rules.errors import Malformed
from operations.rules.names import name_key
from operations.rules.shapes import parse
from operations.rules.text import Joined, Text

_Spellings = dict[str, dict[str, str]]


@dataclass(slots=True)
class Change:
    """What one row does. `before` holds the old value of each field that it changes."""

    entry: Entry
    is_new: bool = True
    before: dict[str, Any] = field(default_factory=dict)


def merge(content: Mapping[str, Any], listing: Listing) -> tuple[dict[str, Any], list[Change]]:
    """The act with the list in it. Whatever stops that is added to the listing's faults."""
    merged = deepcopy(dict(content))
    elements = merged.setdefault(listing.schema.name, [])
    by_name = {name_key(element["id"]): element for element in reversed(elements)}
    spellings = _spellings(content)
    changes, unjoined, named = [], [], []
    for entry in listing.entries:
        name = entry.values.get("id", "")
        element = by_name.get(name_key(name)) or by_name.get(name_key(without_noun(listing.schema.name, name)))
        changes.append(change := Change(entry, is_new=element is None))
        if element is None:
            elements.append(element := {"id": entry.values.get("id")})
        named.append((entry, element))
        for item in listing.schema.items[1:]:
            _apply(change, item, element, spellings)
            if listing.schema.requires(item) and item.name not in element:
                if item.form == "port":
                    element[item.name] = "buffer"
                    unjoined.append(element["id"])
                else:
                    entry.fault(item.name, Text("“{heading}” must be given.", heading=item.label))
    if listing.schema.name == "power_sections":
        move_tracks(merged, listing, named)
    elif FED_BY in listing.items:
        cabled = {track["id"] for _, track in named if track.get("cable")}
        before = feed_tracks(merged, listing, named)
        for change, (_, track) in zip(changes, named, strict=True):
            if track["id"] in before or (track.get("cable") and track["id"] not in cabled):
                change.before[FED_BY.name] = before.get(track["id"])
    if not listing.faults:
        if unjoined:
            message = Text(
                "Ends that the file does not give are set to buffer stops. Join these tracks in the editor: {names}.",
                names=Joined(dict.fromkeys(unjoined)),
            )
            listing.notes.append(Remark(message))
        try:
            parse(Act, merged)
        except Malformed as error:
            listing.table_faults += [Remark(Joined((listing.schema.title, why), ": ")) for why in error.fields.values()]
    return merged, changes


def _apply(change: Change, item: Item, element: dict[str, Any], spellings: _Spellings) -> None:
    entry, old = change.entry, element.get(item.name)
    if item.name in entry.faults:
        return
    if item.name in entry.values:
        new = entry.values[item.name] = _as_the_act_spells(item, entry.values[item.name], spellings)
        if new != old and not (old is None and new is False):
            element[item.name], change.before[item.name] = new, old
    elif item.name in entry.cleared and old not in (None, False, [], "") and not entry.section.schema.requires(item):
        change.before[item.name] = element.pop(item.name)


def _spellings(content: Mapping[str, Any]) -> _Spellings:
    found = {part: {name_key(one["id"]): one["id"] for one in content.get(part, [])} for part in LISTS}
    found["posts"] = {name_key(post["name"]): post["id"] for post in content["posts"]} | found["posts"]
    return found


def _as_the_act_spells(item: Item, value: Any, spellings: _Spellings) -> Any:
    if item.form == "port":
        port = Port.read(value)
        return str(port._replace(id=spellings.get(f"{port.kind}s", {}).get(name_key(port.id), port.id)))
    if not (names := spellings.get(item.refers_to or "")):
        return value

    def spelt(name: str) -> str:
        return names.get(name_key(name)) or names.get(name_key(without_noun(item.refers_to or "", name)), name)

    return list(map(spelt, value)) if isinstance(value, list) else spelt(value)
