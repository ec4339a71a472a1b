"""What is read, but may not be what the author meant."""

from collections.abc import Iterable, Iterator

from operations.imports import vocabulary
from operations.imports.entries import Entry
from operations.imports.lists import Listing
from operations.imports.phrases import several_names
from operations.imports.remarks import Remark
from operations.imports.schemas import FULL_LENGTH
from operations.rules.text import Text


def bare_lengths(rows: Iterable[tuple[Entry, float | None]]) -> Iterator[Remark]:
    """Each row comes with the length that it replaces. A train stabled by the full length fouls the points."""
    for entry, old in rows:
        section, column = entry.section, entry.column_of("length_m")
        if section.schema.name != "tracks" or column is None or "length_m" not in entry.values:
            continue
        heading, full = section.headings[column], entry.values.get(FULL_LENGTH.name)
        if full and full < entry.values["length_m"]:
            yield entry.remark("length_m", Text("The useful length is above the full one. Check the two columns."))
        elif full or column in section.answered or heading == "length_m" or vocabulary.lengths_named(heading):
            continue
        elif old is None:
            yield entry.remark("length_m", Text("This may be the full length. It is taken as the useful one."))
        else:
            message = Text("This may be the full length, and it replaces the useful length of {old} m.", old=old)
            yield entry.remark("length_m", message)


def without_a_draft(listing: Listing) -> Iterator[Remark]:
    """What the preview would settle from the draft, or ask."""
    yield from bare_lengths((entry, None) for entry in listing.entries)
    for entry in listing.entries:
        values = entry.values
        if listing.schema.name == "points" and several_names("points", values.get("id", "")):
            yield entry.remark("id", Text("Is this one point or several? An import into a draft settles it, or asks."))
        for words, field in (("normal_leads_to", "normal"), ("facing", "end")):
            if words in values and field not in values:
                message = Text("Which way is this? The words are kept until the layout or the chief settles it.")
                yield entry.remark(field if entry.column_of(words) is None else words, message)
