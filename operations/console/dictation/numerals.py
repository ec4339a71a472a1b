"""Numbers in words: Russian in any case and gender, and English."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Numeral(NamedTuple):
    value: int
    ordinal: bool


_ADJECTIVE = "(ый|ой|ая|ое|ого|ому|ым|ом|ую|ые|ых|ыми)"
_FIVE_TO_TWENTY = """
    пят шест сем восьм девят десят одиннадцат двенадцат тринадцат четырнадцат пятнадцат шестнадцат семнадцат
    восемнадцат девятнадцат двадцат
"""
_FIVE_TO_NINE = {5: "пят", 6: "шест", 7: "сем", 8: "вос[еь]м", 9: "девят"}
# A cardinal's forms, and an ordinal's stem.
_RUSSIAN = {
    **{value: (f"{stem}(ь|и|ью)", stem) for value, stem in enumerate(_FIVE_TO_TWENTY.split(), 5)},
    **{n * 10: (f"{stem}(ь|и|ью)десят(и|ью)?", f"{stem}идесят") for n, stem in _FIVE_TO_NINE.items()},
    **{n * 100: (f"{stem}(ь|и|ью)(сот|стам|стами|стах)", f"{stem}исот") for n, stem in _FIVE_TO_NINE.items()},
    0: ("н[оу]л(ь|я|ю|ем|е)", "нулев"),
    1: ("один|одн(а|о|у|ого|ому|им|ом|ой)", "перв"),
    2: ("дв(а|е|ух|ум|умя)", "втор"),
    3: ("тр(и|ех|ем|емя)", "трет"),
    4: ("четыр(е|ех|ем|ьмя)", "четверт"),
    7: ("сем(ь|и|ью)", "седьм"),
    8: ("восемь|восьми|вос[еь]мью", "восьм"),
    30: ("тридцат(ь|и|ью)", "тридцат"),
    40: ("сорока?", "сороков"),
    90: ("девяност[оа]", "девяност"),
    100: ("ст[оа]", "сот"),
    200: ("двести|двух(сот|стах)|двумстам|двумястами", "двухсот"),
    300: ("триста|трех(сот|стах)|тремстам|тремястами", "трехсот"),
    400: ("четыреста|четырех(сот|стах)|четыремстам|четырьмястами", "четырехсот"),
    1000: ("тысяч(а|и|у|е|ей|ью|ам|ами|ах)?", "тысячн"),
}
_THIRD = "трет(ий|ь(я|е|его|ему|им|ем|ю|ей|и|их|ими))"
_ENGLISH = """
    zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
    eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety hundred thousand
"""
_ENGLISH_ORDINALS = {1: "first", 2: "second", 3: "third", 5: "fifth", 8: "eighth", 9: "ninth", 12: "twelfth"}


def _forms() -> Iterator[tuple[str, Numeral]]:
    for value, (cardinal, stem) in _RUSSIAN.items():
        yield cardinal, Numeral(value, False)
        yield _THIRD if value == 3 else stem + _ADJECTIVE, Numeral(value, True)
    for value, word in zip((*range(20), *range(20, 101, 10), 1000), _ENGLISH.split(), strict=True):
        yield word, Numeral(value, False)
        yield _ENGLISH_ORDINALS.get(value, re.sub("y$", "ie", word) + "th"), Numeral(value, True)


_FORMS = [(re.compile(forms), numeral) for forms, numeral in _forms()]


def numeral(word: str) -> Numeral | None:
    return next((found for forms, found in _FORMS if forms.fullmatch(word)), None)


def number_at(words: Sequence[str], start: int) -> tuple[int, Numeral] | None:
    """The longest number that begins here, and where it ends. "Twenty one" is never a twenty and a one."""
    total, room, end, ordinal = 0, 10_000, start, False
    while end < len(words) and not ordinal:
        joined = end > start and words[end] == "and" and words[end - 1] in ("hundred", "thousand")
        at = end + joined
        if at == len(words) or not (part := numeral(words[at])) or (end > start and not part.value):
            break
        units = total % 1000
        if 0 < units < 10 and (words[at].startswith("hundred") or (part.value == 1000 and total == units)):
            total += units * (part.value - 1)
        elif part.value < room:
            total += part.value
        else:
            break
        room = 0 if part.value < 20 else 10 ** (len(str(part.value)) - 1)
        end, ordinal = at + 1, part.ordinal
    return (end, Numeral(total, ordinal)) if end > start else None
