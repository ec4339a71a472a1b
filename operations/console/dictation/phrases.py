"""The pieces that a kind of order builds its phrases from. Each gives every way in which it fits, not the first."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from operations.console.dictation.spelling import Spellings, StationNames
from operations.console.dictation.words import Word

# What is spoken of, and what is said of it. None: something was said, and not understood.
Fact = tuple[str, str | None]
Facts = tuple[Fact, ...]
Fits = Iterator[tuple[int, Facts]]

_LONGEST_WORDING = 8
_LONGEST_NAME = 4
_LONGEST_TRAIN_NUMBER = 5
MOST_READINGS = 200


class TooManyReadings(Exception):
    """The line can be taken in so many ways that none is to be trusted."""


@dataclass(frozen=True)
class Line:
    words: Sequence[Word]
    names: StationNames
    found: dict[tuple["Piece", int], list[tuple[int, Facts]]] = field(default_factory=dict)

    def text(self, start: int = 0, end: int | None = None) -> str:
        return " ".join(word.text for word in self.words[start:end])

    def fits(self, piece: "Piece", at: int) -> list[tuple[int, Facts]]:
        if (piece, at) not in self.found:
            self.found[piece, at] = list(dict.fromkeys(piece(self, at)))
            if len(self.found[piece, at]) > MOST_READINGS:
                raise TooManyReadings
        return self.found[piece, at]

    def spans(self, at: int, longest: int) -> range:
        return range(at + 1, min(at + longest, len(self.words)) + 1)


Piece = Callable[[Line, int], Fits]


def says(wording: str, **facts: str) -> Piece:
    """Whole words that match a regular expression."""
    pattern = re.compile(wording)

    def fit(line: Line, at: int) -> Fits:
        ends = line.spans(at, _LONGEST_WORDING)
        return ((end, tuple(facts.items())) for end in ends if pattern.fullmatch(line.text(at, end)))

    return fit


def row(*pieces: Piece) -> Piece:
    def fit(line: Line, at: int) -> Fits:
        ways: list[tuple[int, Facts]] = [(at, ())]
        for piece in pieces:
            ways = [(end, facts + more) for start, facts in ways for end, more in line.fits(piece, start)]
            if len(ways) > MOST_READINGS:
                raise TooManyReadings
        return iter(ways)

    return fit


def either(*pieces: Piece) -> Piece:
    return lambda line, at: (way for piece in pieces for way in line.fits(piece, at))


def maybe(*pieces: Piece) -> Piece:
    return either(row(), row(*pieces))


def where(*, before: str = "", after: str = "") -> Piece:
    """Takes no word. The text on each side, in which every word has a space before and after it, begins like this."""

    def fit(line: Line, at: int) -> Fits:
        if re.match(before, f" {line.text(0, at)} ") and re.match(after, f" {line.text(at)} "):
            yield at, ()

    return fit


def name(key: str, among: Callable[[StationNames], Spellings], *, counts_too: bool = True) -> Piece:
    """Without `counts_too`, a plain "two" is not taken for a name: it may be saying how many."""

    def fit(line: Line, at: int) -> Fits:
        for end in line.spans(at, _LONGEST_NAME):
            words = line.words[at:end]
            if not counts_too and all(word.number and not word.ordinal for word in words):
                continue
            if (meant := among(line.names).meant_by(words)) is not None:
                # A name that the station lacks is at most a number and a letter, or it would swallow its neighbours.
                unknown = len(words) == 1 or (len(words) == 2 and words[0].number != words[1].number)
                yield from ((end, ((key, one),)) for one in sorted(meant))
                if unknown and not meant:
                    yield end, ((key, None),)

    return fit


def several(piece: Piece) -> Piece:
    """One or more, parted by commas, by "and", or by nothing."""

    def fit(line: Line, at: int) -> Fits:
        return iter(line.fits(more, at))

    more = row(piece, maybe(maybe(says("(, )?(и|and|&)|,")), fit))
    return fit


def changed(piece: Piece, change: Callable[[Facts], Facts]) -> Piece:
    return lambda line, at: ((end, change(facts)) for end, facts in line.fits(piece, at))


def number(key: str, like: str, *, ordinal_too: bool = False) -> Piece:
    """A number that matches `like`. It may be said in groups, as in "one one five" or "twenty-one fifteen"."""

    def fit(line: Line, at: int) -> Fits:
        for end in line.spans(at, _LONGEST_TRAIN_NUMBER):
            *head, last = words = line.words[at:end]
            if head and not all(word.spelled and int(word.text) < 100 for word in words):
                return
            if any(word.ordinal for word in head) or (last.ordinal and not ordinal_too):
                return
            if re.fullmatch(like, text := "".join(word.text for word in words)):
                yield end, ((key, text.upper()),)

    return fit


def how_many(things: Piece) -> Piece:
    """«Две стрелки» are not point 2."""

    def fit(line: Line, at: int) -> Fits:
        if at + 1 < len(line.words):
            word, noun = line.words[at : at + 2]
            counted = word.spelled or noun.text.endswith(("ки", "ок", "ва", "на", "да", "s"))
            if word.number and not word.ordinal and len(word.text) == 1 and counted:
                yield from line.fits(things, at + 1)

    return fit


def unless(piece: Piece) -> Piece:
    """Takes no word, and fits only where the piece does not."""
    return lambda line, at: iter([] if line.fits(piece, at) else [(at, ())])


def unheeded(*pieces: Piece) -> Piece:
    """Understood, and no part of the repeat."""
    return changed(row(*pieces), lambda facts: ())


NUMBER = maybe(says("номер(ом|а|ами)?|numbers?"))
TRACK = says("пут(ь|и|ем)|канав[аыуе]|(the )?(track|road|siding)")
TRAIN = says(r"(электро)?(состав|поезд)[ауе]?|сост|вагон[ау]?|мотовоз[ау]?|(the )?(train|unit|stock)")
STOCK = number("stock", r"\d{1,6}|(?=.*\d)(?=.*\D)[\w/-]{2,16}", ordinal_too=True)


def track(key: str) -> Piece:
    """«путь 4», «четвёртый путь», or the name alone."""
    named = name(key, lambda names: names.tracks)
    return either(row(TRACK, NUMBER, named), row(maybe(says("the")), named, maybe(TRACK)))
