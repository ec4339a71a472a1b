"""How an entry of one book stands in the other."""

from functools import cache
from typing import NamedTuple

from operations.rules.act.rulebooks import Rulebook
from operations.signalling.rulebooks.reference import Entry, entries

OTHER_BOOK: dict[Rulebook, Rulebook] = {"ru": "kz", "kz": "ru"}


class Comparison(NamedTuple):
    """`same` means the same in the other book. Failing that, `otherwise` look alike there and mean something else."""

    same: Entry | None
    otherwise: tuple[Entry, ...] = ()


def _look(entry: Entry) -> tuple[str, ...]:
    return entry.group, entry.topic.say("en") if entry.topic else "", entry.seen.say("en")


@cache
def comparisons(book: Rulebook) -> dict[str, Comparison]:
    """By the id of each of the book's entries."""
    ours = {(_look(entry), entry.meaning.say("en")) for entry in entries(book)}
    theirs = {(_look(entry), entry.meaning.say("en")): entry for entry in entries(OTHER_BOOK[book])}
    unshared = [(look, entry) for (look, meaning), entry in theirs.items() if (look, meaning) not in ours]
    compared = {}
    for entry in entries(book):
        look = _look(entry)
        same = entry if OTHER_BOOK[book] in entry.clauses else theirs.get((look, entry.meaning.say("en")))
        compared[entry.id] = Comparison(
            same, () if same else tuple(other for alike, other in unshared if alike == look)
        )
    return compared
