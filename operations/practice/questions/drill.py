"""Picking a drill's questions. The same seed and the same facts give the same drill."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from random import Random

from operations.practice.questions.question import Maker, Question

DRILL_LENGTH = 10
STATION_SHARE = 4


def drill_of(seed: int, signals: Sequence[Sequence[Maker]], station: Sequence[Sequence[Maker]]) -> list[Question]:
    """Each side is a list of sorts of question. Where one side runs short, the other fills the drill."""
    chance = Random(seed)
    at_home = _in_turn(chance, station)
    ordered = chain(islice(at_home, STATION_SHARE), _in_turn(chance, signals), at_home)
    questions: dict[str, Question] = {}
    for question in ordered:
        questions.setdefault(question.topic, question)
        if len(questions) == DRILL_LENGTH:
            break
    return chance.sample(list(questions.values()), len(questions))


def _in_turn(chance: Random, sorts: Sequence[Sequence[Maker]]) -> Iterator[Question]:
    """One of each sort, and round again, so that the largest sort does not crowd out the rest."""
    piles = [chance.sample(sort, len(sort)) for sort in chance.sample(sorts, len(sorts))]
    while piles := [pile for pile in piles if pile]:
        for pile in piles:
            if question := pile.pop()(chance):
                yield question
