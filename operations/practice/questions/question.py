"""A question with one right answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from operations.rules.text import LANGUAGES, Text

MOST_OPTIONS = 4


class Option(NamedTuple):
    """`figure` names a signal to be drawn or sounded. `words` then say what is seen or heard, not what it means."""

    words: Text
    figure: str = ""


@dataclass(frozen=True, slots=True)
class Question:
    """Questions on one fact share a `topic`, and `subject` names that fact in the chief's list of mistakes."""

    topic: str
    subject: Text
    prompt: Text
    options: tuple[Option, ...]
    right: int
    explanation: Text
    source: Text
    shown: Option | None = None


# Called only when picked, since a large station has thousands. None where no fair question can be made.
Maker = Callable[[Random], Question | None]


def mixed(chance: Random, right: Option, wrong: Iterable[Option]) -> tuple[tuple[Option, ...], int]:
    """The right option among the first few wrong ones that read differently, and its place."""
    options, read = [right], _readings(right)
    for option in wrong:
        if len(options) == MOST_OPTIONS:
            break
        if read.isdisjoint(readings := _readings(option)):
            options.append(option)
            read |= readings
    chance.shuffle(options)
    return tuple(options), options.index(right)


def _readings(option: Option) -> set[tuple[str, str]]:
    return {(language, " ".join(option.words.say(language).casefold().split())) for language in LANGUAGES}
