"""Which signals may be offered as wrong answers. In doubt a pair is left out."""

import re
from functools import cache

from operations.rules.act.rulebooks import Rulebook
from operations.rules.text import Text
from operations.signalling.rulebooks.aspect import Aspect
from operations.signalling.rulebooks.aspects import aspects_of
from operations.signalling.rulebooks.reference import Entry, Group, entries
from operations.signalling.rulebooks.scenes import SignPlace
from operations.signalling.rulebooks.wording import COLOURS, terms_of

_FOR_TRAINS = ("entry", "exit", "route", "block", "distant", "protecting")
_HEARD = (Group.SOUNDS, Group.ALARMS)
_LIT = (Group.LIGHTS, Group.CAB)
_SAY_LITTLE = frozenset(
    terms_of("train signal line track must that this from been has not for may its to at on it or by as in be")
)


@cache
def rivals_of(book: Rulebook, entry: Entry) -> tuple[Entry, ...]:
    """One look can have several meanings, so every meaning of either look must differ from every one of the other."""
    family = [other for other in entries(book) if _family(other) == _family(entry)]

    def twins(one: Entry) -> list[Entry]:
        return [other for other in family if other.figure == one.figure or _said(other.seen) == _said(one.seen)]

    ours = twins(entry)
    return tuple(
        other
        for other in family
        if has_a_look(other) and all(_differ(book, mine, theirs) for theirs in twins(other) for mine in ours)
    )


def has_a_look(entry: Entry) -> bool:
    """A drawing of where a sign stands shows no face to learn, and its caption tells the meaning."""
    return entry.figure is not None and not isinstance(entry.figure, SignPlace)


def gives_itself_away(entry: Entry) -> bool:
    """Whether the words for the look can be matched to the meaning by someone who knows neither."""
    seen, meaning = _terms(entry.seen), _terms(entry.meaning)
    if entry.group in _LIT:
        return seen.intersection(COLOURS) <= meaning
    return any(not term.isdigit() for term in seen & meaning)


def _family(entry: Entry) -> str:
    if entry.group in _LIT and entry.topic:
        return _said(entry.topic)
    return Group.SOUNDS if entry.group in _HEARD else entry.group


@cache
def _said(words: Text) -> str:
    return words.say("en")


@cache
def _terms(words: Text) -> frozenset[str]:
    return frozenset(terms_of(_said(words))) - _SAY_LITTLE


@cache
def _aspects(book: Rulebook) -> dict[str, Aspect]:
    return {aspect.id: aspect for aspect in aspects_of(book)}


def _differ(book: Rulebook, one: Entry, other: Entry) -> bool:
    ours, theirs = (set(re.split(r"(?<=\.) ", _said(entry.meaning))) for entry in (one, other))
    if ours <= theirs or theirs <= ours:
        return False
    aspects = _aspects(book)
    if one.id in aspects and other.id in aspects:
        return _contradict(aspects[one.id], aspects[other.id])
    return _terms(one.meaning).isdisjoint(_terms(other.meaning))


def _contradict(one: Aspect, other: Aspect) -> bool:
    if one.signal not in _FOR_TRAINS:
        return not (_forbids(one) and _forbids(other))
    if "stop" in (one.counts_as, other.counts_as):
        return one.counts_as != other.counts_as
    if one.speed_kmh and other.speed_kmh and one.speed_kmh != other.speed_kmh:
        return True
    return _at_line_speed(one) != _at_line_speed(other) or _warns(one) != _warns(other)


def _forbids(aspect: Aspect) -> bool:
    return not aspect.lights or not {"red", "blue"}.isdisjoint(aspect.lights)


def _at_line_speed(aspect: Aspect) -> bool:
    return aspect.counts_as in ("clear", "caution")


def _warns(aspect: Aspect) -> bool:
    """Steady yellows alone mean that the next signal is at stop."""
    return set(aspect.lights) - {"white"} == {"yellow"}
