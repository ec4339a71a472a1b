"""A line as a row of words, with its numbers in digits."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from operations.console.dictation.numerals import number_at, numeral

PAUSE, DASH = ",", "—"

_TIDYING = [
    (re.compile(pattern), instead)
    for pattern, instead in (
        (r"[\u0301\u00ad\u200b-\u200f\ufeff«»“”\"]", ""),
        (r"n['’]t\b", " not"),
        (r"['’](s|m|ll)\b", ""),
        (r"(?<![^\W\d])(км|километр\w*)\.?(\s*(/|в)?\s*(часа?|ч)\b)?(?!\w)", " kmh "),
        (r"(?<![^\W\d])(kph|kmph|kmh|(km|kilomet(er|re)s?)(\s*(/|per|an)\s*(hour|hr|h)\b)?)(?!\w)", " kmh "),
        (r"\bno\.\s*(?=\d)|\ba (?=hundred|thousand)", " "),
        (r"\b(стр|уч|ск|скор|своб|зан|сост)\.", r"\1 "),
        (r"->|=>|→|>", " → "),
        (r"(?<=[^\W\d])-(?=[^\W\d])", " "),
        # A dash is a minus only where it cannot be parting two things.
        (r"(?<=\d)-(?=\s|$)|(?<=[\d\s])-(?=\s*([,;.]|$))|−", " minus "),
        (r"\+", " plus "),
    )
]
_WORD = re.compile(r"\d+,\d(?=\s*kmh)|\w+(?:(?:[-/]|(?<=\d)[.:](?=\d))\w+)*|\S")
_DIGITS = re.compile(r"([0-9]{1,9})(?:-?(ти|ми)|(-?(?:[ыои]?й|[ое]?го|[ое]?му|[оы]м|у?ю|а?я|ое|st|nd|rd|th)|-[мех]))?")
_MARKS = dict.fromkeys(",.;:!()…", PAUSE) | dict.fromkeys("-–‑", DASH)


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    number: bool = False
    ordinal: bool = False
    # A number that was said in words. Only such are run together, as in "one one five".
    spelled: bool = False


def words_of(line: str) -> list[Word]:
    text = unicodedata.normalize("NFKC", re.sub("[№#]", " ", line)).lower().replace("ё", "е")
    for pattern, instead in _TIDYING:
        text = pattern.sub(instead, text)
    words: list[Word] = []
    for word in _with_numbers([_MARKS.get(found, found) for found in _WORD.findall(text)]):
        last = words[-1] if words else Word(PAUSE)
        if word.number and last.number and not last.ordinal and not last.text.strip("0"):
            words[-1] = replace(word, text=last.text + word.text)
        elif not word.text == last.text == PAUSE:
            words.append(word)
    return words


def _with_numbers(texts: list[str]) -> Iterator[Word]:
    texts = ["zero" if text == "oh" and numeral(after) else text for text, after in pairwise([*texts, ""])]
    at = 0
    while at < len(texts):
        if found := number_at(texts, at):
            at, (value, ordinal) = found
            yield Word(str(value), True, ordinal, True)
            continue
        digits = _DIGITS.fullmatch(texts[at])
        yield Word(digits[1], True, bool(digits[3])) if digits else Word(texts[at])
        at += 1
