"""Putting a list into a draft. Rows are matched by name; what the file does not give stays as it is."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from operations.imports import doubts
from operations.imports.answers import Asking, key_of
from operations.imports.entries import Entry, options_of
from operations.imports.ground import Ground
from operations.imports.lists import Listing
from operations.imports.power import feed_tracks, move_tracks
from operations.imports.references import Known, References
from operations.imports.remarks import Remark
from operations.imports.schemas import FED_BY
from operations.imports.several import part_several
from operations.rules.act import Act, Content
from operations.rules.act.parts import Item
from operations.rules.errors import Malformed
from operations.rules.shapes import parse
from operations.rules.text import Capitalised, Joined, Text


@dataclass(slots=True)
class Change:
    """What one row does. `before` holds the old value of each field that it changes."""

    entry: Entry
    is_new: bool = True
    before: dict[str, Any] = field(default_factory=dict)


def merge(content: Mapping[str, Any], listing: Listing) -> tuple[Content, list[Change]]:
    """The act with the list's sound rows in it. Whatever stops a row is added to the listing's faults."""
    merged, part, asking = deepcopy(dict(content)), listing.schema.name, listing.asking or Asking()
    known = Known(part, elements := merged.setdefault(part, []))
    part_several(listing, known, asking)
    references, ground = References(merged, listing, asking), Ground(content, listing, asking)
    changes, named = [], []
    for entry in listing.entries:
        old = known.find(entry.values.get("id", ""))
        element: Content = {"id": entry.values.get("id")} if old is None else old
        changes.append(change := Change(entry, is_new=old is None))
        references.resolve(entry, element)
        ground.settle(entry, element)
        for item in listing.schema.items[1:]:
            if listing.schema.requires(item) and item.name not in {*element, *entry.values, *entry.faults}:
                _ask_for(entry, item, asking)
            _apply(change, item, element)
        change.before |= references.keep_key(entry, element)
        named.append((entry, element))
        if old is None and not entry.faults:
            elements.append(element)
    if part == "power_sections":
        move_tracks(merged, listing, named)
    elif FED_BY in listing.items:
        cabled = {track["id"] for _, track in named if track.get("cable")}
        before = feed_tracks(merged, listing, named)
        for change, (_, track) in zip(changes, named, strict=True):
            if track["id"] in before or (track.get("cable") and track["id"] not in cabled):
                change.before[FED_BY.name] = before.get(track["id"])
    listing.notes[:0] = doubts.bare_lengths(
        (one.entry, one.before.get("length_m")) for one in changes if "length_m" in one.before
    )
    references.finish()
    ground.finish(merged)
    if not listing.faults:
        try:
            parse(Act, merged)
        except Malformed as error:
            listing.table_faults += [Remark(Joined((listing.schema.title, why), ": ")) for why in error.fields.values()]
    return merged, changes


def _ask_for(entry: Entry, item: Item, asking: Asking) -> None:
    """A choice may be the same for every row. A length or a name is each row's own."""
    options = options_of(item) if item.form == "choice" else {}
    prompt = Text("The file does not give “{heading}”. What is it?", heading=Capitalised(item.label))
    key = key_of("value", entry.section.schema.name, item.name)
    if options and (answer := asking.ask(key, prompt, options, [entry.row])):
        entry.values[item.name] = answer
    else:
        entry.fault(item.name, Text("“{heading}” must be given.", heading=item.label), asked=bool(options))


def _apply(change: Change, item: Item, element: Content) -> None:
    entry, old = change.entry, element.get(item.name)
    if item.name in entry.faults:
        return
    if item.name in entry.values:
        new = entry.values[item.name]
        if new != old and not (old is None and new is False):
            element[item.name], change.before[item.name] = new, old
    elif item.name in entry.cleared and old not in (None, False, [], "") and not entry.section.schema.requires(item):
        change.before[item.name] = element.pop(item.name)
