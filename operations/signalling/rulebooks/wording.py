"""Reads a description of a signal in Russian or English, whatever its word order and endings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

COLOURS = ("green", "yellow", "red", "white", "blue")
LENGTHS = {"long": "-", "short": "."}
_COUNTS = ("1", "2", "3", "4")
_PLACES = ("upper", "lower")
_BETWEEN_PHRASES = re.compile(r"[,;+]|\b(?:and|with|и|с|а)\b", re.IGNORECASE)

_ADJECTIVE = "(?:ый|ий|ой|ая|яя|ое|ее|ые|ие|ых|их|ым|им|ом|ем|ую|юю|ей|ого|его|ому|ему|ыми|ими|о)?"
_TERMS = {
    "green": f"greens?|зелен{_ADJECTIVE}",
    "yellow": f"yellows?|amber|желт{_ADJECTIVE}",
    "red": f"reds?|красн{_ADJECTIVE}",
    "white": f"whites?|бел{_ADJECTIVE}",
    "blue": f"blues?|син{_ADJECTIVE}",
    "long": f"longs?|длинн?{_ADJECTIVE}",
    "short": f"shorts?|коротк{_ADJECTIVE}",
    "bar": "bars?|stripes?|strips?|полос(?:а|ы|у|ой|ами|ка|ки|кой)?",
    "flashing": r"(?:flash|blink|мига|морга)\w*",
    "upper": f"upper|top|сверху|вверху|верхн{_ADJECTIVE}",
    "lower": f"lower|bottom|снизу|внизу|нижн{_ADJECTIVE}",
    "1": "one|single|один|одна|одно|одну|одного|одной|одним",
    "2": "two|два|две|двух|двумя",
    "3": "three|три|трех|тремя",
    "4": "four|четыре|четырех|четырьмя",
    "": r"an?|the|and|with|of|is|are|them|lights?|lamps?|lit|lunar|blasts?|sounds?|whistles?|"
    r"и|с|со|а|из|них|на|в|огонь|огн(?:и|я|ей|ем|ями)|гор[ия]т|лунно|светящ\w+|"
    r"(?:гуд|свист)(?:ок|ка|ки|ков)|звук(?:а|и|ов)?",
}
_PATTERNS = [(term, re.compile(pattern)) for term, pattern in _TERMS.items()]
_ENDING = re.compile(r"(?<=\w{3})(?:ing|ed|es|s|e|[ыиая]ми|[ое]го|[ое]му|ть|[ое]в|[аяоеыиую]{0,2}[аяоеыиуюьймх])$")


def terms_of(words: str) -> list[str]:
    """The words that matter: the vocabulary of signals in one spelling, the rest without their endings."""
    found = (_term(word) for word in re.findall(r"[^\W_]+", words.casefold().replace("ё", "е")))
    return [term for term in found if term]


def _term(word: str) -> str:
    known = next((term for term, pattern in _PATTERNS if pattern.fullmatch(word)), None)
    return _ENDING.sub("", word) if known is None else known


@dataclass(frozen=True)
class Description:
    """`flashing` has each place said to flash: upper, lower, a colour, or "" for some lamp or other."""

    colours: tuple[str, ...]
    bars: int
    marks: str
    flashing: frozenset[str]
    rest: tuple[str, ...]


def describe(words: str) -> Description:
    terms = terms_of(words)
    # A bar is always green, and that green is not a lamp.
    terms = [term for term, after in zip(terms, [*terms[1:], ""], strict=False) if (term, after) != ("green", "bar")]
    units = (*COLOURS, *LENGTHS, "bar")
    counted = [term for term in terms if term in units or term in _COUNTS]
    if counted and counted[0] in units and counted[-1] in _COUNTS:
        things = _repeated(counted[::-1])[::-1]
    else:
        things = _repeated(counted)
    return Description(
        colours=tuple(sorted(thing for thing in things if thing in COLOURS)),
        bars=things.count("bar"),
        marks="".join(LENGTHS.get(thing, "") for thing in things),
        flashing=frozenset(_flashing(words)),
        rest=tuple(term for term in terms if term not in (*units, *_COUNTS, *_PLACES, "flashing")),
    )


def _repeated(counted: list[str]) -> list[str]:
    things, times = [], 1
    for term in counted:
        if term in _COUNTS:
            times = int(term)
        else:
            things += [term] * times
            times = 1
    return things


def _flashing(words: str) -> Iterator[str]:
    """The word belongs to its own phrase: "green and flashing yellow" is not "green flashing and yellow"."""
    for phrase in _BETWEEN_PHRASES.split(words):
        terms = set(terms_of(phrase))
        if "flashing" in terms:
            named = terms.intersection(_PLACES) or terms.intersection(COLOURS)
            yield named.pop() if len(named) == 1 else ""
