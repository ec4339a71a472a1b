"""What a person sees before taking an import. It travels back signed, so the server keeps no uploads."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.core import signing
from django.http import HttpRequest

from operations.imports import limits
from operations.imports.lists import Listing
from operations.imports.merging import Change
from operations.imports.remarks import short
from operations.rules.act.parts import Item, in_words
from operations.rules.text import Capitalised, Text

MOST_SHOWN = 2000
_KEPT_S = 24 * 3600
_ORDER = ("bad", "changed", "new", "same")


@dataclass(frozen=True, slots=True)
class Shown:
    label: Text
    value: Text | str
    before: Text | str | None = None
    fault: Text | None = None


def preview_of(listing: Listing, changes: Sequence[Change]) -> dict[str, Any]:
    """Rows that need a look come first."""
    items = listing.items
    states = sorted(((_state(change), change) for change in changes), key=lambda pair: _ORDER.index(pair[0]))
    return {
        "title": Capitalised(listing.schema.title),
        "headings": [Capitalised(item.label) for item in items],
        "rows": [
            (state, change.entry.row.number, [_shown(change, item) for item in items])
            for state, change in states[:MOST_SHOWN]
        ],
        "left_out": max(0, len(states) - MOST_SHOWN),
        "counts": dict(Counter(state for state, _ in states)),
        "faults": [fault.text for fault in listing.faults],
        "notes": [note.text for note in listing.notes],
    }


def seal(request: HttpRequest, result: object) -> str:
    return signing.dumps(result, salt=_salt(request), compress=True)


def unseal(request: HttpRequest) -> Any:
    try:
        return signing.loads(request.POST["previewed"], salt=_salt(request), max_age=_KEPT_S)
    except signing.BadSignature:
        raise limits.unreadable(Text("The preview is out of date. Choose the file again.")) from None


def _salt(request: HttpRequest) -> str:
    return f"import:{request.user.pk}:{request.path}"


def _state(change: Change) -> str:
    if change.entry.faults:
        return "bad"
    return "new" if change.is_new else "changed" if change.before else "same"


def _shown(change: Change, item: Item) -> Shown:
    entry, label = change.entry, Capitalised(item.label)
    if fault := entry.faults.get(item.name):
        return Shown(label, "" if fault.column is None else short(entry.row[fault.column].text), fault=fault.message)
    value = entry.values.get(item.name)
    if change.is_new or item.name not in change.before:
        return Shown(label, in_words(item, value))
    old, new = ("—" if one is None else in_words(item, one) for one in (change.before[item.name], value))
    return Shown(label, new, old)
