"""A row that names several elements: points "1/3", tracks "5–8"."""

from copy import deepcopy
from dataclasses import replace

from operations.imports.answers import Asking, key_of
from operations.imports.entries import Entry
from operations.imports.lists import Listing, mark_repeats
from operations.imports.phrases import several_names
from operations.imports.references import Known
from operations.imports.remarks import short
from operations.imports.values import SEVERAL, tidy
from operations.rules.act import MOST_TRACKS
from operations.rules.text import Joined, Text


def part_several(listing: Listing, known: Known, asking: Asking) -> None:
    """Each gets the row's values, if the draft has them all or the person says so."""
    if listing.schema.name not in ("points", "tracks", "signals"):
        return
    parted: list[Entry] = []
    for entry in listing.entries:
        parted += _parted(entry, known, asking) if len(parted) <= MOST_TRACKS else [entry]
    if len(parted) > len(listing.entries):
        listing.entries = parted
        mark_repeats(listing)


def _parted(entry: Entry, known: Known, asking: Asking) -> list[Entry]:
    part, fault = entry.section.schema.name, entry.faults.get("id")
    listed = fault is not None and fault.message is SEVERAL
    text = tidy(entry.row[entry.section.key_columns[0]].text) if listed else entry.values.get("id", "")
    names = several_names(part, text) if listed or not fault else []
    # A link is named after the points at its ends.
    is_link = entry.values.get("link") or all(entry.values.get(end, "").startswith("point:") for end in "ab")
    if not names or is_link or (not listed and known.find(text)):
        return [entry]
    answer = "each" if part != "tracks" and all(map(known.find, names)) else _ask(entry, text, names, asking, listed)
    if answer == "one":
        return [entry]
    entry.faults.pop("id", None)
    if not answer:
        entry.fault("id", Text("This may be one element or several."), asked=True)
        return [entry]
    entries = [
        replace(entry, values=deepcopy(entry.values) | {"id": name}, faults=dict(entry.faults)) for name in names
    ]
    if answer == "pair" or (len(names) == 2 and "paired_with" in entry.values and entry.values["paired_with"] in names):
        for one, other in zip(entries, reversed(names), strict=True):
            one.values["paired_with"] = other
    return entries


def _ask(entry: Entry, text: str, names: list[str], asking: Asking, listed: bool) -> str:
    part = entry.section.schema.name
    options = {"pair": Text("Two paired points, which move together")} if (part, len(names)) == ("points", 2) else {}
    options["each"] = Text("Several, each with the values of this row")
    if not listed:
        options["one"] = Text("One, with exactly this name")
    shown = Joined([*names[:2], "…", names[-1]] if len(names) > 4 else names)
    prompt = Text("What does a number such as “{words}” stand for: {names}?", words=short(text), names=shown)
    return asking.ask(key_of("value", part, "id", *options), prompt, options, [entry.row])
