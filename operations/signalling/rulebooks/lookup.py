"""Finding entries by what is seen or heard, by meaning and by clause."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from operations.rules.act.rulebooks import Rulebook
from operations.rules.text import LANGUAGES
from operations.signalling.rulebooks.appearance import CabLight, Glow, Mast, Posts, Semaphore, Sound
from operations.signalling.rulebooks.reference import GROUP_NAMES, Entry, entries
from operations.signalling.rulebooks.wording import Description, describe, terms_of

_CLAUSE = re.compile(r"(?:п|пункт|clause|cl|§)?\.?\s*(\d+)\.?", re.IGNORECASE)
_SHORTEST_BEGINNING = 4


class Found(NamedTuple):
    """`exact` is the very signal described. `similar` only shares its words, and may mean something else."""

    exact: list[Entry]
    similar: list[Entry]


def by_lamps(book: Rulebook, lamps: Sequence[Glow], bars: int = 0) -> list[Entry]:
    """The books seldom say which lamp is above which, so order counts only among lamps of one colour."""
    wanted = _by_colour(lamps)
    return [entry for entry in entries(book) if lamps and _by_colour(_lamps(entry)) == wanted and _bars(entry) == bars]


def by_words(book: Rulebook, words: str) -> Found:
    if clause := _CLAUSE.fullmatch(words.strip()):
        return Found([entry for entry in entries(book) if clause[1] in _clause_numbers(entry.clauses[book])], [])
    terms = terms_of(words)
    if not terms:
        return Found([], [])
    wanted = describe(words)
    worded = [entry for entry in entries(book) if _mentions(entry, terms)]
    if not (wanted.colours or wanted.marks):
        return Found(worded, [])
    exact = [entry for entry in entries(book) if _is_described(entry, wanted) and _mentions(entry, wanted.rest)]
    if not exact and wanted.rest:
        # A red flag or a yellow board is not lamps: there the words are all there is to go by.
        return Found([], sorted(worded, key=lambda entry: not _looks_like(entry, terms, wanted)))
    return Found(exact, [entry for entry in worded if entry not in exact and _looks_like(entry, terms, wanted)])


def _clause_numbers(cited: str) -> list[str]:
    """Clauses without their items: "9(2), 10.1" cites 9 and 10."""
    return re.findall(r"(?:^|[,;] )(\d+)", cited)


def _by_colour(lamps: Sequence[Glow]) -> list[Glow]:
    return sorted(lamps, key=lambda glow: glow.colour)


def _lamps(entry: Entry) -> tuple[Glow, ...]:
    if isinstance(entry.figure, Mast | CabLight | Semaphore):
        return entry.figure.lamps
    if isinstance(entry.figure, Posts):
        return tuple(Glow(face.colour) for face in entry.figure.night)
    return ()


def _bars(entry: Entry) -> int:
    return entry.figure.bars if isinstance(entry.figure, Mast) else 0


def _is_described(entry: Entry, wanted: Description) -> bool:
    lamps = _lamps(entry)
    marks = entry.figure.marks if isinstance(entry.figure, Sound) else ""
    if (tuple(sorted(glow.colour for glow in lamps)), _bars(entry), marks) != (
        wanted.colours,
        wanted.bars,
        wanted.marks,
    ):
        return False
    flashing = {glow.colour for glow in lamps if glow.flashing}
    if not flashing:
        return not wanted.flashing
    flashing |= {""} | {place for place, glow in (("upper", lamps[0]), ("lower", lamps[-1])) if glow.flashing}
    return bool(wanted.flashing) and wanted.flashing <= flashing


@cache
def _seen_terms(entry: Entry) -> frozenset[str]:
    return frozenset(term for language in LANGUAGES for term in terms_of(entry.seen.say(language)))


@cache
def _all_terms(entry: Entry) -> frozenset[str]:
    texts = filter(None, (entry.meaning, entry.topic, GROUP_NAMES[entry.group]))
    return _seen_terms(entry).union(*(terms_of(text.say(language)) for text in texts for language in LANGUAGES))


def _looks_like(entry: Entry, terms: Sequence[str], wanted: Description) -> bool:
    return set(terms) - set(wanted.rest) <= _seen_terms(entry)


def _mentions(entry: Entry, terms: Sequence[str]) -> bool:
    known = _all_terms(entry)
    return all(
        term in known or (len(term) >= _SHORTEST_BEGINNING and any(word.startswith(term) for word in known))
        for term in terms
    )
