"""Power sections come as a list of their own, or as a column in the list of tracks. A track ends up in one."""

from collections import defaultdict
from collections.abc import Sequence

from operations.imports.entries import Entry
from operations.imports.lists import Listing
from operations.imports.remarks import Remark
from operations.imports.schemas import FED_BY
from operations.imports.vocabulary import VALUES, keys_of, without_noun, word_key
from operations.rules.act import Content
from operations.rules.act.power import feed_from
from operations.rules.names import name_key
from operations.rules.shapes import LONGEST_NAME
from operations.rules.text import Joined, Text

# Each row, with the element of the act that it is about.
Rows = Sequence[tuple[Entry, Content]]

_CABLE = keys_of(VALUES["cable"]["yes"])


def move_tracks(content: Content, listing: Listing, rows: Rows) -> None:
    """The file's sections take their tracks from the draft's others. Between two of its own, nobody can tell."""
    first: dict[str, Entry] = {}
    left: dict[str, str] = {}
    for entry, section in rows:
        for track in (tracks := entry.values.get("tracks", [])):
            if (other := first.setdefault(name_key(track), entry)) is not entry:
                message = Text("Track {track} is also in the section of row {row}.", track=track, row=other.row.number)
                entry.fault("tracks", message)
        if tracks and not entry.faults:
            left |= feed_from(content, section, tracks)
    if left:
        moved = Joined(f"{track} ({section})" for track, section in left.items())
        listing.notes.append(Remark(Text("These tracks leave the sections in brackets: {tracks}.", tracks=moved)))


def feed_tracks(content: Content, listing: Listing, rows: Rows) -> dict[str, str | None]:
    """Returns each track that changes section, with the one that it was in."""
    sections = {name_key(one["id"]): one for one in reversed(content.get("power_sections", []))}
    was = {name_key(track): one["id"] for one in sections.values() for track in one.get("tracks", [])}
    going: dict[str | None, list[str]] = defaultdict(list)
    added = []
    for entry, track in rows:
        name = entry.values.get(FED_BY.name)
        if name and (":" in name or len(name) > LONGEST_NAME or not name_key(name)):
            entry.fault(
                FED_BY.name, Text("Expected a name of up to {most} characters, with no colon.", most=LONGEST_NAME)
            )
        if entry.faults or not (name or FED_BY.name in entry.cleared):
            continue
        if not name or word_key(name) in _CABLE:
            going[None].append(track["id"])
            track |= {"cable": True} if name else {}
            continue
        key = next(
            (key for key in map(name_key, (name, without_noun("power_sections", name))) if key in sections), None
        )
        if key is None:
            content.setdefault("power_sections", []).append(new := {"id": name})
            sections[key := name_key(name)] = new
            added.append(name)
        going[key].append(track["id"])
    if added:
        message = Text(
            "New sections of the contact rail: {names}. Say in the editor who switches each.", names=Joined(added)
        )
        listing.notes.append(Remark(message))
    before: dict[str, str | None] = {}
    for key, tracks in going.items():
        section = None if key is None else sections[key]
        feed_from(content, section, tracks)
        before |= {one: old for one in tracks if (old := was.get(name_key(one))) != (section and section["id"])}
    return before
