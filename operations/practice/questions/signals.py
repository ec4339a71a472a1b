"""Questions on the rule books: a signal to its meaning, and a meaning to its signal."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from random import Random

from operations.practice.questions.question import Maker, Option, Question, mixed
from operations.practice.questions.rivals import gives_itself_away, has_a_look, rivals_of
from operations.rules.act.rulebooks import RULEBOOK_NAMES, Rulebook
from operations.rules.text import Joined, Text
from operations.signalling.rulebooks.reference import GROUP_NAMES, Entry, Group, entries


def signal_makers(book: Rulebook) -> list[list[Maker]]:
    """One list for each group of the reference. Light signals matter most, so they are dealt into three."""
    sorts: dict[tuple[Group, int], list[Maker]] = defaultdict(list)
    for place, entry in enumerate(askable(book)):
        sorts[entry.group, place % 3 if entry.group == Group.LIGHTS else 0].append(partial(_either_way, book, entry))
    return list(sorts.values())


@cache
def askable(book: Rulebook) -> Sequence[Entry]:
    return [entry for entry in entries(book) if has_a_look(entry) and not gives_itself_away(entry)]


def _either_way(book: Rulebook, entry: Entry, chance: Random) -> Question | None:
    return question_on(book, entry, chance, backwards=chance.random() < 0.5)


def question_on(book: Rulebook, entry: Entry, chance: Random, *, backwards: bool) -> Question | None:
    """`backwards` gives the meaning and asks for the signal."""
    rivals = rivals_of(book, entry)
    if not rivals:
        return None

    def look(one: Entry) -> Option:
        return Option(one.seen, one.id)

    group = Group.SOUNDS if entry.group == Group.ALARMS else entry.group
    # A light means nothing without its kind of signal. Other headings could hint at the answer.
    where = (entry.group in (Group.LIGHTS, Group.CAB) and entry.topic) or GROUP_NAMES[group]
    wrong = chance.sample(rivals, len(rivals))
    if backwards:
        prompt = Text("{where}. Which one has this meaning? {meaning}", where=where, meaning=entry.meaning)
        options, right = mixed(chance, look(entry), map(look, wrong))
    else:
        prompt = Text("{where}. What does this one mean?", where=where)
        options, right = mixed(chance, Option(entry.meaning), (Option(one.meaning) for one in wrong))
    return Question(
        f"signal:{book}:{entry.id}",
        Joined((where, entry.seen), ". "),
        prompt,
        options,
        right,
        Joined((entry.seen, entry.meaning), " — "),
        Text("{book}, clause {clause}", book=RULEBOOK_NAMES[book], clause=entry.clauses[book]),
        None if backwards else look(entry),
    )
