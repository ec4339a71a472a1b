"""Entries as the reference pages show them."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.safestring import SafeString
from django.utils.translation import get_language

from operations.rules.act.rulebooks import Rulebook
from operations.rules.text import Text
from operations.signalling.figures import figure_of
from operations.signalling.rulebooks.differences import OTHER_BOOK, comparisons
from operations.signalling.rulebooks.reference import GROUP_NAMES, Entry

SHORT_NAMES = {"ru": Text("Russia, 2010"), "kz": Text("Kazakhstan, 2011/2014")}


@dataclass(frozen=True)
class Card:
    entry: Entry
    figure: SafeString
    clause: str
    clause_there: str
    otherwise: list[tuple[str, Text]]


def card_of(entry: Entry, book: Rulebook) -> Card:
    same, otherwise = comparisons(book)[entry.id]
    other = OTHER_BOOK[book]
    readings = [(twin.clauses[other], twin.meaning) for twin in otherwise]
    return Card(entry, figure_of(entry), entry.clauses[book], same.clauses[other] if same else "", readings)


def sections_of(entries: Iterable[Entry], book: Rulebook) -> list[tuple[str, list[Card]]]:
    """Cards under their headings, in the order in which the headings first come."""
    sections: dict[str, list[Card]] = {}
    for entry in entries:
        heading = (entry.topic or GROUP_NAMES[entry.group]).say(get_language())
        sections.setdefault(heading, []).append(card_of(entry, book))
    return list(sections.items())
