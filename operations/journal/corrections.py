"""Which entries have been corrected."""

from collections.abc import Collection

from operations.journal.encoding import subject
from operations.journal.models import Entry
from operations.people.models import Station
from operations.rules.duty.corrections import MARK


def corrections_of(station: Station, numbers: Collection[int]) -> dict[int, list[Entry]]:
    """Corrections are rare, so one look-up of their common mark is cheaper than one for each entry."""
    found: dict[int, list[Entry]] = {}
    if not numbers:
        return found
    marked = Entry.objects.filter(station=station, subjects__contains=[subject(*MARK)], seq__gt=min(numbers))
    wanted = set(numbers)
    for correction in sorted(marked, key=lambda entry: entry.seq):
        if (cited := correction.details["corrects"]) in wanted:
            found.setdefault(cited, []).append(correction)
    return found
