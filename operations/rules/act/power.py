"""An act's contact rail: what feeds each track, and what is wrong. An act with no power sections says nothing of it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from operations.rules.act import Content
from operations.rules.act.layout import Layout
from operations.rules.names import name_key
from operations.rules.text import Text


class PowerFault(NamedTuple):
    rule: str
    element_kind: str
    element: str | None
    field: str | None
    message: Text
    is_error: bool = False


def feed_from(content: Content, section: Content | None, tracks: Iterable[str]) -> dict[str, str]:
    """Puts the tracks in this section, or in none. Returns those that left another, with its name."""
    names = {name_key(track): track for track in tracks}
    left: dict[str, str] = {}
    for other in content.get("power_sections", []):
        if other is not section and (going := [one for one in other.get("tracks", []) if name_key(one) in names]):
            other["tracks"] = [one for one in other["tracks"] if name_key(one) not in names]
            left |= dict.fromkeys(going, other["id"])
    if section is not None:
        there = set(map(name_key, section.get("tracks", [])))
        section["tracks"] = [*section.get("tracks", []), *(name for key, name in names.items() if key not in there)]
    return left


def power_faults(layout: Layout) -> Iterator[PowerFault]:
    if not layout.power_sections:
        return
    first: dict[str, str] = {}
    for section in layout.power_sections.values():
        for track in filter(None, map(layout.tracks.spelling, section.tracks)):
            if first.setdefault(track, section.id) != section.id:
                values = {"track": track, "first": first[track], "second": section.id}
                message = Text("Track {track} is in two power sections: {first} and {second}.", **values)
                yield PowerFault("duplicate-id", "power_section", section.id, "tracks", message, True)
        if not section.operators:
            message = Text("Nobody is named to switch power section {section}.", section=section.id)
            yield PowerFault("operator-missing", "power_section", section.id, "operators", message, True)
        if not section.tracks:
            message = Text("Power section {section} has no tracks.", section=section.id)
            yield PowerFault("section-empty", "power_section", section.id, "tracks", message)
    for one in layout.tracks.values():
        if one.id not in first and not one.cable:
            message = Text(
                "Track {track} is in no power section, so it counts as having no contact rail.", track=one.id
            )
            yield PowerFault("no-contact-rail", "track", one.id, "cable", message)
    if not any(item.kind == "shorting_link" for item in layout.equipment.values()):
        message = Text("The act lists no shorting link, so no power section can be reported earthed.")
        yield PowerFault("link-missing", "act", None, "equipment", message)
