"""Takes a line in every way that a kind's phrases allow, and keeps only what all the best ways agree on."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from operations.console.dictation.phrases import (
    MOST_READINGS,
    NUMBER,
    Facts,
    Line,
    Piece,
    TooManyReadings,
    either,
    row,
    says,
)
from operations.console.dictation.spelling import StationNames
from operations.console.dictation.words import DASH, PAUSE, words_of

LONGEST_LINE = 300
# The key of a number that no phrase has a place for.
STRAY = "stray"

_FILLER = either(
    says(f"{PAUSE}|{DASH}|, (а|и)|(и|and)|понятно|понял[аи]?( вас)?|(вас|так) (понял[а]?|точно)"),
    says("принято|приняла?|ясно|есть"),
    says("повторяю|выполняю|хорошо|да|так|значит|ну|ага|э{2,}|прием|верно|пожалуйста|спасибо|диспетчер|дежурн(ый|ая)"),
    says("надо|нужно|буду|мне|приказано|разрешено|understood|roger( that)?|copy( that)?|ok|okay|ок|окей|yes|right|so"),
    says("u[mh]+|erm?|over|please|thanks|then|(i )?(repeat|will)|repeating|i am|dispatcher|control|got it|wilco"),
    row(says("распоряжение|приказ|order"), NUMBER, says(r"\d+")),
)
# Outside a known phrase, each of these may take back or reverse anything else in the line.
_DOUBT = re.compile(
    r"не|нет|ни|нельзя|без|кроме|вместо|или|либо|ли|если|то|ой|вернее|точнее|отставить|стоп|отмен\w+|ошиб\w+|поправ\w+|"
    r"исправ\w+|извин\w+|прост(и|ите)|наоборот|запрещ\w+|может|наверное?|кажется|вроде|\?|no|not|never|cannot|nope|"
    r"dont|without|except|instead|or|if|unless|sorry|oops|correction|cancel\w*|wrong|rather|mean|actually|wait|maybe|"
    r"negative|disregard|scratch"
)
# A word that is not understood counts for more than a name that the station lacks.
_UNKNOWN_WORD = 2


class Phrase(NamedTuple):
    """A `firm` one begins with a word that says what it is, so an unknown word before it changes nothing."""

    piece: Piece
    firm: bool = False


class _Part(NamedTuple):
    text: str
    facts: Facts = ()
    known: bool = True
    firm: bool = False


def understand(text: str, names: StationNames, phrases: Sequence[Phrase]) -> dict[str, str | None]:
    """What the line says of each thing that it mentions, in its own order. None where that is not certain."""
    if len(text) > LONGEST_LINE:
        return {}
    try:
        ways = _best_ways(Line(words_of(text), names), (*phrases, Phrase(_FILLER)))
    except TooManyReadings:
        return {}
    if any(not part.known and _DOUBT.fullmatch(part.text) for way in ways for part in way):
        return {}
    told = [list(dict.fromkeys(_trusted(way))) for way in ways]
    # A way in which the speaker contradicts himself counts only if there is no other.
    readings = [_settled(facts) for facts in [facts for facts in told if len(facts) == len(dict(facts))] or told]
    return _settled([(key, reading.get(key)) for one in readings for key in one for reading in readings])


def certain(said: dict[str, str | None], *keys: str) -> dict[str, str]:
    return {key: value for key in keys if (value := said.get(key))}


def _settled(facts: Sequence[tuple[str, str | None]]) -> dict[str, str | None]:
    said: dict[str, str | None] = {}
    for key, value in facts:
        said[key] = value if said.get(key, value) == value else None
    return said


def _best_ways(line: Line, phrases: Sequence[Phrase]) -> list[tuple[_Part, ...]]:
    """Those that leave the least unexplained. Worked from the end, so that each tail is read once."""
    best: dict[int, tuple[int, list[tuple[_Part, ...]]]] = {len(line.words): (0, [()])}
    for at in reversed(range(len(line.words))):
        steps = [(_UNKNOWN_WORD, at + 1, _Part(line.words[at].text, known=False))]
        for piece, firm in phrases:
            for end, facts in line.fits(piece, at):
                unknown_names = sum(value is None for _, value in facts)
                steps.append((unknown_names, end, _Part(line.text(at, end) if not facts else "", facts, True, firm)))
        least = min(cost + best[end][0] for cost, end, _ in steps)
        ways = {(part, *rest): 0 for cost, end, part in steps if cost + best[end][0] == least for rest in best[end][1]}
        if len(ways) > MOST_READINGS:
            raise TooManyReadings
        best[at] = least, list(ways)
    return best[0][1]


def _trusted(way: Sequence[_Part]) -> Iterator[tuple[str, str | None]]:
    """An unknown word may belong to the phrase that it touches. A stray number may correct the one before it."""
    for place, part in enumerate(way):
        if _stray(part):
            yield STRAY, None
        before, after = way[place - 1] if place else _Part(""), way[place + 1 :]
        following = next((one for one in after if one.facts or not one.known), _Part(""))
        doubted = not (before.known or part.firm) or (after and _clings(after[0])) or _stray(following)
        yield from ((key, None if doubted else value) for key, value in part.facts)


def _stray(part: _Part) -> bool:
    return not part.known and any(letter.isdigit() for letter in part.text)


def _clings(part: _Part) -> bool:
    return not part.known and part.text not in ("через", "для", "via", "through")
