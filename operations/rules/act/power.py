"""What is wrong with an act's contact rail. An act with no power sections says nothing of it."""

from collections.abc import Iterator
from typing import NamedTuple

from operations.rules.act.layout import Layout
from operations.rules.text import Text


class PowerFault(NamedTuple):
    rule: str
    element_kind: str
    element: str | None
    field: str | None
    message: Text
    is_error: bool = False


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
